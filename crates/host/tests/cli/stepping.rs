//! `search` by steps, in rounds, from sites, and with a flaky oracle.

use crate::sandbox::*;
use posetbench_families::{Stream, arbitrary_poset};
use posetbench_poset::{Node, Poset};
use serde_json::{Value, json};

fn chain(nodes: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("p.txt", String::from_iter((1..nodes).map(|v| format!("{v} {}\n", v + 1))));
    sandbox
}

fn next(sandbox: &Sandbox, flags: &str) -> Value {
    serde_json::from_str(&sandbox.run(&format!("search p.txt {flags} --next")).expect(0, &[]).out)
        .unwrap()
}

/// A poset with joins in `p.txt`, and about half of its nodes in `sites.txt`.
fn with_sites(stream: &mut Stream, nodes: usize) -> (Sandbox, Poset, Vec<Node>) {
    let (sandbox, poset) = (Sandbox::new(), arbitrary_poset(nodes, stream));
    let lines = poset.nodes().map(|v| format!("n{v}\n"));
    sandbox.write(
        "p.txt",
        String::from_iter(poset.covers().map(|(u, v)| format!("n{u} n{v}\n")).chain(lines)),
    );
    let sites = Vec::from_iter(poset.nodes().filter(|&v| v == 1 || stream.chance(0.5)));
    sandbox.write("sites.txt", String::from_iter(sites.iter().map(|v| format!("n{v}\n"))));
    (sandbox, poset, sites)
}

fn numbers(text: &str) -> Vec<Node> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter_map(|word| word.strip_prefix('n')?.parse().ok()).collect()
}

#[test]
fn a_key_leads_each_ideal_to_all_that_its_answers_leave_and_never_gives_up_early() {
    let mut stream = Stream::new(1, "keys");
    for round in 0..80 {
        let (sandbox, poset, sites) = with_sites(&mut stream, 4 + round % 19);
        let (k, batch) = (1 + round % 4, 1 + round % 3);
        let flags =
            format!("-k {k} --batch {batch} --sites sites.txt --format edges --plan key.md");
        sandbox.run(&format!("search p.txt {flags}")).expect(0, &[]);
        let key = sandbox.read("key.md");
        let says_yes = |ideal: Node, v: Node| poset.principal_upset(v).contains(&ideal);
        for hidden in 0..=poset.len() as Node {
            let (mut step, mut positives, mut left) =
                (1, 0, Vec::from_iter(0..=poset.len() as Node));
            let end = loop {
                let line = key.lines().find(|line| line.starts_with(&format!("{step}. "))).unwrap();
                let mut parts = line.split(". ").skip(1);
                let asked = numbers(parts.next().unwrap());
                assert!(asked.len() <= batch && asked.iter().all(|v| sites.contains(v)), "{line}");
                let yeses = Vec::from_iter(asked.iter().copied().filter(|&v| says_yes(hidden, v)));
                left.retain(|&ideal| {
                    asked.iter().all(|&v| says_yes(ideal, v) == yeses.contains(&v))
                });
                positives += yeses.len();
                let fits = |(answers, _): &(&str, &str)| {
                    if *answers == "Yes" { !yeses.is_empty() } else { numbers(answers) == yeses }
                };
                let lead = parts.filter_map(|part| part.split_once(": ")).find(fits).unwrap().1;
                match lead.strip_prefix("go to ") {
                    Some(next) => step = next.trim_end_matches('.').parse().unwrap(),
                    None => break lead,
                }
            };
            let named = numbers(end)
                .into_iter()
                .chain(end.contains("no node").then_some(poset.len() as Node));
            assert_eq!(
                std::collections::BTreeSet::from_iter(named),
                left.iter().copied().collect()
            );
            let parts =
                |&v: &Node| left.iter().any(|&ideal| says_yes(ideal, v) != says_yes(hidden, v));
            // A join takes a positive for each of the highest sites below it.
            let arms = |ideal: Node| {
                let below = Vec::from_iter(sites.iter().copied().filter(|&v| says_yes(ideal, v)));
                below.iter().filter(|&&v| !below.iter().any(|&w| w != v && says_yes(w, v))).count()
            };
            let is_hopeless = positives == k && left.iter().any(|&ideal| arms(ideal) > k);
            assert!(is_hopeless || positives <= k && !sites.iter().any(parts), "{hidden}: {key}");
        }
    }
}

