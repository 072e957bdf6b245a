//! Errors that name the file and the line.

use posetbench_text::printable;
use std::fmt;
use std::path::{Path, PathBuf};

/// Why a file could not be read.
#[derive(Debug)]
pub struct Error {
    path: PathBuf,
    problem: Problem,
}

/// An error before its file is known.
#[derive(Debug)]
pub(crate) struct Problem {
    pub line: Option<usize>,
    pub message: String,
}

impl Problem {
    pub fn new(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into() }
    }

    pub fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into() }
    }

    pub fn at_offset(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let before = &text.as_bytes()[..offset.min(text.len())];
        Self::at(1 + before.iter().filter(|&&byte| byte == b'\n').count(), message)
    }

    pub fn in_file(self, path: &Path) -> Error {
        Error { path: path.to_owned(), problem: self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let line = self.problem.line.map_or(String::new(), |line| format!(":{line}"));
        write!(
            f,
            "{}{line}: {}",
            printable(&self.path.to_string_lossy()),
            printable(&self.problem.message)
        )
    }
}

impl std::error::Error for Error {}

/// A piece of the user's file, cut short and in backticks.
pub(crate) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(60).collect();
    format!("`{}{}`", printable(&start), if start.len() < text.len() { "..." } else { "" })
}
