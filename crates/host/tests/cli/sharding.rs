//! `run --shard` and `merge`.

use crate::sandbox::*;

fn experiment(seed: u32) -> String {
    config(
        &format!("k = [2, 3]\nseed = {seed}"),
        &format!("'strategy-3-1', {}, 'exact'", faulty("boast")),
        "family = 'random-tree'\nnodes = [5, 30]\nsamples = 2",
    )
}

#[test]
fn merged_shards_are_a_single_run() {
    let sandbox = Sandbox::with_config(&experiment(1));
    sandbox.run("run c.toml --out whole").expect(1, &["claims a lower bound"]);
    for count in [1, 3, 25] {
        let folders: Vec<_> = (0..count).rev().map(|index| format!("s{index}")).collect();
        for index in 0..count {
            sandbox
                .run(&format!("run c.toml --shard {index}/{count} --out s{index}"))
                .expect(0, &[]);
            assert!(sandbox.rows(&format!("s{index}")).len().abs_diff(24 / count) <= 1);
        }
        sandbox.run(&format!("merge {} --out merged", folders.join(" "))).expect(1, &[]);
        assert_eq!(sandbox.read("merged/results.json"), sandbox.read("whole/results.json"));
    }
}

#[test]
fn a_merge_refuses_what_does_not_belong_together() {
    let sandbox = Sandbox::with_config(&experiment(1));
    sandbox.write("d.toml", experiment(2));
    for line in [
        "c.toml --shard 0/4 --out a",
        "c.toml --shard 2/4 --out b",
        "d.toml --shard 1/4 --out other",
        "c.toml --shard 1/2 --out half",
        "c.toml --out whole",
    ] {
        sandbox.run(&format!("run {line}"));
    }
    for (folders, complaint) in [
        ("a b gone", "missing shards: 1/4, 3/4 (there are no results in gone)"),
        ("a other", "different experiments: their seeds differ"),
        ("a half", "different numbers of shards"),
        ("a a", "both shard 0/4"),
        ("whole", "is no shard"),
        ("a b --experiment 0123", "a is a shard of another experiment than the one awaited"),
    ] {
        sandbox.run(&format!("merge {folders} --out merged")).expect(2, &[complaint]);
    }
    assert!(!sandbox.path("merged").exists());
}