#[test]
fn steps_with_stray_answers_skips_and_any_order_end_as_the_answers_say() {
    let mut stream = Stream::new(2, "steps");
    for round in 0..16 {
        let (sandbox, poset, mut sites) = with_sites(&mut stream, 8 + round);
        let (k, hidden) = (2 + round % 3, stream.below(poset.len()) as Node);
        let flags = format!("-k {k} --batch {} --sites sites.txt --format edges", 1 + round % 3);
        let says_yes = |ideal: Node, v: Node| poset.principal_upset(v).contains(&ideal);
        let (mut left, mut positives) = (Vec::from_iter(0..=poset.len() as Node), 0);
        let mut state = next(&sandbox, &flags);
        while state["state"] == "open" {
            let asked = numbers(&state["ask"].to_string());
            assert!(asked.iter().all(|v| sites.contains(v)), "{state}");
            assert!(positives + asked.iter().filter(|&&v| says_yes(hidden, v)).count() <= k);
            let stray = Some(stream.below(poset.len()) as Node)
                .filter(|&v| stream.chance(0.3) && !says_yes(hidden, v));
            let (v, is_skipped) =
                (stray.unwrap_or(asked[stream.below(asked.len())]), stream.chance(0.15));
            sites.retain(|&site| site != v);
            left.retain(|&ideal| is_skipped || says_yes(ideal, v) == says_yes(hidden, v));
            positives += usize::from(!is_skipped && says_yes(hidden, v));
            let word =
                if is_skipped { "skip" } else { ["no", "yes"][usize::from(says_yes(hidden, v))] };
            state = next(&sandbox, &format!("{flags} --answer n{v}={word}"));
            assert_eq!([&state["suspects"], &state["positives_left"]], [left.len(), k - positives]);
        }
        let parts = |&v: &Node| left.iter().any(|&ideal| says_yes(ideal, v) != says_yes(hidden, v));
        assert!(positives == k || !sites.iter().any(parts), "{state}");
        assert_eq!(state["found"], json!((left.len() == 1).then(|| format!("n{hidden}"))));
    }
}

#[test]
fn a_contradiction_is_refused_with_the_answers_behind_it() {
    let sandbox = Sandbox::new();
    sandbox.write("p.txt", "r a\nr b\na c\nb c\na d\nr e\n");
    next(&sandbox, "-k 9 --answer e=no --answer a=yes --answer c=no --answer a=yes");
    let log = sandbox.read("p.search.jsonl");
    for (answers, message) in [
        ("d=no --answer b=yes", "b=yes contradicts a=yes, c=no, so nothing"),
        ("e=yes", "e=yes contradicts a=yes, so"),
        ("x=yes", "`x` is no node"),
        ("d", "write NODE=yes"),
    ] {
        sandbox.run(&format!("search p.txt -k 9 --answer {answers}")).expect(2, &[message]);
        assert_eq!(sandbox.read("p.search.jsonl"), log);
    }
    assert_eq!(log.matches("\"answer\"").count(), 3);
}

#[test]
fn a_finished_search_is_only_reported_by_a_step_and_named_before_a_new_one() {
    let sandbox = chain(3);
    let state = next(&sandbox, "-k 2 --answer 2=yes --answer 3=no");
    let expected = json!({"state": "found", "ask": [], "found": "2", "suspects": 1, "positives_left": 1, "left": ["2"], "confidence": 1.0});
    let log = sandbox.read("p.search.jsonl");
    assert_eq!([&state, &next(&sandbox, "-k 2")], [&expected; 2]);
    assert_eq!(sandbox.read("p.search.jsonl"), log);
    sandbox
        .run("search p.txt -k 2")
        .expect(1, &["is finished, and found 2. This begins a new one"]);
}

#[test]
fn processes_that_share_a_log_lose_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("p.txt", String::from_iter((0..20).map(|v| format!("r n{v}\n"))));
    let start = |v| {
        let mut command = sandbox.command(&format!("search p.txt -k 2 --answer n{v}=no --next"));
        command
            .stdout(std::process::Stdio::null())
            .stderr(std::process::Stdio::null())
            .spawn()
            .unwrap()
    };
    assert!(Vec::from_iter((0..12).map(start)).iter_mut().all(|own| own.wait().unwrap().success()));
    assert_eq!(next(&sandbox, "-k 2")["suspects"], 22 - 12);
}

