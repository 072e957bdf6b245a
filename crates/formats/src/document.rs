//! What comes of reading a file.

use crate::graph::Labelled;
use crate::options::Format;

/// What a file holds, and how it was read.
#[derive(Debug)]
pub struct Document {
    /// One poset, or any number from a digraph6 or Newick file.
    pub posets: Vec<Labelled>,
    /// The format that it was read as; `None` for a git history.
    pub format: Option<Format>,
    /// The choices that were made and the doubts that remain.
    pub notes: Notes,
}

/// What a user should be able to learn about a reading.
#[derive(Debug, Default)]
pub struct Notes {
    /// Facts as `(topic, text)`, such as the columns used.
    pub details: Vec<(&'static str, String)>,
    /// Signs that the file does not mean what was read.
    pub warnings: Vec<String>,
}
