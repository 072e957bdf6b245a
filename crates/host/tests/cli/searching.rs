//! `search` on a file. Git histories are tested in `checks/`.

use crate::sandbox::*;

const SOURCE: &str = "b; $(touch owned)";

fn river() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "r.csv",
        format!("lower,upper\nsea,a\nsea,c\na,{SOURCE}\na,d\n{SOURCE},e\nc,f\nc,g\n"),
    );
    sandbox.write("truth.sh", "printf '%s\\n' \"$1\" >> asked; grep -qxF -- \"$1\" ideal");
    sandbox
}

fn typing(sandbox: &Sandbox, flags: &str, keys: &str) -> Ran {
    sandbox.write("keys", keys);
    Ran::of(
        sandbox
            .command(&format!("search r.csv -k 2 {flags}"))
            .stdin(std::fs::File::open(sandbox.path("keys")).unwrap()),
    )
}

#[test]
fn an_oracle_finds_every_ideal_within_the_stated_limits() {
    for ideal in [
        &[][..],
        &["sea"],
        &["sea", "a"],
        &["sea", "a", SOURCE],
        &["sea", "a", SOURCE, "e"],
        &["sea", "c", "g"],
    ] {
        for flags in ["-k 2", "-k 2 --strategy strategy-3-1", "-k 3 --add-root"] {
            let sandbox = river();
            sandbox.write("ideal", ideal.join("\n"));
            let found =
                ideal.last().map_or("Not confirmed".into(), |node| format!("Found: {node}"));
            let ran = sandbox
                .run(&format!("search r.csv {flags} --confidence 0 --oracle sh truth.sh"))
                .expect(ideal.is_empty().into(), &[&found]);
            let promised: usize = ran
                .out
                .split("needs at most ")
                .nth(1)
                .unwrap()
                .split(' ')
                .next()
                .unwrap()
                .parse()
                .unwrap();
            let asked = sandbox.read("asked");
            assert!(asked.lines().count() <= promised && asked.lines().all(|node| node != "root"));
            assert!(
                asked.lines().filter(|node| ideal.contains(node)).count()
                    <= flags[3..4].parse().unwrap()
            );
            assert!(!sandbox.path("owned").exists());
        }
    }
}

#[test]
fn an_unexpected_status_stops_the_search_and_no_answer_is_asked_twice() {
    let sandbox = river();
    sandbox.write("ideal", "sea");
    sandbox.write("flaky.sh", "test -e asked && exit 3; exec sh truth.sh \"$1\"");
    sandbox
        .run("search r.csv -k 2 --oracle sh flaky.sh {} extra")
        .expect(1, &["exited with status 3, which is no answer"]);
    sandbox.write("r.search.jsonl", sandbox.read("r.search.jsonl") + "{\"type\":\"ans");
    sandbox.run("search r.csv -k 3 --oracle sh truth.sh").expect(2, &["--restart"]);
    sandbox
        .run("search r.csv -k 2 --oracle sh truth.sh")
        .expect(2, &["`sh flaky.sh '{}' extra`, another oracle"]);
    sandbox.write("flaky.sh", "exit 1");
    sandbox
        .run("search r.csv -k 2 --oracle sh flaky.sh {} extra")
        .expect(2, &["script was changed"]);
    sandbox
        .run("search r.csv -k 2 --keep-answers --confidence 0 --oracle sh truth.sh")
        .expect(0, &["Resuming with 1 answer", "Found: sea"]);
    let asked = sandbox.read("asked");
    assert_eq!(
        asked.lines().count(),
        asked.lines().collect::<std::collections::HashSet<_>>().len()
    );
    sandbox
        .run("search r.csv -k 2 --oracle false")
        .expect(1, &["the empty ideal only if the oracle works"]);
    sandbox
        .run("search r.csv -k 2 --log r.csv --oracle false")
        .expect(2, &["not the log of a search"]);
}

#[test]
fn a_person_can_undo_and_come_back() {
    let sandbox = river();
    typing(&sandbox, "", "undo\nYes\nmaybe\nu\nno\n")
        .expect(1, &["nothing to undo", "the input ended"]);
    typing(&sandbox, "", "n\nquit\n").expect(1, &["Resuming with 1 answer"]);
    typing(&sandbox, "", &"n\n".repeat(9))
        .expect(0, &["Resuming with 2 answers", "the empty ideal"]);
}

