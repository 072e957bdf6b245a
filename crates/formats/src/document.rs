//! What comes of reading a file.

use crate::graph::Labelled;
use crate::options::Format;
use posetbench_text::{counted, listed, printable};

/// What a file holds, and how it was read.
#[derive(Clone, Debug)]
pub struct Document {
    /// One poset, or any number from a digraph6 or Newick file.
    pub posets: Vec<Labelled>,
    /// The format that it was read as; `None` for a git history.
    pub format: Option<Format>,
    /// The choices that were made and the doubts that remain.
    pub notes: Notes,
}

impl Document {
    /// How it was read and what came of that, in one line.
    pub fn summary(&self) -> String {
        let [labelled] = &self.posets[..] else {
            return format!("{}; {}", self.notes.reading, counted(self.posets.len(), "poset"));
        };
        let poset = &labelled.poset;
        let names =
            poset.minimal_nodes().map(|v| String::from_iter(labelled.name(v).chars().take(40)));
        let (nodes, roots) =
            (counted(poset.len(), "node"), counted(poset.minimal_nodes().count(), "root"));
        format!(
            "{}; {nodes}, {roots} ({}), height {}",
            self.notes.reading,
            printable(&listed(names, 2)),
            poset.height()
        )
    }
}

/// What a user should be able to learn about a reading.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// How the file was understood, as in `"boss" is below "employee"`.
    pub reading: String,
    /// Whether `export` wrote the file, so that nothing in it is in doubt.
    pub is_exported: bool,
    /// Facts as `(topic, text)`, such as the columns used.
    pub details: Vec<(&'static str, String)>,
    /// Signs that the file does not mean what was read.
    pub warnings: Vec<String>,
    /// Each reading that a table could have, best first, with what speaks for it.
    pub ranking: Vec<String>,
    /// A value that was read as a node, and may mean "no node".
    pub(crate) doubted: Option<String>,
}
