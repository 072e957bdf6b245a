//! How a file is to be read.

use crate::error::Problem;

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A table, to be read as whichever of edges, levels and paths it shows itself to hold.
    Table,
    /// A table with a lower and an upper node on each row.
    Edges,
    /// A table with a column for each level.
    Levels,
    /// An indented or bulleted list.
    Outline,
    /// Trees in brackets.
    Newick,
    /// NCBI's `nodes.dmp`.
    Taxdump,
    /// JSON of any shape that is read.
    Json,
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
    /// Cover relations as SageMath or Macaulay2 prints them.
    Sage,
    /// nauty's digraph6, one poset to a line.
    Digraph6,
}

impl Format {
    /// Each name that a user may give. `csv` and `tsv` are tables like any other.
    pub const NAMES: &[(&str, Format)] = &[
        ("edges", Self::Edges),
        ("csv", Self::Table),
        ("tsv", Self::Table),
        ("levels", Self::Levels),
        ("outline", Self::Outline),
        ("newick", Self::Newick),
        ("taxdump", Self::Taxdump),
        ("json", Self::Json),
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
    /// The columns of levels, from the root up.
    pub levels: Vec<Column>,
    /// The column of paths or dotted codes.
    pub paths: Option<Column>,
    /// What stands between the levels of a path.
    pub separator: Option<String>,
    /// The sheet of a workbook, by number or by name.
    pub sheet: Option<Column>,
    /// Cell values that mean "no node".
    pub none: Vec<String>,
    /// Whether the table has a header.
    pub header: Option<bool>,
    /// How many lines to pass over first.
    pub skip_lines: usize,
    /// What separates cells.
    pub delimiter: Option<Delimiter>,
    /// OBO relations to follow besides `is_a`.
    pub relations: Vec<String>,
    /// In a git history, follows only the first parent of each merge.
    pub first_parent: bool,
}

impl ReadOptions {
    /// Whether a cell of a table names a node.
    pub(crate) fn is_node(&self, cell: &str) -> bool {
        !cell.is_empty() && !self.none.iter().any(|none| none == cell)
    }

    /// Whether the keys say that the file is a table, whatever it looks like.
    pub(crate) fn describe_a_table(&self) -> bool {
        self.lower.is_some()
            || self.upper.is_some()
            || !self.levels.is_empty()
            || self.paths.is_some()
            || self.delimiter.is_some()
    }

    /// A key that the format would ignore is a sign that the file is not what the user thinks.
    pub(crate) fn check_for(&self, format: Format, in_workbook: bool) -> Result<(), Problem> {
        use Format::*;
        let of_edges = self.lower.is_some() || self.upper.is_some();
        if [of_edges, !self.levels.is_empty(), self.paths.is_some()]
            .iter()
            .filter(|&&given| given)
            .count()
            > 1
        {
            return Err(Problem::new(
                "set only one of `levels`, `paths`, and `lower` with `upper`",
            ));
        }
        if self.sheet.is_some() && !in_workbook {
            return Err(Problem::new("it is no workbook, so `sheet` has no meaning; remove that"));
        }
        if self.separator.as_deref() == Some("") {
            return Err(Problem::new("`separator` must not be empty"));
        }
        let keys: [(_, _, &[Format]); 9] = [
            ("lower", self.lower.is_some(), &[Edges, Table, Json]),
            ("upper", self.upper.is_some(), &[Edges, Table, Json]),
            ("levels", !self.levels.is_empty(), &[Levels, Table, Json]),
            ("paths", self.paths.is_some(), &[Table, Json]),
            ("separator", self.separator.is_some(), &[Paths, Table, Json]),
            ("none", !self.none.is_empty(), &[Edges, Levels, Table, Json]),
            ("header", self.header.is_some(), &[Edges, Levels, Table]),
            ("delimiter", self.delimiter.is_some(), &[Edges, Levels, Table]),
            ("relations", !self.relations.is_empty(), &[Obo]),
        ];
        match keys.iter().find(|(_, given, owners)| *given && !owners.contains(&format)) {
            None => Ok(()),
            Some((key, _, owners)) => Err(Problem::new(format!(
                "it is read as {}, where `{key}` has no meaning; remove that, or if the file is {1}, set format = \"{1}\"",
                format.name(),
                owners[0].name()
            ))),
        }
    }
}

impl std::str::FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse::<usize>() {
            Ok(number) => {
                number.try_into().map(Self::Number).map_err(|_| "they are counted from 1")
            }
            Err(_) => Ok(Self::Name(text.into())),
        }
    }
}
