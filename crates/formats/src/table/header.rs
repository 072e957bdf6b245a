//! Telling a title and a header from data. A row in doubt is a reason to stop.

use super::rows::{Rows, TITLE_ROWS};
use super::words::{Role, mentions_rank, role};
use crate::cell::{has_digit, is_null, is_number, single_spaced};
use crate::error::{Problem, bail, quoted, quoted_list};
use crate::options::{Column, ReadOptions};

#[derive(Default)]
pub(crate) struct Header {
    pub names: Vec<String>,
    pub line: Option<usize>,
    /// The first row of data.
    pub first: usize,
}

impl Header {
    pub fn find(rows: &Rows, wanted: &[&Column], options: &ReadOptions) -> Result<Self, Problem> {
        let names = Vec::from_iter(wanted.iter().filter_map(|column| column.name()));
        let (width, top) = (rows.typical_width(), 0..rows.len().min(TITLE_ROWS));
        if options.header == Some(false) && names.is_empty() {
            return Ok(Self::default());
        } else if options.header == Some(false) {
            bail!("columns are chosen by name, but ⟨header = false⟩ is set; give their numbers");
        } else if !names.is_empty() {
            let all =
                Self::in_comment(rows).into_iter().chain(top.rev().map(|row| Self::at(rows, row)));
            let found = |header: &Self| {
                names.iter().filter(|name| header.named(name).next().is_some()).count()
            };
            let best = all.max_by_key(|header| (found(header), header.names.len() >= width));
            return Ok(best.unwrap_or_default());
        }
        let filled = |row| rows.row(row).filter(|cell| !cell.is_empty()).count();
        let fits = |row| filled(row) >= width.min(2) && !(rows.spaced && rows.width(row) > width);
        let (mut best, mut needed) = (None, 1);
        for (row, score) in top.clone().filter(|&row| fits(row)).map(|row| (row, score(rows, row)))
        {
            if score >= needed {
                best = best.max(Some((filled(row) + 1 >= width, score, std::cmp::Reverse(row))));
            } else if 2 * filled(row) > width
                && (score < 0 || needed > 1 || best.is_some_and(|best| best.0))
            {
                break;
            } else if filled(row) >= width {
                // Only a clear header can follow a row that may be one itself.
                needed = 4;
            }
        }
        let has_index =
            width > 2 && rows.cell(0, 0).is_empty() && filled(0) + 1 == width && counts(rows, 1, 0);
        let said = top.clone().find(|&row| fits(row) && rows.width(row) + 1 >= width);
        let said = said.filter(|_| options.header.is_some()).map(|row| Self::at(rows, row));
        let found = best.map(|best| best.2.0).or(has_index.then_some(0));
        let commented = || Self::in_comment(rows).filter(|header| score(rows, header.first) < 0);
        if let Some(header) = found.map(|row| Self::at(rows, row)).or_else(commented).or(said) {
            return Ok(header);
        }
        let is_title = |&row: &usize| {
            (rows.width(row) > 1 || rows.cell(row, 0).contains(' ')) && score(rows, row) > 0
        };
        let first = top.take_while(is_title).count();
        if width > 1 && first + 1 < rows.len() && is_in_doubt(rows, first)? {
            let start = quoted(Vec::from_iter(rows.row(first).take(4)).join(" ").trim());
            let ways = [true, false].map(|is| ReadOptions { header: Some(is), ..options.clone() });
            let (line, why) =
                (rows.line(first), format!("{start} could be a header, a title or data"));
            let skipped = ReadOptions { skip_lines: line, ..options.clone() };
            return Err(Problem::at(line, why).offering(ways.into_iter().chain([skipped])));
        }
        Ok(Self { first, ..Self::default() })
    }

    pub fn at(rows: &Rows, row: usize) -> Self {
        // R gives the column of row names no cell in the header. Bare numbers there are more likely an edge.
        let is_pair = |row| {
            rows.quotes_numbers || !is_number(rows.cell(row, 1)) && !is_number(rows.cell(row, 2))
        };
        let is_longer = |other| rows.width(other) == rows.width(row) + 1 && is_pair(other);
        let is_short =
            rows.width(row) > 1 && counts(rows, row + 1, 0) && (row + 1..rows.len()).all(is_longer);
        let names =
            is_short.then_some("").into_iter().chain(rows.row(row)).map(String::from).collect();
        // A row of units has dashes, and no more than short words.
        let next = || (row + 1..rows.len()).take(1).flat_map(|next| rows.row(next));
        let has_units = next().skip(1).any(|cell| cell == "-")
            && next().all(|cell| cell.len() < 8 && !has_digit(cell))
            && ["", "-"].contains(&rows.cell(row + 1, 0));
        Self { names, line: Some(rows.line(row)), first: row + 1 + usize::from(has_units) }
    }

    /// A comment just above the data with a cell for each column, such as `#OTU ID`.
    pub fn in_comment(rows: &Rows) -> Option<Self> {
        let first = (0..rows.len())
            .find(|&row| rows.row(row).filter(|cell| !cell.is_empty()).count() > 1)?;
        let comment = rows.comments.iter().rfind(|comment| comment.line < rows.line(first))?;
        let first = (0..first).take_while(|&row| rows.line(row) < comment.line).count();
        let mut names = Vec::from_iter(comment.cells.iter().map(|cell| cell.to_string()));
        let is_remark = rows.spaced || names.len() < 3 && names[0].starts_with("# ");
        names[0] = names[0].trim_start_matches(['#', ' ']).into();
        let fits = !is_remark && names.len() > 1 && names.len() == rows.typical_width();
        fits.then_some(Self { names, line: Some(comment.line), first })
    }

    pub fn name(&self, column: usize) -> &str {
        self.names.get(column).map_or("", |name| name)
    }

