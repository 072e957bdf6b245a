//! How a file is to be read.

use crate::error::Problem;

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A table with a lower and an upper node on each row.
    Edges,
    /// Lines such as `A > B > C`.
    Paths,
    /// An OBO ontology.
    Obo,
    /// Graphviz.
    Dot,
    /// GraphML.
    Graphml,
    /// The node-link JSON of networkx.
    NodeLink,
    /// Cover relations as SageMath prints them.
    Sage,
    /// nauty's digraph6, one poset to a line.
    Digraph6,
}

impl Format {
    /// Each name that a user may give. `csv` and `tsv` are edge tables like any other.
    pub const NAMES: &[(&str, Format)] = &[
        ("edges", Self::Edges),
        ("csv", Self::Edges),
        ("tsv", Self::Edges),
        ("paths", Self::Paths),
        ("obo", Self::Obo),
        ("dot", Self::Dot),
        ("graphml", Self::Graphml),
        ("node-link", Self::NodeLink),
        ("sage", Self::Sage),
        ("digraph6", Self::Digraph6),
    ];

    /// The name to show.
    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0)
    }
}

/// What separates the cells of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// Any run of spaces and tabs.
    Whitespace,
    /// One ASCII character.
    Byte(u8),
}

impl Delimiter {
    /// Each name that a user may give.
    pub const NAMES: &[(&str, Delimiter)] = &[
        ("whitespace", Self::Whitespace),
        ("tab", Self::Byte(b'\t')),
        ("comma", Self::Byte(b',')),
        ("semicolon", Self::Byte(b';')),
        ("pipe", Self::Byte(b'|')),
        ("\t", Self::Byte(b'\t')),
        (",", Self::Byte(b',')),
        (";", Self::Byte(b';')),
        ("|", Self::Byte(b'|')),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES.iter().find(|entry| entry.1 == self).map_or("other", |entry| entry.0)
    }
}

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// Counted from 1.
    Number(std::num::NonZeroUsize),
    /// As in the header, in any letter case.
    Name(String),
}

/// Everything that a config or a command line may say about a file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Overrides the extension and the content.
    pub format: Option<Format>,
    /// A WHATWG label such as `windows-1250`.
    pub encoding: Option<String>,
    /// Turns the order over.
    pub reverse: bool,
    /// Adds one node below all others, after any reversal.
    pub add_root: bool,
    /// The column of lower nodes.
    pub lower: Option<Column>,
    /// The column of upper nodes.
    pub upper: Option<Column>,
    /// Cell values that mean "no node".
    pub none: Vec<String>,
    /// Whether the table has a header.
    pub header: Option<bool>,
    /// How many lines to pass over before the table.
    pub skip_lines: usize,
    /// What separates cells.
    pub delimiter: Option<Delimiter>,
    /// OBO relations to follow besides `is_a`.
    pub relations: Vec<String>,
}

impl ReadOptions {
    /// Whether a cell of a table names a node.
    pub(crate) fn is_node(&self, cell: &str) -> bool {
        !cell.is_empty() && !self.none.iter().any(|none| none == cell)
    }

    /// A key that the format would ignore is a sign that the file is not what the user thinks.
    pub(crate) fn check_for(&self, format: Format) -> Result<(), Problem> {
        let keys = [
            ("lower", self.lower.is_some(), Format::Edges),
            ("upper", self.upper.is_some(), Format::Edges),
            ("none", !self.none.is_empty(), Format::Edges),
            ("header", self.header.is_some(), Format::Edges),
            ("skip_lines", self.skip_lines > 0, Format::Edges),
            ("delimiter", self.delimiter.is_some(), Format::Edges),
            ("relations", !self.relations.is_empty(), Format::Obo),
        ];
        match keys.iter().find(|&&(_, given, owner)| given && owner != format) {
            None => Ok(()),
            Some((key, _, owner)) => Err(Problem::new(format!(
                "it is read as {}, where `{key}` has no meaning; remove that, or set format = \"{}\"",
                format.name(),
                owner.name()
            ))),
        }
    }
}
