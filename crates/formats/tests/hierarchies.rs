//! Hierarchies as people keep them: each is read rightly, or refused or warned of with the cause.

mod common;

use common::samples::FOODS;
use common::*;
use posetbench_families::{Stream, arbitrary_poset};
use posetbench_formats::*;
use std::io::Write;
use std::path::Path;

const FOOD: &str = "Food<Bread Food<Fruit Fruit<Apple Fruit<Pear";

/// The covers by name, with a path cut down to its end.
fn by_name(labelled: &Labelled) -> String {
    let name = |v| labelled.name(v).rsplit([' ', '/', ':', '.', ';']).next().unwrap();
    let mut covers: Vec<_> =
        labelled.poset.covers().map(|(u, v)| format!("{}<{}", name(u), name(v))).collect();
    covers.sort();
    assert_eq!(labelled.poset.len(), covers.len() + 1, "{}", summary(labelled));
    covers.join(" ")
}

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

fn column(key: &str) -> Option<Column> {
    key.parse().ok()
}

#[test]
fn each_way_to_keep_a_hierarchy_gives_the_same_one_without_a_warning() {
    for (name, text) in FOODS {
        let bytes = packed(format!("\u{FEFF}{}\r\n", text.replace('\n', "\r\n")).as_bytes());
        for found in [parsed(name, text), saved(&format!("{name}.gz"), &bytes)] {
            let found = found.unwrap_or_else(|error| panic!("{error}\n{text}"));
            let read = (by_name(&found.posets[0]), found.notes.warnings);
            assert_eq!(read, (FOOD.into(), vec![]), "{text}");
        }
    }
}

#[test]
fn what_the_first_release_read_rightly_stays_as_it_was() {
    let reversed = ReadOptions { reverse: true, ..ReadOptions::default() };
    let given = ReadOptions { lower: column("1"), upper: column("2"), ..ReadOptions::default() };
    for (text, options, expected) in [
        ("child,parent\nb,a\nc,a", &reversed, "a<b a<c"),
        ("id,parent,name\nb,a,B\nc,a,C", &reversed, "a<b a<c"),
        ("from,to\nb,a\nc,a", &reversed, "a<b a<c"),
        ("upstream,downstream\nb,a\nc,a", &reversed, "a<b a<c"),
        ("parent,child\na,b\na,c", &reversed, "b<a c<a"),
        ("upper,lower\nb,a\nc,a", &reversed, "b<a c<a"),
        ("child,parent\nb,a\nc,a", &given, "b<a c<a"),
        ("id,name,parent\n1,x,\n2,y,1", &given, "1<x 2<y"),
    ] {
        assert_eq!(with("a.csv", text, options), expected, "{text}");
    }
    for (name, text, expected) in [
        ("a.txt", "1 4 2\n1 5 1\n2 4 1\n3 5 2", "1<4 1<5 2<4 3<5"),
        ("a.txt", "1 2 3\n2 3 1\n2 4 2", "1<2 2<3 2<4"),
        ("a.csv", "source,target,kind\nu,x,red\nu,y,red\nv,x,blue", "u<x u<y v<x"),
        (
            "a.csv",
            "category,subcategory\nFruit,Apple\nFruit,Other\nBread,Other",
            "Bread<Other Fruit<Apple Fruit<Other",
        ),
        ("a.csv", "to,from\na,b\na,c", "a<b a<c"),
        ("a.csv", "commit,parent\nc3,b2\nb2,a1", "b2<a1 c3<b2"),
        ("a.txt", "  9 10\n 10 11\n  9 12", "10<11 9<10 9<12"),
        ("a.txt", "a b\n  b c\n    c d\n  b e", "a<b b<c b<e c<d"),
        ("a.txt", "src src/a\nsrc src/b\nsrc/a src/a/x", "src/a<src/a/x src<src/a src<src/b"),
        ("a.txt", "1 1.1\n1 1.2\n1.1 1.1.1", "1.1<1.1.1 1<1.1 1<1.2"),
        ("a.txt", "0 1\n0 2\n1 3", "0<1 0<2 1<3"),
        ("a.txt", "1\n2\n3\n#\n1 2\n1 3", "1<2 1<3"),
        ("a.txt", "a b\na c\n#\nb d\nc d", "a<b a<c b<d c<d"),
        (
            "a.txt",
            "Food, drink\nFood, drink > Tea\nFood, drink > Rice",
            "Food, drink<Food, drink > Rice Food, drink<Food, drink > Tea",
        ),
    ] {
        let found = document(name, text, &ReadOptions::default());
        assert_eq!(summary(&found.posets[0]), expected, "{text}");
        assert_eq!(found.notes.warnings, [""; 0], "{text}");
    }
}

