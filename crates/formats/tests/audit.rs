//! Tables with something in them that is no node, or in a shape that is easy to mistake. Each is read
//! rightly, or stops with the right reading among its offers.

mod common;

use common::{follow_advice, parsed};

/// The nodes and covers of its reading, or else of each offer.
fn sizes(name: &str, text: &str) -> Vec<(usize, usize)> {
    let offered = |error| follow_advice(name, text, &error);
    let posets = parsed(name, text).map_or_else(offered, |found| found.posets);
    posets.iter().map(|own| (own.poset.len(), own.poset.cover_count())).collect()
}

/// Two groups of two kinds of two items, with `{}` in `subtotal` for the name of a group.
fn pivot(subtotal: &str, grand: &str, amount: fn(f64) -> String) -> String {
    let (mut text, mut all) = (String::from("Level 1;Level 2;Level 3;Sales\n"), 0.0);
    for (first, group) in [(0, "Fruit"), (4, "Nuts")] {
        let mut sum = 0.0;
        for item in first..first + 4 {
            let own = 1000.4 + 137.0 * f64::from(item);
            text += &format!("{group};kind{};item{item};{}\n", item / 2, amount(own));
            sum += own;
        }
        if !subtotal.is_empty() {
            text += &format!("{};{}\n", subtotal.replace("{}", group), amount(sum));
        }
        all += sum;
    }
    text + &format!("{grand};{}\n", amount(all))
}

#[test]
fn a_row_of_sums_is_no_node_however_it_is_written() {
    let rounded: fn(f64) -> String = |own| format!("{own:.0}");
    let amounts =
        [rounded, |own| format!("${own:.2}"), |own| format!("{own:.1}").replace('.', ",")];
    for (subtotal, grand) in [
        ("{} Total;;", "Overall total;;"),
        ("Total for {};;", "TOTALS;;"),
        ("Subtotal;;", "Total;;"),
        ("{};Total;", "Grand Total;;"),
        ("{};;Total", ";;Total"),
        (";;{} Total", "Total;Total;Total"),
        ("{};Total;Total", "Total;Total;Total"),
        ("{};All;All", "All;All;All"),
        ("Suma {};;", "Total general;;"),
        ("{} Итог;;", "Общий итог;;"),
    ] {
        for amount in amounts {
            let text = pivot(subtotal, grand, amount);
            assert!(sizes("a.csv", &text).contains(&(14, 12)), "{text}");
        }
    }
    assert_eq!(sizes("a.csv", &pivot("", "All;;", amounts[1])), [(14, 12)]);
}

#[test]
fn no_node_is_lost_to_a_sum_or_a_word_of_the_header() {
    for (text, right) in [
        (
            "L1,L2,L3,n\nOil,Shell,Air,9\nOil,Total,,4\nFood,Kerry,Meat,6\nFood,Total Foods,,2",
            (8, 6),
        ),
        ("L1,L2,L3,live\nShoes,,,1\nShoes,Shoes care,,1\nShoes,Men,Boots,1\nBags,,,3", (5, 3)),
        ("group,subgroup,key,value\nA,b,c,5\nA,b,d,7\nA,e,f,9\nA,e,g,2", (7, 6)),
        ("Section,Division,Title\nA,b,c\n,,d\n,e,f\nG,h,i\n,,j", (10, 8)),
        ("L1,L2,L3,n\nA,b1,c,5\nA,b12,,5\nA,d,e,1\nA,d,f,2\nG,h,i,4", (10, 8)),
        ("parent,child,km\nOil,Shell,2\nGas,Total,2\nFuel,Oil,1\nFuel,Gas,1", (5, 4)),
    ] {
        assert_eq!(sizes("a.csv", text), [right], "{text}");
    }
}

