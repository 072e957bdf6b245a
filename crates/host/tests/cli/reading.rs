//! Model-written imitations of real files, through `inspect`; and the names of their nodes.

use crate::sandbox::*;

#[test]
fn each_file_gives_its_counts_or_says_why_not() {
    let table = std::fs::read_to_string(in_crate("tests/files/expected.tsv")).unwrap();
    for line in table.lines().skip(1) {
        let [file, flags, counts, message] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let ran = Sandbox::new()
            .run(&format!("inspect '{}' {flags}", in_crate("tests/files").join(file).display()));
        let value = |topic: &str| {
            ran.out
                .lines()
                .find_map(|line| line.strip_prefix(&format!("{topic:16}")))
                .unwrap_or("-")
        };
        let is_right = ["nodes", "covers", "degree", "height"].map(value).join("/") == counts;
        // The file's own name must not stand in for the message.
        let is_told = !message.is_empty() && ran.err.replace(file, "").contains(message);
        assert!(ran.code != 101 && (is_right || is_told), "{line}\n{}{}", ran.out, ran.err);
    }
}

#[test]
fn names_are_shown_beside_ids() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "id,name,parent_id\nT1,Food,\nT2,Fruit,T1\nT3,Bread,T1\n");
    sandbox.run("inspect t.csv").expect(0, &["minimal nodes T1 (Food)", "T2 (Fruit)"]);
    sandbox
        .run("search t.csv -k 2 --oracle test T3 !=")
        .expect(0, &["is T2 (Fruit) positive? yes", "Found: T2 (Fruit)"]);
    sandbox.run("explain t.csv -k 2 --ideal Fruit --out a").expect(0, &["The ideal of T2 (Fruit)"]);
    assert!(
        sandbox.read("a/hasse.svg").contains("Bread")
            && sandbox.read("a/tree.dot").contains("T3 (Bread)")
    );
    let tree: serde_json::Value = serde_json::from_str(&sandbox.read("a/tree.json")).unwrap();
    assert_eq!(tree["names"]["T2"], "Fruit");
}

#[test]
fn a_config_takes_the_keys_of_levels_and_paths() {
    let posets = "family = 'file'\npath = 't.csv'\nlevels = ['x', 2]\n[[posets]]\nfamily = 'file'\npath = 't.csv'\npaths = 'way'\nseparator = '~'";
    let sandbox = Sandbox::with_config(&config("k = 2", "'exact'", posets));
    sandbox.write("t.csv", "x,y,way\na,b,p~q~r\na,c,p~s\n");
    sandbox.run("run c.toml --out a").expect(0, &[]);
    assert_eq!([&sandbox.rows("a")[0]["nodes"], &sandbox.rows("a")[1]["nodes"]], [3, 4]);
}
