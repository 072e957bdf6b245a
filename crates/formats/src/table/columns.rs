//! Finding the columns that the keys name.

use super::rows::{Rows, TITLE_ROWS};
use crate::error::{Problem, quoted};
use crate::options::{Column, ReadOptions};

/// The index of each column, and the header's row if any went by name.
pub(super) fn locate(
    rows: &Rows,
    wanted: &[&Column],
    options: &ReadOptions,
) -> Result<(Vec<usize>, Option<usize>), Problem> {
    let names: Vec<&str> = wanted
        .iter()
        .filter_map(|column| if let Column::Name(name) = column { Some(&**name) } else { None })
        .collect();
    if options.header == Some(false) && !names.is_empty() {
        return Err(Problem::new(
            "columns are chosen by name, but header = false; give their numbers",
        ));
    }
    let found = |row: usize| {
        names.iter().filter(|name| rows.row(row).any(|cell| same_name(cell, name))).count()
    };
    let width = rows.typical_width();
    let is_full =
        |row| rows.width(row) == width && rows.row(row).take(2).all(|cell| !cell.is_empty());
    let row = (0..rows.len().min(TITLE_ROWS))
        .rev()
        .max_by_key(|&row| (found(row), is_full(row)))
        .unwrap_or(0);
    let index = |column: &&Column| {
        let name = match column {
            Column::Number(number) => return Ok(number.get() - 1),
            Column::Name(name) => name,
        };
        let mut matches = rows.row(row).enumerate().filter(|(_, cell)| same_name(cell, name));
        let message = match (matches.next(), matches.next()) {
            (Some((index, _)), None) => return Ok(index),
            (Some(_), Some(_)) => {
                format!("two columns are named {}; choose one by its number", quoted(name))
            }
            (None, _) => {
                let there: Vec<_> = rows.row(row).take(12).map(quoted).collect();
                format!("no column is named {}; this line has {}", quoted(name), there.join(", "))
            }
        };
        Err(Problem::at(rows.line(row), message))
    };
    Ok((wanted.iter().map(index).collect::<Result<_, _>>()?, (!names.is_empty()).then_some(row)))
}

fn same_name(cell: &str, name: &str) -> bool {
    let plain = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    plain(cell) == plain(name)
}
