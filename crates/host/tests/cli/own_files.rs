//! No command harms a file of the user's, or leaves a part of its own.

use crate::sandbox::*;

const TREE: &str = "family = 'random-tree'\nnodes = 9";

/// Each command that writes into `out`, and the files that it writes there.
const WRITERS: [(&str, &[&str]); 5] = [
    (
        "run c.toml",
        &["results.json", "results.csv", "report.md", "tables.tex", "report.html", "profile.svg"],
    ),
    ("explain c.toml", &["tree.json", "tree.dot", "hasse.svg"]),
    ("export c.toml", &["random-tree-9-s1.txt", ".posetbench-files"]),
    ("certify c.toml", &["random-tree-9-s1-k2.json"]),
    ("check top-down --against halving", &["counterexample.txt", "counterexample.toml"]),
];

#[test]
fn a_file_in_the_way_stops_the_command_before_it_writes_any() {
    for (command, names) in WRITERS {
        for name in names {
            let sandbox = Sandbox::with_config(&config("k = 2", "'halving'", TREE));
            sandbox.write(&format!("out/{name}"), "1 2\n");
            sandbox
                .run(&format!("{command} --out out"))
                .expect(2, &[name, "was not written by posetbench"]);
            assert_eq!(sandbox.read(&format!("out/{name}")), "1 2\n");
            assert!(sandbox.list("out").iter().all(|found| found == name || found == "cache"));
        }
    }
}

#[test]
fn its_own_files_are_replaced_until_they_are_edited() {
    for (command, names) in WRITERS {
        let sandbox = Sandbox::new();
        let line = format!("{command} --out out");
        for seed in [1, 2] {
            sandbox.write("c.toml", config(&format!("k = 2\nseed = {seed}"), "'halving'", TREE));
            assert!(sandbox.run(&line).code < 2, "{line}");
        }
        for name in
            names.iter().filter(|name| !name.starts_with('.')).map(|name| format!("out/{name}"))
        {
            let own = sandbox.read(&name);
            for edited in [format!("{own}mine\n"), own.replacen('1', "7", 1)] {
                sandbox.write(&name, &edited);
                sandbox.run(&line).expect(2, &[&name, "has been edited"]);
                assert_eq!(sandbox.read(&name), edited);
            }
            sandbox.write(&name, own);
        }
    }
}

#[test]
fn other_line_ends_a_byte_order_mark_and_another_layout_of_json_are_no_edit() {
    for (command, names) in WRITERS {
        let text = config("k = 2", "'halving'", TREE).replace('\n', "\r\n");
        let (sandbox, line) = (Sandbox::with_config(&text), format!("{command} --out out"));
        let code = sandbox.run(&line).code;
        for convert in [
            |text: &str| text.replace('\r', ""),
            |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n")),
        ] {
            for name in names.iter().map(|name| format!("out/{name}")) {
                let own = sandbox.read(&name);
                let compact =
                    serde_json::from_str::<serde_json::Value>(&own).map(|json| json.to_string());
                sandbox.write(&name, convert(&compact.unwrap_or(own)));
            }
            sandbox.run(&line).expect(code, &[]);
        }
    }
}

#[test]
fn only_its_own_plots_and_diagrams_are_cleared_away() {
    let sandbox = Sandbox::with_config(&config("k = 2", "'halving'", TREE));
    sandbox.run("run c.toml --out out").expect(0, &[]);
    sandbox.run("explain c.toml --out out").expect(0, &[]);
    sandbox.write("out/figure-3.svg", sandbox.read("out/profile.svg"));
    sandbox.write("mine/hasse.svg", "<svg/>");
    sandbox.write("c.toml", config("k = 2", "'halving'", "family = 'chain'\nnodes = 300"));
    sandbox.run("run c.toml --out out").expect(0, &[]);
    let drawings = || {
        sandbox.list("out").into_iter().filter(|name| name.ends_with(".svg")).collect::<Vec<_>>()
    };
    assert_eq!(drawings(), ["chain-distribution.svg", "figure-3.svg", "hasse.svg", "profile.svg"]);
    for folder in ["out", "mine"] {
        sandbox.run(&format!("explain c.toml --out {folder}")).expect(0, &["diagrams stop"]);
    }
    assert!(!sandbox.path("out/hasse.svg").exists() && sandbox.path("mine/hasse.svg").exists());
}

