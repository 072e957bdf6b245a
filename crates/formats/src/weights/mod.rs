//! A file that gives nodes their weights, or their costs, or that lists some of them.

mod columns;
mod nodes;
mod sites;

pub use sites::read_sites;

use crate::amount::{self, Notation};
use crate::cell::without_total;
use crate::document::Notes;
use crate::error::{Error, Problem, bail, bail_at, quoted};
use crate::graph::Labelled;
use crate::options::{Column, DecimalMark, ReadOptions, changed_keys};
use crate::source::{self, Opened};
use crate::table::{self, Rows};
use crate::{sheet, text};
use columns::Columns;
use nodes::Nodes;
use std::path::Path;

/// Decimals are kept exactly as long as their digits sum to less than this.
const MAX_SUM: f64 = 1e15;

/// Everything that may be said about a file of weights.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct WeightOptions {
    /// The column of nodes.
    pub node: Option<Column>,
    /// The column of weights.
    pub column: Option<Column>,
    /// Whether the rows of one node are added up.
    pub sum: bool,
    /// The decimal mark: a point or a comma.
    pub decimal: Option<DecimalMark>,
    /// Of these, `spelling` and those in [`WeightOptions::TABLE_KEYS`] apply.
    #[serde(skip)]
    pub table: ReadOptions,
}

impl WeightOptions {
    /// The keys of [`ReadOptions`] that such a file has too.
    pub const TABLE_KEYS: &[&str] = &["header", "delimiter", "encoding", "skip_lines", "sheet"];

