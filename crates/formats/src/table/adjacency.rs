//! Rows that list more than two nodes: adjacency lists, and matrices, which are not read.

use super::reading::{Candidate, Evidence, Reading};
use super::rows::Rows;
use super::sample::Sample;
use crate::cell::is_number;
use crate::document::Notes;
use crate::error::Problem;
use crate::graph::Graph;
use rustc_hash::FxHashSet;

/// Each node has one row, and what follows its second cell is more nodes. No custom says which way such lists point.
pub(super) fn candidate(sample: &Sample) -> Option<Candidate> {
    let (rows, [own, next, later @ ..]) = (sample.rows, &sample.columns[..]) else { return None };
    if sample.header.line.is_some() || own.distinct < own.texts.len().max(2) {
        return None;
    }
    let has_colons = own.texts.iter().all(|cell| cell.ends_with(':'))
        || next.texts.iter().all(|&cell| cell == ":");
    let are_names = later.iter().all(|own| {
        let has_dicts = own.texts.iter().any(|cell| cell.starts_with('{'));
        own.is_numeric == next.is_numeric && !own.has_fractions && !has_dicts
    });
    let extras: usize = later.iter().map(|column| column.distinct).sum();
    let known: usize = later.iter().map(|column| column.found_in(own)).sum();
    let widths = (0..own.values.len()).map(|row| rows.width(row)).filter(|&width| width > 1);
    let widths = FxHashSet::from_iter(widths).len();
    let is_ragged = widths > 1 && 10 * known >= 8 * extras && next.within(own) >= 50
        || widths > 2 && next.is_numeric && rows.spaced;
    // In a tree no node is listed twice, and all but the root are listed: some only in a later cell.
    let listed = sample.columns[1..].iter().flat_map(|own| &own.values).filter(|&&own| own > 0);
    let distinct = FxHashSet::from_iter(listed.clone());
    let roots = own.values.iter().filter(|value| !distinct.contains(value)).count();
    let is_tree = known > 0 && distinct.len() == listed.count() && roots == 1;
    let evidence = if has_colons || is_ragged { Evidence::Words } else { Evidence::Structure };
    (has_colons || extras > 0 && are_names && (is_ragged || is_tree))
        .then(|| Reading::Adjacency.on(evidence, false))
}

pub(super) fn read(sample: &Sample, notes: &mut Notes) -> Result<Graph, Problem> {
    let mut graph = Graph::default();
    sample.each(&[0, 1], notes, |row| {
        let names = row.cells.iter().map(|cell| cell.trim_end_matches([':', ',']));
        let mut names = names.filter(|name| !row.is_comment && sample.options.is_node(name));
        let Some(own) = names.next() else { return Ok(()) };
        graph.node(own)?;
        names.try_for_each(|above| graph.edge(own, above))
    })?;
    Ok(graph)
}

/// A square of zeros and ones, or one of any numbers with the same names above and beside it.
pub(super) fn is_matrix(rows: &Rows) -> bool {
    let is_square = |down: usize, across: usize, holds: fn(&str) -> bool| {
        let size = rows.len() - down;
        let fits = |row| rows.width(row) == size + across && rows.row(row).skip(across).all(holds);
        size + across > 2 && size > 1 && (down..rows.len()).all(fits)
    };
    let is_bit = |cell: &str| {
        cell.parse::<f64>().is_ok_and(|bit| bit == 0.0 || bit == 1.0)
            || cell.to_lowercase().parse::<bool>().is_ok()
    };
    let names = rows.row(0).skip(rows.width(0).saturating_sub(rows.len() - 1));
    let is_named =
        !is_number(rows.cell(0, 0)) && names.eq((1..rows.len()).map(|row| rows.cell(row, 0)));
    is_square(0, 0, is_bit)
        || is_square(1, 0, is_bit)
        || is_named && is_square(1, 1, |cell| cell.len() < 2 || is_number(cell))
}
