//! `report`, `compare` and `explain`.

use crate::sandbox::*;
use serde_json::{Value, json};

const TREES: &str = "family = 'tree'\ndegree = 2\nheight = '3..=5'";

#[test]
fn every_format_comes_back_from_the_results_alone() {
    let sandbox = Sandbox::with_config(&config(
        "k = [1, 2, 'unlimited']",
        "'strategy-3-1', 'exact'",
        &format!("{TREES}\n[[posets]]\nfamily = 'chain'\nnodes = [0, 1]"),
    ));
    let ran = sandbox.run("run c.toml --out a").expect(0, &["Theorem A holds"]);
    for file in ["results.json", "timings.csv"] {
        sandbox.write(&format!("b/{file}"), sandbox.read(&format!("a/{file}")));
    }
    assert_eq!(sandbox.run("report b").expect(0, &[]).out, ran.out);
    for file in [
        "report.html",
        "report.md",
        "tables.tex",
        "results.csv",
        "profile.svg",
        "tree-growth-degree2-k2.svg",
        "chain-distribution.svg",
    ] {
        assert_eq!(sandbox.read(&format!("a/{file}")), sandbox.read(&format!("b/{file}")));
    }
}

#[test]
fn hostile_labels_stay_text() {
    let label = r#""=1+1 </script><b>&|\\input{x}%\u001b[2J""#;
    let sandbox = Sandbox::with_config(&config(
        &format!("k = 2\nname = {label}"),
        &format!("{{ name = 'exact', label = {label} }}"),
        TREES,
    ));
    assert!(!sandbox.run("run c.toml --out a").expect(0, &[]).out.contains('\x1b'));
    assert!(sandbox.read("a/results.csv").contains(",'=1+1 <"));
    for file in ["a/report.html", "a/profile.svg"] {
        assert!(
            !sandbox.read(file).contains("</script><b>")
                && sandbox.read(file).contains("&lt;b&gt;")
        );
    }
    assert!(sandbox.read("a/report.md").contains(r"| =1+1 \</script\>\<b\>\&\|\\input{x}%"));
    let latex = sandbox.read("a/tables.tex").replace(r"\strut\\", "");
    assert!(latex.contains(r"\&\textbar{}\textbackslash{}input\{x\}\%"));
    assert!(latex.lines().all(|line| line.starts_with('%') || !line.contains(r"\input")));
}

#[test]
fn a_row_of_strategy_3_1_above_f_is_flagged() {
    let sandbox = Sandbox::with_config(&config(
        "k = 2",
        "{ name = 'top-down', label = 'strategy-3-1' }",
        TREES,
    ));
    sandbox.run("run c.toml --out a").expect(0, &["WARNING: above f", "tree-d2-h3 at k = 2"]);
    assert!(sandbox.read("a/report.html").contains("WARNING: above f"));
}

#[test]
fn compare_sorts_changes_and_can_fail_on_them() {
    let sandbox = Sandbox::new();
    for (name, strategy, nodes) in
        [("old", "top-down", "[2, 9, 10]"), ("new", "exact", "[2, 9, 11]")]
    {
        sandbox.write(
            "c.toml",
            config(
                "k = 2",
                &format!("{{ name = '{strategy}', label = 'mine' }}"),
                &format!("family = 'chain'\nnodes = {nodes}"),
            ),
        );
        sandbox.run(&format!("run c.toml --out {name}")).expect(0, &[]);
    }
    let tally = "1 cell unchanged, 1 better, 1 with no partner, only in the old results, 1 with no partner, only in the new results.";
    sandbox
        .run("compare old new/results.json --fail-on-regression")
        .expect(0, &["chain-9 2 mine 9 4", tally]);
    sandbox.run("compare new old").expect(0, &["1 worse"]);
    sandbox.run("compare new old --fail-on-regression").expect(1, &["1 worse"]);
}

#[test]
fn explain_replays_the_papers_worked_example() {
    let sandbox = Sandbox::new();
    let line = format!(
        "explain '{}' -k 3 --strategy strategy-3-1 --ideal v6 --out a",
        in_crate("../../configs/posets/worked-example.txt").display()
    );
    sandbox.run(&line).expect(0, &["1 v1 no 6 -> 1 v3 3 29 2 v2 no 6 3 21 3 v3 yes 5 1 x12y5 2 14 4 v4 yes 5 1 3 v5, v6, v4 5 v5 no 2 1 2 v6, v4 6 v6 yes 1 0 1 v6"]);
    assert!(
        sandbox.read("a/hasse.svg").contains("6+")
            && sandbox.read("a/tree.dot").contains("q0 [label=\"v1?\"]")
    );
}

