//! Where the header and the data of an edge table are, once its two columns are known.

use super::rows::Rows;
use crate::error::quoted;

pub(super) struct Layout {
    /// The lower and the upper column, from 0.
    pub columns: [usize; 2],
    /// The first row of data.
    pub first: usize,
    /// The number of cells in a typical row that has more than one.
    pub width: usize,
    pub header: Option<usize>,
}

impl Layout {
    pub fn new(rows: &Rows, columns: [usize; 2]) -> Self {
        Self { columns, first: 0, width: rows.typical_width(), header: None }
    }

    pub fn set_header(&mut self, rows: &Rows, header: usize) {
        (self.header, self.first, self.width) = (Some(header), header + 1, rows.width(header));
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
}
