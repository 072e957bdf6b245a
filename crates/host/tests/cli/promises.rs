//! Files from format version 1 stay usable. Never regenerate `fixtures/v1`.

use crate::sandbox::*;
use serde_json::Value;

fn copied() -> Sandbox {
    let sandbox = Sandbox::new();
    for file in [
        "experiment.toml",
        "rivers.csv",
        "strategy.sh",
        "results.json",
        "cache/cells.jsonl",
        "rivers.search.jsonl",
    ] {
        std::fs::create_dir_all(sandbox.path("cache")).unwrap();
        std::fs::copy(in_crate("tests/fixtures/v1").join(file), sandbox.path(file)).unwrap();
    }
    sandbox
}

#[test]
fn version_1_results_open_and_their_config_gives_the_same_rows() {
    let sandbox = copied();
    sandbox.run("report results.json --out a --details").expect(
        0,
        &[
            "Ranking",
            "optimum claims a lower bound that was not checked",
            "Run the experiment again",
        ],
    );
    sandbox.run("run experiment.toml --out b").expect(0, &[]);
    let (old, new) = (sandbox.rows("."), sandbox.rows("b"));
    assert_eq!(old.len(), new.len());
    for (old, new) in old.iter().zip(&new) {
        // A later solver may find another optimal tree, so only its worst case is held.
        let free = |key: &str| {
            old["strategy"] == "optimum"
                && ["total", "average", "max_positives", "histogram"].contains(&key)
        };
        old.as_object()
            .unwrap()
            .iter()
            .filter(|(key, _)| !free(key))
            .for_each(|(key, value)| assert_eq!(&new[key], value, "{key} of {old}"));
    }
}

#[test]
fn a_version_1_cache_is_made_again() {
    copied()
        .run("run experiment.toml --out b --cache cache --strategy shell")
        .expect(0, &["24 computed, 0 cached"]);
}

#[test]
fn a_version_1_search_log_resumes() {
    let line = "search rivers.csv -k 2 --strategy top-down --lower into --upper river --none sea --oracle true";
    copied().run(line).expect(0, &["Resuming with 2 answers", "Found: Main"]);
}

/// What was added to format 1 after its first release: weights, times, certificates and skips.
#[test]
fn the_additions_to_version_1_open() {
    let sandbox = Sandbox::new();
    let files = "experiment.toml rivers.csv weights.csv strategy.sh results.json timings.csv cache/cells.jsonl certificate.json rivers.search.jsonl";
    for file in files.split(' ') {
        sandbox.write(
            file,
            std::fs::read(in_crate("tests/fixtures/v1-additions").join(file)).unwrap(),
        );
    }
    sandbox.run("report results.json --out a --details").expect(0, &["cpu is the time"]);
    sandbox.run("verify certificate.json").expect(0, &["The least weighted average is"]);

    sandbox.run("run experiment.toml --out b").expect(0, &[]);
    for (old, new) in sandbox.rows(".").iter().zip(sandbox.rows("b")) {
        assert!(
            ["poset", "weights_digest", "expected"].iter().all(|&key| old[key] == new[key]),
            "{old}"
        );
    }
    let search = "search rivers.csv -k 2 --lower into --upper river --none sea --oracle";
    sandbox.run(&format!("{search} true")).expect(2, &["another oracle"]);
    sandbox.run(&format!("{search} sh -c 'exit 3'")).expect(1, &["Resuming with 2 answers"]);
}