#[test]
fn any_poset_reads_back_from_a_plain_table_with_extra_columns() {
    let mut stream = Stream::new(1, "tables");
    let mut stops = 0;
    for round in 0..4000 {
        let poset = arbitrary_poset(4 + stream.below(14), &mut stream);
        let name = |v| if round % 2 == 0 { format!("{v}") } else { format!("n{v}") };
        let (mark, header) =
            [(" ", ""), (",", ""), (",", "parent,child\n"), ("\t", "source\ttarget\n")]
                [stream.below(4)];
        let extra = stream.below(3);
        let mut rest = || {
            let (count, part) = (1 + stream.below(5), stream.below(9));
            [String::new(), format!("{mark}{count}"), format!("{mark}{part}.5")][extra].clone()
        };
        let mut covers: Vec<_> = poset.covers().map(|(u, v)| (name(u), name(v))).collect();
        let text: String =
            covers.iter().map(|(u, v)| format!("{u}{mark}{v}{}\n", rest())).collect();
        covers.sort_by_key(|(u, v)| format!("{u}<{v}"));
        let expected = Vec::from_iter(covers.iter().map(|(u, v)| format!("{u}<{v}"))).join(" ");
        // Two or three rows can be a tiny adjacency list just as well.
        if covers.len() > 3 {
            let text = format!("{header}{text}");
            match parsed("a.txt", &text) {
                Ok(found) => assert_eq!(summary(&found.posets[0]), expected, "{text}"),
                // Arrows that run together like rivers may be meant either way up.
                Err(error) => {
                    let is_sure = header.starts_with("parent") || extra == 0 && header.is_empty();
                    assert!(!is_sure, "{text}");
                    let offered = follow_advice("a.txt", &text, &error);
                    assert!(offered.iter().any(|own| summary(own) == expected), "{text}\n{error}");
                    stops += 1;
                }
            }
        }
    }
    assert!(stops < 100, "{stops}");
}

