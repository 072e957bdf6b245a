//! All printing. Users' text cannot steer the terminal, and a closed pipe is no error.

use posetbench_formats::printable;
use std::fmt::Display;
use std::io::{ErrorKind, Write};

/// Tables and prose fit in this many columns.
pub const WIDTH: usize = 100;

fn cleaned(text: impl Display) -> String {
    text.to_string().split('\n').map(|line| printable(&line.replace('\t', "    ")) + "\n").collect()
}

/// Results, on stdout.
pub fn say(text: impl Display) {
    if let Err(error) = std::io::stdout().write_all(cleaned(text).as_bytes())
        && error.kind() != ErrorKind::BrokenPipe
    {
        tell(format_args!("error: cannot write to stdout: {error}"));
        std::process::exit(2);
    }
}

/// Progress and errors, on stderr.
pub fn tell(text: impl Display) {
    let _ = std::io::stderr().write_all(cleaned(text).as_bytes());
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
