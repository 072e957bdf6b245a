//! Costs and rounds.

use crate::sandbox::{Sandbox, config, in_crate};
use serde_json::Value;

const CHAIN: &str = "r a\na b\nb c\n";

fn figures(sandbox: &Sandbox, key: &str) -> Vec<Value> {
    sandbox.rows("out").iter().map(|row| row[key].clone()).collect()
}

fn chain(costs: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("p.txt", CHAIN);
    sandbox.write("c.csv", costs);
    sandbox
}

/// The example of Cong and others, section III-D.
#[test]
fn cost_greedy_pays_its_published_figure() {
    let sandbox = chain("r,1\na,1\nb,5\nc,1\n");
    let line = "run p.txt -k unlimited --root-known --costs c.csv --out out";
    sandbox
        .run(&format!("{line} --strategy cost-greedy --strategy greedy"))
        .expect(0, &["in costs"]);
    assert_eq!(figures(&sandbox, "expected_cost"), [4.25, 6.0]);
}

#[test]
fn decimals_are_exact_and_no_f_stands_beside_a_cost() {
    let sandbox = chain("node,hours\nr,0.1\na,0.1\nb,0.1\nc,0.2\n");
    let line = "run p.txt -k 2 --costs c.csv --yes-cost 0.25 --strategy top-down --out out";
    let ran = sandbox.run(line).expect(0, &[]);
    assert_eq!(figures(&sandbox, "worst_cost"), [0.75]);
    assert_eq!(figures(&sandbox, "worst"), [4]);
    assert!(!ran.out.lines().any(|line| line.starts_with("f ")), "{}", ran.out);
}

#[test]
fn a_bad_cost_is_refused_with_its_place() {
    for (costs, flags, message) in [
        ("r,1\na,-1\nb,1\nc,1\n", "", "c.csv:2: the cost of `a` is negative"),
        ("r,1\na,1\nc,1\n", "", "`b` has no cost; add its row, or set `--each-cost`"),
        ("r,1\na,1\nb,1\nc,0.12345678\n", "", "`c` costs 0.12345678"),
        ("r,1\na,1\nb,1\nc,1e14\n", "", "could add up to more than 2^53"),
        ("r,1\n", "--each-cost 1 --yes-cost=-1", "`--yes-cost` must be a number from 0"),
        ("r,1\n", "--each-cost 1 --batch 129", "129 is not in 1..=128"),
    ] {
        chain(costs).run(&format!("run p.txt -k 2 --costs c.csv {flags}")).expect(2, &[message]);
    }
}

#[test]
fn a_round_that_could_pass_k_is_invalid_and_an_old_plugin_is_priced() {
    let script = |reply: &str| {
        format!(
            r#"while read -r line; do case $line in
            *hello*) echo '{{"protocol":1,"rounds":true}}';; *start*) echo '{{"ready":true}}';;
            *choose*) echo '{reply}';; esac; done"#
        )
    };
    let strategies = "{ command = ['sh', 'mine.sh'] }, { path = 'libfaulty.so' }";
    let sandbox = Sandbox::with_config(&config(
        "k = 2",
        strategies,
        "family = 'chain'\nnodes = 4\nbatch = 3",
    ));
    for (reply, message) in [
        (r#"{"round":[0,1,2]}"#, "the ideal of"),
        (r#"{"round":[0,1,2,3]}"#, "batch"),
        (r#"{"round":[]}"#, "batch"),
    ] {
        sandbox.write("mine.sh", script(reply));
        sandbox.run("run c.toml --out out").expect(1, &["invalid", message]);
        assert_eq!(figures(&sandbox, "worst_rounds"), [Value::Null, 4.into()]);
    }
}

#[test]
fn a_priced_certificate_has_format_2_and_holds_only_at_its_prices() {
    let sandbox = chain("r,3\na,1\nb,4\nc,1\n");
    let flags = "-k 2 --costs c.csv --round-cost 2.5 --batch 2 --strategy exact";
    sandbox.run(&format!("run p.txt {flags} --out out")).expect(0, &[]);
    sandbox.run(&format!("explain p.txt {flags}")).expect(0, &["round paid"]);
    sandbox.run("certify out/config.toml --out proofs").expect(0, &["1 with the optimum"]);
    let stored = std::fs::read_to_string(in_crate("tests/fixtures/v1-priced/certificate.json"));
    let written = sandbox.read(&format!("proofs/{}", sandbox.list("proofs")[1]));
    // Counting alone proves the worst case of the stored one.
    for (text, unproven) in [
        (written, "the proof gives a lower bound of"),
        (stored.unwrap(), "the proof of `average` gives a total of"),
    ] {
        assert!(text.contains("\"certificate\": 2"));
        for (old, new, code, message) in [
            ("", "", 0, "the least worst cost is"),
            ("\"batch\": 2", "\"batch\": 1", 1, "more than a batch"),
            ("\"exhaust\"", "\"\"", 1, unproven),
            ("\"certificate\": 2", "\"certificate\": 1", 2, "exactly if its format is 2"),
        ] {
            sandbox.write("own.json", text.replace(old, new));
            sandbox.run("verify own.json").expect(code, &[message]);
        }
    }
}

#[test]
fn a_change_of_price_is_another_game_for_the_cache() {
    let posets = "family = 'file'\npath = 'p.txt'\ncosts = { file = 'c.csv', each = 1 }";
    let sandbox = Sandbox::with_config(&config("k = 2", "'top-down'", posets));
    sandbox.write("p.txt", CHAIN);
    for (cost, computed, worst) in [(2, 1, 5.0), (2, 0, 5.0), (3, 1, 6.0)] {
        sandbox.write("c.csv", format!("c,{cost}\n"));
        assert_eq!(sandbox.computed(""), computed);
        assert_eq!(figures(&sandbox, "worst_cost"), [worst]);
    }
}

#[test]
fn stored_priced_results_open_and_are_played_alike() {
    let (sandbox, folder) = (Sandbox::new(), in_crate("tests/fixtures/v1-priced"));
    let [config, results] = ["experiment.toml", "results.json"].map(|name| folder.join(name));
    sandbox.run(&format!("run '{}' --out new", config.display())).expect(0, &[]);
    sandbox.run(&format!("compare '{}' new", results.display())).expect(0, &["4 cells unchanged"]);
}
