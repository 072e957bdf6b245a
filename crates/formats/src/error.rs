//! Errors that name the file and the line, and offer the readings that would settle them.

use crate::options::ReadOptions;
use posetbench_text::{Spelling, listed, printable};
use std::fmt;
use std::path::{Path, PathBuf};

/// Why a file could not be read.
#[derive(Debug)]
pub struct Error {
    path: PathBuf,
    line: Option<usize>,
    message: String,
    /// The readings that the user can choose from. Each has been tried.
    pub choices: Vec<Choice>,
    /// As in [`Notes`](crate::Notes).
    pub ranking: Vec<String>,
}

/// One way to read a file that is in doubt.
#[derive(Debug)]
pub struct Choice {
    /// What it reads, and the size of the poset that it gives.
    pub summary: String,
    /// Two of its edges.
    pub examples: String,
    /// The flags, or the lines of a config, that select it.
    pub settings: Vec<String>,
    pub options: ReadOptions,
}

/// An error before its file is known. Its message marks settings as [`Spelling`] describes.
#[derive(Debug)]
pub(crate) struct Problem {
    pub line: Option<usize>,
    pub message: String,
    /// Options that may settle it.
    pub offers: Vec<ReadOptions>,
}

impl Problem {
    pub fn new(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into(), offers: Vec::new() }
    }

    pub fn at(line: usize, message: impl Into<String>) -> Self {
        Self::new(message).on(line)
    }

    pub fn on(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    pub fn at_offset(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let before = &text.as_bytes()[..offset.min(text.len())];
        Self::at(1 + before.iter().filter(|&&byte| byte == b'\n').count(), message)
    }

    pub fn offering(self, offers: impl IntoIterator<Item = ReadOptions>) -> Self {
        Self { offers: offers.into_iter().collect(), ..self }
    }

    pub fn in_file(self, path: &Path, spelling: Spelling) -> Error {
        let (line, message) = (self.line, spelling.apply(&self.message));
        Error { path: path.into(), line, message, choices: Vec::new(), ranking: Vec::new() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let line = self.line.map_or(String::new(), |line| format!(":{line}"));
        let path = printable(&self.path.to_string_lossy());
        write!(f, "{path}{line}: {}", printable(&self.message))?;
        if let Some(first) = self.choices.first() {
            let settings = if first.options.spelling == Spelling::Keys { "keys" } else { "flags" };
            write!(f, ". Add the {settings} of the reading that you mean:")?;
        }
        for (number, choice) in (1..).zip(&self.choices) {
            write!(f, "\n  {number}. {}", printable(&choice.summary))?;
            let mut lines = [&choice.examples].into_iter().chain(&choice.settings);
            lines.try_for_each(|line| write!(f, "\n     {}", printable(line)))?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// A piece of the user's file, cut short and in backticks.
pub(crate) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(60).collect();
    let rest = if start.len() < text.len() { "..." } else { "" };
    format!("`{}{rest}`", printable(&start).replace('⟨', "<").replace('⟩', ">"))
}

/// The first few of such pieces.
pub(crate) fn quoted_list(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    listed(texts.into_iter().map(|text| quoted(text.as_ref())), 12)
}

/// Returns a [`Problem`] with a formatted message.
macro_rules! bail {
    ($($message:tt)+) => { return Err($crate::error::Problem::new(format!($($message)+))) };
}

/// The same, on a line of the file.
macro_rules! bail_at {
    ($line:expr, $($message:tt)+) => { return Err($crate::error::Problem::at($line, format!($($message)+))) };
}

pub(crate) use {bail, bail_at};

/// Refuses a `count` of `things` past its limit.
pub(crate) fn limit(count: usize, most: usize, things: &str) -> Result<(), Problem> {
    if count > most { bail!("it has more {things} than the limit of {most}") } else { Ok(()) }
}
