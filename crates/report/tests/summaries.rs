//! What a report says of rows that are written by hand.

use posetbench_report::{Plots, Report};
use posetbench_results::{Results, Row, Status, StrategyInfo, share_bounds};

/// Each game has its bound, and the worst cases of `a` and `b`, of which 0 is a timeout.
fn printed(games: &[(u32, [u32; 2])]) -> String {
    let mut rows = Vec::new();
    for (number, &(bound, worsts)) in games.iter().enumerate() {
        for (label, worst) in ["a", "b"].into_iter().zip(worsts) {
            let (id, cost) = (format!("p{number}"), (worst > 0).then_some(f64::from(worst)));
            rows.push(Row {
                poset: id.as_str().into(),
                group: id.into(),
                family: "f".into(),
                nodes: 50,
                k: Some(2),
                batch: 1,
                strategy: label.into(),
                status: if worst > 0 { Status::Ok } else { Status::Timeout },
                worst: cost.map(|_| worst),
                worst_cost: cost,
                expected: cost,
                expected_cost: cost,
                proven_bound: bound,
                cost_bound: bound.into(),
                expected_bound: bound.into(),
                expected_cost_bound: bound.into(),
                ..Row::default()
            });
        }
    }
    share_bounds(&mut rows, true);
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/../host/tests/fixtures/v1/results.json");
    let strategies = ["a", "b"]
        .map(|label| StrategyInfo { label: label.into(), ..StrategyInfo::default() })
        .into();
    let results = Results {
        rows,
        strategies,
        predates_checking: false,
        ..Results::load(stored.as_ref()).unwrap()
    };
    let text = Report::new(&results, Plots::Profile).unwrap().for_terminal(true);
    Vec::from_iter(text.split_whitespace()).join(" ")
}

#[test]
fn the_ranking_has_the_counts_and_the_mean_ratios_of_the_rows() {
    let text = printed(&[(10, [10, 15]), (20, [30, 30])]);
    for part in [
        "a has the best worst case",
        "1 a 2/2 2 1 1.250 1.000 1.250",
        "2 b 2/2 1 0 1.500 1.250 1.500",
        "b +20.0%",
    ] {
        assert!(text.contains(part), "{part} in {text}");
    }
}

#[test]
fn a_strategy_gains_nothing_by_failing_where_it_is_weak_and_equals_tie() {
    let text = printed(&[(10, [11, 10]), (10, [0, 40])]);
    assert!(
        text.contains("b has the best worst case") && text.contains("leaves out 1 of 2 for a"),
        "{text}"
    );
    assert!(printed(&[(10, [12, 12])]).contains("a and b tie for the best worst case"));
}
