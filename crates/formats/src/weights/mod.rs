//! A file that gives nodes their weights, or their costs.

mod columns;
mod nodes;

use crate::amount::{self, Notation};
use crate::cell::without_total;
use crate::document::Notes;
use crate::error::{Error, Problem, quoted};
use crate::graph::Labelled;
use crate::options::{Column, ReadOptions};
use crate::source::{self, Source};
use crate::table::{self, Rows};
use crate::{sheet, text};
use columns::Columns;
use nodes::Nodes;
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
    /// Whether the rows of one node are added up.
    pub sum: bool,
    /// The decimal mark: a point or a comma.
    pub decimal: Option<char>,
    /// Of these, `header`, `delimiter`, `encoding`, `skip_lines`, `sheet` and `spelling` apply.
    pub table: ReadOptions,
}

impl WeightOptions {
    /// Each way to write `decimal`.
    pub const DECIMALS: &[(&str, char)] = &[("point", '.'), ("comma", ','), (".", '.'), (",", ',')];

    /// The keys of a config that say the same.
    pub fn keys(&self) -> Vec<(&'static str, toml::Value)> {
        let own = [
            ("node", self.node.as_ref().map(Column::value)),
            ("column", self.column.as_ref().map(Column::value)),
            ("sum", self.sum.then(|| true.into())),
            ("decimal", self.decimal.map(|mark| mark.to_string().into())),
        ];
        own.into_iter()
            .filter_map(|(key, value)| Some((key, value?)))
            .chain(self.table.keys())
            .collect()
    }
}

/// What comes of reading weights.
#[derive(Debug)]
pub struct Weighed {
    /// A whole number for each node, in proportion to its weight.
    pub weights: Vec<u64>,
    /// How the file was read, in one line.
    pub summary: String,
    /// What else the user should be told.
    pub notes: Vec<String>,
}

/// What a table says of each node.
pub struct Amounts {
    /// `None` for a node with no row.
    pub given: Vec<Option<f64>>,
    /// How the file was read.
    pub summary: String,
    pub notes: Vec<String>,
}

pub fn read_weights(
    path: &Path,
    labelled: &Labelled,
    options: &WeightOptions,
) -> Result<Weighed, Error> {
    let Amounts { given, summary, mut notes } = read_amounts(path, labelled, options, "weight")?;
    let missing = labelled
        .poset
        .nodes()
        .filter(|&v| given[v as usize].is_none() && labelled.added_root != Some(v));
    if let Some(first) = missing.clone().next() {
        notes.push(format!(
            "{} of {} nodes got no weight, and weigh 0; the first is {}",
            missing.count(),
            given.len(),
            quoted(labelled.labels.get(first))
        ));
    }
    let weights =
        whole_numbers(&Vec::from_iter(given.iter().map(|own| own.unwrap_or(0.0))), &mut notes);
    let weights = weights.map_err(|problem| problem.in_file(path, options.table.spelling))?;
    let count = weights.iter().filter(|&&weight| weight > 0).count();
    Ok(Weighed {
        summary: format!("{summary}; {count} of {} nodes weigh more than 0", weights.len()),
        weights,
        notes,
    })
}

/// `noun` is "weight" or "cost".
pub fn read_amounts(
    path: &Path,
    labelled: &Labelled,
    options: &WeightOptions,
    noun: &str,
) -> Result<Amounts, Error> {
    let read = || {
        let mut notes = Notes::default();
        match source::open(path, &mut notes)? {
            // An id is what its cell shows, but a weight keeps the digits that are rounded away.
            Source::Workbook(bytes) => {
                let [shown, exact] = [true, false]
                    .map(|as_shown| sheet::only_table(&bytes, &options.table, as_shown));
                amounts(&shown?, Some(&exact?), labelled, options, noun, notes.warnings)
            }
            Source::Text(bytes) => {
                let whole = text::decode(bytes, options.table.encoding.as_deref(), &mut notes)?;
                let text = text::after_lines(&whole, options.table.skip_lines);
                if text.trim_start().starts_with("{\"") || source::extension(path) == "json" {
                    return Err(Problem::new(format!(
                        "it is JSON; write a `node,{noun}` pair on each line"
                    )));
                }
                let rows =
                    table::split(&text, &source::extension(path), &options.table, &mut notes)
                        .map_err(|problem| {
                            if problem.offers.is_empty() {
                                problem
                            } else {
                                Problem::new(problem.message + "; set ⟨delimiter⟩")
                            }
                        })?;
                amounts(&rows, None, labelled, options, noun, notes.warnings)
            }
        }
    };
    read().map_err(|problem| problem.in_file(path, options.table.spelling))
}