#[test]
fn steps_and_an_oracle_ask_the_same_and_a_stored_log_with_plans_resumes() {
    let sandbox = chain(30);
    sandbox
        .run("search p.txt -k 2 --log a --oracle sh -c 'echo $0 >> asked; test $0 -le 17'")
        .expect(0, &["Found: 17"]);
    for node in sandbox.read("asked").lines() {
        assert_eq!(next(&sandbox, "-k 2")["ask"], json!([node]));
        let word = if node.parse::<u32>().unwrap() <= 17 { "yes" } else { "no" };
        sandbox.run(&format!("search p.txt -k 2 --answer {node}={word}")).expect(0, &[]);
    }
    sandbox.write(
        "p.search.jsonl",
        std::fs::read(in_crate("tests/fixtures/v1-priced/chain.search.jsonl")).unwrap(),
    );
    sandbox
        .run("search p.txt -k 3 --oracle sh -c 'test $0 -le 17'")
        .expect(0, &["Resuming with 3 answers", "Found: 17"]);
}

#[test]
fn an_oracle_runs_the_queries_of_a_round_side_by_side() {
    let sandbox = chain(3);
    // Each waits until all three have begun.
    sandbox.write("o.sh", "touch at$1; for i in $(seq 600); do test -e at1 -a -e at2 -a -e at3 && exec test $1 -le 2; sleep 0.1; done; exit 9");
    sandbox
        .run("search p.txt -k 3 --batch 3 --oracle sh o.sh")
        .expect(0, &["at most 1 round", "Found: 2"]);
}

#[test]
fn repeating_catches_a_missed_failure_and_confirming_a_false_one() {
    let sandbox = chain(20);
    // It misses the truth on two runs of three.
    sandbox.write("rare.sh", "echo >> runs$1; test $1 -le 13 -a $(wc -l < runs$1) -ge 3");
    let ran = sandbox.run("search p.txt -k 2 --repeat 3 --confirm --oracle sh rare.sh");
    ran.expect(0, &["rests on 2 answers", "Found: 13"]);
    sandbox
        .run("search p.txt -k 2 --repeat 3 --confirm --confidence 0 --oracle sh rare.sh")
        .expect(0, &["rests on 2 answers", "Found: 13"]);
    // Its first run says yes, whatever it is asked.
    sandbox.write("once.sh", "test -e ran || { touch ran; exit 0; }; test $1 -le 1");
    let ran = sandbox
        .run("search p.txt -k 2 --confirm --oracle sh once.sh")
        .expect(1, &["Not confirmed"]);
    assert!(!ran.out.contains("Found"));
    assert_eq!(next(&sandbox, "-k 2")["state"], "stuck");
    std::fs::remove_file(sandbox.path("ran")).unwrap();
    sandbox
        .run("search p.txt -k 2 --confirm --confidence 0 --oracle sh once.sh")
        .expect(1, &["Not confirmed: 16=no contradicts 16=yes"]);
    sandbox.run("search p.txt -k 2 --answer 3=yes");
    assert_eq!(next(&sandbox, "-k 2")["state"], "stuck");
}

#[test]
fn the_prompt_lists_suspects_in_its_own_words_and_a_key_keeps_text_as_text() {
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", "lower,upper\nsea,<b>a</b>\nsea,*c*\n");
    sandbox.write("keys", "*c*=no\nlist\nquit\n");
    let mut command = sandbox.command("search p.csv -k 2 --question 'Is {} foul?'");
    let ran = Ran::of(command.stdin(std::fs::File::open(sandbox.path("keys")).unwrap()));
    ran.expect(1, &["foul? [yes", "3 suspects: sea, <b>a</b>, the empty ideal"]);
    for (file, text) in [("key.html", "&lt;b&gt;a&lt;/b&gt;"), ("key.md", "Sample \\*c\\*.")] {
        sandbox.run(&format!("search p.csv -k 2 --plan {file}")).expect(0, &["3 steps"]);
        assert!(sandbox.read(file).contains(text));
    }
    sandbox.write("mine.md", "notes");
    sandbox.run("search p.csv -k 2 --plan mine.md").expect(2, &["choose another --plan"]);
    sandbox.write("sites.txt", "site\nsea\nlake\n");
    sandbox
        .run("search p.csv -k 2 --sites sites.txt --next")
        .expect(2, &["sites.txt:3: `lake` is no node"]);
}

#[test]
fn a_long_broken_stretch_takes_few_skips() {
    let (sandbox, mut skips) = (chain(600), 0);
    let mut state = next(&sandbox, "-k unlimited");
    while let Some(node) = state["ask"][0].as_str() {
        let word = match node.parse().unwrap() {
            260..340 => "skip",
            ..=500 => "yes",
            _ => "no",
        };
        skips += usize::from(word == "skip");
        state = next(&sandbox, &format!("-k unlimited --answer {node}={word}"));
    }
    assert!(state["found"] == "500" && skips <= 2, "{skips} {state}");
}

