//! Every format gives the poset that it describes, however it was saved, or a clear error.

mod common;

use common::samples::DIAMONDS;
use common::*;
use posetbench_families::{Stream, arbitrary_poset};
use posetbench_formats::*;
use std::path::Path;

#[test]
fn each_format_spells_the_same_poset() {
    for (name, text) in DIAMONDS {
        assert_eq!(plain(name, text), "a<b a<c b<d c<d z", "{text}");
    }
    let sage = "sage: P.cover_relations()\n[[(0, 0), (0,\n 1)], [(0,1), {1, 2}]]";
    assert_eq!(plain("a", sage), "(0, 0)<(0, 1) (0, 1)<{1, 2}");
    assert_eq!(plain("a", "# v1\nA\nA > B >  C\nD > B\n"), "A > B<A > B > C A<A > B D<D > B");
    assert_eq!(plain("a", "1 - A\n27 - A > B >4\n"), "A<A > B >4");
    assert_eq!(plain("a", ">>digraph6<<&DI?AO?\n"), "0<2 0<4 3<1 3<4");
}

#[test]
fn the_way_a_file_was_saved_does_not_matter() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let accented = [("a.csv", "parent,child\nRhône,Saône\nRhône,Isère\n")];
    for (name, text) in DIAMONDS.iter().chain(&accented) {
        let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        for bytes in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            text.replace('\n', "\r").chars().map(|c| c as u8).collect(),
        ] {
            assert_eq!(summary(&saved(name, &bytes).unwrap().posets[0]), plain(name, text));
        }
    }
    assert_refused(saved("a.txt", b"```text\na b\n```\n"), "a.txt:1: it is in a fence");
    assert_refused(
        saved("a.txt", &utf16("a b\n", u16::to_le_bytes)),
        "UTF-16 without a byte-order mark",
    );
    assert_refused(saved("a.txt", b"a b\n\x1a"), "a.txt:2: it has a Ctrl-Z");
    assert_refused(
        saved("a.txt", "a b\n\u{FEFF}b c\n".as_bytes()),
        "a.txt:2: it has a byte-order mark inside",
    );
    assert_refused(saved("mixed.txt", b"a \xc3\xa9\n\xe9 b\n"), "mixed.txt:2: the file mixes");
}

#[test]
fn a_first_row_that_is_data_stays_data() {
    for (text, expected) in [
        ("007 7\n7 7.0", "007<7 7<7.0"),
        ("a b\nc d", "a<b c<d"),
        ("node1 node2\nnode3 node4", "node1<node2 node3<node4"),
        (
            "node_a node_b\nnode_b node_c\nnode_b node_d",
            "node_a<node_b node_b<node_c node_b<node_d",
        ),
        ("9f3c2a1 77ab01e\n5c5d4e1 e8d9a00", "5c5d4e1<e8d9a00 9f3c2a1<77ab01e"),
        ("cat kitten", "cat<kitten"),
        ("root 1\n1 2\n1 3", "1<2 1<3 root<1"),
        ("island\nsea bay\nbay cove", "bay<cove sea<bay island"),
        ("u v\n1 2\n2 3", "1<2 2<3"),
        ("River reaches of Iowa\n1 2\n2 3\n3 4", "1<2 2<3 3<4"),
    ] {
        assert_eq!(plain("a.txt", text), expected);
    }
}

#[test]
fn keys_choose_columns_and_settle_doubts() {
    let options = ReadOptions {
        lower: Some(Column::Name("flows into".into())),
        upper: Some(Column::Number(1.try_into().unwrap())),
        none: vec!["0".into()],
        add_root: true,
        ..ReadOptions::default()
    };
    let rivers = "Rivers\nriver,km,Flows Into\nroot,1,0\nb,2,root\nc,1,0";
    assert_eq!(with("a.csv", rivers, &options), "root<b root_<c root_<root");
    let text = "Fluss Zufluss\nRhein Main\nRhein Mosel";
    let header =
        |header| ReadOptions { header: Some(header), reverse: true, ..ReadOptions::default() };
    assert_eq!(with("a", text, &header(true)), "Main<Rhein Mosel<Rhein");
    assert_eq!(with("a", text, &header(false)), "Main<Rhein Mosel<Rhein Zufluss<Fluss");
    assert!(document("a", text, &header(true)).notes.warnings[0].contains("upside down"));
    let part_of = ReadOptions { relations: vec!["part_of".into()], ..ReadOptions::default() };
    assert_eq!(with("a", DIAMONDS[7].1, &part_of), "a<b a<c b<d c<d z<d");
    assert_refused(parse("digraph {}", Path::new("a.dot"), &options), "`lower` has no meaning");
}

