//! The cache: nothing is lost, and nothing is stale.

use crate::sandbox::*;
use std::process::{Command, Stdio};

const CHAINS: &str = "family = 'chain'\nnodes = '3..=6'";

fn journals(sandbox: &Sandbox) -> Vec<std::path::PathBuf> {
    std::fs::read_dir(sandbox.path("out/cache"))
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect()
}

#[test]
fn only_new_cells_are_computed() {
    let sandbox = Sandbox::with_config(&config("k = [2, 3]", "'halving', 'exact'", CHAINS));
    sandbox
        .run("run c.toml --out out --dry-run")
        .expect(0, &["chain-3 2 halving to run", "16 to run"]);
    assert!(!sandbox.path("out").exists());
    assert_eq!(
        [sandbox.computed("--strategy exact"), sandbox.computed(""), sandbox.computed("")],
        [8, 8, 0]
    );
    sandbox.write(
        "c.toml",
        config(
            "k = [3, 2]",
            "{ name = 'exact', label = 'x' }, 'halving'",
            "family = 'chain'\nnodes = [6, 5, 4, 3]",
        ),
    );
    assert_eq!(sandbox.computed(""), 0);
    sandbox.write(
        "c.toml",
        config(
            "k = [2, 3]",
            "'halving', 'exact'",
            &format!("{CHAINS}\n[[posets]]\nfamily = 'boolean'\nrank = 3"),
        ),
    );
    sandbox
        .run("run c.toml --out out --dry-run")
        .expect(0, &["chain-6 3 exact cached", "4 to run, 16 cached"]);
    assert_eq!(
        [sandbox.computed("--family chain"), sandbox.computed(""), sandbox.computed("--fresh")],
        [0, 4, 20]
    );
}

#[test]
fn whatever_could_change_a_result_makes_it_stale() {
    let text = |top: &str, fault: &str| {
        let strategies = format!(
            "{{ path = 'libfaulty.so', depends = ['table.dat'], options = {{ fault = '{fault}' }} }}, {{ command = ['sh', 'strategy.sh', 'calls.log'] }}"
        );
        config(&format!("k = 2\n{top}"), &strategies, "family = 'file'\npath = 'p.txt'")
    };
    let sandbox = Sandbox::with_config(&text("", "none"));
    let script = std::fs::read_to_string(in_crate("tests/fixtures/v1/strategy.sh")).unwrap();
    sandbox.write("strategy.sh", &script);
    sandbox.write("table.dat", "1");
    sandbox.write("p.txt", "1 2\n2 3\n");
    assert_eq!(sandbox.computed(""), 2);
    let rebuilt = [std::fs::read(sandbox.path("libfaulty.so")).unwrap(), vec![0]].concat();
    for (file, content, stale) in [
        ("p.txt", b"2 3\n1 2\n".to_vec(), 0),
        ("p.txt", b"1 2\n2 3\n3 4\n4 5\n".to_vec(), 2),
        ("libfaulty.so", rebuilt, 1),
        ("calls.log", b"called".to_vec(), 0),
        ("table.dat", b"2".to_vec(), 1),
        ("strategy.sh", (script + "# edited\n").into_bytes(), 1),
        ("c.toml", text("seed = 2", "none").into_bytes(), 2),
        ("c.toml", text("time_limit = '1s'", "loop").into_bytes(), 1),
        ("c.toml", text("time_limit = '1s'", "loop").into_bytes(), 0),
        ("c.toml", text("time_limit = '2s'", "loop").into_bytes(), 1),
    ] {
        sandbox.write(file, content);
        assert_eq!(sandbox.computed(""), stale, "after writing {file}");
    }
}

#[test]
fn a_killed_run_with_a_torn_record_resumes_to_the_same_results() {
    let sandbox = Sandbox::with_config(&config(
        "k = 2\ntime_limit = '3s'",
        &format!("'exact', {}", faulty("loop")),
        CHAINS,
    ));
    let mut host =
        sandbox.command("run c.toml --out out --jobs 1").stderr(Stdio::null()).spawn().unwrap();
    let recorded = || {
        journals(&sandbox)
            .first()
            .map(|path| std::fs::read_to_string(path).unwrap())
            .unwrap_or_default()
    };
    eventually("the cells before the loop are on disk", || recorded().matches('\n').count() >= 5);
    host.kill().unwrap();
    host.wait().unwrap();
    let kept: String = recorded().split_inclusive('\n').take(5).collect();
    std::fs::write(&journals(&sandbox)[0], &kept[..kept.len() - 20]).unwrap();
    assert_eq!(sandbox.computed(""), 4);
    sandbox.run("run c.toml --out unbroken").expect(1, &[]);
    assert_eq!(sandbox.read("out/results.json"), sandbox.read("unbroken/results.json"));
}

#[test]
fn a_failed_write_stops_the_run_and_keeps_what_was_there() {
    let sandbox = Sandbox::with_config(&config("k = '1..=20'", "'top-down'", CHAINS));
    sandbox.write("out/results.json", "earlier");
    let mut cramped = Command::new("sh");
    cramped
        .args(["-c", "trap '' XFSZ; ulimit -f 8; exec \"$0\" run c.toml --out out", PROGRAM])
        .current_dir(sandbox.path(""));
    Ran::of(&mut cramped).expect(2, &["cannot write to out/cache"]);
    assert_eq!(sandbox.read("out/results.json"), "earlier");
    assert!((1..80).contains(&sandbox.computed("")));
    assert_eq!(sandbox.rows("out").len(), 80);
}

#[test]
fn runs_into_one_folder_leave_it_whole() {
    let sandbox = Sandbox::with_config(&config("k = '1..=30'", "'halving', 'exact'", CHAINS));
    let start = |_| {
        sandbox
            .command("run c.toml --out out")
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    };
    assert!([0; 4].map(start).iter_mut().all(|host| host.wait().unwrap().success()));
    let raced = sandbox.read("out/results.json");
    assert_eq!((sandbox.computed(""), sandbox.computed("--fresh")), (0, 240));
    assert_eq!(raced, sandbox.read("out/results.json"));
}
