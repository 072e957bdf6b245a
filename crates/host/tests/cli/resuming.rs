//! The cache: nothing is lost, and nothing is stale.

use crate::sandbox::*;
use std::process::Stdio;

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
    sandbox.run("run c.toml --out out --cache elsewhere").expect(0, &[]);
    let earlier = sandbox.read("out/results.json");
    sandbox.cramped("run c.toml --out out").expect(2, &["cannot write to out/cache"]);
    assert_eq!(sandbox.read("out/results.json"), earlier);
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

/// `strategy.sh` as a command with these words and keys, on one poset.
fn scripted(words: &str, keys: &str, first: &str) -> Sandbox {
    let strategy = format!("{{ command = ['sh', 'strategy.sh', {words}] {keys} }}");
    let sandbox = Sandbox::with_config(&config("k = 2", &strategy, "family = 'chain'\nnodes = 3"));
    let script = std::fs::read_to_string(in_crate("tests/fixtures/v1/strategy.sh")).unwrap();
    sandbox.write("strategy.sh", script.replace("left=-1", &format!("{first}\nleft=-1")));
    sandbox
}

#[test]
fn files_named_in_options_and_flags_are_watched() {
    let in_option =
        Sandbox::with_config(&config("k = 2", &faulty("table.dat"), "family = 'chain'\nnodes = 3"));
    for (sandbox, file) in [
        (in_option, "table.dat"),
        (scripted("'--table=table.dat'", "", ""), "table.dat"),
        (scripted("'table.log'", ", outputs = []", ""), "table.log"),
    ] {
        for (content, stale) in [("1", 1), ("1", 0), ("2", 1)] {
            sandbox.write(file, content);
            assert_eq!(sandbox.computed(""), stale, "{file} with {content}");
        }
    }
}

#[test]
fn a_file_that_a_command_writes_stops_no_run() {
    let append = "echo played >> calls.txt";
    for words in ["'calls.txt'", "'--trace=calls.txt'"] {
        let sandbox = scripted(words, ", outputs = ['calls.txt']", append);
        assert_eq!(
            [sandbox.computed(""), sandbox.computed(""), sandbox.computed("--fresh")],
            [1, 0, 1]
        );
    }
    let unlisted = scripted("'--trace=calls.txt'", "", append);
    for shard in 0..2 {
        unlisted.write("c.toml", unlisted.read("c.toml").replace("k = 2", "k = [2, 3]"));
        unlisted.run(&format!("run c.toml --shard {shard}/2 --out s{shard}")).expect(0, &[]);
    }
    unlisted.run("merge s0 s1 --out whole").expect(0, &[]);
    unlisted
        .run("run c.toml")
        .expect(0, &["calls.txt changed during the run", "list it under `outputs`"]);
    scripted("'calls.log'", "", "")
        .run("run c.toml")
        .expect(0, &["calls.log is taken for an output"]);
}

#[test]
fn a_cell_from_another_referee_or_checker_runs_again() {
    let strategies = format!("{}, {}", faulty("none"), faulty("boast"));
    let sandbox =
        Sandbox::with_config(&config("k = 2", &strategies, "family = 'chain'\nnodes = 5"));
    assert_eq!([sandbox.computed(""), sandbox.computed("")], [2, 0]);
    let journal = &journals(&sandbox)[0];
    let records = std::fs::read_to_string(journal).unwrap();
    let judges = records.split("\"scoring_code\":").nth(1).unwrap().split(',').next().unwrap();
    std::fs::write(journal, records.replace(judges, "1")).unwrap();
    assert_eq!(sandbox.computed(""), 2);
}
