//! Bad input gets status 2, its line, and a suggestion.

use crate::sandbox::*;

const CHAIN: &str = "family = 'chain'\nnodes = 4";

#[test]
fn each_bad_config_is_refused_with_its_line_and_a_fix() {
    let top = |line| config(line, "'exact'", CHAIN);
    let strategies = |list| config("k = 2", list, CHAIN);
    let posets = |table| config("k = 2", "'exact'", table);
    let nested = format!("k = {}", "[".repeat(100_000));
    for (text, line, fix) in [
        (top("sead = 1"), 1, "did you mean `seed`?"),
        (top("k = 0"), 1, "at least 1"),
        (top("k = -1"), 1, "a whole number from 1"),
        (top("k = 2.5"), 1, "\"unlimited\""),
        (top("k = []"), 1, "at least one item"),
        (top("k = '6..=2'"), 1, "is empty"),
        (top("k = '2..2'"), 1, "is empty"),
        (top("k = 2..=6"), 1, "goes in quotes"),
        (top("k = '1..=999999999'"), 1, "limit of 1000000"),
        (top("k = 4294967295"), 1, "at most"),
        (top("name = “x”"), 1, "straight quotes"),
        (top("time_limit = 60"), 1, "has a unit"),
        (top("memory_limit = 'lots'"), 1, "4GiB"),
        (top(&nested), 1, "recurs"),
        (top(""), 3, "`k` is missing"),
        (strategies("'top_down'"), 2, "did you mean `top-down`?"),
        (strategies("'exact', 'exact'"), 2, "give one a `label`"),
        (
            strategies("{ name = 'exact', options = { querys = 'any' } }"),
            2,
            "did you mean `queries`?",
        ),
        (
            strategies("{ name = 'exact', options = { queries = 'remain' } }"),
            2,
            "did you mean `remaining`?",
        ),
        (strategies("{ name = 'exact', options = { effort = -1 } }"), 2, "whole number"),
        (strategies("{ path = 'libfalty.so' }"), 2, "did you mean `libfaulty.so`?"),
        (strategies("{ path = 'c.toml' }"), 2, "cannot be loaded as a shared library"),
        (strategies("{ command = ['no-such-program'] }"), 2, "cannot be started"),
        (strategies("{ command = 'python3 x.py' }"), 2, "a list of words"),
        (posets("family = 'rectangel'"), 4, "did you mean `rectangle`?"),
        (posets("familly = 'chain'"), 4, "did you mean `family`?"),
        (posets("family = 'tree'\ndegree = 2\nhieght = 3"), 6, "did you mean `height`?"),
        (posets("family = 'tree'\ndegree = 2"), 3, "`height` is missing"),
        (posets("family = 'chain'\nnodes = 3\nseed = 2"), 6, "belongs above"),
        (posets("family = 'tree'\ndegree = 2\nheight = 100"), 3, "the limit is 20000000"),
        (
            posets("family = 'rectangle'\nrows = 1000000\ncolumns = 1000000"),
            3,
            "1000000000000 nodes",
        ),
        (posets("family = 'rectangle'\nrows = '1..=9999'\ncolumns = '1..=9999'"), 3, "sweep fewer"),
        (
            posets("family = 'random-tree'\nnodes = 99\ndegree = 2\nheight = 3"),
            3,
            "room for only 7",
        ),
        (posets("family = 'file'\npath = 'gone.txt'"), 5, "gone.txt does not exist"),
        (posets("family = 'file'\npath = 'loop.txt'"), 5, "loop.txt: the edges form a cycle"),
        (posets("family = 'file'\npath = 'loop.txt'\nlower = 0"), 6, "counted from 1"),
    ] {
        let sandbox = Sandbox::with_config(&text);
        sandbox.write("loop.txt", "a b\nb a\n");
        let ran = sandbox.run("run c.toml").expect(2, &[&format!("c.toml:{line}:"), fix]);
        assert!(ran.out.is_empty() && !sandbox.path("reports").exists());
    }
}

#[test]
fn a_library_with_another_abi_or_no_table_is_bad_input() {
    let sandbox = Sandbox::with_config(&config("k = 2", "{ path = 'libfaulty.so' }", CHAIN));
    for (fault, fix) in [
        ("future", "ABI version 2, and this posetbench has ABI version 1"),
        ("null", "returns NULL"),
    ] {
        Ran::of(sandbox.command("run c.toml").env("FAULTY_ON_LOAD", fault))
            .expect(2, &["c.toml:2:", fix]);
    }
}

#[test]
fn bad_flags_and_bad_results_are_refused() {
    let sandbox = Sandbox::with_config(&config("k = 2", "'exact'", CHAIN));
    sandbox.write("later.json", r#"{"format": 2}"#);
    for (line, fix) in [
        ("run gone.toml", "gone.toml: cannot read it"),
        ("run c.toml --shard 4/4", "I from 0 to N - 1"),
        ("run c.toml --jobs 0", "--jobs"),
        ("run c.toml --strategy exakt", "did you mean `exact`?"),
        ("run c.toml --family tree", "Known: chain"),
        ("run c.toml --out c.toml", "cannot create the folder"),
        ("report c.toml", "not the results.json"),
        ("report later.json", "format 2"),
        ("explain c.toml --ideal 9", "unknown node"),
        ("submit c.toml --shards 2 -- --array=1-3", "cannot be passed"),
        ("new-plugin .", "not an empty folder"),
    ] {
        sandbox.run(line).expect(2, &[fix]);
    }
}