#[test]
fn the_explained_tree_is_the_one_that_was_scored() {
    let strategy = "{ name = 'strategy-3-1', options = { tie_break = 'random' } }";
    let sandbox = Sandbox::with_config(&config(
        "k = 3\nseed = 8",
        strategy,
        "family = 'random-dag'\nnodes = 90",
    ));
    sandbox.run("run c.toml --out a").expect(0, &[]);
    let row = &sandbox.rows("a")[0];
    sandbox.run("explain c.toml --out a").expect(0, &[&format!("takes {} queries", row["worst"])]);
    let tree: Value = serde_json::from_str(&sandbox.read("a/tree.json")).unwrap();
    assert_eq!(
        row["total"],
        tree["queries"]
            .as_array()
            .unwrap()
            .iter()
            .map(|query| query["candidates"].as_u64().unwrap())
            .sum::<u64>()
    );
}

#[test]
fn a_claim_that_nothing_beats_is_never_called_proven() {
    let strategies = format!("{}, 'top-down'", faulty("boast"));
    let sandbox =
        Sandbox::with_config(&config("k = 2", &strategies, "family = 'chain'\nnodes = [5, 6]"));
    let sentence = "boast claims a lower bound that was not checked, on 1 game. On chain-5 at k = 2 it claims 5, and 3 is proven.";
    sandbox
        .run("run c.toml --out a --details")
        .expect(0, &["chain-5 2 5 1 5 3–5 2.66–3.33 4 ≥5 by boast", sentence]);
    let row = &sandbox.rows("a")[1];
    assert_eq!(
        json!([row["proven_bound"], row["lower_bound"], row["optimal"]]),
        json!([3, 5, true])
    );
    for (file, mark) in [
        ("report.md", "| 3–5 | 2.66–3.33 | 4 | ≥5 by boast |"),
        ("report.html", sentence),
        ("tables.tex", r"& 4 & $\geq$5 by boast"),
        ("results.csv", ",3,false,boast,"),
        ("chain-worst-k2.svg", "claimed by boast"),
    ] {
        let text = sandbox.read(&format!("a/{file}"));
        assert!(text.contains(mark) && !text.contains("proven optimal"), "{file}");
    }
}

#[test]
fn each_file_heads_a_table_that_is_whole_with_five_strategies() {
    let (sandbox, name) = (Sandbox::new(), "a-hierarchy-whose-file-has-a-long-name.txt");
    sandbox.write(name, String::from_iter((1..3000).map(|v| format!("{} {v}\n", v / 40))));
    let ran = sandbox.run(&format!("run {name} -k 1,unlimited")).expect(0, &[]);
    assert!(ran.out.contains(&format!("\n{name}\n")), "{}", ran.out);
    assert_eq!(
        ran.out.lines().filter(|line| line.contains("worst  ") && line.contains(" f ")).count(),
        1
    );
    assert!(ran.out.lines().skip(1).all(|line| line.chars().count() <= 100), "{}", ran.out);
}

#[test]
fn the_headline_names_ties_and_the_winner_of_each_family() {
    let sandbox = Sandbox::new();
    sandbox.write("c.toml", "k = 2\nstrategies = ['top-down', 'exact']\nposets = [{ family = 'chain', nodes = 30 }, { family = 'boolean', rank = 0 }]");
    sandbox.run("run c.toml").expect(
        0,
        &[
            "exact has the best worst case on chain.",
            "top-down and exact tie for the best worst case on boolean.",
        ],
    );
}

#[test]
fn the_interval_of_a_view_counts_a_poset_once() {
    let band = |more: &str| {
        let sandbox = Sandbox::with_config(&config(
            "k = 3",
            "'halving'",
            &format!("family = 'random-tree'\nnodes = 40\nsamples = 4\n{more}"),
        ));
        sandbox.run("run c.toml --out out").expect(0, &[]);
        sandbox.run("view out --x k --y worst").expect(0, &[]);
        let csv = sandbox.read("out/views/view.csv");
        Vec::from_iter(
            csv.lines()
                .nth(1)
                .unwrap()
                .split(',')
                .skip(5)
                .take(2)
                .map(|end| format!("{:.6}", end.parse::<f64>().unwrap())),
        )
    };
    assert_eq!(band(""), band("costs = [{ each = 2 }, { each = 3 }, { each = 4 }]"));
}
