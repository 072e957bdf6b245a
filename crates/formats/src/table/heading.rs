//! A header that shows itself by its words, before it is known which columns matter.

use super::rows::{Rows, TITLE_ROWS};
use super::words::{self, Role, role};
use crate::options::ReadOptions;

/// How many rows are looked at for what is typical.
pub(super) const SAMPLE: usize = 5000;

pub(super) fn is_number(cell: &str) -> bool {
    cell.ends_with(|c: char| c.is_ascii_digit())
        && cell.replacen(',', ".", 1).parse::<f64>().is_ok()
}

/// The row of the header, if there is a sure one.
pub(super) fn find(rows: &mut Rows, options: &ReadOptions) -> Option<usize> {
    if options.header == Some(false) {
        return None;
    }
    let width = rows.typical_width();
    let top = || (0..rows.len().min(TITLE_ROWS)).filter(|&row| rows.width(row) + 1 >= width);
    let filled = |row| rows.row(row).filter(|cell| !cell.is_empty()).count();
    // A title may use such words too, but in fewer cells; and no header comes after data.
    let wordy = top()
        .take_while(|&row| row == 0 || filled(row - 1) < width || is_wordy(rows, row - 1))
        .filter(|&row| is_wordy(rows, row));
    let said = || {
        top()
            .find(|&row| rows.width(row) == width && filled(row) >= width.min(2))
            .filter(|_| options.header.is_some())
    };
    let found = wordy
        .max_by_key(|&row| (filled(row), usize::MAX - row))
        .or_else(said)
        .or_else(|| has_unnamed_index(rows).then_some(0));
    // R's write.table gives the column of row names no cell in the header.
    let row = found.unwrap_or(0);
    // Bare numbers there are more likely an edge and a weight that the header leaves out.
    let is_pair =
        |row| rows.quotes_numbers || !is_number(rows.cell(row, 1)) && !is_number(rows.cell(row, 2));
    let is_short =
        width > 2 && rows.width(row) + 1 == width && rows.row(row).all(|cell| !is_number(cell));
    if is_short
        && is_counter(rows, row + 1, 0)
        && (row + 1..rows.len()).all(|row| rows.width(row) == width && is_pair(row))
    {
        rows.shift(row);
        return Some(row);
    }
    found
}

fn is_wordy(rows: &Rows, row: usize) -> bool {
    let header: Vec<&str> = rows.row(row).take(300).collect();
    let levels = words::levels(&header);
    let says = |column: &usize| {
        role(header[*column]) != Role::Other || levels.len() > 1 && levels.contains(column)
    };
    let telling: Vec<usize> = (0..header.len()).filter(says).collect();
    let later = || {
        (row + 1..rows.len().min(row + SAMPLE)).filter(|&other| !rows.row(other).eq(rows.row(row)))
    };
    let is_named = |cell: &str| {
        later().any(|other| {
            (0..header.len().min(2))
                .chain(telling.iter().copied())
                .any(|column| rows.cell(other, column) == cell)
        })
    };
    // Nodes can have such words too, as in `node_a`, but then the next row has them as well.
    let is_repeated = |&column: &usize| {
        let own = role(header[column]);
        later().next().is_some_and(|next| {
            own != Role::Other
                && role(rows.cell(next, column)) == own
                && !is_number(rows.cell(next, column))
        })
    };
    telling.iter().any(|column| role(header[*column]) != Role::Measure || levels.len() > 1)
        && (header.len() > 1 || rows.len() > 1)
        && header.iter().filter(|cell| !cell.is_empty()).count() >= rows.typical_width().min(2)
        && !header.iter().take(2).any(|cell| is_number(cell))
        && !telling.iter().all(is_repeated)
        && !telling
            .iter()
            .copied()
            .chain(0..header.len().min(2))
            .any(|column| !header[column].is_empty() && is_named(header[column]))
}

/// What pandas and R write: no name above the numbers of the rows.
fn has_unnamed_index(rows: &Rows) -> bool {
    rows.width(0) > 2
        && rows.cell(0, 0).is_empty()
        && rows.row(0).skip(1).all(|cell| !cell.is_empty())
        && is_counter(rows, 1, 0)
        && (rows.row(0).skip(1).all(|cell| !is_number(cell))
            || rows.row(0).skip(1).zip(0..).all(|(cell, n)| cell.parse() == Ok(n)))
}

/// Whether a column counts the rows from `first`, starting at 0 or 1.
pub(super) fn is_counter(rows: &Rows, first: usize, column: usize) -> bool {
    let numbers = (first..rows.len().min(first + SAMPLE))
        .map(|row| rows.cell(row, column).parse::<usize>().ok());
    first + 1 < rows.len()
        && [0, 1]
            .into_iter()
            .any(|start| numbers.clone().zip(start..).all(|(number, count)| number == Some(count)))
}
