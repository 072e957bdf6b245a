//! Finding the title, the header and the two columns. A row in doubt is an error, never an edge.

use super::rows::Rows;
use crate::error::{Problem, quoted};
use crate::{Column, ReadOptions};
use rustc_hash::FxHashMap;

/// How many rows a title may take.
const TITLE_ROWS: usize = 20;

const HEADER_WORDS: &[&str] = &[
    "lower",
    "upper",
    "parent",
    "child",
    "children",
    "source",
    "target",
    "from",
    "to",
    "id",
    "node",
    "name",
    "src",
    "dst",
    "dest",
    "destination",
    "head",
    "tail",
    "upstream",
    "downstream",
    "broader",
    "narrower",
    "ancestor",
    "descendant",
    "predecessor",
    "successor",
    "category",
    "subcategory",
    "superclass",
    "subclass",
    "hypernym",
    "hyponym",
    "vertex",
    "column",
    "col",
    "tributary",
    "below",
    "above",
];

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

    fn is_full(&self, rows: &Rows, row: usize) -> bool {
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

    /// A row that is not data names nothing that any later row names, and does not look as they do.
    fn guess_header(
        &mut self,
        rows: &Rows,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Option<usize>, Problem> {
        let this = &*self;
        let named = |row| {
            this.cells(rows, row)
                .into_iter()
                .filter(|cell| !cell.is_empty() && !options.none.iter().any(|none| none == cell))
        };
        let others = |row: usize| {
            (row + 1..rows.len())
                .filter(move |&other| this.cells(rows, other) != this.cells(rows, row))
        };
        let is_linked = |row| {
            named(row).any(|cell| others(row).any(|other| this.cells(rows, other).contains(&cell)))
        };
        let later = |row| others(row).take(2000).flat_map(named);
        let looks_like_data =
            |row| named(row).all(|cell| later(row).any(|other| outline(other) == outline(cell)));
        let is_wordy = |row| named(row).count() == 2 && named(row).all(is_header_word);
        let has_digit = |cell: &str| cell.contains(|c: char| c.is_ascii_digit());
        let above_numbers = |row| {
            !named(row).any(has_digit) && later(row).next().is_some() && later(row).all(has_digit)
        };
        let doubt = |row, what: &str| {
            let shown: Vec<_> = named(row).map(quoted).collect();
            Problem::at(
                rows.line(row),
                format!(
                    "{} could be {what}; set header = true if it is the header, skip_lines = {} if it is a title, or header = false if it is data",
                    shown.join(" and "),
                    rows.line(row)
                ),
            )
        };

        let mut unexplained = None;
        let mut first = 0;
        for row in 0..rows.len().min(TITLE_ROWS) {
            let full = self.is_full(rows, row);
            let in_words = is_wordy(row) && !named(row).any(has_digit);
            if named(row).count() > 0 && looks_like_data(row) && !in_words {
                break;
            }
            let linked = is_linked(row);
            if linked && in_words {
                return Err(doubt(row, "a header or an edge"));
            }
            if linked && (full || rows.width(row) == 1) {
                break;
            }
            let header_follows =
                row + 1 < rows.len() && is_wordy(row + 1) && !looks_like_data(row + 1);
            if !linked && (is_wordy(row) || full && above_numbers(row)) && !header_follows {
                return Ok(Some(row));
            }
            if !linked
                && above_numbers(row)
                && named(row).any(|cell| cell.contains(' ') || rows.width(row) > self.width)
            {
                first = row + 1;
            } else if named(row).count() > 0 && !(linked && rows.width(row) <= self.width) {
                unexplained = unexplained.or(Some(row));
            }
        }
        if let Some(row) = unexplained.filter(|&row| others(row).next().is_some()) {
            let is_code = |cell: &str| has_digit(cell) && cell.len() > 3 && !cell.contains(' ');
            if named(row).count() == 1 && named(row).all(|cell| !cell.contains(' ')) {
                let cell = quoted(named(row).next().unwrap_or_default());
                warnings.push(format!("{cell} on line {0} is read as a lone node; if it is a title, set skip_lines = {0}", rows.line(row)));
            } else if !named(row).all(is_code) {
                return Err(doubt(row, "a header, a title or data, as no other row has it"));
            }
        }
        self.first = first;
        Ok(None)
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

fn is_header_word(cell: &str) -> bool {
    let cell = cell.to_lowercase();
    let known = |word: &str| HEADER_WORDS.contains(&word);
    let mut words = cell.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let joined = |word: &str| {
        (1..word.len()).any(|at| {
            word.split_at_checked(at)
                .is_some_and(|(a, b)| known(a) && (known(b) || b == "s" || b == "nodeid"))
        })
    };
    words.clone().count() <= 3 && words.any(|word| known(word) || word.len() < 30 && joined(word))
}

/// A name with each run of digits, and a lone letter, made anonymous.
fn outline(cell: &str) -> String {
    if cell.chars().count() == 1 && cell.chars().all(char::is_alphabetic) {
        return "a".into();
    }
    let mut outline: Vec<char> =
        cell.chars().map(|c| if c.is_ascii_digit() { '0' } else { c }).collect();
    outline.dedup_by(|a, b| *a == '0' && *b == '0');
    outline.into_iter().collect()
}
