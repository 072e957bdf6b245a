//! What each column and mark of the tables means.

use crate::table::Table;
use posetbench_results::Unit;
use std::collections::BTreeSet;

/// Each column, and its meaning where the tables count queries, rounds, or cost. One meaning serves for all.
const TERMS: &[(&str, &[&str])] = &[
    ("batch", &["The most queries in a round, whose answers come back together."]),
    ("k", &["The most positive answers that a search may get. ∞ stands for no limit."]),
    ("degree", &["The most nodes that are directly above one node."]),
    ("height", &["The most nodes in a chain."]),
    (
        "optimum",
        &[
            "The fewest queries that any strategy needs in the worst case. One number is proven.",
            "The fewest rounds that any strategy needs in the worst case. One number is proven.",
            "The least cost that any strategy has in the worst case. One number is proven.",
        ],
    ),
    ("least avg", &["The least average that any strategy can reach. One number is proven."]),
    (
        "f",
        &[
            "The paper's upper bound on the worst case of strategy-3-1. It needs a root and a limit.",
        ],
    ),
    (
        "worst",
        &[
            "The most queries that the strategy asks for any hidden ideal.",
            "The most rounds that the strategy takes for any hidden ideal.",
            "The most that the strategy pays for any hidden ideal.",
        ],
    ),
    (
        "avg",
        &[
            "The mean of its queries over all hidden ideals, under the weights if there are any.",
            "The mean of its rounds over all hidden ideals, under the weights if there are any.",
            "The mean of its cost over all hidden ideals, under the weights if there are any.",
        ],
    ),
];

/// Each mark, how the legend shows it, and its meaning.
const MARKS: &[(char, &str, &str)] = &[
    ('–', "a–b", "The figure is proven to be at least a, and the best plan found needs b."),
    ('≥', "≥a", "The figure is at least a, and no plan for it was found."),
    ('×', "×m", "The line gives means over m posets."),
    ('†', "†", "A remark gives a caveat about this figure."),
];

/// The entries that `tables` need.
pub fn entries(tables: &[&Table]) -> Vec<(&'static str, &'static str)> {
    let has_column =
        |name| tables.iter().flat_map(|table| &table.columns).any(|column| column.name == name);
    let has_mark = |mark| {
        tables
            .iter()
            .flat_map(|table| table.rows.iter().flatten())
            .any(|cell| cell.text.contains(mark))
    };
    let units = BTreeSet::from_iter(tables.iter().filter_map(|table| table.unit));
    let unit =
        if units.len() > 1 { Unit::Cost } else { units.first().copied().unwrap_or_default() };
    let terms = TERMS.iter().filter(|term| has_column(term.0));
    let terms =
        terms.map(|&(term, meanings)| (term, *meanings.get(unit as usize).unwrap_or(&meanings[0])));
    let mixed = (units.len() > 1)
        .then_some(("cost", "A table counts queries, unless its title says rounds or costs."));
    let marks = MARKS.iter().filter(|mark| has_mark(mark.0)).map(|mark| (mark.1, mark.2));
    terms.chain(mixed).chain(marks).collect()
}

/// Whether some figure has others to be better than.
pub fn has_best(tables: &[&Table]) -> bool {
    tables.iter().flat_map(|table| table.rows.iter().flatten()).any(|cell| cell.best)
}
