//! `hunt`.

use crate::sandbox::*;
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

fn hunted(sandbox: &Sandbox, flags: &str) -> Value {
    sandbox.run(&format!("hunt {flags} --out h")).expect(0, &[]);
    serde_json::from_str(&sandbox.read("h/hunt.json")).unwrap()
}

#[test]
fn an_exhaustive_hunt_agrees_with_a_run_on_all_posets() {
    let view = "[[views]]\nname = 'v'\nx = 'nodes'\ny = 'worst / optimum'\nwhere = 'strategy == \"poms\" && height > 2'\nsummary = 'max'";
    let sandbox = Sandbox::with_config(&config(
        "k = 2",
        "'poms', 'exact'",
        &format!("family = 'all'\nnodes = '1..=6'\n{view}"),
    ));
    sandbox.run("run c.toml --out out").expect(0, &[]);
    let found = hunted(
        &sandbox,
        "poms --maximize 'worst / optimum' -k 2 --nodes 6 --class posets --where 'height > 2'",
    );
    let maxima = sandbox.read("out/views/v.csv");
    let maxima =
        maxima.lines().skip(1).map(|line| line.split(',').nth(2).unwrap().parse::<f64>().ok());
    assert!(
        maxima.eq(found["sizes"].as_array().unwrap().iter().map(|size| size["value"].as_f64()))
    );
    assert_eq!(found["exhaustive"], true);
}

#[test]
fn a_search_is_the_same_at_any_jobs_and_its_files_give_the_value_again() {
    let (sandbox, flags) = (
        Sandbox::new(),
        "strategy-3-1 --option tie_break=random --maximize 'worst / optimum' -k 2 --nodes 13 --tries 1500 --seed 3",
    );
    let found = hunted(&sandbox, &format!("{flags} --jobs 1"));
    assert_eq!(found, hunted(&sandbox, &format!("{flags} --jobs 3")));
    assert_eq!(json!([found["exhaustive"], found["exhaustive_up_to"]]), json!([false, 6]));
    assert!(
        found["value"].as_f64() > Some(2.0) && found["tries"].as_u64() <= Some(1500),
        "{found}"
    );
    sandbox.run("run h/config.toml --out again").expect(0, &[]);
    let rows = sandbox.rows("again");
    assert_eq!(
        found["value"],
        rows[0]["worst"].as_f64().unwrap() / rows[1]["worst"].as_f64().unwrap()
    );
    sandbox
        .run("verify h/certificate.json")
        .expect(0, &[&format!("the optimum is {}.", rows[1]["worst"])]);
}

#[test]
fn an_optimum_that_is_not_proven_does_not_count_and_spoils_the_theorem() {
    let found = hunted(
        &Sandbox::new(),
        "top-down --maximize 'worst / optimum' -k 2 --nodes 7 --class posets --effort 0",
    );
    assert!(found["unsettled"].as_u64() > Some(0) && found["exhaustive"] == false, "{found}");
}

#[test]
fn a_class_a_filter_and_a_rival_are_kept_to() {
    let sandbox = Sandbox::new();
    let found = hunted(
        &sandbox,
        "top-down --maximize 'worst - worst(\"halving\")' -k 3 --nodes 14 --class trees --where 'height <= 3 && degree <= 3' --tries 1500",
    );
    sandbox.run("run h/config.toml --out again").expect(0, &[]);
    let row = &sandbox.rows("again")[0];
    let [nodes, covers, height, degree] =
        ["nodes", "covers", "height", "degree"].map(|key| row[key].as_u64().unwrap());
    assert!(covers + 1 == nodes && height <= 3 && degree <= 3, "{found}");
    assert!(nodes > found["exhaustive_up_to"].as_u64().unwrap(), "{found}");
    sandbox
        .run("hunt top-down --maximize 'worst / optimun' -k 2 --nodes 5")
        .expect(2, &["did you mean `optimum`"]);
    sandbox.run("hunt top-down --maximize f -k unlimited --nodes 3").expect(1, &["has no value"]);
}

#[test]
fn a_rise_from_one_cover_is_found_with_both_posets() {
    let sandbox = Sandbox::new();
    let found =
        hunted(&sandbox, "exact --maximize optimum --per-cover -k 2 --nodes 4 --class posets");
    sandbox.run("run h/config.toml --out again --strategy exact").expect(0, &[]);
    let figures = Vec::from_iter(
        sandbox.rows("again").iter().map(|row| json!([row["nodes"], row["covers"], row["worst"]])),
    );
    assert_eq!((&found["value"], figures), (&json!(1.0), vec![json!([3, 2, 3]), json!([3, 1, 2])]));
}

#[test]
fn a_plugin_that_fails_is_reported_with_a_small_poset() {
    let sandbox = Sandbox::with_config("");
    let ran = sandbox
        .run("hunt ./libfaulty.so --option fault=panic --maximize worst -k 2 --nodes 20 --out h");
    ran.expect(1, &["fails on this poset of 5 nodes", "the plugin's own words"]);
    sandbox.run("run h/counterexample.toml").expect(1, &["crashed"]);
}

#[test]
fn an_interrupted_hunt_keeps_its_best() {
    let sandbox = Sandbox::with_config("");
    let line = "hunt ./libfaulty.so --option fault=mark --maximize worst -k 2 --nodes 30 --tries 100000000 --class trees --out h";
    let mut hunt = sandbox.command(line).stdout(std::process::Stdio::null()).spawn().unwrap();
    eventually("it has come to five nodes", || sandbox.path("mark").exists());
    kill_process(Pid::from_child(&hunt), Signal::INT).unwrap();
    assert_eq!(hunt.wait().unwrap().code(), Some(130));
    assert!(
        sandbox.read("h/hunt.json").contains("\"interrupted\": true")
            && sandbox.path("h/best.txt").exists()
    );
}

#[test]
fn a_hunt_in_the_papers_class_names_the_condition_of_its_theorem() {
    let sandbox = Sandbox::new();
    let line = "hunt exact --maximize 'optimum + 0 * width' -k 2 --degree 2 --height 3 --where 'joins > 0' --out o";
    sandbox.run(line).expect(
        0,
        &[
            "`P(2,3)` with `joins > 0`",
            "posetbench explain o/config.toml --poset best --strategy exact",
        ],
    );
    let found: serde_json::Value = serde_json::from_str(&sandbox.read("o/hunt.json")).unwrap();
    assert_eq!(found["exhaustive"], true);
    sandbox
        .run("explain o/config.toml --poset best --strategy exact")
        .expect(0, &["No query of this search gives anything away."]);
    sandbox.write(
        "c.toml",
        config("k = 2", "'exact'", "family = 'all'\nclass = 'pointed'\ndegree = 3\nheight = 4"),
    );
    sandbox.run("run c.toml").expect(2, &["P(3,4) has too many"]);
}
