//! `check`.

use crate::sandbox::*;

#[test]
fn every_bundled_strategy_passes() {
    for name in posetbench_runner::bundled_names() {
        Sandbox::new()
            .run(&format!("check {name} --cases 100 --time-limit 1m"))
            .expect(0, &["passed"]);
    }
    Sandbox::new()
        .run("check strategy-3-1 --against f --option tie_break=random")
        .expect(0, &["no more queries than f on any poset of up to 8 nodes", "only sampled"]);
    Sandbox::new()
        .run("check budgeted --against strategy-3-1 --cases 30 --time-limit 1m")
        .expect(0, &[]);
}

#[test]
fn a_failure_is_shrunk_and_saved_for_run() {
    let sandbox = Sandbox::with_config("");
    sandbox
        .run("check ./libfaulty.so --option fault=premature --out a")
        .expect(1, &["5 nodes at k = 1", "premature answer", "queries: 4 -, 3 -"]);
    assert_eq!(sandbox.read("a/counterexample.txt"), "# lower upper\n0\n1\n2\n3\n4\n");
    sandbox.run("run a/counterexample.toml --out b").expect(1, &["queries: 4 -, 3 -"]);
    sandbox.run("check ./libfaulty.so --option fault=segfault").expect(1, &["crashed"]);
    sandbox
        .run("check ./libfaulty.so --option fault=fickle")
        .expect(1, &["two runs with the same seed disagree"]);
}

#[test]
fn a_hunt_ends_at_a_small_poset() {
    let sandbox = Sandbox::new();
    sandbox
        .run("check top-down --against exact --out a")
        .expect(1, &["3 nodes at k = 2", "it needs 3 queries, and exact needs 2"]);
    sandbox.run("run a/counterexample.toml --out b").expect(0, &[]);
    assert_eq!([&sandbox.rows("b")[0]["worst"], &sandbox.rows("b")[1]["worst"]], [3, 2]);
    sandbox.run("check top-down --against f").expect(1, &["at k = 2", "queries, and f is"]);
}

#[test]
fn a_false_claim_is_caught_with_no_rival_named() {
    let sandbox = Sandbox::with_config("");
    let ran = sandbox.run("check ./libfaulty.so --option fault=boast --out a");
    ran.expect(1, &["5 nodes", "it claims a lower bound of 5, but"]);
    sandbox.run("run a/counterexample.toml --out b").expect(1, &["but exact needs only"]);
}

#[test]
fn a_strategy_that_remembers_earlier_games_is_caught() {
    let sandbox = Sandbox::with_config("");
    let ran = sandbox.run("check ./libfaulty.so --option fault=remember --out a");
    ran.expect(1, &["5 nodes", "it plays differently after the game in earlier.txt", "--jobs 1"]);
    sandbox.run("run a/counterexample.toml --out b --jobs 1").expect(0, &[]);
    assert_eq!([&sandbox.rows("b")[0]["nodes"], &sandbox.rows("b")[1]["worst"]], [63, 6]);
}

#[test]
fn a_fault_that_needs_weights_is_found_and_saved_with_them() {
    let sandbox = Sandbox::with_config("");
    let ran = sandbox.run("check ./libfaulty.so --option fault=weighted --out a");
    ran.expect(1, &["5 nodes", "The nodes weigh", "a weight of 0"]);
    sandbox.run("run a/counterexample.toml --out b").expect(1, &["a weight of 0"]);
}
