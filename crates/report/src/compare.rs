//! What got better or worse between two results.

use crate::table::Table;
use crate::text;
use posetbench_results::text::{counted, decimals, wrap};
use posetbench_results::{Results, Row, k_text};
use std::collections::HashMap;

pub struct Comparison {
    /// A table for each kind of change, and a tally.
    pub text: String,
    pub has_regression: bool,
    /// How many cells have a partner on the same game, and figures on either side.
    pub compared: usize,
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
    (Change::OnlyOld, "with no partner, only in the old results"),
    (Change::OnlyNew, "with no partner, only in the new results"),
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

fn figures(row: Option<&Row>, digits: usize) -> [String; 2] {
    match row {
        Some(Row { worst_cost: Some(worst), expected_cost: Some(average), .. }) => {
            [worst.to_string(), format!("{average:.digits$}")]
        }
        Some(row) => [row.status.to_string(), String::new()],
        None => Default::default(),
    }
}

pub fn compare(old: &Results, new: &Results) -> Comparison {
    let key = |row: &Row| (row.poset.clone(), row.k, row.strategy.clone());
    let mut unmatched: HashMap<_, _> = old.rows.iter().map(|row| (key(row), row)).collect();
    let (mut changes, mut compared) = (Vec::new(), 0);
    for row in &new.rows {
        let before = unmatched.remove(&key(row));
        let is_alike = |old: &Row| {
            (&old.digest, &old.weights_digest, &old.costs_digest)
                == (&row.digest, &row.weights_digest, &row.costs_digest)
        };
        compared += usize::from(
            before.is_some_and(|old| is_alike(old) && old.worst_cost.or(row.worst_cost).is_some()),
        );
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
        let own = changes.iter().filter(|change| change.0 == kind);
        let digits = decimals(
            own.clone().map(|own| [own.2, own.3].into_iter().filter_map(|row| row?.expected_cost)),
            4,
        );
        for (_, row, before, after) in own {
            let ([old_worst, old_average], [new_worst, new_average]) =
                (figures(*before, digits), figures(*after, digits));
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
        compared,
        has_regression: changes.iter().any(|change| change.0 == Change::Worse),
    }
}