    /// The keys of a config that say the same.
    pub fn keys(&self) -> Vec<(&'static str, toml::Value)> {
        [changed_keys(self), self.table.keys()].concat()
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

impl Amounts {
    /// From the labels of some nodes and their amounts, which a program holds. `noun` is "weight" or "cost".
    pub fn of_labels(
        listed: &[(String, f64)],
        labelled: &Labelled,
        noun: &str,
    ) -> Result<Self, String> {
        let numbers = rustc_hash::FxHashMap::from_iter(labelled.labels.iter().zip(0..));
        let mut given = vec![None; labelled.poset.len()];
        for (label, amount) in listed {
            let unknown =
                || posetbench_text::suggest::unknown("node", label, labelled.labels.iter());
            if !(0.0..f64::INFINITY).contains(amount) {
                return Err(format!(
                    "the {noun} of {} is {amount}; give a number from 0",
                    quoted(label)
                ));
            } else if given[*numbers.get(&**label).ok_or_else(unknown)?].replace(*amount).is_some()
            {
                return Err(format!("{} has two {noun}s", quoted(label)));
            }
        }
        Ok(Self {
            given,
            summary: format!("{} {noun}s were given", listed.len()),
            notes: Vec::new(),
        })
    }

    /// As weights, where a node without an amount weighs 0.
    pub fn weighed(self, labelled: &Labelled) -> Result<Weighed, String> {
        let Self { given, summary, mut notes } = self;
        let is_missing = |&v: &u32| given[v as usize].is_none() && labelled.added_root != Some(v);
        let (missing, all) =
            (Vec::from_iter(labelled.poset.nodes().filter(is_missing)), given.len());
        if let Some(&first) = missing.first() {
            let (count, first) = (missing.len(), quoted(labelled.labels.get(first)));
            notes.push(format!(
                "{count} of {all} nodes got no weight, and weigh 0; the first is {first}"
            ));
        }
        let given = Vec::from_iter(given.iter().map(|own| own.unwrap_or(0.0)));
        let weights = whole_numbers(&given, &mut notes).map_err(|problem| problem.message)?;
        let count = weights.iter().filter(|&&weight| weight > 0).count();
        let summary = format!("{summary}; {count} of {all} nodes weigh more than 0");
        Ok(Weighed { weights, summary, notes })
    }
}

pub fn read_weights(
    path: &Path,
    labelled: &Labelled,
    options: &WeightOptions,
) -> Result<Weighed, Error> {
    let weighed = read_amounts(path, labelled, options, "weight")?.weighed(labelled);
    weighed.map_err(|why| Problem::new(why).in_file(path, options.table.spelling))
}

/// `noun` is "weight" or "cost".
pub fn read_amounts(
    path: &Path,
    labelled: &Labelled,
    options: &WeightOptions,
    noun: &str,
) -> Result<Amounts, Error> {
    let layout = format!("a `node,{noun}` pair");
    read_table(
        path,
        &options.table,
        &layout,
        |_| false,
        |rows, exact, notes| amounts(rows, exact, labelled, options, noun, notes),
    )
}

/// Gives `take` the rows as they are shown, those of a workbook as they are stored, and the warnings
/// so far. `layout` is what a line should hold. A text of which `is_list` holds has one column.
fn read_table<T>(
    path: &Path,
    table: &ReadOptions,
    layout: &str,
    is_list: impl Fn(&str) -> bool,
    take: impl FnOnce(&Rows, Option<&Rows>, Vec<String>) -> Result<T, Problem>,
) -> Result<T, Error> {
    let mut notes = Notes::default();
    let take = |rows: Rows, exact: Option<&Rows>, notes| match rows.len() + rows.comments.len() {
        0 => bail!("it is empty; write {layout} on each line"),
        _ => take(&rows, exact, notes),
    };
    let read = || match source::open(path, &mut notes)? {
        // An id is what its cell shows, but a weight keeps the digits that are rounded away.
        Opened::Workbook(bytes) => {
            let [shown, exact] = [true, false].map(|own| sheet::only_table(&bytes, table, own));
            take(shown?, Some(&exact?), notes.warnings)
        }
        Opened::Text(bytes) => {
            let whole = crate::decode::decode(bytes, table.encoding.as_deref(), &mut notes)?;
            let (text, extension) =
                (text::after_lines(&whole, table.skip_lines), source::extension(path));
            if text.trim_start().starts_with("{\"") || extension == "json" {
                bail!("it is JSON; write {layout} on each line");
            } else if table.delimiter.is_none() && is_list(&text) {
                let mut rows = Rows::default();
                text.lines().zip(1..).for_each(|(line, number)| rows.push([line.trim()], number));
                return take(rows, None, notes.warnings);
            }
            match table::split(&text, &extension, table, &mut notes) {
                Err(own) if !own.offers.is_empty() => bail!("{}; set ⟨delimiter⟩", own.message),
                rows => take(rows?, None, notes.warnings),
            }
        }
    };
    read().map_err(|problem| problem.in_file(path, table.spelling))
}

fn amounts(
    rows: &Rows,
    exact: Option<&Rows>,
    labelled: &Labelled,
    options: &WeightOptions,
    noun: &str,
    mut notes: Vec<String>,
) -> Result<Amounts, Problem> {
    let nodes = Nodes::new(labelled, &|_| None);
    let columns = Columns::find(rows, &nodes, options)?;
    let weight = columns.weight(rows, noun, &mut notes)?;
    let Columns { header, node, .. } = columns;
    rows.flaw_in(&[node, weight]).map_or(Ok(()), Err)?;
    let is_data = |row: &table::Row| {
        let repeats = [node, weight].iter().all(|&at| row.cell(at) == header.name(at));
        !row.is_comment && (header.line.is_none() || !repeats)
    };
    let mut notation = Notation::new(options.decimal.map(|mark| mark.0), noun != "weight");
    let values = exact.filter(|exact| exact.len() == rows.len());
    values.unwrap_or(rows).each(header.first, |row| match is_data(row) {
        true => notation.observe(row.cell(weight), row.line, values.is_some()),
        false => Ok(()),
    })?;
    let decimal = notation.decimal()?;
    let width = if header.line.is_some() { header.names.len() } else { rows.typical_width() };
    let width = width.max(node.max(weight) + 1);
    let (mut given, mut at) = (vec![(0.0, 0); labelled.poset.len()], header.first);
    rows.each(header.first, |row| {
        let cell = values.map_or(row.cell(weight), |values| values.cell(at, weight));
        at += 1;
        if !is_data(row) {
            return Ok(());
        }
        let (label, name) = (row.cell(node), || quoted(row.cell(node)));
        let Some(v) = nodes.find(label) else {
            if !without_total(label)
                .is_some_and(|rest| rest.is_empty() || nodes.find(rest).is_some())
            {
                bail_at!(row.line, "{}", nodes.unknown(label));
            }
            notes.push(format!(
                "{} on line {} is taken for a sum, and is no node",
                name(),
                row.line
            ));
            return Ok(());
        };
        let (sum, line) = &mut given[v as usize];
        if *line > 0 && !options.sum {
            let advice = "keep one of them, or set ⟨sum = true⟩ to add them up";
            bail_at!(row.line, "{} has a {noun} already, on line {line}; {advice}", name());
        } else if row.cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            let advice = format!("write its {noun} as one plain number");
            bail_at!(row.line, "the row of {} has more than {width} cells; {advice}", name());
        } else if cell.is_empty() {
            bail_at!(row.line, "{} has no {noun}; write 0 or more, or check ⟨column⟩", name());
        }
        let Some(own) = amount::parse(cell, decimal) else {
            let advice = "write a plain number, such as 1234.5";
            bail_at!(row.line, "the {noun} of {} is {}; {advice}", name(), quoted(cell));
        };
        if own < 0.0 {
            bail_at!(row.line, "the {noun} of {} is negative; write 0 or more", name());
        }
        *sum = if *line > 0 && (*sum + own).fract() != 0.0 {
            amount::rounded(*sum + own)
        } else {
            *sum + own
        };
        *line = row.line;
        Ok(())
    })?;
    let sums = if options.sum { "sums of " } else { "" };
    let [node, weight] = [node, weight].map(|at| header.describe(at));
    Ok(Amounts {
        given: given.into_iter().map(|(amount, line)| (line > 0).then_some(amount)).collect(),
        summary: format!("the {noun}s of the nodes in {node} are {sums}{weight}"),
        notes: notes.iter().map(|note| options.table.spelling.apply(note)).collect(),
    })
}

fn whole_numbers(weights: &[f64], notes: &mut Vec<String>) -> Result<Vec<u64>, Problem> {
    let sum: f64 = weights.iter().sum();
    if sum == 0.0 {
        bail!("its weights sum to zero; give at least one node a positive weight");
    } else if !sum.is_finite() {
        bail!("its weights sum to over 10^308; scale them down");
    }
    // Powers of ten are exact up to 10^22.
    let scales = std::iter::successors(Some(1.0), |scale| Some(scale * 10.0)).take(23);
    let keeps =
        |&scale: &f64| weights.iter().all(|&weight| (weight * scale).round() / scale == weight);
    let exact = scales.take_while(|scale| sum * scale < MAX_SUM).find(keeps);
    if exact.is_none() {
        notes.push("its weights are rounded to multiples of 10^-15 of their sum".into());
    }
    let scaled =
        |&weight: &f64| exact.map_or(weight / sum * MAX_SUM, |scale| weight * scale).round() as u64;
    Ok(weights.iter().map(scaled).collect())
}