/// What was added next: the time limit in the protocol, rows that are cut short, and methods.
#[test]
fn rows_that_are_cut_short_or_name_their_methods_open() {
    let sandbox = Sandbox::new();
    for file in ["experiment.toml", "strategy.sh", "results.json", "cache/cells.jsonl"] {
        sandbox
            .write(file, std::fs::read(in_crate("tests/fixtures/v1-methods").join(file)).unwrap());
    }
    sandbox.run("report results.json --out a").expect(0, &[]);
    assert!(sandbox.read("a/results.csv").contains("30 seconds,none,true"));
    for (flags, computed) in [("--cache cache", "1 computed"), ("--cache cache", "0 computed")] {
        sandbox
            .run(&format!("run experiment.toml --out b --strategy shell {flags}"))
            .expect(0, &[computed]);
        let (old, new) = (&sandbox.rows(".")[0], &sandbox.rows("b")[0]);
        assert!(
            ["worst", "cut_short", "plan_method"].iter().all(|&key| old[key] == new[key]),
            "{new}"
        );
    }
}

/// What was added with the readings of files: their keys, the field `readings`, and escaped labels.
#[test]
fn readings_and_their_keys_open() {
    let (sandbox, folder) = (Sandbox::new(), in_crate("tests/fixtures/v1-readings"));
    for entry in std::fs::read_dir(folder).unwrap().flatten() {
        sandbox.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    sandbox.run("report results.json --out a").expect(0, &["codes.csv: each code in"]);
    sandbox.run("run experiment.toml --out b").expect(0, &[]);
    sandbox.run("compare results.json b").expect(0, &["3 cells unchanged."]);
    sandbox.run("run escaped.txt -k 2 --strategy top-down --out c").expect(0, &[]);
    assert_eq!(sandbox.rows("c")[0]["digest"], sandbox.rows(".")[1]["digest"]);
}

#[test]
fn the_bounds_on_cost_and_on_leaves_hold_and_methods_keep_their_earlier_names() {
    let (sandbox, folder) = (Sandbox::new(), in_crate("tests/fixtures/v2-bounds"));
    for file in ["costs.json", "leaves.json", "methods.toml"] {
        sandbox.write(file, std::fs::read(folder.join(file)).unwrap());
    }
    sandbox.run("verify costs.json").expect(0, &["holds"]);
    sandbox.run("verify leaves.json").expect(0, &["holds"]);
    sandbox.run("run methods.toml --out out").expect(0, &[]);
    assert_eq!(sandbox.rows("out")[0]["plan_method"], "rivals");
}

#[test]
fn report_and_compare_warn_of_results_whose_bounds_were_not_checked() {
    let [old, new] = ["v1", "v1-additions"]
        .map(|name| in_crate("tests/fixtures").join(name).display().to_string());
    for line in [format!("report '{old}' --out a"), format!("compare '{old}' '{new}'")] {
        Sandbox::new().run(&line).expect(0, &["before posetbench checked its bounds"]);
    }
    assert!(!Sandbox::new().run(&format!("compare '{new}' '{new}'")).err.contains("warning"));
}

/// What was added with the suites: `score.json`, and two rules of proofs.
#[test]
fn a_score_keeps_its_fields_and_proofs_by_distinct_and_waste_hold() {
    let (sandbox, folder) = (Sandbox::new(), in_crate("tests/fixtures/v1-scores"));
    let text = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    for rule in ["distinct", "waste"] {
        let certificate = text(&format!("{rule}.json"));
        sandbox.write("own.json", &certificate);
        sandbox.run("verify own.json").expect(0, &["holds"]);
        sandbox.write("own.json", certificate.replace(&format!("\"{rule} "), "\"# "));
        sandbox.run("verify own.json").expect(1, &["the proof gives a lower bound of"]);
    }
    // Records may improve, which moves every score. So only the shape is held.
    fn is_within(old: &Value, new: &Value) -> bool {
        match old.as_object() {
            Some(fields) => fields.iter().all(|(key, old)| is_within(old, &new[key])),
            None => std::mem::discriminant(old) == std::mem::discriminant(new),
        }
    }
    sandbox.write("out/score.json", text("score.json"));
    sandbox.run("score top-down --out out").expect(0, &[]);
    let [old, new] = [text("score.json"), sandbox.read("out/score.json")]
        .map(|own| serde_json::from_str(&own).unwrap());
    assert!(is_within(&old, &new), "{new}");
}
