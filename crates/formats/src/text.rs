//! The lines and brackets of a text.

use crate::error::{Problem, limit};
use std::borrow::Cow;

pub(crate) const ONE_PAIR: &str = "write one `lower upper` pair on each line";

/// As much of a line as shows its kind.
pub(crate) fn start_of(line: &str) -> &str {
    (1 << 16..line.len()).find_map(|end| line.get(..end)).unwrap_or(line)
}

/// The trimmed lines that are neither blank nor `#` comments, with their numbers.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// Like [`content_lines`], with each line's indentation.
pub(crate) fn indented_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let is_content = |line: &str| !line.is_empty() && !line.trim_start().starts_with('#');
    (1..).zip(text.lines().map(str::trim_end)).filter(move |(_, line)| is_content(line))
}

/// `text` with its first lines emptied, so that the others keep their numbers.
pub(crate) fn after_lines(text: &str, count: usize) -> Cow<'_, str> {
    if count == 0 {
        return text.into();
    }
    let mut lines = text.split_inclusive('\n');
    let (ends, length) =
        lines.by_ref().take(count).fold((0, 0), |sum, line| (sum.0 + 1, sum.1 + line.len()));
    ("\n".repeat(ends) + &text[length..]).into()
}

/// JSON and Sage's lists are taken apart in memory, where a value needs far more room than its text.
pub(crate) fn limit_values(text: &str) -> Result<(), Problem> {
    const MAX_VALUES: usize = 25_000_000;
    let count = text.bytes().filter(|byte| b",[{\n".contains(byte)).count();
    limit(count, MAX_VALUES, "values")
        .map_err(|problem| Problem::new(format!("{}; {ONE_PAIR}", problem.message)))
}

/// Where the bracket closes that `bytes` start with.
pub(crate) fn closing(
    mut bytes: impl Iterator<Item = u8>,
    open: &[u8],
    close: &[u8],
) -> Option<usize> {
    let mut depth = 0;
    bytes.position(|byte| {
        depth += i64::from(open.contains(&byte)) - i64::from(close.contains(&byte));
        depth == 0
    })
}
