//! Weights, a known root, and the bound on the average.

use crate::sandbox::{Sandbox, config};
use serde_json::{Value, json};

const LEAST: &str = "{ name = 'exact', label = 'least', options = { objective = 'average' } }";

/// A root r below three leaves, with the weights in `w.txt`.
fn star(weights: &str, keys: &str) -> Sandbox {
    let posets = format!(
        "family = 'file'\npath = 'p.txt'\nroot_known = true\nweights = {{ file = 'w.txt' {keys} }}"
    );
    let sandbox = Sandbox::with_config(&config("k = 2", &format!("'top-down', {LEAST}"), &posets));
    sandbox.write("p.txt", "r a\nr b\nr c\n");
    sandbox.write("w.txt", weights);
    sandbox
}

fn figures(sandbox: &Sandbox, key: &str) -> Vec<Value> {
    sandbox.rows("out").iter().map(|row| row[key].clone()).collect()
}

#[test]
fn a_file_of_weights_is_read_however_it_is_kept() {
    for (text, keys) in [
        ("r 1\na 5\nb 2\nc 0\n", ""),
        (
            "\u{feff}Counts for 2024\r\n\r\nnode,weight\r\n# none yet\r\nc,0\r\n\"a\", 0.5\r\nb,2e-1\r\nr,.1\r\n",
            "",
        ),
        (",0\nr,10\na,50\nb,20\nc,0\n", ""),
        (",id,share\n0,r,1\n1,a,5\n2,b,2\n3,c,0\n", ""),
        ("anteil;knoten\n0,25;r\n1,25;a\n0,5;b\n0;c\n", ""),
        (
            "id\tname\tkm\tarea\nr\tRoot\t9\t1\na\tA a\t9\t5\nb\tB\t9\t2\nc\tC\t9\t0\n",
            ", column = 'Area'",
        ),
        ("9 r 1\n9 a 5\n9 b 2\n9 c 0\n", ", node = 2, column = 3"),
    ] {
        let sandbox = star(text, keys);
        let ran = sandbox.run("run c.toml --out out").expect(0, &[]);
        assert!(!ran.err.contains("note"), "{}", ran.err);
        assert_eq!(figures(&sandbox, "expected"), [22.0 / 8.0, 12.0 / 8.0], "{text}");
        assert_eq!(figures(&sandbox, "expected_bound"), [1.5, 1.5]);
        assert_eq!(figures(&sandbox, "average"), [2.25, 2.25]);
    }
    star("a 1\n", "").run("run c.toml").expect(0, &["3 of 4 nodes got no weight"]);
}

#[test]
fn bad_weights_are_refused_with_their_line() {
    for (text, message) in [
        ("a 1\nz 2\n", "w.txt:2: `z` is no node"),
        ("z 2\na 1\n", "w.txt:1: `z` is no node"),
        ("a 1\nB 2\n", "write its id as the poset does, `b`"),
        ("a 1\nb 1\na 1\n", "w.txt:3: `a` has a weight already, on line 1"),
        ("a 1\nb -2\n", "w.txt:2: the weight of `b` is negative"),
        ("a,\nb,2\n", "w.txt:1: `a` has no weight"),
        ("a NaN\nb 2\n", "w.txt:1: the weight of `a` is `NaN`"),
        ("a\t1,234\nb\t2\n", "`1,234` can be read in two ways"),
        ("a,1\nb,1,5\nc,2\n", "w.txt:2: the row of `b` has more than 2 cells"),
        ("a 0\nb 0\n", "sum to zero"),
        ("", "it is empty"),
        ("id,km,area\na,1,2\n", "set `column = \"km\"`, or `column = \"area\"`"),
    ] {
        star(text, "").run("run c.toml").expect(2, &["c.toml:", message]);
    }
    for (keys, message) in [
        ("nodes = 3\nweights = 'uniform'", "must be \"equal\", \"maximal\""),
        ("nodes = 3\nweights = { draw = 'zipf', exponent = 1 }", "from 1.01 to 100"),
        ("nodes = 3\nweights = ['maximal', 'maximal']", "the same name"),
        ("nodes = 0\nweights = 'maximal'", "no node to weigh"),
        ("nodes = 0\nroot_known = true", "no root to know"),
    ] {
        let text = config("k = 2", "'halving'", &format!("family = 'chain'\n{keys}"));
        Sandbox::with_config(&text).run("run c.toml").expect(2, &[message]);
    }
}

#[test]
fn other_weights_are_another_cell_and_are_not_compared() {
    let sandbox = star("a 5\nb 2\n", "");
    assert_eq!([sandbox.computed(""), sandbox.computed("")], [2, 0]);
    sandbox.write("old.json", sandbox.read("out/results.json"));
    sandbox.write("w.txt", "b 20\na 50\n");
    assert_eq!(sandbox.computed(""), 0);
    sandbox.run("run c.toml --shard 0/2 --out s0").expect(0, &[]);
    sandbox.write("w.txt", "a 5\nb 2\nr 9\n");
    assert_eq!(sandbox.computed(""), 2);
    sandbox
        .run("compare old.json out --fail-on-regression")
        .expect(1, &["2 under other weights", "nothing was compared"]);
    sandbox.run("run c.toml --shard 1/2 --out s1").expect(0, &[]);
    sandbox.run("merge s0 s1 --out m").expect(2, &["different experiments"]);
}