#[test]
fn marks_and_odd_shapes_are_read_or_offered() {
    for (name, text, right) in [
        ("a.csv", "Stelle,Name,Oben\n200,a,X\n203,b,200\n206,c,200\n209,d,203\n212,e,203", (5, 4)),
        ("a.csv", "L1,L2,L3\nA,b,c\nA,b,d\nA,e,f\nG,(blank),(blank)", (7, 5)),
        ("a.csv", "Sector,Field,Industry\nA,b,c\n,,d\n,e,f\nG,h,i\n,,j", (10, 8)),
        (
            "a.csv",
            "Day,Account,Paid\nMon,a:b:c,3\nTue,a:b:c,4\nMon,a:d,5\nWed,a:d,1\nWed,e:f,2",
            (6, 4),
        ),
        (
            "a.csv",
            "Level,Part,Title\nL1,P7,cart\nL2,P3,frame\nL3,P9,tube\nL2,P1,wheel\nL3,P4,hub",
            (5, 4),
        ),
        (
            "a.csv",
            "code,title\n11-0000,a\n11-1000,b\n11-1010,c\n11-2000,d\n11-2100,e\n13-0000,f\n13-1000,g",
            (7, 5),
        ),
        (
            "a.csv",
            "Level 2,Level 1,Topic,Category\na,b,c,D\ne,b,c,D\nf,g,c,D\nh,i,j,D\nk,l,m,N",
            (14, 12),
        ),
        ("a.csv", "No,id,up\n2,1,\n3,2,1\n1,3,1\n5,4,2\n4,5,2", (5, 4)),
        ("a.csv", "L1,L2,L3\nA,b,c\nA,b,d\nA,Other,Other\nE,f,g\nE,Other,Other", (11, 9)),
        ("a.csv", "group,subgroup,key\nA,b,c\n,,d\n,e,f\nG,h,i\n,,j", (10, 8)),
        ("a.json", r#"{"parent": {"0": "a", "1": "a"}, "child": {"0": "b", "1": "c"}}"#, (3, 2)),
        ("a.json", r#"{"code": ["1", "11", "12", "121"], "title": ["a", "b", "c", "d"]}"#, (4, 3)),
        ("a.json", r#"{"path": ["a", "a/b", "a/c", "a/c/d"], "size": [7, 14, 21, 28]}"#, (4, 3)),
        (
            "a.json",
            r#"{"x": {"0": "a", "1": "b", "2": "c"}, "y": {"0": null, "1": "a", "2": "a"}}"#,
            (3, 2),
        ),
    ] {
        let found = sizes(name, text);
        assert!(found.contains(&right), "{text}: {found:?}");
    }
}

#[test]
fn what_may_be_no_data_is_named() {
    for (text, doubt) in [
        ("A > b > na > na\nA > b > c > d\nA > e > f > na", "`na` is"),
        ("L1,L2,L3\nA,néant,néant\nA,b,néant\nA,b,c\nD,e,f", "set `none = \"néant\"`"),
        ("Stadt;Kreis\n", "may be a header"),
        ("L1,L2,L3\nTotal,,\nA,b,c\nA,b,d\nE,f,g", "`Total` is read as a node"),
        (
            "L1,L2,L3,n\nTotal,,,9\nA,b,c,2\nA,b,d,3\nE,f,g,4",
            "`Total` on line 2 is taken for a sum",
        ),
    ] {
        let warnings = parsed("a.csv", text).unwrap().notes.warnings;
        assert!(warnings.iter().any(|own| own.contains(doubt)), "{warnings:?}");
    }
}

#[test]
fn the_fields_of_a_schema_are_no_columns() {
    let field =
        |text: &str| format!(r#"{{"about": "{text}", "type": "string", "like": "{text}+"}}"#);
    let fields = ["a", "b", "name", "comment"].map(|key| format!(r#""{key}": {}"#, field(key)));
    let text = format!(r#"{{"title": "t", "properties": {{{}}}}}"#, fields.join(", "));
    assert_eq!(sizes("a.json", &text), []);
}

#[test]
fn a_star_gives_no_warning_although_its_names_start_with_each_other() {
    for stem in ["n", "10", "src/m"] {
        let text = String::from_iter((1..25).map(|leaf| format!("{stem}0 {stem}{leaf}\n")));
        assert_eq!(parsed("a.txt", &text).unwrap().notes.warnings, [""; 0], "{stem}");
    }
}
