//! Sweeps, measures, views and `versus`, against figures worked out from the rows.

use crate::sandbox::*;
use serde_json::{Value, json};

const RANDOM: &str = "family = 'random-tree'\nnodes = [10, 20]\nsamples = 5";

fn ran(strategies: &str, posets: &str) -> Sandbox {
    let sandbox = Sandbox::with_config(&config("k = [2, 3]", strategies, posets));
    sandbox.run("run c.toml --out out").expect(0, &[]);
    sandbox
}

/// The lines of a view's CSV below its heading.
fn viewed(sandbox: &Sandbox, flags: &str) -> Vec<Vec<String>> {
    sandbox.run(&format!("view out --out v {flags}")).expect(0, &[]);
    sandbox
        .read("v/view.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(String::from).collect())
        .collect()
}

fn is_near(text: &str, number: f64) -> bool {
    (text.parse::<f64>().unwrap() - number).abs() < 1e-4
}

#[test]
fn a_point_has_the_summary_the_band_and_the_witness_of_its_rows() {
    let sandbox = ran("'top-down', 'halving', 'exact'", RANDOM);
    let rows = sandbox.rows("out");
    let own = Vec::from_iter(
        rows.iter()
            .filter(|row| row["strategy"] == "halving" && row["k"] == 2 && row["nodes"] == 20),
    );
    let ratio =
        |row: &&Value| row["worst"].as_f64().unwrap() / row["proven_bound"].as_f64().unwrap();
    let mut ratios = Vec::from_iter(own.iter().map(ratio));
    let mean = ratios.iter().sum::<f64>() / 5.0;
    let margin =
        2.776445 * (ratios.iter().map(|own| (own - mean).powi(2)).sum::<f64>() / 20.0).sqrt();
    ratios.sort_by(f64::total_cmp);
    let point = |summary: &str| {
        viewed(
            &sandbox,
            &format!("--x nodes --y 'worst / optimum' --where 'k == 2' --summary {summary}"),
        )[3]
        .clone()
    };
    let line = point("mean");
    assert_eq!([&line[0], &line[1], &line[3], &line[4]], ["halving", "20", "5", "0"]);
    assert!(
        margin > 0.0
            && is_near(&line[2], mean)
            && is_near(&line[5], mean - margin)
            && is_near(&line[6], mean + margin)
    );
    for (summary, value) in [
        ("min", ratios[0]),
        ("median", ratios[2]),
        ("geomean", ratios.iter().product::<f64>().powf(0.2)),
    ] {
        assert!(is_near(&point(summary)[2], value), "{summary}");
    }
    let witness = point("max")[7].clone();
    assert_eq!(own.iter().find(|row| row["poset"] == *witness).map(ratio), Some(ratios[4]));
    assert_eq!(viewed(&sandbox, "--x k --y optimum --by ''")[0][3], "10", "each game counts once");
    assert_eq!(viewed(&sandbox, "--kind scatter --x nodes --y worst").len(), rows.len());
    assert!(viewed(&sandbox, "--kind profile").iter().any(|line| line[..3] == ["exact", "1", "1"]));
}

#[test]
fn measures_compute_as_a_reader_expects() {
    let sandbox = ran("'top-down', 'exact'", "family = 'chain'\nnodes = 10");
    for (measure, value) in [
        ("7 / 2", 3.5),
        ("3 * 2 ^ (nodes / 5) - 1", 11.0),
        ("-2 ^ 2 + 2 ^ -1 + 2 ^ 3 ^ 2", 508.5),
        ("10 - 3 - 2 + 7 % 4", 8.0),
        ("min(worst, 12, tau) + max(1, log2(8)) + floor(sqrt(10)) + ceil(0.2)", 11.0),
        ("worst - worst(\"exact\") + f", 12.0),
        ("k < unlimited && !(params.nodes != 10) || claimed_bound > 0", 1.0),
    ] {
        let lines = viewed(
            &sandbox,
            &format!("--x k --y '{measure}' --where 'strategy == \"top-down\" && k == 2'"),
        );
        assert!(is_near(&lines[0][2], value), "{measure}: {lines:?}");
    }
}

#[test]
fn a_mistake_gets_a_caret_and_a_fix_before_any_cell_runs() {
    for (measure, at, fix) in [
        ("worst / optimun", 8, "did you mean `optimum`"),
        ("worst(\"exatc\")", 6, "did you mean `exact`"),
        ("strategy == \"exatc\"", 12, "did you mean `exact`"),
        ("sqr(nodes)", 0, "did you mean `sqrt`"),
        ("k = 2", 2, "write =="),
        ("worst // 2", 6, "floor(a / b)"),
        ("worst /", 7, "is missing"),
        ("2nodes", 0, "write * between"),
        ("(worst", 0, "no partner"),
        ("1 + family", 4, "is text"),
    ] {
        let posets =
            format!("family = 'chain'\nnodes = 3\n[[views]]\nname = 'v'\nx = 'k'\ny = '{measure}'");
        let sandbox = Sandbox::with_config(&config("k = 2", "'exact'", &posets));
        sandbox
            .run("run c.toml --out out")
            .expect(2, &[&format!("c.toml:9:{}:", 6 + at), fix, "^"]);
        assert!(!sandbox.path("out").exists());
    }
    let sandbox = ran("'exact'", "family = 'chain'\nnodes = 3");
    sandbox
        .run(&format!("view out --x k --y {}1{}", "(".repeat(240), ")".repeat(240)))
        .expect(0, &[]);
    sandbox
        .run(&format!("view out --x k --y {}1", "!".repeat(9000)))
        .expect(2, &["500 characters"]);
}

#[test]
fn a_bound_is_no_optimum_and_what_is_left_out_is_said() {
    let sandbox = Sandbox::with_config(&config(
        "k = 2",
        "'top-down'",
        "family = 'chain'\nnodes = [1, 9]\n[[views]]\nname = 'v'\nx = 'nodes'\ny = 'worst / optimum'",
    ));
    sandbox.run("run c.toml --out out").expect(0, &["add the solver `exact`"]);
    assert!(sandbox.read("out/views/v.csv").ends_with("top-down,1,1,1,0,,,\ntop-down,9,,0,1,,,\n"));
    for file in ["views/v.svg", "views/v.tex", "report.html"] {
        assert!(sandbox.read(&format!("out/{file}")).contains("Left out: 1 row, where"), "{file}");
    }
    sandbox.run("view out --name kept --x k --y f").expect(0, &[]);
    sandbox.write("c.toml", config("k = 2", "'top-down'", "family = 'chain'\nnodes = 1"));
    sandbox.run("run c.toml --out out").expect(0, &[]);
    assert!(
        !sandbox.path("out/views/v.csv").exists() && sandbox.path("out/views/kept.csv").exists()
    );
    sandbox.run("report out --by-claim --out claims").expect(0, &[]);
    assert!(!sandbox.read("claims/report.md").contains("| ---"));
}

#[test]
fn a_swept_option_labels_its_strategies_and_can_be_the_x() {
    let swept =
        "{ name = 'budgeted', sweep = { effort = '0..=1', objective = ['worst', 'average'] } }";
    let decimal = "{ path = 'libfaulty.so', label = 'mine', sweep = { fault = { from = 0.1, to = 0.3, step = 0.1 } } }";
    let sandbox = ran(&format!("{swept}, {decimal}"), "family = 'chain'\nnodes = 4");
    let rows = sandbox.rows("out");
    assert_eq!(
        (&rows[1]["strategy"], &rows[1]["options"]),
        (
            &json!("budgeted(effort=0,objective=average)"),
            &json!({"effort": "0", "objective": "average"})
        )
    );
    assert_eq!(rows[6]["strategy"], "mine(fault=0.3)");
    let points = |flags| {
        Vec::from_iter(
            viewed(&sandbox, flags).iter().map(|line| format!("{} {}", line[0], line[1])),
        )
    };
    assert_eq!(points("--x fault --y worst"), ["mine 0.1", "mine 0.2", "mine 0.3"]);
    assert_eq!(
        points("--x effort --y worst")[..2],
        ["budgeted(objective=worst) 0", "budgeted(objective=worst) 1"]
    );
}

#[test]
fn versus_counts_games_and_resamples_posets() {
    let sandbox = ran("'halving', 'top-down'", RANDOM);
    let versus = |line: &str| {
        sandbox
            .run(&format!("versus {line} halving top-down --out v"))
            .expect(0, &["halving is ahead"]);
        serde_json::from_str::<Value>(&sandbox.read("v/versus.json")).unwrap()
    };
    let (rows, found) = (sandbox.rows("out"), versus("out"));
    let ratios = Vec::from_iter(
        rows.chunks(2)
            .map(|game| game[0]["worst"].as_f64().unwrap() / game[1]["worst"].as_f64().unwrap()),
    );
    assert_eq!(found["wins"], ratios.iter().filter(|&&ratio| ratio < 1.0).count());
    assert!(is_near(&found["ratio"].to_string(), ratios.iter().product::<f64>().powf(0.05)));
    assert_eq!(found, versus("out"));

    // Games that only repeat others add no confidence.
    let widths = ["k = 30", "k = '30..=50'"].map(|ks| {
        sandbox.write("c.toml", config(ks, "'halving', 'top-down'", RANDOM));
        sandbox.run("run c.toml --out more").expect(0, &[]);
        let found = versus("more");
        found["high"].as_f64().unwrap() - found["low"].as_f64().unwrap()
    });
    assert!(widths[0] > 0.0 && (widths[0] - widths[1]).abs() < 1e-9);
}

#[test]
fn a_narrow_lead_on_random_posets_names_no_winner() {
    let ties = "{ name = 'strategy-3-1', sweep = { tie_break = ['first', 'random'] } }";
    let sandbox = Sandbox::with_config(&config(
        "k = 3",
        ties,
        "family = 'random-tree'\nnodes = 40\nsamples = 20",
    ));
    let printed =
        sandbox.run("run c.toml --out out").expect(0, &["no clear winner in the worst case"]).out;
    assert!(!printed.contains("has the best"));
}
