//! What each column and mark of the tables means.

use crate::table::Table;

/// Ends the title of a table that shows costs.
pub const PRICED: &str = ", in costs";

const TERMS: &[(&str, &str)] = &[
    ("k", "The most positive answers that a search may get. ∞ stands for no limit."),
    ("degree", "The most nodes that are directly above one node."),
    ("height", "The most nodes in a chain."),
    (
        "optimum",
        "The fewest queries that any strategy needs in the worst case. One number is proven.",
    ),
    ("least avg", "The least average that any strategy can reach. One number is proven."),
    (
        "f",
        "The paper's upper bound on the worst case of strategy-3-1. It needs a root and a limit.",
    ),
    ("worst", "The most queries that the strategy asks for any hidden ideal."),
    ("avg", "The mean of its queries over all hidden ideals, under the weights if there are any."),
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
    let costs = tables.iter().any(|table| table.title.ends_with(PRICED));
    let costs = costs.then_some((
        "in costs",
        "Each figure of that table is a cost, and not a number of queries. The results have both.",
    ));
    let marks = MARKS.iter().filter(|mark| has_mark(mark.0)).map(|mark| (mark.1, mark.2));
    TERMS.iter().copied().filter(|term| has_column(term.0)).chain(costs).chain(marks).collect()
}
