//! Splitting a table into trimmed cells.

use crate::error::Problem;
use crate::labels::Labels;
use crate::options::Delimiter;
use rustc_hash::FxHashMap;

/// How many rows a title may take.
pub(super) const TITLE_ROWS: usize = 20;
const UNCLOSED: &str =
    "a double quote is not closed; close it, and write a quote inside a name as two";

/// The rows that are neither blank nor comments.
#[derive(Default)]
pub(crate) struct Rows {
    cells: Labels,
    /// Each row's first cell, number of cells and line.
    rows: Vec<(u32, u32, u32)>,
    least_width: usize,
    /// Whether a row starts with `"1"`, as R writes the first of its row names.
    pub quotes_numbers: bool,
    /// Whether the columns come in no order that a user chose, as the fields of JSON do.
    pub unordered: bool,
    /// Whether any run of blanks parts the cells, so that a name with a space would be two.
    pub spaced: bool,
    /// The line and first cell of each comment that could be a row with a name such as `#12`.
    pub comments: Vec<(usize, String)>,
}

impl Rows {
    pub fn read(text: &str, delimiter: Delimiter) -> Result<Self, Problem> {
        let mut rows = Self { spaced: delimiter == Delimiter::Whitespace, ..Self::default() };
        match delimiter {
            Delimiter::Whitespace => {
                for (number, line) in (1..).zip(text.lines()) {
                    rows.read_words(line.trim(), number)?;
                }
            }
            Delimiter::Byte(byte) => rows.read_delimited(text, byte)?,
        }
        Ok(rows)
    }

    pub fn push<'a>(&mut self, cells: impl IntoIterator<Item = &'a str>, line: usize) {
        let first = self.cells.count();
        cells.into_iter().for_each(|cell| self.cells.push(cell.trim()));
        self.end_row(first, line);
    }

    /// Makes all rows as wide as the widest, as a spreadsheet does when it saves CSV.
    pub fn even_out(&mut self) {
        self.least_width = self.rows.iter().map(|row| row.1 as usize).max().unwrap_or(0);
    }

    /// Moves the cells of a row one column to the right.
    pub fn shift(&mut self, row: usize) {
        let cells: Vec<String> = self.row(row).map(String::from).collect();
        self.rows[row] = (self.cells.count(), cells.len() as u32 + 1, self.rows[row].2);
        std::iter::once("")
            .chain(cells.iter().map(String::as_str))
            .for_each(|cell| self.cells.push(cell));
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// The number of cells in a typical row that has more than one.
    pub fn typical_width(&self) -> usize {
        let mut counts = FxHashMap::default();
        for width in (0..self.len().min(2000)).map(|row| self.width(row)).filter(|&width| width > 1)
        {
            *counts.entry(width).or_insert(0) += 1;
        }
        counts
            .into_iter()
            .max_by_key(|&(width, count)| (count, std::cmp::Reverse(width)))
            .map_or(1, |most| most.0)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self, row: usize) -> usize {
        self.least_width.max(self.rows[row].1 as usize)
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].2 as usize
    }

    /// Empty past the end of the row.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        if column < self.rows[row].1 as usize {
            self.cells.get(self.rows[row].0 + column as u32)
        } else {
            ""
        }
    }

    fn end_row(&mut self, first: u32, line: usize) {
        if (first..self.cells.count()).any(|cell| !self.cells.get(cell).is_empty()) {
            self.rows.push((first, self.cells.count() - first, line as u32));
        }
    }

    fn note_comment(&mut self, line: usize, word: &str) {
        if word.len() > 1 {
            self.comments.push((line, word.to_owned()));
        }
    }

    fn read_words(&mut self, mut line: &str, number: usize) -> Result<(), Problem> {
        let first = self.cells.count();
        self.quotes_numbers |= line.starts_with("\"1\" ");
        while !line.is_empty() {
            let mut end = line.find(char::is_whitespace).unwrap_or(line.len());
            if line.starts_with('#') && (end == 1 || first == self.cells.count()) {
                self.note_comment(number, &line[..end]);
                break;
            }
            if line.starts_with('"') {
                let mut open = false;
                let closes = line.find(|c: char| {
                    open ^= c == '"';
                    !open && c.is_whitespace()
                });
                end = closes.unwrap_or(line.len());
                self.cells
                    .push(&unquote(&line[..end]).ok_or_else(|| Problem::at(number, UNCLOSED))?);
            } else {
                end = bracketed(line).unwrap_or(end);
                self.cells.push(&line[..end]);
            }
            line = line[end..].trim_start();
        }
        self.end_row(first, number);
        Ok(())
    }

    fn read_delimited(&mut self, text: &str, delimiter: u8) -> Result<(), Problem> {
        // Comments are blanked first, as the parser would take a quote in one for the start of a cell.
        let mut kept = String::with_capacity(text.len());
        let mut in_quotes = false;
        for (number, line) in (1..).zip(text.lines()) {
            if !in_quotes && line.trim_start_matches(' ').starts_with('#') {
                self.note_comment(
                    number,
                    line.split(delimiter as char).next().unwrap_or(line).trim(),
                );
            } else {
                in_quotes = ends_in_quotes(line, delimiter, in_quotes, &mut kept);
            }
            kept.push('\n');
        }

        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(kept.as_bytes());
        let mut record = csv::StringRecord::new();
        let mut number = 0;
        while reader.read_record(&mut record).map_err(|error| Problem::new(error.to_string()))? {
            let (line, byte) =
                record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
            number = line + kept[byte..].bytes().take_while(|&byte| byte == b'\n').count();
            self.push(&record, number);
        }
        if in_quotes { Err(Problem::at(number, UNCLOSED)) } else { Ok(()) }
    }
}

/// Copies `line` without the spaces before an opening quote, which would hide it from the parser.
fn ends_in_quotes(line: &str, delimiter: u8, mut open: bool, kept: &mut String) -> bool {
    if !line.contains('"') {
        kept.push_str(line);
        return open;
    }
    // A quote opens at the start of a cell, and again right after one that closed.
    let mut may_open = !open;
    for c in line.chars() {
        match c {
            '"' if open || may_open => (open, may_open) = (!open, open),
            ' ' if may_open => continue,
            _ => may_open = !open && c == delimiter as char,
        }
        kept.push(c);
    }
    open
}

fn unquote(word: &str) -> Option<String> {
    let inner = word.strip_prefix('"')?.strip_suffix('"')?;
    (!inner.replace("\"\"", "").contains('"')).then(|| inner.replace("\"\"", "\""))
}

/// The length of a word in brackets at the start of `line`, such as the tuple `(0, 1)`.
pub(super) fn bracketed(line: &str) -> Option<usize> {
    line.strip_prefix(['(', '[', '{'])?;
    let mut depth = 0;
    // Looking only so far keeps a line of open brackets from taking quadratic time.
    let last = line.bytes().take(1000).position(|byte| {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        depth == 0
    })?;
    line[last + 1..].chars().next().is_none_or(char::is_whitespace).then_some(last + 1)
}