#[test]
fn the_last_answer_of_a_finished_search_can_be_undone() {
    let sandbox = river();
    typing(&sandbox, "--undo", "").expect(2, &["no answer to undo"]);
    typing(&sandbox, "", &"n\n".repeat(9)).expect(0, &["the empty ideal", "--undo"]);
    typing(&sandbox, "--undo", "y\n").expect(0, &["The answer about sea is undone", "Found: sea"]);
}

#[test]
fn skips_are_planned_around_and_what_they_leave_is_listed() {
    let sandbox = Sandbox::new();
    sandbox.write("r.csv", "lower,upper\n1,2\n2,3\n");
    typing(&sandbox, "", "skip\nn\ny\n")
        .expect(1, &["2 suspects", "any of them: 1 2", "1 skipped"]);
    typing(&sandbox, "", "skip\nn\nn\n").expect(0, &["Found: the empty ideal"]);
    typing(&sandbox, "", "s\ns\ns\n").expect(1, &["4 suspects"]);
    let ran = typing(&river(), "--strategy strategy-3-1", &format!("s\nu\ns\n{}", "n\n".repeat(9)));
    assert!(ran.out.contains("Done after"), "{}", ran.err);
}

#[test]
fn a_log_resumes_although_the_plan_has_changed() {
    let sandbox = river();
    typing(&sandbox, "", "n\n").expect(1, &[]);
    let start = sandbox.read("r.search.jsonl").lines().next().unwrap().to_owned();
    sandbox.write(
        "r.search.jsonl",
        start + "\n{\"type\":\"answer\",\"node\":\"d\",\"positive\":false}\n",
    );
    sandbox.write("ideal", "sea\nc\ng");
    sandbox
        .run("search r.csv -k 2 --oracle sh truth.sh")
        .expect(0, &["Resuming with 1", "Found: g"]);
}

#[test]
fn weights_put_the_likely_answer_first() {
    let sandbox = river();
    sandbox.write("w.csv", "node,cases\ng,98\nd,1\nf,1\n");
    typing(&sandbox, "--weights w.csv", "y\n")
        .expect(0, &["it expects 1.03", "Query 1: is g", "Found: g"]);
}

#[test]
fn a_signal_ends_the_oracle_and_is_no_answer() {
    use rustix::process::{Pid, Signal, kill_process};
    for signal in [Signal::TERM, Signal::INT, Signal::KILL] {
        let sandbox = river();
        sandbox.write("slow.sh", "trap 'exit 1' TERM; sleep 600 & echo $! > new; mv new pid; wait");
        let mut search = crate::faults::interruptible(
            &mut sandbox.command("search r.csv -k 2 --oracle sh slow.sh"),
        )
        .spawn()
        .unwrap();
        eventually("the oracle starts", || sandbox.path("pid").exists());
        kill_process(Pid::from_child(&search), signal).unwrap();
        assert!(!search.wait().unwrap().success());
        let status = format!("/proc/{}/status", sandbox.read("pid").trim());
        eventually("its child ends", || {
            !std::fs::read_to_string(&status).is_ok_and(|text| text.contains("sleeping"))
        });
        assert!(!sandbox.read("r.search.jsonl").contains("answer"));
    }
}

#[test]
fn the_guard_ends_an_oracle_that_was_only_just_starting_and_no_other() {
    use std::io::Write;
    use std::process::{Command, Stdio};
    let mark = format!("test-{}", std::process::id());
    let start = |mark: &str| {
        Command::new("sleep").arg("600").env("POSETBENCH_ORACLE_RUN", mark).spawn().unwrap()
    };
    let (mut oracle, mut other) = (start(&mark), start(&format!("{mark}0")));
    let sandbox = river();
    let mut guard = sandbox.command("guard").stdin(Stdio::piped()).spawn().unwrap();
    writeln!(guard.stdin.take().unwrap(), r#"{{"Oracle":{{"Starting":"{mark}"}}}}"#).unwrap();
    assert!(guard.wait().unwrap().success());
    let is_spared = other.try_wait().unwrap().is_none();
    other.kill().unwrap();
    other.wait().unwrap();
    assert!(is_spared && !oracle.wait().unwrap().success());
}
