//! Which column names the nodes, and which holds their weights.

use super::WeightOptions;
use super::nodes::Nodes;
use crate::amount::{is_amount, unit};
use crate::error::{Problem, bail};
use crate::table::{Header, Role, Rows, TITLE_ROWS, counts, mentions, role};
use rustc_hash::FxHashSet;

pub(super) struct Columns {
    pub header: Header,
    pub node: usize,
    /// The column of amounts, if the options name it.
    weight: Option<usize>,
    others: Vec<usize>,
}

impl Columns {
    pub fn find(rows: &Rows, nodes: &Nodes, options: &WeightOptions) -> Result<Self, Problem> {
        let WeightOptions { node, column: weight, table, .. } = options;
        let wanted = Vec::from_iter(node.iter().chain(weight));
        let by_name = wanted.iter().any(|column| column.name().is_some());
        let mut header =
            if by_name { Header::find(rows, &wanted, table)? } else { Header::default() };
        let locate =
            |column: &Option<_>| column.as_ref().map(|column| header.locate(column)).transpose();
        let (node, weight) = (locate(node)?, locate(weight)?);
        // As pandas and R number their rows.
        let is_unnamed =
            rows.len() > 0 && ["", "index", "X", "Unnamed: 0"].contains(&rows.cell(0, 0));
        let columns = usize::from(rows.typical_width() > 2 && is_unnamed && counts(rows, 1, 0))
            ..rows.typical_width().max(2);
        let open = columns.clone().filter(|&at| Some(at) != weight);
        let node = node.unwrap_or_else(|| node_column(rows, nodes, open));
        if !by_name && table.header != Some(false) {
            // The rows before the data have neither a node nor a number.
            let is_heading = |&row: &usize| {
                let cell = rows.cell(row, node);
                let says_so = cell.is_empty() || matches!(role(cell), Role::Id | Role::Path);
                nodes.find(cell).is_none() && (says_so || !rows.row(row).any(is_amount))
            };
            let last = (0..rows.len().min(TITLE_ROWS)).take_while(is_heading).last();
            let found = last.map(|row| Header::at(rows, row)).or_else(|| Header::in_comment(rows));
            header =
                found.or_else(|| table.header.map(|_| Header::at(rows, 0))).unwrap_or_default();
        }
        let others = columns.filter(|&at| at != node).collect();
        Ok(Self { header, node, weight, others })
    }

    pub fn weight(
        &self,
        rows: &Rows,
        noun: &str,
        notes: &mut Vec<String>,
    ) -> Result<usize, Problem> {
        let weight = self
            .weight
            .map_or_else(|| weight_column(rows, &self.header, &self.others, noun, notes), Ok)?;
        if weight == self.node {
            bail!("⟨node⟩ and ⟨column⟩ are the same column; change one");
        }
        Ok(weight)
    }
}

fn sample<'a>(rows: &'a Rows, first: usize, column: usize) -> impl Iterator<Item = &'a str> {
    (first..rows.len()).take(2000).map(move |row| rows.cell(row, column))
}

/// Of those that have about as many different nodes as any, the one that says so, or the first.
fn node_column(rows: &Rows, nodes: &Nodes, open: impl Iterator<Item = usize>) -> usize {
    let known = |at| FxHashSet::from_iter(sample(rows, 0, at).filter_map(|cell| nodes.find(cell)));
    let found = Vec::from_iter(open.map(|at| (at, known(at).len())));
    let most = found.iter().map(|own| own.1).max().unwrap_or(0);
    let likely = || found.iter().filter(|own| 2 * own.1 >= most).map(|own| own.0);
    likely()
        .find(|&at| rows.len() > 0 && role(rows.cell(0, at)) == Role::Id)
        .or(likely().next())
        .unwrap_or(0)
}

fn weight_column(
    rows: &Rows,
    header: &Header,
    others: &[usize],
    noun: &str,
    notes: &mut Vec<String>,
) -> Result<usize, Problem> {
    let cells = |at| sample(rows, header.first, at);
    let those = |holds: &dyn Fn(usize) -> bool| {
        Vec::from_iter(others.iter().copied().filter(|&at| holds(at)))
    };
    let numeric = those(&|at| cells(at).any(is_amount));
    let words = if noun == "weight" { "weight count frequency probability" } else { "cost price" };
    let called = those(&|at| mentions(header.name(at), words));
    let is_year = |cell: &str| cell.parse().is_ok_and(|year: u16| (1800..2200).contains(&year));
    let measures = |at| !cells(at).all(is_year) && !counts(rows, header.first, at);
    let amounts = those(&|at| numeric.contains(&at) && measures(at));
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
            bail!("several columns could hold the {noun}s; set {keys}");
        }
    };
    if numeric.iter().any(|&at| at != chosen) {
        notes.push(format!("it has several columns of numbers; {} was chosen {why}", key(chosen)));
    }
    Ok(chosen)
}
