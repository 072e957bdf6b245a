//! The one table model that each format renders.

use posetbench_results::Unit;

#[derive(Default)]
pub struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Cell>>,
    /// How many leading columns say which row this is, and are repeated when a table is split.
    pub keys: usize,
    /// What its costs count, if it has any.
    pub(crate) unit: Option<Unit>,
    /// The words of its title, and of its headings, that may hold maths.
    pub(crate) written: [Vec<String>; 2],
}

#[derive(Clone)]
pub struct Column {
    /// A heading that neighbouring columns share, or nothing.
    pub group: String,
    pub name: String,
    pub numeric: bool,
}

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    pub best: bool,
}

impl Table {
    /// A name that starts with `>` makes a column of numbers.
    pub fn new(title: &str, keys: usize, names: &[&str]) -> Self {
        let column = |name: &&str| Column {
            group: String::new(),
            name: name.trim_start_matches('>').into(),
            numeric: name.starts_with('>'),
        };
        Self {
            title: title.into(),
            columns: names.iter().map(column).collect(),
            keys,
            ..Self::default()
        }
    }

    pub fn push(&mut self, texts: impl IntoIterator<Item = String>) {
        self.rows.push(texts.into_iter().map(Cell::from).collect());
    }

    /// A copy with only some columns.
    pub fn select(&self, is_kept: impl Fn(&Column) -> bool) -> Self {
        let kept = Vec::from_iter((0..self.columns.len()).filter(|&at| is_kept(&self.columns[at])));
        let columns = kept.iter().map(|&at| self.columns[at].clone()).collect();
        let rows =
            self.rows.iter().map(|row| kept.iter().map(|&at| row[at].clone()).collect()).collect();
        Self {
            title: self.title.clone(),
            columns,
            rows,
            keys: self.keys,
            unit: self.unit,
            written: self.written.clone(),
        }
    }

    /// A copy whose title says that it counts queries, if it does. Any other unit is there already.
    pub(crate) fn with_unit(&self) -> Self {
        let unit = if self.unit == Some(Unit::Queries) { ", in queries" } else { "" };
        Self { title: format!("{}{unit}", self.title), ..self.select(|_| true) }
    }

    /// If all of several rows are about one poset, the title names it in place of the first column.
    pub(crate) fn without_common_poset(self) -> Self {
        match &self.rows[..] {
            [first, rest @ ..]
                if !rest.is_empty() && rest.iter().all(|row| row[0].text == first[0].text) =>
            {
                Self {
                    title: format!("{}, on {}", self.title, first[0].text),
                    keys: self.keys - 1,
                    ..self.select(|column| column.name != "poset")
                }
            }
            _ => self,
        }
    }

    /// The ranges of columns that share a heading; any other column stands alone.
    pub fn groups(&self) -> Vec<std::ops::Range<usize>> {
        let mut start = 0;
        let range = |run: &[Column]| {
            start += run.len();
            start - run.len()..start
        };
        self.columns.chunk_by(|a, b| !a.group.is_empty() && a.group == b.group).map(range).collect()
    }
}

impl Column {
    /// Two columns of numbers under one heading.
    pub fn pair(group: &str, names: [&str; 2]) -> [Self; 2] {
        names.map(|name| Self { group: group.into(), name: name.into(), numeric: true })
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self { text, best: false }
    }
}
