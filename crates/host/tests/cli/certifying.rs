//! `certify` and `verify`, and proofs from plugins.

use crate::sandbox::*;
use serde_json::{Value, json};

const POSETS: &str = "family = 'rectangle'\nrows = 6\ncolumns = 6\n[[posets]]\nfamily = 'tree'\ndegree = 2\nheight = 6\n[[posets]]\nfamily = 'chain'\nnodes = 0";

fn certified() -> Sandbox {
    let sandbox =
        Sandbox::with_config(&config("k = [2, 3, 'unlimited']", "'strategy-3-1', 'exact'", POSETS));
    sandbox
        .run("certify c.toml --out out")
        .expect(0, &["9 certificates written to out: 9 with the optimum"]);
    sandbox
}

fn parsed(sandbox: &Sandbox, name: &str) -> Value {
    serde_json::from_str(&sandbox.read(&format!("out/{name}.json"))).unwrap()
}

#[test]
fn certificates_hold_and_agree_with_the_rows() {
    let sandbox = certified();
    sandbox.run("run c.toml --out a").expect(0, &[]);
    for row in sandbox.rows("a").iter().filter(|row| row["strategy"] == "exact") {
        let k = row["k"].as_u64().map_or("unlimited".into(), |k| k.to_string());
        let name = format!("{}-k{k}", row["poset"].as_str().unwrap());
        let own = parsed(&sandbox, &name);
        assert_eq!(
            [&own["k"], &own["lower_bound"], &own["worst"]],
            [&row["k"], &row["proven_bound"], &row["worst"]]
        );
        assert_eq!(row["covers"], own["covers"].as_array().unwrap().len());
        sandbox
            .run(&format!("verify out/{name}.json"))
            .expect(0, &[&format!("the optimum is {}.", row["worst"])]);
    }
}

#[test]
fn each_forgery_is_refused() {
    let sandbox = certified();
    let (grid, tree) = (parsed(&sandbox, "rectangle-6x6-k2"), parsed(&sandbox, "tree-d2-h6-k3"));
    let lines =
        |own: &Value| -> Vec<String> { serde_json::from_value(own["proof"].clone()).unwrap() };
    let edited = |own: &Value, rule: &str, edit: &dyn Fn(&str) -> String| {
        let mut proof = lines(own);
        let at = proof.iter().rposition(|line| line.starts_with(rule)).unwrap();
        proof[at] = edit(&proof[at]);
        json!(proof)
    };
    let mut plan = grid["plan"].clone();
    plan[0] = json!(35);
    let chain: Vec<_> = (1..36).map(|v| [v - 1, v]).collect();
    let first_cut = lines(&tree).into_iter().find(|line| line.starts_with("cut")).unwrap();
    let uncut: Vec<_> = lines(&tree).into_iter().filter(|line| *line != first_cut).collect();
    for (own, key, value, why) in [
        (&grid, "lower_bound", json!(10), "gives a lower bound of 9, not 10"),
        (&grid, "worst", json!(8), "worst case is 9, not 8"),
        (&grid, "worst", json!(10), "worst case is 9, not 10"),
        (&grid, "k", json!(3), "gives a lower bound of 6, not 9"),
        (&grid, "k", json!(1), "after the last of 1 positives"),
        (&tree, "k", Value::Null, "not 9"),
        (&grid, "covers", json!(chain), "in the plan"),
        (&grid, "nodes", json!(20_000_000), "too short"),
        (&grid, "plan", plan, "in the plan"),
        (&grid, "proof", json!([]), "gives a lower bound of 8"),
        (&grid, "proof", tree["proof"].clone(), "in the proof"),
        (
            &grid,
            "proof",
            edited(&grid, "split", &|line| line.replace(" 2 9", " 2 10")),
            "no hint covers",
        ),
        (
            &grid,
            "proof",
            edited(&grid, "split", &|line| line.rsplit_once(' ').unwrap().0.into()),
            "no hint covers",
        ),
        (&grid, "proof", edited(&grid, "split", &|_| "copy s0 s1".into()), "an image of its own"),
        (&tree, "proof", json!(uncut), "no earlier line covers"),
    ] {
        let mut forged = own.clone();
        forged[key] = value;
        sandbox.write("forged.json", forged.to_string());
        sandbox
            .run("verify out/chain-0-k2.json forged.json")
            .expect(1, &["chain-0-k2.json: holds", "forged.json: FAILS", why]);
    }
}

#[test]
fn what_is_no_certificate_gets_status_2() {
    let sandbox = certified();
    let text = sandbox.read("out/rectangle-6x6-k2.json");
    for (content, why) in [
        (text[..text.len() / 2].to_owned(), "damaged"),
        (String::new(), "damaged"),
        ("[".repeat(100_000), "damaged"),
        (text.replace("\"k\": 2,", ""), "missing field `k`"),
        (text.replace("\"k\": 2,", "\"k\": 2, \"k\": 3,"), "duplicate field"),
        (text.replace("\"k\": 2", "\"k\": 0"), "at least 1"),
        (text.replace("[[0,1]", "[[1,0]"), "covers[0]"),
        (text.replace("\"nodes\": 36", "\"nodes\": 4000000000"), "limit of 20000000"),
        (text.replace("\"certificate\": 1", "\"certificate\": 3"), "format 3"),
    ] {
        sandbox.write("bad.json", content);
        sandbox.run("verify bad.json").expect(2, &["bad.json", why]);
    }
    std::fs::File::create(sandbox.path("huge.json")).unwrap().set_len(1 << 30).unwrap();
    sandbox
        .run("verify huge.json gone.json")
        .expect(2, &["limit of 512 MiB", "gone.json: cannot read it"]);
}

