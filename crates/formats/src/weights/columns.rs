//! Which column names the nodes, and which holds their weights.

use super::nodes::Nodes;
use crate::amount::{is_amount, unit};
use crate::error::Problem;
use crate::options::{Column, ReadOptions};
use crate::table::{Header, Role, Rows, TITLE_ROWS, counts, mentions, role};
use rustc_hash::FxHashSet;

pub(super) struct Columns {
    pub header: Header,
    pub node: usize,
    pub weight: usize,
}

impl Columns {
    pub fn find(
        rows: &Rows,
        nodes: &Nodes,
        [node, weight]: [Option<&Column>; 2],
        table: &ReadOptions,
        noun: &str,
        notes: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        let wanted = Vec::from_iter(node.into_iter().chain(weight));
        let by_name = wanted.iter().any(|column| column.name().is_some());
        let mut header =
            if by_name { Header::find(rows, &wanted, table)? } else { Header::default() };
        let [node, weight] =
            [node, weight].map(|column| column.map(|column| header.locate(column)).transpose());
        let (node, weight) = (node?, weight?);
        // As pandas and R number their rows.
        let is_unnamed = ["", "index", "X", "Unnamed: 0"].contains(&rows.cell(0, 0));
        let columns = usize::from(rows.typical_width() > 2 && is_unnamed && counts(rows, 1, 0))
            ..rows.typical_width().max(2);
        let node = node.unwrap_or_else(|| {
            node_column(rows, nodes, columns.clone().filter(|&at| Some(at) != weight))
        });
        if !by_name && table.header != Some(false) {
            // The rows before the data have neither a node nor a number.
            let is_heading = |&row: &usize| {
                let cell = rows.cell(row, node);
                nodes.find(cell).is_none()
                    && (cell.is_empty()
                        || matches!(role(cell), Role::Id | Role::Path)
                        || !rows.row(row).any(is_amount))
            };
            let last = (0..rows.len().min(TITLE_ROWS))
                .take_while(is_heading)
                .last()
                .map(|row| Header::at(rows, row));
            header = last
                .or_else(|| Header::in_comment(rows))
                .or_else(|| table.header.map(|_| Header::at(rows, 0)))
                .unwrap_or_default();
        }
        let weight = weight.map_or_else(
            || {
                weight_column(
                    rows,
                    &header,
                    columns.filter(|&at| at != node).collect(),
                    noun,
                    notes,
                )
            },
            Ok,
        )?;
        if weight == node {
            return Err(Problem::new("⟨node⟩ and ⟨column⟩ are the same column; change one"));
        }
        Ok(Self { header, node, weight })
    }
}

fn sample<'a>(rows: &'a Rows, first: usize, column: usize) -> impl Iterator<Item = &'a str> {
    (first..rows.len()).take(2000).map(move |row| rows.cell(row, column))
}

/// Of those that have about as many different nodes as any, the one that says so, or the first.
fn node_column(rows: &Rows, nodes: &Nodes, open: impl Iterator<Item = usize>) -> usize {
    let found = Vec::from_iter(open.map(|at| {
        (at, FxHashSet::from_iter(sample(rows, 0, at).filter_map(|cell| nodes.find(cell))).len())
    }));
    let most = found.iter().map(|own| own.1).max().unwrap_or(0);
    let likely = || found.iter().filter(|own| 2 * own.1 >= most).map(|own| own.0);
    likely().find(|&at| role(rows.cell(0, at)) == Role::Id).or(likely().next()).unwrap_or(0)
}

fn weight_column(
    rows: &Rows,
    header: &Header,
    others: Vec<usize>,
    noun: &str,
    notes: &mut Vec<String>,
) -> Result<usize, Problem> {
    let cells = |at| sample(rows, header.first, at);
    let those = |holds: &dyn Fn(usize) -> bool| {
        Vec::from_iter(others.iter().copied().filter(|&at| holds(at)))
    };
    let numeric = those(&|at| cells(at).any(is_amount));
    let called = those(&|at| {
        mentions(
            header.name(at),
            if noun == "weight" { "weight count frequency probability" } else { "cost price" },
        )
    });
    let is_year = |cell: &str| cell.parse().is_ok_and(|year: u16| (1800..2200).contains(&year));
    let amounts = those(&|at| {
        numeric.contains(&at) && !cells(at).all(is_year) && !counts(rows, header.first, at)
    });
    let key = |at: usize| format!("⟨column = {}⟩", header.key(at).value());
    let (chosen, why) = match (&called[..], &numeric[..], &amounts[..]) {
        (&[at], ..) => (at, "by its name"),
        (_, &[at], _) => (at, ""),
        (_, [], _) => (others.first().copied().unwrap_or(1), ""),
        (_, _, &[at]) if cells(at).any(|cell| unit(cell).is_some()) => {
            (at, "by its unit, as the others hold years or count the rows")
        }
        _ => {
            let keys = Vec::from_iter(numeric.iter().take(12).map(|&at| key(at))).join(", or ");
            return Err(Problem::new(format!(
                "several columns could hold the {noun}s; set {keys}"
            )));
        }
    };
    notes.extend(
        numeric.iter().any(|&at| at != chosen).then(|| {
            format!("it has several columns of numbers; {} was chosen {why}", key(chosen))
        }),
    );
    Ok(chosen)
}
