//! How a file is to be read.

use posetbench_text::suggest::look_up;
use posetbench_text::{Spelling, field_names};
use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use toml::Value;

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A table, to be read as whichever of edges, levels and paths it shows itself to hold.
    Table,
    /// A table with a lower and an upper node on each row.
    Edges,
    /// A table with a column for each level.
    Levels,
    /// A table with a column of codes that extend their parent's.
    Codes,
    /// A row for each node, which lists the nodes above it.
    Adjacency,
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
        ("codes", Self::Codes),
        ("adjacency", Self::Adjacency),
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

    /// How a file of this format gives its order, where the reader has nothing to choose.
    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Adjacency => "the first node of each row is below the others",
            Self::Outline => "each item of the outline is above the one that holds it",
            Self::Newick | Self::Taxdump => "each ancestor is below its descendants",
            Self::Paths => "each line is a path from a root",
            Self::Obo => "each term is above those that it is a kind of",
            Self::Dot | Self::Graphml | Self::NodeLink | Self::Digraph6 => {
                "each arrow leads from a lower node to an upper"
            }
            Self::Sage => "the first of each pair is below the second",
            _ => "each parent is below its children",
        }
    }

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
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, expecting = "must be a number, counted from 1, or a name in quotes")]
pub enum Column {
    /// Counted from 1.
    Number(std::num::NonZeroUsize),
    /// As in the header, in any letter case.
    Name(String),
}

impl Column {
    /// The one at this place from 0, by its name if that is given.
    pub(crate) fn at(place: usize, name: Option<&str>) -> Self {
        let number = Self::Number(std::num::NonZeroUsize::MIN.saturating_add(place));
        name.map_or(number, |name| Self::Name(name.into()))
    }

    pub(crate) fn name(&self) -> Option<&str> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }

    pub(crate) fn value(&self) -> Value {
        match self {
            Self::Number(number) => Value::from(number.get() as i64),
            Self::Name(name) => name.as_str().into(),
        }
    }
}

/// How a file is read. Each field is a key of a config, a flag, and an argument in Python.
#[derive(Clone, Debug, Default, clap::Args, Serialize, Deserialize)]
#[serde(default)]
pub struct ReadOptions {
    /// Follow only the first parent of each merge
    #[arg(long, requires = "range")]
    pub first_parent: bool,
    /// One of edges, levels, paths, codes, adjacency, outline, newick, taxdump, json, obo, dot, graphml, node-link, sage, digraph6 [default: by extension and content]
    #[arg(long)]
    pub format: Option<Format>,
    /// The text encoding, such as windows-1250
    #[arg(long)]
    pub encoding: Option<String>,
    /// Turn the order over
    #[arg(long)]
    pub reverse: bool,
    /// Add one node below all others
    #[arg(long)]
    pub add_root: bool,
    /// The column of lower nodes, by number from 1 or by name [default: by the header and the cells]
    #[arg(long, value_name = "COLUMN")]
    pub lower: Option<Column>,
    /// The column of upper nodes
    #[arg(long, value_name = "COLUMN")]
    pub upper: Option<Column>,
    /// The columns of levels, from the root up
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    pub levels: Vec<Column>,
    /// The column of paths or dotted codes
    #[arg(long, value_name = "COLUMN")]
    pub paths: Option<Column>,
    /// The column of codes that extend their parent's, as 3111 does 311
    #[arg(long, value_name = "COLUMN")]
    pub codes: Option<Column>,
    /// The digits of each level, in codes that are padded with zeros [default: by the codes]
    #[arg(long, value_name = "DIGITS")]
    pub padding: Option<std::num::NonZeroUsize>,
    /// The column of depths, as in a bill of materials; --upper then gives the column of nodes
    #[arg(long, value_name = "COLUMN")]
    pub depths: Option<Column>,
    /// What stands between the levels of a path, or between the nodes in one cell
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub separator: Option<String>,
    /// The sheet of a workbook, by number from 1 or by name
    #[arg(long)]
    pub sheet: Option<Column>,
    /// A value that means "no node"; may be repeated
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    pub none: Vec<String>,
    /// Keep the rows that look like sums or footnotes
    #[arg(long)]
    pub keep_sums: bool,
    /// Whether the table has a header
    #[arg(long)]
    pub header: Option<bool>,
    /// Pass over this many lines first
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub skip_lines: usize,
    /// One of whitespace, tab, comma, semicolon, pipe
    #[arg(long)]
    pub delimiter: Option<Delimiter>,
    /// OBO relations to follow besides is_a
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub relations: Vec<String>,
    /// In JSON, the key that the hierarchy is under
    #[arg(long, value_name = "KEY")]
    pub under: Option<String>,
    /// In JSON, the field that identifies a nested node
    #[arg(long, value_name = "FIELD")]
    pub id: Option<String>,
    /// In JSON, the field that holds a node's children
    #[arg(long, value_name = "FIELD")]
    pub children: Option<String>,
    /// In a git history, only the commits that touch one of these paths, if there are any.
    #[arg(skip)]
    #[serde(skip)]
    pub touching: Vec<std::path::PathBuf>,
    /// How messages name these settings.
    #[arg(skip = Spelling::Flags)]
    #[serde(skip)]
    pub spelling: Spelling,
}

