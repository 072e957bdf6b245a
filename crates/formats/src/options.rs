//! How a file is to be read.

use crate::error::{Problem, bail};
use posetbench_text::Spelling;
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
#[derive(Clone, Debug, PartialEq, Eq)]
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
    /// The column of codes that extend their parent's.
    pub codes: Option<Column>,
    /// The digits of each level, in codes that zeros pad to one length.
    pub padding: Option<std::num::NonZeroUsize>,
    /// The column of depths. `upper` may then give the column of nodes.
    pub depths: Option<Column>,
    /// What stands between the levels of a path, or between the nodes in one cell.
    pub separator: Option<String>,
    /// The sheet of a workbook, by number or by name.
    pub sheet: Option<Column>,
    /// Cell values that mean "no node".
    pub none: Vec<String>,
    /// Whether rows that look like sums or footnotes are data all the same.
    pub keep_sums: bool,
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
    /// In a git history, only the commits that touch one of these paths, if there are any.
    pub touching: Vec<std::path::PathBuf>,
    /// In JSON, the field that identifies a nested node.
    pub id: Option<String>,
    /// In JSON, the field that holds a node's children.
    pub children: Option<String>,
    /// In JSON, the key that the hierarchy is under.
    pub under: Option<String>,
    /// How messages name these settings.
    pub spelling: Spelling,
}

impl ReadOptions {
    /// The keys of a config that say the same.
    pub fn keys(&self) -> Vec<(&'static str, Value)> {
        let column = |column: &Option<Column>| column.as_ref().map(Column::value);
        let text = |text: &Option<String>| text.as_deref().map(Value::from);
        let list = |items: Vec<Value>| (!items.is_empty()).then(|| items.into());
        let texts =
            |texts: &[String]| list(texts.iter().map(|text| text.as_str().into()).collect());
        let flag = |is_set: bool| is_set.then(|| true.into());
        let keys = [
            ("first_parent", flag(self.first_parent)),
            ("format", self.format.map(|format| format.name().into())),
            ("encoding", text(&self.encoding)),
            ("reverse", flag(self.reverse)),
            ("add_root", flag(self.add_root)),
            ("lower", column(&self.lower)),
            ("upper", column(&self.upper)),
            ("levels", list(self.levels.iter().map(Column::value).collect())),
            ("paths", column(&self.paths)),
            ("codes", column(&self.codes)),
            ("padding", self.padding.map(|digits| (digits.get() as i64).into())),
            ("depths", column(&self.depths)),
            ("separator", text(&self.separator)),
            ("sheet", column(&self.sheet)),
            ("none", texts(&self.none)),
            ("keep_sums", flag(self.keep_sums)),
            ("header", self.header.map(Into::into)),
            ("skip_lines", (self.skip_lines > 0).then(|| (self.skip_lines as i64).into())),
            ("delimiter", self.delimiter.map(|delimiter| delimiter.name().into())),
            ("relations", texts(&self.relations)),
            ("under", text(&self.under)),
            ("id", text(&self.id)),
            ("children", text(&self.children)),
        ];
        keys.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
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

    /// A key that the format would ignore is a sign that the file is not what the user thinks.
    pub(crate) fn check_for(&self, format: Format, in_workbook: bool) -> Result<(), Problem> {
        use Format::*;
        let of_edges = self.lower.is_some() || self.upper.is_some() && self.depths.is_none();
        let columns = [&self.paths, &self.codes, &self.depths].into_iter().flatten().count();
        if columns + usize::from(of_edges) + usize::from(!self.levels.is_empty()) > 1 {
            bail!("set only one of ⟨levels⟩, ⟨paths⟩, ⟨codes⟩, ⟨depths⟩, and ⟨lower⟩ with ⟨upper⟩");
        }
        if self.sheet.is_some() && !in_workbook {
            bail!("it is no workbook, so ⟨sheet⟩ has no meaning; remove that");
        }
        if self.separator.as_deref() == Some("") {
            bail!("⟨separator⟩ must not be empty");
        }
        for (key, _) in self.keys() {
            let owners: &[Format] = match key {
                "lower" | "upper" => &[Edges, Table, Json],
                "levels" => &[Levels, Table, Json],
                "paths" | "depths" => &[Table, Json],
                "codes" | "padding" => &[Codes, Table, Json],
                "separator" => &[Paths, Edges, Table, Json],
                "none" | "keep_sums" => &[Edges, Levels, Codes, Adjacency, Table, Paths, Json],
                "header" => &[Edges, Levels, Codes, Adjacency, Table, Paths],
                "delimiter" => &[Edges, Levels, Codes, Adjacency, Table],
                "relations" => &[Obo],
                "under" | "id" | "children" => &[Json],
                _ => continue,
            };
            if !owners.contains(&format) {
                let (own, other) = (format.name(), owners[0].name());
                let advice =
                    format!("remove that, or if the file is {other}, set ⟨format = \"{other}\"⟩");
                bail!("it is read as {own}, where ⟨{key}⟩ has no meaning; {advice}");
            }
        }
        Ok(())
    }
}

impl std::str::FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let Ok(number) = text.parse::<usize>() else { return Ok(Self::Name(text.into())) };
        number.try_into().map(Self::Number).map_err(|_| "they are counted from 1")
    }
}