#[test]
fn a_list_of_weights_is_swept_and_an_export_gives_the_same_figures() {
    let posets = "family = 'tree'\ndegree = 2\nheight = 4\nroot_known = true\nweights = ['equal', 'maximal', { draw = 'zipf', samples = 2 }]";
    let sandbox = Sandbox::with_config(&config("k = 3", LEAST, posets));
    sandbox.run("run c.toml --out out").expect(0, &["tree-d2-h4-root-known ×2 zipf2"]);
    let ids =
        ["", "-maximal", "-zipf2-w1", "-zipf2-w2"].map(|end| format!("tree-d2-h4-root-known{end}"));
    assert_eq!(figures(&sandbox, "poset"), ids.clone().map(Value::from));
    let expected = figures(&sandbox, "expected");
    assert_eq!(
        (&expected, &expected[0]),
        (&figures(&sandbox, "expected_bound"), &figures(&sandbox, "average")[0])
    );
    assert_ne!(expected[2], expected[3]);
    sandbox.run("export c.toml --out e").expect(0, &[]);
    let copy = format!(
        "family = 'file'\npath = 'e/{0}.txt'\nroot_known = true\nweights = {{ file = 'e/{0}.weights.csv' }}",
        ids[3]
    );
    sandbox.write("c.toml", config("k = 3", LEAST, &copy));
    assert_eq!((sandbox.computed(""), &figures(&sandbox, "expected")[0]), (0, &expected[3]));
}

#[test]
fn explain_calls_the_empty_ideal_by_the_known_root() {
    let sandbox = star("r 1\na 5\nb 2\nc 0\n", "");
    let said = [
        "expected 1.50 under its weights",
        "The ideal of r has 12.500% of the weight, and takes 3 queries",
    ];
    sandbox.run("explain c.toml --strategy least --ideal r --out e").expect(0, &said);
    let tree: Value = serde_json::from_str(&sandbox.read("e/tree.json")).unwrap();
    assert_eq!(
        (&tree["queries"][2]["negative"], &tree["weights"]["r"]),
        (&json!({"ideal": "r"}), &json!(1))
    );
}

#[test]
fn a_certificate_covers_the_average_and_a_changed_one_fails() {
    let posets = "family = 'boolean'\nrank = 3\nweights = { draw = 'uniform' }";
    let sandbox = Sandbox::with_config(&config("k = 2", LEAST, posets));
    sandbox.run("certify c.toml --out c").expect(0, &[]);
    let name = "c/boolean-3-uniform-k2.json";
    let ran = sandbox.run(&format!("verify {name}")).expect(0, &["The least weighted average is"]);
    assert!(!ran.out.contains("average is from"));
    let good: Value = serde_json::from_str(&sandbox.read(name)).unwrap();
    let total = good["average"]["total"].as_u64().unwrap();
    for (pointer, value, code) in [
        ("/average/total", json!(total - 1), 1),
        ("/average/lower_total", json!(total + 1), 1),
        ("/average/proof", json!([]), 1),
        ("/average/proof", json!(["first 2 fff"]), 1),
        ("/weights/3", json!(0), 1),
        ("/weights/3", json!(u64::MAX), 2),
        ("/weights", json!([1]), 2),
    ] {
        let mut changed = good.clone();
        *changed.pointer_mut(pointer).unwrap() = value;
        sandbox.write("bad.json", changed.to_string());
        sandbox.run("verify bad.json").expect(code, &[]);
    }
}

#[test]
fn many_strategies_stand_in_one_column_within_the_width() {
    let names = "'strategy-3-1', 'top-down', 'halving', 'budgeted', 'exact', 'descend', 'dfs-interleave', 'ts-igs', 'poms', 'golden', 'greedy'";
    let sandbox =
        Sandbox::with_config(&config("k = '1..=7'", names, "family = 'fibonacci'\nheight = 5"));
    let out = sandbox.run("run c.toml").expect(0, &[]).out;
    assert!(out.lines().all(|line| line.chars().count() <= 100));
    let first = out.split("\n\n").next().unwrap();
    assert!(
        names.split(", ").all(|name| first.contains(&format!("\n{} ", name.trim_matches('\''))))
    );
}

#[test]
fn run_explain_and_search_follow_one_plan_under_the_same_flags() {
    let sandbox = Sandbox::new();
    sandbox.write("p.txt", "r a\nr b\na c\na d\nb e\n");
    sandbox.write("w.csv", "node,weight\nr,1\nc,2\ne,13\n");
    let flags = "p.txt -k 2 --root-known --weights w.csv --strategy exact --seed 4 --option objective=worst --option objective=average";
    sandbox.run(&format!("run {flags} --out out")).expect(0, &[]);
    let row = &sandbox.rows("out")[0];
    assert_eq!((&row["strategy"], &row["nodes"]), (&json!("exact(objective=average)"), &json!(5)));
    let expected = format!("{:.2}", row["expected"].as_f64().unwrap());
    sandbox.run(&format!("explain {flags}")).expect(0, &[&format!("expected {expected}")]);
    let search = sandbox.run(&format!("search {flags} --oracle sh -c 'test $0 = r'"));
    search.expect(0, &[&format!("it expects {expected}"), "Query 1: is e positive?", "Found: r"]);
    sandbox.run("explain p.txt -k 2 --weights w.csv").expect(0, &["budgeted(objective=average)"]);
    sandbox.run("run p.txt -k 2 --option efort=1").expect(2, &["did you mean `effort`"]);
}