    fn named(&self, name: &str) -> impl Iterator<Item = usize> {
        let plain = |text: &str| single_spaced(text.trim_start_matches('#')).to_lowercase();
        let name = plain(name);
        (0..self.names.len()).filter(move |&at| plain(&self.names[at]) == name)
    }

    pub fn locate(&self, column: &Column) -> Result<usize, Problem> {
        let name = match column {
            Column::Number(number) => return Ok(number.get() - 1),
            Column::Name(name) => name,
        };
        let there = quoted_list(&self.names);
        let message = match Vec::from_iter(self.named(name))[..] {
            [at] => return Ok(at),
            [] => format!("no column is named {}; this line has {there}", quoted(name)),
            _ => format!("two columns are named {}; choose one by its number", quoted(name)),
        };
        Err(Problem::at(self.line.unwrap_or(1), message))
    }

    /// The column as a key or a flag can give it: by its name if that is simple and its own.
    pub fn key(&self, column: usize) -> Column {
        let name = self.name(column);
        let is_simple = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || " _-./()".contains(c));
        Column::at(column, (is_simple && self.named(name).count() == 1).then_some(name))
    }

    /// The column in a sentence.
    pub fn describe(&self, column: usize) -> String {
        match self.name(column) {
            "" => format!("column {}", column + 1),
            name => format!("\"{}\"", quoted(name).trim_matches('`')),
        }
    }
}

/// Positive for a row that reads as a header, and negative for one that is like the rows after it.
fn score(rows: &Rows, row: usize) -> i32 {
    let differs = |&other: &usize| !rows.row(other).eq(rows.row(row));
    let later = Vec::from_iter((row + 1..rows.end()).take(2000).filter(differs));
    let is_name = |cell: &&str| !cell.is_empty() && !is_null(cell);
    let of = |(column, cell): (usize, &str)| {
        let below = later.iter().take(200).map(|&other| rows.cell(other, column));
        let below = Vec::from_iter(below.filter(is_name));
        let near = (0..3).filter(|_| column < 3).chain([column]);
        let has_it = |&other: &usize| near.clone().any(|at| rows.cell(other, at) == cell);
        let all = |holds: fn(&str) -> bool| !holds(cell) && below.iter().all(|other| holds(other));
        let is_common =
            || below.iter().take(9).filter(|other| is_word(other)).count() > below.len().min(9) / 2;
        match () {
            () if later.is_empty() => i32::from(is_word(cell) && !has_digit(cell)) * 2 - 1,
            () if column > 1 && is_number(cell) => -i32::from(cell.contains('.')),
            () if later.iter().any(has_it) => -4,
            () if below.iter().any(|other| resembles(cell, other)) => {
                if column == 0 && has_digit(cell) { -4 } else { -2 }
            }
            // Where most nodes have names like `node_a`, such words say nothing.
            () if is_word(cell) && !is_common() => 2 + i32::from(!cell.contains(' ')),
            () => 2 * i32::from(!below.is_empty() && (all(is_number) || all(has_digit))),
        }
    };
    rows.row(row).take(40).enumerate().filter(|cell| is_name(&cell.1)).map(of).sum()
}

fn is_word(cell: &str) -> bool {
    cell.len() < 40 && (role(cell) != Role::Other || mentions_rank(cell))
}

/// Whether two cells differ only in their numbers, or are lone letters, or are paths from one root.
fn resembles(cell: &str, other: &str) -> bool {
    let outline = |text: &str| {
        let mut chars =
            Vec::from_iter(text.chars().take(80).map(|c| if c.is_ascii_digit() { '0' } else { c }));
        chars.dedup_by(|a, b| *a == '0' && *b == '0');
        if chars.len() == 1 && chars[0].is_alphabetic() { vec!['a'] } else { chars }
    };
    let marks = ['>', '/', '\\', ';', '|', ':', '.'];
    let root = |path| str::split(path, marks).find(|part| !part.is_empty()).map(str::trim);
    let is_code = cell.len() == 1
        && cell == cell.to_uppercase()
        && other.starts_with(cell)
        && has_digit(other);
    outline(cell) == outline(other) || root(cell) == root(other) || is_code
}

/// Whether a first row that is no clear header is no clear data either.
fn is_in_doubt(rows: &Rows, row: usize) -> Result<bool, Problem> {
    let cells = Vec::from_iter(rows.row(row).filter(|cell| !cell.is_empty()).take(3));
    let are_words = |row| {
        rows.width(row) > 1 && rows.row(row).take(2).all(|cell| is_word(cell) && !has_digit(cell))
    };
    // Hashes look like nothing else, but unlike `gene1` they have several digits.
    let is_hash = |cell: &&str| cell.matches(char::is_numeric).count() > 1 && !cell.contains(' ');
    let is_lone = cells.len() == 1 && (!cells[0].contains(' ') || rows.cell(row + 1, 0).is_empty());
    if score(rows, row) < 0 || is_lone || cells.iter().all(is_hash) {
        return Ok(are_words(row) && !are_words(row + 1));
    }
    let mut is_linked = false;
    rows.each(row + 1, |other| {
        is_linked |= other.cells.iter().take(2).any(|cell| cells.contains(&&**cell));
        Ok(())
    })?;
    Ok(!is_linked)
}

/// Whether a column counts the rows from `first`, starting at 0 or 1.
pub(crate) fn counts(rows: &Rows, first: usize, column: usize) -> bool {
    let numbers = (first..rows.end()).take(5000).map(|row| rows.cell(row, column).parse().ok());
    let is_from = |start| numbers.clone().zip(start..).all(|(n, count)| n == Some(count));
    first + 1 < rows.end() && (is_from(0) || is_from(1))
}
