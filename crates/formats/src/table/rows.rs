//! Splitting a table into trimmed cells. Only its start is kept, and the rest is split on demand.

use crate::cell::{is_number, is_total};
use crate::error::{Problem, limit};
use crate::labels::Labels;
use crate::options::Delimiter;
use std::borrow::Cow;

/// How many rows a title may take.
pub(crate) const TITLE_ROWS: usize = 20;
const KEPT_CELLS: u32 = 300_000;
const MAX_WIDTH: usize = 1_000_000;
const UNCLOSED: &str =
    "a double quote is not closed; close it, and write a quote inside a name as two";

#[derive(Clone, Default)]
pub(crate) struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
    pub is_comment: bool,
}

/// A sheet that is saved as text keeps its error cells.
fn starts_a_comment(text: &str) -> bool {
    let errors = ["N/A", "REF!", "DIV/0!", "VALUE!", "NAME?", "NUM!"];
    text.strip_prefix('#').is_some_and(|rest| !errors.iter().any(|error| rest.starts_with(error)))
}

impl Row<'_> {
    /// Empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| &**cell).filter(|cell| !cell.is_empty())
    }

    pub fn is_footnote(&self) -> bool {
        let is_prose =
            |cell: &str| cell.contains(' ') && (cell.contains(": ") || cell.ends_with('.'));
        self.cells.len() != 2 && self.filled().count() == 1 && self.filled().all(is_prose)
    }

    /// Whether it starts with a word such as `Total`, and the `used` cells add only numbers.
    pub fn is_total(&self, used: &[usize]) -> bool {
        let mut cells = used.iter().map(|&at| self.cell(at)).filter(|cell| !cell.is_empty());
        let word = cells.clone().take(1).chain([self.cell(0)]).find(|cell| is_total(cell));
        word.is_some_and(|word| cells.all(|cell| cell == word || is_number(cell)))
    }
}

/// The first rows that are neither blank nor comments, and a way to visit all.
#[derive(Default)]
pub(crate) struct Rows<'a> {
    cells: Labels,
    /// Each row's first cell, number of cells and line.
    rows: Vec<(u32, u32, u32)>,
    rest: Option<Splitter<'a>>,
    /// The comments among the first rows. One may be a header, or a row with a name such as `#12`.
    pub comments: Vec<Row<'a>>,
    /// Whether a user chose no order for the columns, as with the fields of JSON.
    pub unordered: bool,
    /// Some cells repeat the one above because they are merged with it.
    pub has_merges: bool,
    /// Whether any run of blanks parts the cells, so that a name with a space would be two.
    pub spaced: bool,
    /// Whether a row starts with `"1"`, as R writes the first of its row names.
    pub quotes_numbers: bool,
    /// For each column of a sheet, its first cell that has an error or no stored value: the line, and what to say.
    pub flaws: std::collections::BTreeMap<usize, (usize, String)>,
}

impl<'a> Rows<'a> {
    pub fn read(text: &'a str, delimiter: Delimiter, lines_before: usize) -> Result<Self, Problem> {
        let mut rows = Self { spaced: delimiter == Delimiter::Whitespace, ..Self::default() };
        rows.quotes_numbers = text.lines().take(TITLE_ROWS).any(|line| line.starts_with("\"1\""));
        let (mut rest, mut row) =
            (Splitter { text, delimiter, line: lines_before }, Row::default());
        while (rows.cells.count() < KEPT_CELLS || rows.len() < 2 * TITLE_ROWS)
            && rest.next(&mut row)?
        {
            if !row.is_comment {
                rows.push(row.cells.iter().map(|cell| &**cell), row.line);
            } else if rows.comments.len() < 1000 && row.cells.len() < KEPT_CELLS as usize / 10 {
                rows.comments.push(row.clone());
            }
        }
        Ok(Self { rest: Some(rest), ..rows })
    }