#[test]
fn sums_units_and_marks_are_no_nodes() {
    for (text, expected) in [
        ("id,parent\n5,\n6,5\n7,6\nTotal,11", "5<6 6<7"),
        ("id,parent\n5,\n6,5\n7,6\nTotal,7", "5<6 6<7 7<Total"),
        ("parent,child\n5,6\n6,7\nTotal,5", "5<6 6<7 Total<5"),
        ("id,parent\n,-\n1,\n2,1.0\n3,2.0", "1<2 2<3"),
        ("id,parent\n1,-\n2,1.0\n3,2.0", "1<2 2<3"),
        ("km,id,parent\n1.5,a,\n#REF!,b,a\n2.5,c,b", "a<b b<c"),
        ("id,parent\n/usr,/\n/usr/bin,/usr\n/etc,/", "/</etc /</usr /usr</usr/bin"),
        ("id,next_down\n201.0,0.0\n202.0,201.0\n301.0,0.0", "201.0<202.0 301.0"),
    ] {
        assert_eq!(plain("a.csv", text), expected, "{text}");
    }
}

#[test]
fn the_reading_is_one_line_whatever_the_names() {
    let document = parsed("a.dot", "digraph { \"a\nb\" -> c }");
    assert!(document.unwrap().summary().ends_with("1 root (a\\nb), height 2"));
}

#[test]
fn errors_name_the_place_and_the_fix() {
    let deep = format!("digraph {}", "{".repeat(100_000));
    for (name, text, expected) in [
        ("a", "a b\nb c\nc a", "`a` -> `b` -> `c` -> `a`"),
        ("a", "", "no nodes"),
        ("a", "Fluss Zufluss\nRhein Main\nRhein Mosel", "a:1: `Fluss Zufluss` could be a header"),
        ("a", "gene1 gene2\nTP53 MDM2\nTP53 BAX", "could be a header"),
        ("a", "node_x node_y\nnode_a node_b\nnode_b node_c", "could be a header"),
        ("a", "parent child\nchild grandchild", "header = true"),
        ("a", "a b\nb New York\nb c", "a:2: rows differ"),
        ("a", "a -> b\nb -> c", "upper = 3"),
        ("a", "0,0 0,1\n0,1 1,1", "delimiter = \"whitespace\""),
        ("a", "1 #2\n#2 3\n1 4", "a:2: this looks like a comment"),
        ("a.csv", "a,b\n\n\nb,c,\"x\nc,d\n", "a.csv:4: a double quote is not closed"),
        ("a", "A > B\nA >  > C", "a:2: a level of the path is empty"),
        ("a.obo", "[Term]\nname: x", "a.obo:1: this term has no `id`"),
        ("a.dot", "digraph {\na -- b }", "a.dot:2: an undirected"),
        ("a.dot", "digraph { a -> b", "found the end of the file"),
        ("a.dot", &deep, "nest deeper"),
        ("a.graphml", "<graphml><graph>\n<node id='a'/>", "cut short"),
        ("a.json", r#"{"directed":false,"nodes":[],"links":[]}"#, "DiGraph"),
        ("a.json", r#"{"nodes":[{"id":1},{"id":"1"}],"links":[]}"#, "repeats the id"),
        ("a", "[[1, 2],\n [3]]", "a:2: `[3]` is no [lower, upper] pair"),
        ("a.d6", "&DI?AO?\n&~~~~~~~~", "a.d6:2:"),
        ("a", "x\u{1b}[2J x\u{1b}[2J", "`x\\u{1b}[2J`"),
    ] {
        assert_refused(parsed(name, text), expected);
    }
}

#[test]
fn an_exported_poset_reads_back_whatever_its_labels_and_line_order() {
    let odd = "parent|child|a b|\"|#|#1|x,y|p > q|[|&|é;|\t|digraph|{|--|007|7|two\nlines|\\n";
    let odd = Vec::from_iter(odd.split('|'));
    let mut stream = Stream::new(0, "export");
    for _ in 0..500 {
        let poset = arbitrary_poset(stream.below(odd.len()), &mut stream);
        let mut names = odd.clone();
        names.sort_by_cached_key(|_| stream.word());
        let original = Labelled::new(poset.clone(), names[..poset.len()].iter().collect());
        let text = edge_list(&original).unwrap();
        let reread = |text: &str| parsed("a.txt", text).unwrap().posets.remove(0);
        let sorted = |labelled| {
            let mut lines = Vec::from_iter(edge_list(labelled).unwrap().lines().map(String::from));
            lines.sort();
            lines
        };
        let first = reread(&text);
        assert_eq!(sorted(&first), sorted(&original));
        let mut lines: Vec<_> = text.lines().collect();
        lines[1 + usize::from(text.contains("# escaped"))..].sort_by_cached_key(|_| stream.word());
        let second = reread(&(lines.join("\n") + "\n"));
        assert_eq!((&first.poset, &first.labels), (&second.poset, &second.labels));
    }
}
