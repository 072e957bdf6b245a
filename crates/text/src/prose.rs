//! Pieces of sentences.

use std::fmt::Display;

/// Tables and prose fit in this many columns.
pub const WIDTH: usize = 100;

/// Whether `c` could steer a terminal or reorder a line.
pub(crate) fn is_steering(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
}

/// `text` with each such character escaped.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_steering(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// Like [`printable`], for a whole document, whose line ends and tabs stay.
pub fn printable_lines(text: &str) -> String {
    let line = |line: &str| {
        let parts = line.strip_suffix('\r').unwrap_or(line).split('\t');
        Vec::from_iter(parts.map(printable)).join("\t")
    };
    Vec::from_iter(text.split('\n').map(line)).join("\n")
}

/// Breaks the lines of `text` at spaces, and indents all but the first.
pub fn wrap(text: &str, indent: usize) -> String {
    let mut wrapped = String::new();
    let mut column = 0;
    for (index, line) in text.lines().enumerate() {
        for (position, word) in line.split(' ').enumerate() {
            let length = word.chars().count();
            if index > 0 && position == 0 || position > 0 && column + 1 + length > WIDTH {
                wrapped += &format!("\n{:indent$}", "");
                column = indent;
            } else if position > 0 {
                wrapped.push(' ');
                column += 1;
            }
            wrapped += word;
            column += length;
        }
    }
    wrapped
}

/// `1 cell`, `2 cells`.
pub fn counted(count: usize, noun: &str) -> String {
    match (count, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{count} {stem}ies"),
        (_, None) => format!("{count} {noun}s"),
    }
}

/// The first `most` items, and how many more there are.
pub fn listed(items: impl IntoIterator<Item = impl Display>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text.
pub fn spreadsheet_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    guard.to_owned() + &printable(text)
}

/// On one line, and with no mark that Markdown would act on.
pub fn markdown_text(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(&text.replace('\n', " ")).chars() {
        if "\\`*_[]<>|#&~$@".contains(c) || c == '/' && escaped.ends_with(':') {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// Text for a reader, line by line.
#[derive(Default)]
pub struct Lines(Vec<String>);

impl Lines {
    pub fn line(&mut self, line: impl std::fmt::Display) {
        self.0.push(line.to_string());
    }

    pub fn joined(self) -> String {
        self.0.join("\n")
    }
}
