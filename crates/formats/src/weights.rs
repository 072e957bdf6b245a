//! A file that gives nodes their weights.

use crate::document::Notes;
use crate::error::{Error, Problem};
use crate::graph::Labelled;
use crate::options::{Column, ReadOptions};
use crate::source::{self, Source};
use crate::{sheet, table, text};
use std::path::Path;

/// Decimals are kept exactly as long as their digits sum to less than this.
const MAX_SUM: f64 = 1e15;

/// Everything that may be said about a file of weights.
#[derive(Clone, Debug, Default)]
pub struct WeightOptions {
    /// The column of nodes.
    pub node: Option<Column>,
    /// The column of weights.
    pub column: Option<Column>,
    /// Of these, `header`, `delimiter`, `encoding`, `skip_lines` and `sheet` apply.
    pub table: ReadOptions,
}

/// A whole number for each node, in proportion to its weight; and what the user should be told.
pub fn read_weights(
    path: &Path,
    labelled: &Labelled,
    options: &WeightOptions,
) -> Result<(Vec<u64>, Vec<String>), Error> {
    let read = || {
        let notes = &mut Notes::default();
        let rows = match source::open(path, notes)? {
            Source::Workbook(bytes) => sheet::only_table(&bytes, &options.table)?,
            Source::Text(bytes) => {
                let (whole, _) = text::decode(bytes, options.table.encoding.as_deref())?;
                let text = text::after_lines(&whole, options.table.skip_lines);
                if text.trim_start().starts_with("{\"") || source::extension(path) == "json" {
                    return Err(Problem::new(
                        "it is JSON; write a `node,weight` pair on each line",
                    ));
                }
                table::split(&text, &source::extension(path), &options.table, notes)?
            }
        };
        let (given, mut notes) = table::weights(&rows, labelled, options)?;
        let missing = labelled
            .poset
            .nodes()
            .filter(|&v| given[v as usize].is_none() && labelled.added_root != Some(v));
        if let Some(first) = missing.clone().next() {
            notes.push(format!(
                "{} of {} nodes got no weight, and weigh 0; the first is {}",
                missing.count(),
                given.len(),
                crate::error::quoted(labelled.labels.get(first))
            ));
        }
        let weights: Vec<f64> = given.into_iter().map(Option::unwrap_or_default).collect();
        Ok((whole_numbers(&weights, &mut notes)?, notes))
    };
    read().map_err(|problem| problem.in_file(path))
}

fn whole_numbers(weights: &[f64], notes: &mut Vec<String>) -> Result<Vec<u64>, Problem> {
    let sum: f64 = weights.iter().sum();
    if sum == 0.0 {
        return Err(Problem::new(
            "its weights sum to zero; give at least one node a positive weight",
        ));
    }
    if !sum.is_finite() {
        return Err(Problem::new("its weights sum to over 10^308; scale them down"));
    }
    // Powers of ten are exact up to 10^22.
    let mut scales = std::iter::successors(Some(1.0), |scale| Some(scale * 10.0))
        .take(23)
        .take_while(|scale| sum * scale < MAX_SUM);
    let exact = scales
        .find(|&scale| weights.iter().all(|&weight| (weight * scale).round() / scale == weight));
    notes.extend(
        exact
            .is_none()
            .then(|| "its weights are rounded to multiples of 10^-15 of their sum".into()),
    );
    let scaled =
        |&weight: &f64| exact.map_or(weight / sum * MAX_SUM, |scale| weight * scale).round() as u64;
    Ok(weights.iter().map(scaled).collect())
}
