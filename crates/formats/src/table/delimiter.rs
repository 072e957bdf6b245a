//! Telling what separates the cells.

use super::rows::{Rows, bracketed};
use crate::document::Notes;
use crate::error::Problem;
use crate::options::{Delimiter, ReadOptions};

pub(crate) fn split<'a>(
    text: &'a str,
    extension: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Rows<'a>, Problem> {
    // Excel's way to declare the delimiter.
    let blank = text.len() - text.trim_start_matches('\n').len();
    let (declared, text, before) = match text.as_bytes()[blank..] {
        [b's', b'e', b'p', b'=', byte, b'\n', ..] => {
            (Some(Delimiter::Byte(byte)), &text[blank + 6..], blank + 1)
        }
        _ => (None, text, 0),
    };
    let delimiter =
        options.delimiter.or(declared).map_or_else(|| detect(text, extension, options), Ok)?;
    notes.details.push(("delimiter", delimiter.name().into()));
    Rows::read(text, delimiter, before)
}

fn detect(text: &str, extension: &str, options: &ReadOptions) -> Result<Delimiter, Problem> {
    let raw =
        text.lines().filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'));
    // What is in quotes separates nothing.
    let lines: Vec<String> = raw
        .take(1000)
        .map(|line| Vec::from_iter(crate::text::start_of(line).split('"').step_by(2)).join("q"))
        .map(|line| line.split(" #").next().unwrap_or_default().to_owned())
        .map(|line| if ["csv", "tsv"].contains(&extension) { line } else { without_tuples(&line) })
        .collect();
    let having = |byte: u8| lines.iter().filter(move |line| line.trim().contains(byte as char));
    let byte = b",;\t".iter().copied().max_by_key(|&byte| having(byte).count()).unwrap_or(b',');
    // Names and paths have commas and semicolons, but hardly a tab.
    let is_tabbed = 10 * having(b'\t').count() >= 9 * lines.len()
        && having(b'\t').all(|line| !line.contains(",\t") && !line.contains(";\t"));
    let byte = if is_tabbed && !lines.is_empty() { b'\t' } else { byte };
    let count = having(byte).count();
    if count > 0 && ["csv", "tsv"].contains(&extension) {
        return Ok(Delimiter::Byte(byte));
    } else if count == 0 && 2 * having(b'|').count() > lines.len() {
        return Ok(Delimiter::Byte(b'|'));
    }

    let words = |line: &str| line.split_whitespace().count();
    let spaced_only =
        lines.iter().filter(|line| words(line) > 1 && !line.trim().contains(byte as char));
    // Columns that are lined up with blanks may end in a text with commas.
    let is_aligned = byte == b','
        && lines.iter().all(|line| line.contains("  ") && !line.replace(", ", "").contains(','));
    if count == 0 || spaced_only.count() > if is_aligned { 0 } else { count } {
        return Ok(Delimiter::Whitespace);
    }
    if byte == b'\t' {
        // Tabs may only be there to line columns up.
        let spaced_name = |line: &String| line.split('\t').any(|cell| words(cell) > 1);
        let tabs = |line: &String| line.matches('\t').count();
        let regular = lines.iter().all(|line| tabs(line) == tabs(&lines[0]))
            && !lines.iter().all(|line| line.starts_with('\t') || line.contains("\t\t"));
        let parts = regular || having(byte).any(spaced_name);
        return Ok(if parts { Delimiter::Byte(byte) } else { Delimiter::Whitespace });
    }
    // networkx writes `a b {'weight': 1, 'colour': 2}`.
    let has_dict =
        |line: &String| line.split_whitespace().nth(2).is_some_and(|own| own.starts_with('{'));
    if having(byte).all(has_dict) {
        return Ok(Delimiter::Whitespace);
    }
    let is_whole = |word: &str| word.trim_matches(byte as char) == word;
    let two_words = |line: &String| words(line) == 2 && line.split_whitespace().all(is_whole);
    if having(byte).all(two_words) {
        let offer = |delimiter| ReadOptions { delimiter: Some(delimiter), ..options.clone() };
        let name = Delimiter::Byte(byte).name();
        let doubt = Problem::new(format!("its cells could be split by whitespace or by {name}"));
        return Err(doubt.offering([Delimiter::Whitespace, Delimiter::Byte(byte)].map(offer)));
    }
    Ok(Delimiter::Byte(byte))
}

/// Nor does what is in a word in brackets.
fn without_tuples(mut line: &str) -> String {
    let mut kept = String::new();
    while let Some(first) = line.chars().next() {
        let at_word = kept.chars().next_back().is_none_or(char::is_whitespace);
        let length = bracketed(line).filter(|_| at_word);
        kept.extend([first].into_iter().chain(length.map(|_| 'q')));
        line = &line[length.unwrap_or(first.len_utf8())..];
    }
    kept
}