#[test]
fn a_plugins_proof_is_checked_and_a_bare_claim_is_left_out() {
    for (fault, proven) in [("prove", 5), ("boast", 3)] {
        let sandbox = Sandbox::with_config(&config(
            "k = 2",
            &faulty(fault),
            "family = 'tree'\ndegree = 4\nheight = 2",
        ));
        assert_eq!(
            sandbox.run("run c.toml --out a").expect(0, &[]).out.contains("claims"),
            proven == 3
        );
        assert_eq!(
            [&sandbox.rows("a")[0]["proven_bound"], &sandbox.rows("a")[0]["lower_bound"]],
            [proven, 5]
        );
        assert_eq!(
            sandbox
                .run("certify c.toml --out out")
                .expect(0, &[])
                .err
                .contains("without a checked proof"),
            proven == 3
        );
        assert_eq!(parsed(&sandbox, "tree-d4-h2-k2")["lower_bound"], proven);
    }
}

#[test]
fn the_example_in_the_manual_holds() {
    let page = std::fs::read_to_string(in_crate("../../docs/certificates.md")).unwrap();
    let sandbox = Sandbox::new();
    sandbox
        .write("example.json", page.split("```json").nth(1).unwrap().split("```").next().unwrap());
    sandbox.run("verify example.json").expect(0, &["the optimum is 4."]);
}

#[test]
fn a_bound_for_more_positives_reaches_the_rows_and_certificates_of_fewer() {
    // Proves that the star needs 7 queries, but only when k is unlimited.
    let script = r#"while read -r line; do case $line in
        *hello*) echo '{"protocol": 1}';;
        *'"k":null'*) echo '{"ready": true, "proof": "apart s0 0 1 2 3 4 5 6 empty"}';;
        *'"start"'*) echo '{"ready": true}';;
        *'"positives_left":0'*|*'"empty_possible":false'*'"choose"'*) echo "{\"answer\": $((6 - ($(echo "$line" | sed 's/.*"queries":\([0-9]*\).*/\1/') - 1)))}";;
        *'"queries":7'*) echo '{"answer": null}';;
        *'"choose"'*) echo "{\"query\": $((6 - $(echo "$line" | sed 's/.*"queries":\([0-9]*\).*/\1/')))}";;
    esac; done"#;
    let text = config(
        "k = [2, 'unlimited']",
        "{ command = ['sh', 's.sh'] }",
        "family = 'star'\nnodes = 7",
    );
    let sandbox = Sandbox::with_config(&text);
    sandbox.write("s.sh", script);
    sandbox.run("run c.toml --out out").expect(0, &[]);
    assert!(sandbox.rows("out").iter().all(|row| row["proven_bound"] == 7 && row["tau"] != 7));
    sandbox.run("certify c.toml --out c").expect(0, &[]);
    sandbox.run("verify c/star-7-k2.json").expect(0, &["the optimum is 7"]);
}

const OPEN: &str = "family = 'random-dag'\nnodes = 3000\nheight = 4\ndegree = 400\ndensity = 0.5";

#[test]
fn a_solver_that_runs_out_of_time_keeps_its_plan_and_is_reused_only_under_the_same_limit() {
    let endless = "{ name = 'exact', options = { effort = 1000000000 } }";
    let sandbox = Sandbox::with_config("");
    for (limit, computed) in [("4s", "1 computed"), ("4s", "0 computed"), ("5s", "1 computed")] {
        sandbox.write("c.toml", config(&format!("k = 2\ntime_limit = '{limit}'"), endless, OPEN));
        sandbox.run("run c.toml --out a").expect(0, &[computed]);
        let row = &sandbox.rows("a")[0];
        assert_eq!([&row["status"], &row["cut_short"]], [&json!("ok"), &json!(true)]);
        assert!(row["message"].as_str().unwrap().contains("may differ on another machine"));
        assert!(row["worst"].as_u64() < Some(1000));
    }
}

#[test]
fn a_proof_that_is_not_checked_in_time_leaves_a_claim_and_the_plan() {
    let chains = "family = 'chain'\nnodes = '5..=6'";
    let sandbox =
        Sandbox::with_config(&config("k = 2\ntime_limit = '1s'", &faulty("ramble"), chains));
    sandbox.run("run c.toml --out a --jobs 1").expect(0, &[]);
    let rows = sandbox.rows("a");
    assert_eq!([&rows[0]["worst"], &rows[0]["claimed_bound"], &rows[1]["worst"]], [5, 3, 6]);
    assert!(rows[0]["message"].as_str().unwrap().contains("not checked, as time ran out"));
    assert_eq!([&rows[0]["cut_short"], &rows[1]["cut_short"]], [&json!(true), &json!(false)]);
}

#[test]
fn methods_are_selected_credited_and_accounted_for() {
    let tree = "family = 'tree'\ndegree = 2\nheight = 8";
    let with = |methods: &str| {
        let exact = format!("{{ name = 'exact', options = {{ methods = [{methods}] }} }}");
        Sandbox::with_config(&config("k = 2", &exact, tree))
    };
    let sandbox = with("'splitting', 'search'");
    sandbox.run("run c.toml --out a --show-output").expect(0, &["million steps", "plan lowered"]);
    let row = &sandbox.rows("a")[0];
    assert_eq!([&row["plan_method"], &row["bound_method"]], ["search"; 2]);
    with("'splitting', 'serch'").run("run c.toml").expect(2, &["`serch`", "`search`"]);
}
