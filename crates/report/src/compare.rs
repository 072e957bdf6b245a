//! What got better or worse between two results.

use crate::table::Table;
use crate::text;
use posetbench_results::text::{counted, wrap};
use posetbench_results::{Results, Row, k_text};
use std::collections::HashMap;

pub struct Comparison {
    /// A table for each kind of change, and a tally.
    pub text: String,
    pub has_regression: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Worse,
    Better,
    Status,
    OtherPoset,
    OtherWeights,
    OtherCosts,
    OnlyOld,
    OnlyNew,
}

const HEADINGS: [(Change, &str); 8] = [
    (Change::Worse, "worse"),
    (Change::Better, "better"),
    (Change::Status, "with another status"),
    (Change::OtherPoset, "on another poset of the same id"),
    (Change::OtherWeights, "under other weights"),
    (Change::OtherCosts, "under other costs"),
    (Change::OnlyOld, "only in the old results"),
    (Change::OnlyNew, "only in the new results"),
];

/// A rise in either figure is worse, even if the other falls.
fn change(old: &Row, new: &Row) -> Option<Change> {
    match (old.worst_cost.zip(old.expected_cost), new.worst_cost.zip(new.expected_cost)) {
        _ if old.digest != new.digest => Some(Change::OtherPoset),
        _ if old.weights_digest != new.weights_digest => Some(Change::OtherWeights),
        _ if old.costs_digest != new.costs_digest => Some(Change::OtherCosts),
        (Some(before), Some(after)) if after.0 > before.0 || after.1 > before.1 => {
            Some(Change::Worse)
        }
        (Some(_), None) => Some(Change::Worse),
        (before, after) if before != after => Some(Change::Better),
        _ if new.status.is_failure() && !old.status.is_failure() => Some(Change::Worse),
        _ => (old.status != new.status).then_some(Change::Status),
    }
}

fn figures(row: Option<&Row>) -> [String; 2] {
    match row {
        Some(Row { worst_cost: Some(worst), expected_cost: Some(average), .. }) => {
            [worst.to_string(), format!("{average:.4}")]
        }
        Some(row) => [row.status.to_string(), String::new()],
        None => Default::default(),
    }
}

pub fn compare(old: &Results, new: &Results) -> Comparison {
    let key = |row: &Row| (row.poset.clone(), row.k, row.strategy.clone());
    let mut unmatched: HashMap<_, _> = old.rows.iter().map(|row| (key(row), row)).collect();
    let mut changes = Vec::new();
    for row in &new.rows {
        let before = unmatched.remove(&key(row));
        changes.extend(
            before
                .map_or(Some(Change::OnlyNew), |before| change(before, row))
                .map(|kind| (kind, row, before, Some(row))),
        );
    }
    let same = new.rows.len() - changes.len();
    changes.extend(
        old.rows
            .iter()
            .filter(|row| unmatched.contains_key(&key(row)))
            .map(|row| (Change::OnlyOld, row, Some(row), None)),
    );

    let mut tables = String::new();
    let mut tally = vec![format!("{} unchanged", counted(same, "cell"))];
    for (kind, heading) in HEADINGS {
        let mut table = Table::new(
            "",
            3,
            &["poset", ">k", "strategy", ">old worst", ">new worst", ">old avg", ">new avg"],
        );
        for (_, row, before, after) in changes.iter().filter(|change| change.0 == kind) {
            let ([old_worst, old_average], [new_worst, new_average]) =
                (figures(*before), figures(*after));
            table.push([
                row.poset.to_string(),
                k_text(row.k),
                row.strategy.to_string(),
                old_worst,
                new_worst,
                old_average,
                new_average,
            ]);
        }
        if !table.rows.is_empty() {
            table.title = format!("{} {heading}", counted(table.rows.len(), "cell"));
            tables += &(text::table(&table) + "\n\n");
            tally.push(format!("{} {heading}", table.rows.len()));
        }
    }
    Comparison {
        text: tables + &wrap(&(tally.join(", ") + "."), 0),
        has_regression: changes.iter().any(|change| change.0 == Change::Worse),
    }
}