    pub fn push<'b>(&mut self, cells: impl IntoIterator<Item = &'b str>, line: usize) {
        let first = self.cells.count();
        cells.into_iter().for_each(|cell| self.cells.push(cell));
        if (first..self.cells.count()).any(|cell| !self.cells.get(cell).is_empty()) {
            self.rows.push((first, self.cells.count() - first, line as u32));
        }
    }

    /// Visits the rows from `first` to the end of the table, and the comments that were not kept.
    pub fn each(
        &self,
        first: usize,
        mut visit: impl FnMut(&Row) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        (first..self.len()).try_for_each(|at| visit(&self.get(at)))?;
        let mut row = Row::default();
        let Some(mut rest) = self.rest.clone() else { return Ok(()) };
        while rest.next(&mut row)? {
            visit(&row)?;
        }
        Ok(())
    }

    pub fn get(&self, row: usize) -> Row<'_> {
        Row {
            line: self.line(row),
            cells: self.row(row).map(Cow::from).collect(),
            is_comment: false,
        }
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// The commonest number of cells, among the rows that have more than one.
    pub fn typical_width(&self) -> usize {
        let mut widths = Vec::from_iter((0..self.len().min(2000)).map(|row| self.width(row)));
        widths.retain(|&width| width > 1);
        widths.sort_unstable();
        widths.chunk_by(usize::eq).rev().max_by_key(|same| same.len()).map_or(1, |same| same[0])
    }

    pub fn bytes(&self) -> usize {
        self.cells.bytes()
    }

    /// Rows that copy their cells can outgrow the file that they came from.
    pub fn is_overfull(&self) -> bool {
        self.cells.bytes() + 8 * self.cells.count() as usize > 1 << 30
    }

    pub fn flaw_in(&self, columns: &[usize]) -> Option<Problem> {
        columns.iter().find_map(|at| self.flaws.get(at)).map(|(line, why)| Problem::at(*line, why))
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Where the sums and footnotes start that close the table. They are no evidence about its columns.
    pub fn end(&self) -> usize {
        let is_closing =
            |row: Row| row.is_footnote() || row.is_total(&Vec::from_iter(0..row.cells.len()));
        let last = (0..self.len()).rev().take(TITLE_ROWS).find(|&row| !is_closing(self.get(row)));
        last.filter(|&row| self.width(row) > 1).map_or(self.len(), |row| row + 1)
    }

    pub fn width(&self, row: usize) -> usize {
        self.rows[row].1 as usize
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].2 as usize
    }

    /// Empty past the end of the row.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        if column < self.width(row) { self.cells.get(self.rows[row].0 + column as u32) } else { "" }
    }
}

/// The `csv` crate cannot read these: an edge list that is laid out in columns, whose cells are parted by runs of blanks,
/// and John Burkardt's `biostats.csv`, which has spaces before its quotes.
#[derive(Clone)]
struct Splitter<'a> {
    text: &'a str,
    delimiter: Delimiter,
    line: usize,
}

impl<'a> Splitter<'a> {
    /// Fills `row` with the next that is not blank, if there is one.
    fn next(&mut self, row: &mut Row<'a>) -> Result<bool, Problem> {
        while !self.text.is_empty() {
            self.line += 1;
            row.cells.clear();
            (row.line, row.is_comment) = (self.line, starts_a_comment(self.skip_blanks()));
            while self.cell(row)? {
                limit(row.cells.len(), MAX_WIDTH, "cells in a row")
                    .map_err(|problem| problem.on(row.line))?;
            }
            if row.cells.iter().any(|cell| !cell.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn skip_blanks(&mut self) -> &'a str {
        let is_spaced = self.delimiter == Delimiter::Whitespace;
        let is_blank = |c: char| c == ' ' || is_spaced && c != '\n' && c.is_whitespace();
        self.text = self.text.trim_start_matches(is_blank);
        self.text
    }

    /// Takes one cell, and says whether its row goes on.
    fn cell(&mut self, row: &mut Row<'a>) -> Result<bool, Problem> {
        let (text, delimiter) = (self.skip_blanks(), self.delimiter);
        let is_spaced = delimiter == Delimiter::Whitespace;
        let end_after = |start: usize| {
            let length = match delimiter {
                Delimiter::Whitespace => text[start..].find(char::is_whitespace),
                Delimiter::Byte(mark) => {
                    text[start..].bytes().position(|byte| byte == mark || byte == b'\n')
                }
            };
            length.map_or(text.len(), |length| start + length)
        };
        let mut end = end_after(0);
        if text.starts_with('"') && !row.is_comment {
            let mut quotes = text.match_indices('"').map(|quote| quote.0).skip(1).step_by(2);
            let close = quotes.find(|at| !text[at + 1..].starts_with('"'));
            let close = close
                .filter(|&at| !is_spaced || !text[..at].contains('\n') && end_after(at) == at + 1);
            let close = close.ok_or_else(|| Problem::at(row.line, UNCLOSED))?;
            end = end_after(close);
            self.line += text[..close].matches('\n').count();
            let cell = text[1..close].replace("\"\"", "\"") + &text[close + 1..end];
            row.cells.push(if is_spaced { cell } else { cell.trim().into() }.into());
        } else if is_spaced && (end == 0 || &text[..end] == "#") {
            end = text.find('\n').unwrap_or(text.len());
        } else {
            end = bracketed(text).filter(|_| is_spaced).unwrap_or(end);
            row.cells.push(text[..end].trim().into());
        }
        let mut rest = text[end..].chars();
        let goes_on = rest.next().is_some_and(|mark| mark != '\n');
        self.text = rest.as_str();
        Ok(goes_on)
    }
}

/// The length of a word in brackets at the start of `text`, such as the tuple `(0, 1)`.
pub(super) fn bracketed(text: &str) -> Option<usize> {
    text.strip_prefix(['(', '[', '{'])?;
    // Looking only so far keeps a line of open brackets from taking quadratic time.
    let line = text.bytes().take(1000).take_while(|&byte| byte != b'\n');
    let last = crate::text::closing(line, b"([{", b")]}")?;
    text[last + 1..].chars().next().is_none_or(char::is_whitespace).then_some(last + 1)
}