#[test]
fn a_verdict_that_release_4a2515d_refuted_stays_refuted_and_a_log_with_a_policy_resumes() {
    let sandbox = chain(20);
    let stored =
        |name: &str| std::fs::read(in_crate("tests/fixtures/v2-searches").join(name)).unwrap();
    sandbox.write("p.search.jsonl", stored("refuted.jsonl"));
    assert_eq!(next(&sandbox, "-k 2 --answer 3=yes --answer 19=no")["state"], "stuck");
    sandbox.write("p.search.jsonl", stored("flaky.jsonl"));
    assert_eq!(next(&sandbox, "--max-runs 50")["state"], "open");
    sandbox
        .run("search p.txt --keep-answers --oracle sh -c 'test $0 -le 13'")
        .expect(0, &["Resuming with 6", "flaky", "Found: 13"]);
}

#[test]
fn steps_with_a_confidence_take_several_answers_about_a_node_and_recover() {
    let sandbox = chain(30);
    let mut state =
        next(&sandbox, "--confidence 0.95 --batch 2 --answer 20=yes --answer 20=no --answer 5=no");
    while state["state"] == "open" {
        let answer = |node: &Value| {
            format!(
                "--answer {node}={} ",
                if node.as_str().unwrap().parse::<u32>().unwrap() <= 11 { "yes" } else { "no" }
            )
        };
        state = next(
            &sandbox,
            &format!(
                "--batch 2 {}",
                String::from_iter(state["ask"].as_array().unwrap().iter().map(answer))
            ),
        );
    }
    assert!(state["found"] == "11" && state["confidence"].as_f64() > Some(0.95), "{state}");
}

#[test]
fn a_refused_step_leaves_the_log_as_it_was() {
    let sandbox = chain(9);
    next(&sandbox, "--answer 2=yes --answer 8=no");
    let log = sandbox.read("p.search.jsonl") + "{\"type\":\"ans";
    sandbox.write("p.search.jsonl", &log);
    for flag in ["", "--undo", "--restart", "--confidence 7"] {
        sandbox.run(&format!("search p.txt {flag} --answer 4=no --answer 6=yes")).expect(2, &[]);
        assert_eq!(sandbox.read("p.search.jsonl"), log, "{flag}");
    }
}

#[test]
fn endings_can_mean_anything_and_a_run_that_hangs_is_ended_with_its_children() {
    let sandbox = chain(6);
    sandbox.write("t.sh", "test $1 -gt 4 || { (sleep 600 & echo $! >> pids); sleep 600; }; exit 7");
    let search = |flags: &str| {
        sandbox.run(&format!(
            "search p.txt --confidence 0 --test-time-limit 500ms {flags} --oracle sh t.sh"
        ))
    };
    search("").expect(1, &["--yes-on timeout", "--no-on 7"]);
    search("--no-on 2-9 --yes-on timeout").expect(2, &["timeout meant something else"]);
    search("--restart --no-on 2-9 --yes-on timeout").expect(0, &["Found: 4"]);
    for pid in sandbox.read("pids").lines() {
        assert!(
            !std::fs::read_to_string(format!("/proc/{pid}/status"))
                .is_ok_and(|text| text.contains("sleeping"))
        );
    }
}

#[test]
fn a_test_that_answers_at_random_meets_the_limit_on_runs_and_can_go_on() {
    let sandbox = chain(50);
    sandbox.write("t.sh", "echo >> runs; test $(($(wc -l < runs) % 2)) = 0");
    sandbox.run("search p.txt --max-runs 3 --oracle sh t.sh").expect(1, &["limit of 3 runs"]);
    sandbox
        .run("search p.txt --max-runs 5 --oracle sh t.sh")
        .expect(1, &["Resuming with 3", "limit of 5 runs"]);
}

#[test]
fn sites_are_read_as_a_list_or_from_any_column() {
    let sandbox = Sandbox::new();
    sandbox.write("p.txt", "lower,upper\nsea,\"Mill, lower\"\nsea,#2\nsea,Long Fen\nsea,other\n");
    for text in [
        "Mill, lower\n#2\n# a remark\nLong Fen\n",
        "Sites of 2026;\n\nday;site\nMon;Mill, lower\nTue;#2\n;\nMon;Long Fen\nFri;Long Fen\n",
    ] {
        sandbox.write("sites.csv", text);
        sandbox.run("search p.txt --sites sites.csv --plan key.md").expect(0, &["among 3 sites"]);
    }
}