#[test]
fn nested_names_may_repeat_and_nested_ids_are_one_node() {
    for (name, text, expected) in [
        ("a", "A\n  Other\nB\n  Other\n  Other", "A<A > Other B<B > Other B<B > Other (2)"),
        (
            "a.json",
            r#"{"name":"r","children":[{"name":"a","children":[{"name":"x"}]},{"name":"x"}]}"#,
            "a<a > x r<a r<r > x",
        ),
        (
            "a.json",
            r#"{"id":"r","children":[{"id":"a","children":[{"id":"x"}]},{"id":"b","children":[{"id":"x"}]}]}"#,
            "a<x b<x r<a r<b",
        ),
        ("a.json", r#"{"children":[{"name":"a"},{"name":"b"}]}"#, "root<a root<b"),
        (
            "a.nwk",
            "((b,a)95,(c,'d''s')95);",
            "mrca(a, b)<a mrca(a, b)<b mrca(a, c)<mrca(a, b) mrca(a, c)<mrca(c, d's) mrca(c, d's)<c mrca(c, d's)<d's",
        ),
        (
            "a.nwk",
            "(,());",
            "ancestor(leaf)<leaf (2) mrca(leaf, leaf)<ancestor(leaf) mrca(leaf, leaf)<leaf",
        ),
        ("nodes.dmp", "2\t|\t1\t|\tdomain\t|\n1\t|\t1\t|\tno rank\t|", "1<2"),
    ] {
        assert_eq!(plain(name, text), expected);
    }
    assert_eq!(document("a.nwk", "(a,b);\n(a,(b,c));\n", &ReadOptions::default()).posets.len(), 2);
    let ladder: String = (0..50_000).map(|leaf| format!(",t{leaf})")).collect();
    let deep = document("a", &format!("{}t{ladder};", "(".repeat(50_000)), &ReadOptions::default());
    assert_eq!((deep.posets[0].poset.len(), deep.posets[0].poset.height()), (100_001, 50_001));
}

#[test]
fn several_readings_are_all_offered() {
    for (name, text, readings) in [
        ("a.csv", "id,parent1,parent2\na,,\nb,,\nc,a,b", &["a<c b", "b<c a"][..]),
        ("a.csv", "reach,fromnode,tonode\n901,12,11\n902,13,11", &["11<12 11<13", "12<11 13<11"]),
        (
            "a.csv",
            "dog,is,animal\ncat,is,animal\ndog,is,pet\npuppy,is,dog",
            &["cat<animal dog<animal dog<pet puppy<dog", "animal<cat animal<dog dog<puppy pet<dog"],
        ),
        ("a.csv", "id,parent\n1,0\n2,1\n3,0", &["1<2 3", "0<1 0<3 1<2"]),
        ("a.txt", "a -> b\nb -> c", &["a<b b<c", "b<a c<b"]),
        ("a.txt", "a b c\nb d\nc d", &["a<b a<c b<d c<d", "b<a c<a d<b d<c"]),
        (
            "a.txt",
            "Fluss Zufluss\nRhein Main\nRhein Mosel",
            &["Rhein<Main Rhein<Mosel", "Fluss<Zufluss Rhein<Main Rhein<Mosel"],
        ),
        (
            "a.json",
            r#"{"a":{"id":1,"children":[{"id":2}]},"b":[{"id":3},{"id":4,"parent":3}]}"#,
            &["1<2", "3<4"],
        ),
        (
            "a.json",
            r#"{"p":"r","q":1,"children":[{"p":"a","q":2},{"p":"b","q":3}]}"#,
            &["r<a r<b", "1<2 1<3"],
        ),
    ] {
        let error = parsed(name, text).unwrap_err();
        let offered = Vec::from_iter(follow_advice(name, text, &error).iter().map(summary));
        assert_eq!(offered, readings, "{error}");
    }
}

#[test]
fn keys_select_a_reading() {
    let text = "Reich,Stamm,Art\nFood,Fruit,Apple\nFood,Fruit,Pear\nFood,Bread,";
    assert_refused(parsed("a.csv", text), "header = true");
    let found =
        document("a.csv", text, &ReadOptions { header: Some(true), ..ReadOptions::default() });
    assert_eq!(by_name(&found.posets[0]), FOOD);
    let levels = r#"the levels from the root up are "Reich", "Stamm", "Art""#;
    assert_eq!(found.summary(), format!("{levels}; 5 nodes, 1 root (Food), height 3"));
    let table = "n,z,y,x,way\n1,Apple,Fruit,Food,Food~Fruit~Apple\n2,Pear,Fruit,Food,Food~Fruit~Pear\n3,,Bread,Food,Food~Bread";
    let levels = ReadOptions {
        levels: ["x", "y", "2"].into_iter().flat_map(column).collect(),
        ..ReadOptions::default()
    };
    assert_eq!(by_name(&document("a.csv", table, &levels).posets[0]), FOOD);
    let mut paths = ReadOptions { paths: column("way"), ..ReadOptions::default() };
    assert_refused(parse(table, Path::new("a.csv"), &paths), "set `separator`");
    paths.separator = Some("~".into());
    assert!(with("a.csv", table, &paths).ends_with("Food~Fruit<Food~Fruit~Pear"));
    let lower = ReadOptions { lower: column("parent_id"), ..ReadOptions::default() };
    assert_eq!(by_name(&document("a.csv", FOODS[0].1, &lower).posets[0]), FOOD);
}

#[test]
fn what_is_no_hierarchy_is_refused_by_name() {
    let deep = [
        "{\"children\":[".repeat(100_000),
        (0..300).map(|depth| format!("{:depth$}n\n", "")).collect(),
    ];
    for (name, text, expected) in [
        ("a.txt", "Creator \"yEd\"\ngraph\n[\n node [ id 0 ]\n]", "GML"),
        ("a.txt", "1 Food\n2 Fruit\n#\n1 2", "TGF"),
        ("a.ttl", "@prefix : <x> .\n:b rdfs:subClassOf :a .", "OWL or RDF"),
        ("a.nt", "<x:b> <x:is> <x:a> .", "OWL or RDF"),
        ("a.xml", "<?xml version='1.0'?><Ontology/>", "OWL"),
        ("a.xml", "<categories><category id='1'/></categories>", "XML with the root `categories`"),
        ("a.gexf", "<gexf><graph><edge source='a' target='b'/></graph></gexf>", "GEXF"),
        (
            "a.gexf",
            "<gexf><graph defaultedgetype='directed'><node id='a' pid='b'/></graph></gexf>",
            "GEXF",
        ),
        (
            "a.json",
            r#"{"graphs":[{"nodes":[],"edges":[{"sub":"b","pred":"is_a","obj":"a"}]}]}"#,
            "OBO Graph JSON",
        ),
        ("a.json", r#"{"type":"FeatureCollection","features":[]}"#, "GeoJSON"),
        ("a.json", r#"{"name":"tool","version":"1.0"}"#, "shows no hierarchy"),
        ("a.json", r#"[{"id":1,"name":"x"},{"id":2,"name":"y"}]"#, "shows no hierarchy"),
        (
            "a.json",
            r#"{"id":1,"children":[{"id":2,"name":"x"},{"id":2,"name":"y"}]}"#,
            "stands for both",
        ),
        ("a.json", &deep[0], "nests deeper"),
        ("a.txt", &deep[1], "limit of 200 levels"),
        ("a.nex", "#NEXUS\nbegin trees;\ntree a = (x,y);\nend;", "NEXUS"),
        ("a.net", "*Vertices 2\n1 \"a\"\n2 \"b\"\n*Arcs\n1 2", "Pajek"),
        ("a.mtx", "%%MatrixMarket matrix coordinate\n3 3 2\n1 2\n1 3", "Matrix Market"),
        ("a.yaml", "Food:\n  - Fruit", "YAML"),
        ("a.txt", "graph TD\n a --> b{why}", "Mermaid"),
        ("a.d6", "DQc", "graph6"),
        ("a.txt", "1 2 3\n2 4\n3 4\n4", "adjacency list"),
        ("a.txt", "1 2 3\n2 4 5\n3 6 7", "format = \"adjacency\""),
        ("a.csv", "a,b,c\nb,d\nc,d", "adjacency list"),
        ("a.txt", "a: b\nb: c", "adjacency list"),
        ("a.txt", "0 1 1\n0 0 1\n0 0 0", "adjacency matrix"),
        ("a.csv", ",a,b\na,0,2.5\nb,0,0", "adjacency matrix"),
        ("a.csv", "id,name\n1,Food\n2,Fruit", "shows no hierarchy"),
        ("a.csv", "1,Food\n2,Fruit\n3,Bread", "shows no hierarchy"),
        ("a.tsv", "node\tweight\n1\t5\n2\t1\n3\t5", "shows no hierarchy"),
        ("a.csv", "reach,length_km\n7,1.25\n8,0.5", "shows no hierarchy"),
        ("a.toml", "[package]\nkeywords = [\n    \"a\",\n    \"b\",\n]", "a program, settings"),
        ("a.json", r#"[{"op":"add","to":"x"},{"op":"add","to":"y"}]"#, "shows no hierarchy"),
        ("a.txt", "AAAB3N==!x", "shows no hierarchy"),
        ("a.txt", "((1, 2), (2, 3))", "`format = \"newick\"` or `format = \"sage\"`"),
        ("a.txt", "((a,b),c;", "a.txt:1: at character 9, expected `,` or `)`"),
        ("a.nwk", "((a,x#H1),(b,x#H1));", "extended Newick"),
        ("a.txt", "A\n    B\n  C", "a.txt:3: `C` lines up with no line"),
        ("a.txt", "A\n\tB\n    C", "a.txt:2: this line is indented with a tab"),
        ("a.txt", "- A\n  - B\n    goes on\n  - C", "a.txt:3: `goes on` has no bullet"),
        ("a.txt", "([1, 2], [[1, 3]])", "the first list lacks"),
        ("a.txt", "[{'id': 2, 'parent': 1}]", "json.dump"),
        ("a.txt", "{'nodes': [1, 2], 'edges': [(1, 2)]}", "json.dump"),
        ("names.dmp", "1\t|\troot\t|\t\t|\tscientific name\t|", "only nodes.dmp"),
        ("a.csv", "id,parent\n1,\n2,1\n3,2\n2,2", "cycle"),
    ] {
        assert_refused(parsed(name, text), expected);
    }
}

#[test]
fn what_may_not_mean_what_it_says_is_warned_of() {
    for (name, text, warning) in [
        ("a.txt", "parent,child\nNULL,1\n1,2", "`NULL` is taken to mean"),
        ("a.txt", "parent,child\n,1\n1.0,2\n2,3", "`1.0` and `1` are two nodes"),
        ("a.txt", "1,2\n2,3\n3;4\n2,5", "`3;4` on line 3"),
        ("a.txt", "parent,child,km\n1,2,7\nTotal,,7", "`Total` on line 3"),
        ("a.txt", "a b\nb c\n,,", "`,,` on line 3"),
        ("a.txt", "parent,child\n1,\n2,", "are in no edge"),
        ("a.txt", "-1 5\n5 6\n5 7", "`-1` is read as a node"),
        (
            "a.json",
            r##"[{"id":"a","parent":"#"},{"id":"b","parent":"a"}]"##,
            "`#` is taken to mean \"no node\"",
        ),
        ("a.csv", "L1,L2,L3\nFood,Fruit,NA\nFood,Bread,Rye", "`NA` is read as a node"),
        (
            "a.csv",
            "L1,L2,L3\nFood,zz,zz\nFood,Bread,zz\nFood,Bread,Rye\nToys,Cars,Van",
            "`zz` is read as a node",
        ),
        (
            "a.csv",
            "Section,Division,Item id\nFood,Veg,17\nFood,Veg,18\nFood,Nuts,21\nToys,Cars,31",
            "\"Item id\" is left out; if it is one more level",
        ),
        (
            "a.csv",
            "Kingdom,Class,Order,Family\nAn,Mam,Carn,Fel\nAn,Mam,Carn,Can\nAn,Mam,Prim,unk\nAn,Aves,unk,unk\n\
             An,Aves,Pass,unk\nPl,Mag,Ros,Rosac\nPl,Mag,unk,unk\nPl,Lil,Poa,Poac",
            "\"Family\" is left out",
        ),
        (
            "a.txt",
            "1 007\n7 8",
            "`007` and `7` are two nodes that differ only in how a number is spelt",
        ),
        ("a.csv", "Unit,Family,Product\nA,b,c\nA,b,d\nA,e,f", "\"Unit\" is left out"),
        ("a.txt", "1 1e+05\n100000 8\n1 9", "how a number is spelt"),
        (
            "a.dot",
            "digraph { a -> Main; MAIN -> b }",
            "`MAIN` and `Main` are two nodes that differ only in letter case",
        ),
        ("a.csv", "parent,child\na,New York\nNew\u{a0}York,b", "Unicode form, case, spacing"),
        ("a.csv", "L1,L2,L3\nFood,Fruit,Apple\nFood.,Bread,Rye", "`Food.` and `Food`"),
        (
            "a.dot",
            "digraph { { edge [style=invis]; a -> b } a -> c; c -> d [style=\"bold,invis\"] }",
            "`a` -> `b`, like 1 more, has style=invis",
        ),
        ("a.txt", "Dear all\nwe have a > b\nsee you\nsoon\nbye", "4 of its 6 nodes are in no edge"),
        ("a.txt", "a > b\nb > c", "`b` is two nodes"),
        (
            "a.txt",
            "My shop\nFood\nFood > Fruit\nFood > Bread",
            "`My shop` on line 1 is read as a lone node",
        ),
    ] {
        let found = document(name, text, &ReadOptions::default()).notes.warnings;
        assert!(found.len() == 1 && found[0].contains(warning), "{text}\n{found:?}");
    }
}

#[test]
fn a_reading_that_explains_only_part_of_a_table_is_not_taken() {
    for (text, why) in [
        ("node,left,right\nA,B,C\nB,D,E\nC,F,\nD,,\nE,,\nF,,", "\"right\" names nodes too"),
        ("code,name,parent\nGB-A,x,\nGB-B,y,GB-A\nAD-2,u,\nAD-3,v,\nFR-1,w,", "3 of its 5 nodes"),
        ("code,text\n03-XX,a\n03A05,b\n03B10,c\n05-XX,d\n05A05,e\n05C15,f", "too little evidence"),
    ] {
        assert_refused(parsed("a.csv", text), why);
    }
}

#[test]
fn namesakes_loops_and_lined_up_columns_do_not_hide_a_hierarchy() {
    for (name, text, right) in [
        (
            "a.csv",
            "name,land,shire\nKabul,Af,Kabul\nPaghman,Af,Kabul\nHerat,Af,Herat\nDubai,Ae,Dubai\nHatta,Ae,Dubai",
            "10 nodes, 2 roots (Ae, Af), height 3",
        ),
        (
            "a.csv",
            "ancestor,descendant\na,a\na,b\na,c\nb,b\nb,c\nc,c",
            "3 nodes, 1 root (a), height 3",
        ),
        (
            "a.txt",
            "A00     Cholera\nA000    Cholera, classical\nA009    Cholera, other\nA01     Typhoid\nA014    Fever, other",
            "5 nodes, 2 roots (Cholera, Typhoid), height 2",
        ),
        (
            "a.csv",
            "unit,name\nAT,a\nBE,b\nAT1,c\nAT2,d\nBE1,e\nAT11,f\nAT12,g\nAT21,h\nBE10,e",
            "9 nodes, 2 roots (a, b), height 3",
        ),
    ] {
        let summary = document(name, text, &ReadOptions::default()).summary();
        assert!(summary.ends_with(right), "{summary}");
    }
}

#[test]
fn a_sheet_is_a_table() {
    let open = |name: &str, sheet: Option<&str>| {
        let options = ReadOptions { sheet: sheet.and_then(column), ..ReadOptions::default() };
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/workbooks").join(name);
        read(&path, &options)
            .map_or_else(|error| error.to_string(), |found| by_name(&found.posets[0]))
    };
    let books = [("parents.xlsx", None), ("parents.xls", None), ("two-sheets.xlsx", Some("tree"))];
    for (name, sheet) in books {
        assert_eq!(open(name, sheet), "Food<Bread Food<Fruit Fruit<Apple");
    }
    assert_eq!(open("two-sheets.xlsx", Some("3")), FOOD);
    let doubt = open("two-sheets.xlsx", None);
    assert!(doubt.contains("sheet = \"Tree\"") && doubt.contains("sheet = \"Levels\""), "{doubt}");
    assert!(open("parents.xlsx", Some("Trees")).contains("it has `Read me`, `Tree`"));
    assert_eq!(open("far-corner.xlsx", None), "a<b");
}

#[test]
fn binary_files_are_named_and_unpacking_is_bounded() {
    let member = packed(&vec![b' '; 1 << 24]);
    let geopackage = [&b"SQLite format 3\0"[..], &[0; 52], b"GPKG"].concat();
    for (bytes, expected) in [
        (member.repeat(65), "limit of 1 GiB once unpacked"),
        (member[..member.len() / 2].to_vec(), "cut short"),
        (geopackage, "a GeoPackage"),
        (b"\xfd7zXZ\0".to_vec(), "xz"),
        (b"PK\x03\x04 and no more".to_vec(), "cannot be read as a workbook"),
    ] {
        assert_refused(saved("a", &bytes), expected);
    }
}