impl ReadOptions {
    /// The keys of a config that say the same.
    pub fn keys(&self) -> Vec<(&'static str, Value)> {
        changed_keys(self)
    }

    /// Whether a cell of a table names a node.
    pub(crate) fn is_node(&self, cell: &str) -> bool {
        !cell.is_empty() && !self.none.iter().any(|none| none == cell)
    }

    /// Whether the keys say that the file is a table, whatever it looks like.
    pub(crate) fn describe_a_table(&self) -> bool {
        self.columns().next().is_some() || self.delimiter.is_some()
    }

    /// The columns that the keys name.
    pub(crate) fn columns(&self) -> impl Iterator<Item = &Column> {
        let single = [&self.depths, &self.lower, &self.upper, &self.paths, &self.codes];
        single.into_iter().flatten().chain(&self.levels)
    }

    /// What these options add to the `given` ones, as the user would write it.
    pub(crate) fn settings(&self, given: &Self) -> Vec<String> {
        let new = self.keys().into_iter().filter(|key| !given.keys().contains(key));
        new.map(|(key, value)| self.spelling.setting(key, &value)).collect()
    }
}

impl std::str::FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let Ok(number) = text.parse::<usize>() else { return Ok(Self::Name(text.into())) };
        number.try_into().map(Self::Number).map_err(|_| "they are counted from 1")
    }
}

/// The fields that are not at their defaults, in the order of their declaration.
pub(crate) fn changed_keys<T: Default + Serialize + DeserializeOwned>(
    options: &T,
) -> Vec<(&'static str, Value)> {
    let [given, default] =
        [options, &T::default()].map(|each| toml::Table::try_from(each).unwrap_or_default());
    let changed = field_names::<T>().iter().filter(|&&key| given.get(key) != default.get(key));
    changed.filter_map(|&key| Some((key, given.get(key)?.clone()))).collect()
}

/// Lets flags and keys give a value by one of its `NAMES`.
macro_rules! by_name {
    ($type:ty, $what:literal) => {
        impl std::str::FromStr for $type {
            type Err = String;

            fn from_str(name: &str) -> Result<Self, String> {
                look_up($what, name, Self::NAMES)
            }
        }

        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.name())
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
            }
        }
    };
}

by_name!(Format, "format");
by_name!(Delimiter, "delimiter");
by_name!(DecimalMark, "decimal mark");

/// What stands before the fraction of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DecimalMark(pub char);

impl DecimalMark {
    const NAMES: &[(&str, Self)] =
        &[("point", Self('.')), ("comma", Self(',')), (".", Self('.')), (",", Self(','))];

    fn name(self) -> &'static str {
        if self.0 == ',' { "comma" } else { "point" }
    }
}
