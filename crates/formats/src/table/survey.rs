//! What the cells of a table show about its columns, and about each pair of them.

use super::heading::{SAMPLE, is_number};
use super::rows::Rows;
use super::words::{Role, role};
use crate::error::quoted;
use crate::options::ReadOptions;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// Later columns must be asked for by name or number.
const MAX_COLUMNS: usize = 128;

pub(super) struct Survey<'a> {
    pub rows: &'a Rows,
    pub options: &'a ReadOptions,
    pub header: Option<usize>,
    pub columns: Vec<Facts>,
    /// `found[a][b]`: how many of the distinct values in a sample of column a are anywhere in column b.
    found: Vec<Vec<usize>>,
}

/// Of a sample of one column.
pub(super) struct Facts {
    pub role: Role,
    pub filled: usize,
    pub distinct: usize,
    pub numbers: usize,
    pub fractions: usize,
}

impl Facts {
    pub fn is_numeric(&self) -> bool {
        self.filled > 0 && 10 * self.numbers >= 8 * self.filled
    }

    /// Whether it names each row, or nearly: a node with several parents has a row for each.
    pub fn is_key(&self) -> bool {
        self.filled > 0 && 10 * self.distinct >= 9 * self.filled
    }
}

/// pandas writes whole numbers as floats in a column that has a gap.
pub(super) fn unfloated(cell: &str) -> &str {
    cell.strip_suffix(".0").filter(|whole| whole.parse::<i64>().is_ok()).unwrap_or(cell)
}

impl<'a> Survey<'a> {
    pub fn new(rows: &'a Rows, header: Option<usize>, options: &'a ReadOptions) -> Self {
        let mut survey = Self { rows, options, header, columns: Vec::new(), found: Vec::new() };
        let width = survey
            .sample()
            .chain(header)
            .map(|row| rows.width(row))
            .max()
            .unwrap_or(0)
            .min(MAX_COLUMNS);
        // For each sampled value, the columns whose samples have it, and those where it has been seen.
        let mut values: FxHashMap<&str, (u128, u128)> = FxHashMap::default();
        for column in 0..width {
            let cells: Vec<&str> = survey.cells(survey.sample(), column).map(unfloated).collect();
            cells.iter().for_each(|cell| values.entry(cell).or_default().0 |= 1 << column);
            survey.columns.push(Facts {
                role: role(survey.name(column)),
                filled: cells.len(),
                distinct: cells.iter().collect::<FxHashSet<_>>().len(),
                numbers: cells.iter().filter(|cell| is_number(cell)).count(),
                fractions: cells
                    .iter()
                    .filter(|cell| is_number(cell) && cell.contains(['.', ',']))
                    .count(),
            });
        }
        for row in survey.data() {
            for (column, cell) in rows.row(row).take(width).enumerate() {
                values
                    .get_mut(unfloated(cell))
                    .into_iter()
                    .for_each(|value| value.1 |= 1 << column);
            }
        }
        survey.found = vec![vec![0; width]; width];
        let members = |mask: u128| (0..width).filter(move |column| mask >> column & 1 == 1);
        for &(sampled, seen) in values.values().filter(|value| value.1.count_ones() > 1) {
            members(sampled).for_each(|a| members(seen).for_each(|b| survey.found[a][b] += 1));
        }
        survey
    }

    pub fn data(&self) -> Range<usize> {
        self.header.map_or(0, |row| row + 1)..self.rows.len()
    }

    pub fn sample(&self) -> Range<usize> {
        self.data().start..self.rows.len().min(self.data().start + SAMPLE)
    }

    /// Those that name a node.
    pub fn cells(
        &self,
        rows: Range<usize>,
        column: usize,
    ) -> impl Iterator<Item = &'a str> + use<'a> {
        let (table, options) = (self.rows, self.options);
        rows.map(move |row| table.cell(row, column)).filter(move |cell| options.is_node(cell))
    }

    pub fn name(&self, column: usize) -> &'a str {
        self.header.map_or("", |row| self.rows.cell(row, column))
    }

    /// The column as a key's value: its name, or else its number.
    pub fn value(&self, column: usize) -> String {
        let name = self.name(column);
        let is_own = (0..self.columns.len())
            .filter(|&other| self.name(other).eq_ignore_ascii_case(name))
            .count()
            == 1;
        if is_own && !name.is_empty() && !is_number(name) {
            format!("{name:?}")
        } else {
            (column + 1).to_string()
        }
    }

    /// The keys that choose these columns.
    pub fn keys(&self, [lower, upper]: [usize; 2]) -> String {
        format!("lower = {}, upper = {}", self.value(lower), self.value(upper))
    }

    pub fn describe(&self, column: usize) -> String {
        let name =
            self.header.map_or(String::new(), |_| format!(", {}", quoted(self.name(column))));
        format!("column {}{name}", column + 1)
    }

    /// The percentage of the values of column `a` that column `b` has too, rounded up.
    pub fn within(&self, a: usize, b: usize) -> usize {
        let found = self.found.get(a).and_then(|found| found.get(b)).copied().unwrap_or(0);
        if found == 0 { 0 } else { (100 * found).div_ceil(self.columns[a].distinct) }
    }

    pub fn share(&self, a: usize, b: usize) -> bool {
        self.within(a, b) + self.within(b, a) > 0
    }

    /// The sampled rows that fill both columns.
    pub fn pairs(&self, a: usize, b: usize) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let (rows, options) = (self.rows, self.options);
        let pairs = self
            .sample()
            .map(move |row| (unfloated(rows.cell(row, a)), unfloated(rows.cell(row, b))));
        pairs.filter(move |pair| options.is_node(pair.0) && options.is_node(pair.1))
    }

    /// Whether a quarter or more of the rows repeat a pair of these columns, as edges hardly do.
    pub fn repeats(&self, a: usize, b: usize) -> bool {
        let (count, distinct) =
            (self.pairs(a, b).count(), self.pairs(a, b).collect::<FxHashSet<_>>().len());
        count > distinct && 4 * (count - distinct) >= count
    }

    /// Whether there are more values in `upper` than in `lower`, and nearly each goes with only one.
    pub fn nests(&self, lower: usize, upper: usize) -> bool {
        let pairs: FxHashSet<_> = self.pairs(lower, upper).collect();
        let count = |side: fn(&(&'a str, &'a str)) -> &'a str| {
            pairs.iter().map(side).collect::<FxHashSet<_>>().len()
        };
        count(|pair| pair.1) > count(|pair| pair.0) && 10 * count(|pair| pair.1) >= 8 * pairs.len()
    }

    /// Whether `parents` could hold the parent of each row's `key`: nearly all of its values are
    /// keys, and following them never comes round.
    pub fn points_to(&self, parents: usize, key: usize) -> bool {
        let (own, keys) = (&self.columns[parents], &self.columns[key]);
        let missing = own.distinct - self.found[parents][key].min(own.distinct);
        if !keys.is_key()
            || keys.filled < own.filled
            || own.fractions > 0
            || missing == own.distinct
            || missing > 1 + own.distinct / 10
        {
            return false;
        }
        let mut below: FxHashMap<_, _> =
            self.pairs(key, parents).filter(|pair| pair.0 != pair.1).collect();
        let edges = below.len();
        for start in below.keys().copied().collect::<Vec<_>>() {
            let (mut walked, mut node) = (FxHashSet::default(), start);
            while let Some(next) = below.remove(node) {
                walked.insert(node);
                node = next;
            }
            if walked.contains(node) {
                return false;
            }
        }
        2 * edges >= self.pairs(key, parents).count() && edges > 0
    }
}
