//! Splitting a table into trimmed cells.

use crate::error::Problem;
use crate::{Delimiter, Labels};

const UNCLOSED: &str =
    "a double quote is not closed; close it, and write a quote inside a name as two";

/// The rows that are neither blank nor comments.
#[derive(Default)]
pub(super) struct Rows {
    cells: Labels,
    /// Each row's first cell, number of cells and line.
    rows: Vec<(u32, u32, u32)>,
    /// The line and first cell of each comment that could be a row with a name such as `#12`.
    pub comments: Vec<(usize, String)>,
}

impl Rows {
    /// `skipped` lines came before `text`.
    pub fn read(text: &str, delimiter: Delimiter, skipped: usize) -> Result<Self, Problem> {
        let mut rows = Self::default();
        match delimiter {
            Delimiter::Whitespace => {
                for (number, line) in (skipped + 1..).zip(text.lines()) {
                    rows.read_words(line.trim(), number)?;
                }
            }
            Delimiter::Byte(byte) => rows.read_delimited(text, byte, skipped)?,
        }
        Ok(rows)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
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
                self.cells.push(&line[..end]);
            }
            line = line[end..].trim_start();
        }
        self.end_row(first, number);
        Ok(())
    }

    fn read_delimited(&mut self, text: &str, delimiter: u8, skipped: usize) -> Result<(), Problem> {
        // Comments are blanked first, as the parser would take a quote in one for the start of a cell.
        let mut kept = String::with_capacity(text.len());
        let mut in_quotes = false;
        for (number, line) in (skipped + 1..).zip(text.lines()) {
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
        let mut number = skipped;
        while reader.read_record(&mut record).map_err(|error| Problem::new(error.to_string()))? {
            let (line, byte) =
                record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
            number =
                skipped + line + kept[byte..].bytes().take_while(|&byte| byte == b'\n').count();
            let first = self.cells.count();
            record.iter().for_each(|cell| self.cells.push(cell.trim()));
            self.end_row(first, number);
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
