//! Where a row goes beyond its record: to a better figure, or to one that cannot be.

use posetbench_results::{Record, Row};

/// Both ends of the interval for one objective.
struct Ends<'a> {
    objective: &'static str,
    plan: Option<f64>,
    bound: f64,
    recorded_plan: (f64, &'a str),
    recorded_bound: (f64, &'a str),
}

fn ends<'a>(row: &Row, record: &'a Record) -> [Ends<'a>; 2] {
    let worst = Ends {
        objective: "worst case",
        plan: row.worst_cost,
        bound: row.cost_bound,
        recorded_plan: (record.worst, &record.worst_by),
        recorded_bound: (record.bound, &record.bound_by),
    };
    let expected = Ends {
        objective: "expected cost",
        plan: row.expected_cost,
        bound: row.expected_cost_bound,
        recorded_plan: (record.expected, &record.expected_by),
        recorded_bound: (record.expected_bound, &record.expected_bound_by),
    };
    [worst, expected]
}

/// Nothing, if the row contradicts the record.
pub fn improvements(row: &Row, record: &Record) -> Vec<String> {
    let mut lines = Vec::new();
    for Ends { objective, plan, bound, recorded_plan, recorded_bound } in ends(row, record) {
        let mut add = |what, new: f64, (old, by): (f64, &str)| {
            lines
                .push(format!("{}: {what}{objective} is {new}, against {old} by {by}", row.game()));
        };
        if let Some(plan) = plan.filter(|&plan| plan < recorded_plan.0) {
            add("the ", plan, recorded_plan);
        }
        if bound > recorded_bound.0 {
            add("the checked bound on the ", bound, recorded_bound);
        }
    }
    if contradictions(row, record).is_empty() { lines } else { Vec::new() }
}

pub fn contradictions(row: &Row, record: &Record) -> Vec<String> {
    let (mut lines, game) = (Vec::new(), row.game());
    for Ends { objective, plan, bound, recorded_plan, recorded_bound } in ends(row, record) {
        if let Some(plan) = plan.filter(|&plan| plan < recorded_bound.0) {
            let (label, (old, by)) = (&row.strategy, recorded_bound);
            lines.push(format!("on {game}, the {objective} of {label} is {plan}, BELOW THE BOUND of {old} on record ({by})"));
        }
        if bound > recorded_plan.0 {
            let (old, by) = recorded_plan;
            lines.push(format!("on {game}, this run proved a {objective} of {bound} or more, ABOVE THE PLAN of {old} on record ({by})"));
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_results::{Records, Results};

    #[test]
    fn a_row_matches_beats_or_contradicts_its_record() {
        let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v1/results.json");
        let mut row = Results::load(stored.as_ref()).unwrap().rows.swap_remove(0);
        let header = "poset,k,digest,weights_digest,bound,bound_by,worst,worst_by,\
            expected_bound,expected_bound_by,expected,expected_by";
        let records = Records::parse(&format!("{header}\np,2,d,,7,a,9,b,4.5,c,5.5,d"), "").unwrap();
        for (worst, bound, mean, floor, beaten, contradicted) in [
            (9, 7, 5.5, 4.5, 0, 0),
            (12, 5, 6.0, 4.0, 0, 0),
            (7, 7, 5.5, 4.5, 1, 0),
            (8, 8, 4.75, 4.75, 4, 0),
            (6, 5, 5.0, 4.5, 0, 1),
            (9, 7, 4.25, 4.0, 0, 1),
            (12, 10, 6.0, 5.75, 0, 2),
        ] {
            (row.worst_cost, row.cost_bound) = (Some(worst.into()), bound.into());
            (row.expected_cost, row.expected_cost_bound) = (Some(mean), floor);
            assert_eq!(improvements(&row, &records.all[0]).len(), beaten);
            assert_eq!(contradictions(&row, &records.all[0]).len(), contradicted);
        }
    }
}