fn amounts(
    rows: &Rows,
    exact: Option<&Rows>,
    labelled: &Labelled,
    options: &WeightOptions,
    noun: &str,
    mut notes: Vec<String>,
) -> Result<Amounts, Problem> {
    if rows.len() == 0 {
        return Err(Problem::new(format!("it is empty; write a `node,{noun}` pair on each line")));
    }
    let nodes = Nodes::new(labelled);
    let Columns { header, node, weight } = Columns::find(
        rows,
        &nodes,
        [options.node.as_ref(), options.column.as_ref()],
        &options.table,
        noun,
        &mut notes,
    )?;
    rows.flaw_in(&[node, weight]).map_or(Ok(()), Err)?;
    let is_data = |row: &table::Row| {
        !row.is_comment
            && (header.line.is_none()
                || [node, weight].iter().any(|&at| row.cell(at) != header.name(at)))
    };
    let mut notation = Notation::new(options.decimal, noun != "weight");
    let values = exact.filter(|exact| exact.len() == rows.len());
    values.unwrap_or(rows).each(header.first, |row| {
        if is_data(row) {
            notation.observe(row.cell(weight), row.line, values.is_some())
        } else {
            Ok(())
        }
    })?;
    let decimal = notation.decimal()?;
    let width = header
        .names
        .len()
        .max(if header.line.is_none() { rows.typical_width() } else { 0 })
        .max(node.max(weight) + 1);
    let (mut given, mut at) = (vec![(0.0, 0); labelled.poset.len()], header.first);
    rows.each(header.first, |row| {
        let cell = values.map_or(row.cell(weight), |values| values.cell(at, weight));
        at += 1;
        if !is_data(row) {
            return Ok(());
        }
        let fail = |why: String| Problem::at(row.line, why);
        let label = row.cell(node);
        if nodes.find(label).is_none() && without_total(label).is_some_and(|rest| rest.is_empty() || nodes.find(rest).is_some()) {
            notes.push(format!("{} on line {} is taken for a sum, and is no node", quoted(label), row.line));
            return Ok(());
        }
        let (sum, line) = &mut given[nodes.find(label).ok_or_else(|| fail(nodes.unknown(label)))? as usize];
        if *line > 0 && !options.sum {
            return Err(fail(format!("{} has a {noun} already, on line {line}; keep one of them, or set ⟨sum = true⟩ to add them up", quoted(label))));
        }
        if row.cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            return Err(fail(format!("the row of {} has more than {width} cells; write its {noun} as one plain number", quoted(label))));
        }
        *sum += match amount::parse(cell, decimal) {
            _ if cell.is_empty() => Err(format!("{} has no {noun}; write 0 or more, or check ⟨column⟩", quoted(label))),
            Some(weight) if weight < 0.0 => Err(format!("the {noun} of {} is negative; write 0 or more", quoted(label))),
            Some(weight) => Ok(weight),
            None => Err(format!("the {noun} of {} is {}; write a plain number, such as 1234.5", quoted(label), quoted(cell))),
        }.map_err(fail)?;
        // Binary fractions would make 0.1 and 0.2 more than 0.3.
        if *line > 0 && sum.fract() != 0.0 {
            *sum = format!("{sum:.14e}").parse().unwrap_or(*sum);
        }
        *line = row.line;
        Ok(())
    })?;
    let sums = if options.sum { "sums of " } else { "" };
    Ok(Amounts {
        given: given.into_iter().map(|(amount, line)| (line > 0).then_some(amount)).collect(),
        summary: format!(
            "the {noun}s of the nodes in {} are {sums}{}",
            header.describe(node),
            header.describe(weight)
        ),
        notes: notes.iter().map(|note| options.table.spelling.apply(note)).collect(),
    })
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
