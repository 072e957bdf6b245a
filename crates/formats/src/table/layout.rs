//! Where a table's header, data and two columns are.

use super::rows::Rows;
use crate::error::{Problem, quoted};
use crate::{Column, ReadOptions};
use rustc_hash::FxHashMap;

/// How many rows a title may take.
pub(super) const TITLE_ROWS: usize = 20;

pub(super) struct Layout {
    /// The lower and the upper column, from 0.
    pub columns: [usize; 2],
    /// The first row of data.
    pub first: usize,
    /// The number of cells in a typical row that has more than one.
    pub width: usize,
    header: Option<usize>,
}

impl Layout {
    pub fn find(
        rows: &Rows,
        options: &ReadOptions,
        exported: bool,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        let wanted = [&options.lower, &options.upper];
        let number = |side: usize| match wanted[side] {
            Some(Column::Number(number)) => number.get() - 1,
            _ => side,
        };
        let mut layout = Self {
            columns: [number(0), number(1)],
            first: 0,
            width: typical_width(rows),
            header: None,
        };
        let names = wanted.map(|column| match column {
            Some(Column::Name(name)) => Some(name.as_str()),
            _ => None,
        });
        layout.header = match options.header {
            Some(false) if names != [None; 2] => {
                return Err(Problem::new(
                    "columns are chosen by name, but header = false; give their numbers",
                ));
            }
            _ if names != [None; 2] => Some(layout.find_names(rows, names)?),
            Some(true) => Some(
                (0..rows.len().min(TITLE_ROWS)).find(|&row| layout.is_full(rows, row)).unwrap_or(0),
            ),
            Some(false) => None,
            None if exported => None,
            None => layout.guess_header(rows, options, warnings)?,
        };
        if let Some(header) = layout.header {
            layout.first = header + 1;
            layout.width = rows.width(header);
            if let ([None, None], Some(lower), Some(upper)) =
                (wanted, position(rows, header, "lower"), position(rows, header, "upper"))
            {
                layout.columns = [lower, upper];
            }
        }
        if layout.columns[0] == layout.columns[1] {
            return Err(Problem::new(format!(
                "`lower` and `upper` are both column {}; set both keys",
                layout.columns[0] + 1
            )));
        }
        Ok(layout)
    }

    pub fn cells<'a>(&self, rows: &'a Rows, row: usize) -> [&'a str; 2] {
        self.columns.map(|column| rows.cell(row, column))
    }

    /// Files that were joined end to end have their header again and again.
    pub fn repeats_header(&self, rows: &Rows, row: usize) -> bool {
        let same =
            |header, column| rows.cell(header, column).eq_ignore_ascii_case(rows.cell(row, column));
        self.header.is_some_and(|header| self.columns.iter().all(|&column| same(header, column)))
    }

    pub fn describe(&self, rows: &Rows) -> Vec<(&'static str, String)> {
        let column = |index: usize| {
            let name = self
                .header
                .map_or(String::new(), |row| format!(", {}", quoted(rows.cell(row, index))));
            format!("column {}{name}", index + 1)
        };
        let mut details = Vec::new();
        let titles = self.header.unwrap_or(self.first);
        if titles > 0 {
            details.push(("title", format!("up to line {}, passed over", rows.line(titles - 1))));
        }
        details.push((
            "header",
            self.header.map_or("none".into(), |row| format!("line {}", rows.line(row))),
        ));
        details.extend([("lower", column(self.columns[0])), ("upper", column(self.columns[1]))]);
        details
    }

    pub fn is_full(&self, rows: &Rows, row: usize) -> bool {
        rows.width(row) == self.width && self.cells(rows, row).iter().all(|cell| !cell.is_empty())
    }

    fn find_names(&mut self, rows: &Rows, names: [Option<&str>; 2]) -> Result<usize, Problem> {
        let top = 0..rows.len().min(TITLE_ROWS);
        let found = |row: usize| {
            names.iter().flatten().filter(|name| position(rows, row, name).is_some()).count()
        };
        let row = top.rev().max_by_key(|&row| (found(row), self.is_full(rows, row))).unwrap_or(0);
        for (column, name) in self.columns.iter_mut().zip(names) {
            let Some(name) = name else { continue };
            let cells = || (0..rows.width(row)).map(|column| rows.cell(row, column));
            *column = position(rows, row, name).ok_or_else(|| {
                let there: Vec<_> = cells().take(12).map(quoted).collect();
                Problem::at(
                    rows.line(row),
                    format!(
                        "no column is named {}; this line has {}",
                        quoted(name),
                        there.join(", ")
                    ),
                )
            })?;
            if cells().filter(|cell| same_name(cell, name)).count() > 1 {
                return Err(Problem::at(
                    rows.line(row),
                    format!("two columns are named {}; choose one by its number", quoted(name)),
                ));
            }
        }
        Ok(row)
    }
}

fn typical_width(rows: &Rows) -> usize {
    let mut counts = FxHashMap::default();
    for width in (0..rows.len().min(2000)).map(|row| rows.width(row)).filter(|&width| width > 1) {
        *counts.entry(width).or_insert(0) += 1;
    }
    counts
        .into_iter()
        .max_by_key(|&(width, count)| (count, std::cmp::Reverse(width)))
        .map_or(1, |most| most.0)
}

fn same_name(cell: &str, name: &str) -> bool {
    let plain = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    plain(cell) == plain(name)
}

fn position(rows: &Rows, row: usize, name: &str) -> Option<usize> {
    (0..rows.width(row)).find(|&column| same_name(rows.cell(row, column), name))
}
