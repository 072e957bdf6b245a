//! Telling a title and a header from edges, by the nodes that rows share. A row in doubt is an error, never an edge.

use super::layout::Layout;
use super::rows::{Rows, TITLE_ROWS};
use crate::error::{Problem, quoted};
use crate::options::ReadOptions;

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

impl Layout {
    /// A row that is not data names nothing that any later row names, and does not look as they do.
    pub fn guess_header(
        &mut self,
        rows: &Rows,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Option<usize>, Problem> {
        let this = &*self;
        let named = |row| this.cells(rows, row).into_iter().filter(|cell| options.is_node(cell));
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
        // Where most nodes have names like `node_a`, such words say nothing about a row.
        let is_common =
            |row| 2 * later(row).filter(|cell| is_header_word(cell)).count() > later(row).count();
        let is_wordy = |row| {
            named(row).count() == 2
                && named(row).all(is_header_word)
                && !(later(row).count() > 2 && is_common(row))
        };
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
            // Hashes look like nothing else, but unlike `gene1` they have several digits.
            let is_code = |cell: &str| {
                cell.matches(|c: char| c.is_ascii_digit()).count() > 1
                    && cell.len() > 3
                    && !cell.contains(' ')
            };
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
