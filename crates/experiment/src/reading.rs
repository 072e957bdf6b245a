//! The keys that say how a file is read.

use crate::entry::Entry;
use anyhow::Result;
use posetbench_formats::{Column, Delimiter, Document, Format, ReadOptions, WeightOptions};
use posetbench_runner::Limits;
use posetbench_runner::generator::Store;
use posetbench_text::Spelling;
use std::path::PathBuf;

/// One file of weights may be read for each poset of a sweep.
const MAX_READINGS: usize = 1000;

/// What is learnt about the files of a config while they are read.
pub(crate) struct Inputs {
    /// For the programs of families.
    pub limits: Limits,
    pub store: Store,
    pub jobs: usize,
    pub amount_files: Vec<PathBuf>,
    pub readings: Vec<String>,
    /// The file of the first table, if that has been read already.
    pub document: Option<Document>,
    /// For each of its nodes, whether it can be asked and so needs a cost; `None` if all can.
    pub sites: Option<Vec<bool>>,
}

impl Inputs {
    pub fn note(&mut self, name: &str, summary: &str) {
        let line = format!("{name}: {summary}");
        if !self.readings.contains(&line) && self.readings.len() < MAX_READINGS {
            self.readings.push(line);
        }
    }
}

pub(crate) fn column(entry: &Entry) -> Result<Column> {
    match entry.value().as_str() {
        Some(name) => Ok(Column::Name(name.into())),
        None => (entry
            .whole()
            .ok()
            .and_then(|number| (number as usize).try_into().ok())
            .map(Column::Number))
        .ok_or_else(|| entry.expected("a number, counted from 1, or a name in quotes")),
    }
}

pub(crate) fn read_options(table: &Entry) -> Result<ReadOptions> {
    let texts = |key| {
        table
            .get(key)
            .iter()
            .flat_map(Entry::items)
            .map(|item| item.scalar())
            .collect::<Result<Vec<_>>>()
    };
    Ok(ReadOptions {
        format: table.optional("format", |entry| entry.choice(Format::NAMES))?,
        encoding: table.optional("encoding", Entry::text)?.map(String::from),
        reverse: table.optional("reverse", Entry::flag)?.unwrap_or(false),
        add_root: table.optional("add_root", Entry::flag)?.unwrap_or(false),
        lower: table.optional("lower", column)?,
        upper: table.optional("upper", column)?,
        levels: table
            .get("levels")
            .iter()
            .flat_map(Entry::items)
            .map(|item| column(&item))
            .collect::<Result<_>>()?,
        paths: table.optional("paths", column)?,
        codes: table.optional("codes", column)?,
        padding: table.optional("padding", |entry| {
            (entry.whole()? as usize)
                .try_into()
                .map_err(|_| entry.expected("a number of digits from 1"))
        })?,
        depths: table.optional("depths", column)?,
        under: table.optional("under", Entry::text)?.map(String::from),
        id: table.optional("id", Entry::text)?.map(String::from),
        children: table.optional("children", Entry::text)?.map(String::from),
        spelling: table.spelling(),
        separator: table.optional("separator", Entry::text)?.map(String::from),
        sheet: table.optional("sheet", column)?,
        none: texts("none")?,
        keep_sums: table.optional("keep_sums", Entry::flag)?.unwrap_or(false),
        touching: Vec::new(),
        header: table.optional("header", Entry::flag)?,
        skip_lines: table.optional("skip_lines", Entry::whole)?.unwrap_or(0) as usize,
        delimiter: table.optional("delimiter", |entry| entry.choice(Delimiter::NAMES))?,
        relations: texts("relations")?,
        first_parent: table.optional("first_parent", Entry::flag)?.unwrap_or(false),
    })
}

/// Those of a table of weights or of costs.
pub(crate) const AMOUNT_KEYS: &[&str] = &[
    "file",
    "column",
    "node",
    "sum",
    "decimal",
    "header",
    "delimiter",
    "encoding",
    "skip_lines",
    "sheet",
    "name",
];

pub(crate) fn amount_options(entry: &Entry, flags: Spelling) -> Result<WeightOptions> {
    let spelling = if entry.spelling() == Spelling::Keys { Spelling::Keys } else { flags };
    Ok(WeightOptions {
        node: entry.optional("node", column)?,
        column: entry.optional("column", column)?,
        sum: entry.optional("sum", Entry::flag)?.unwrap_or(false),
        decimal: entry.optional("decimal", |entry| entry.choice(WeightOptions::DECIMALS))?,
        table: ReadOptions { spelling, ..read_options(entry)? },
    })
}