#[test]
fn explain_spares_its_input_even_if_it_wrote_that() {
    let sandbox = Sandbox::with_config(&config("k = 2", "'halving'", TREE));
    sandbox.run("explain c.toml --out .").expect(0, &[]);
    let tree = sandbox.read("tree.dot");
    sandbox.run("explain tree.dot -k 2 --out .").expect(2, &["tree.dot is the input"]);
    assert_eq!(sandbox.read("tree.dot"), tree);
}

#[test]
fn folders_of_release_4a2515d_go_on_working() {
    let sandbox = Sandbox::new();
    copy(&in_crate("tests/fixtures/v2-folders"), &sandbox.path(""));
    sandbox.write("run/figure-3.svg", sandbox.read("run/random-tree-distribution.svg"));
    sandbox.write("run/score.json", "{}");
    sandbox.write("c.toml", sandbox.read("c.toml").replace("k = 2", "k = 2\nseed = 5"));
    for line in [
        "versus run top-down halving",
        "explain c.toml --strategy halving --out explain",
        "export c.toml --out export",
        "certify c.toml --out certify",
        "hunt halving --maximize worst -k 2 --nodes 4 --out hunt",
    ] {
        sandbox.run(line).expect(0, &[]);
    }
    sandbox.run("check top-down --against f --out check").expect(1, &["Saved"]);
    sandbox.write("c.toml", config("k = 2", "'halving'", "family = 'chain'\nnodes = 3"));
    sandbox.run("run c.toml --out run").expect(0, &[]);
    assert!(sandbox.path("run/figure-3.svg").exists());
    assert!(
        ["run/random-tree-distribution.svg", "run/views/random-tree-distribution.csv"]
            .iter()
            .all(|stale| !sandbox.path(stale).exists())
    );
    sandbox.run("score halving --out run").expect(2, &["score.json was not written by posetbench"]);
}

#[test]
fn a_folder_of_the_first_release_is_refused_with_advice_and_its_results_open() {
    let sandbox = Sandbox::with_config(&config("k = 2", "'halving'", TREE));
    copy(&in_crate("tests/fixtures/v1/folders"), &sandbox.path(""));
    sandbox.run("run c.toml --out run").expect(2, &["choose another --out"]);
    sandbox.run("report run --out again").expect(0, &[]);
}

fn copy(from: &std::path::Path, to: &std::path::Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in std::fs::read_dir(from).unwrap().flatten() {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy(&from, &to) } else { _ = std::fs::copy(from, to).unwrap() }
    }
}

#[test]
fn a_plot_in_the_way_is_seen_before_any_cell_is_played() {
    let sandbox = Sandbox::with_config(&config(
        "k = [2, 3]",
        "'halving'",
        "family = 'chain'\nnodes = [3, 9]",
    ));
    sandbox.write("out/views/chain-worst-k3.tex", "mine");
    sandbox.run("run c.toml --out out").expect(2, &["chain-worst-k3.tex was not written"]);
    assert_eq!(sandbox.list("out"), ["views"]);
}

#[test]
fn two_files_never_share_a_folder() {
    let (sandbox, long) = (Sandbox::new(), "河".repeat(60));
    let names = [
        "a b.txt",
        "a_b.txt",
        "in/a_b.txt",
        "é.txt",
        "e\u{301}.txt",
        &format!("{long}1.txt"),
        &format!("{long}2.txt"),
    ];
    for name in names.iter().chain(&names) {
        sandbox.write(name, "1 2\n");
        sandbox.run(&format!("run '{name}' -k 1 --strategy halving")).expect(0, &[]);
    }
    assert_eq!(sandbox.list("reports").len(), names.len());
}

#[test]
fn a_full_disk_leaves_every_file_as_it_was() {
    let sandbox =
        Sandbox::with_config(&config("k = 2", "'halving'", "family = 'chain'\nnodes = 3000"));
    sandbox.run("run c.toml --out whole").expect(0, &[]);
    for command in [
        "export c.toml",
        "explain c.toml",
        "certify c.toml",
        "report whole",
        "run c.toml --cache whole/cache",
    ] {
        sandbox.cramped(&format!("{command} --out out")).expect(2, &["cannot write out/"]);
        assert_eq!(sandbox.list("out"), [""; 0], "{command}");
    }
}
