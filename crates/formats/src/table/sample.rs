//! What a bounded sample of a table shows about its columns, and about each pair of them.

use super::header::{Header, counts};
use super::rows::Rows;
use super::words::{Role, measures, mentions, role};
use crate::cell::{has_digit, is_date, is_null, is_number, is_placeholder, unfloated};
use crate::error::Problem;
use crate::options::ReadOptions;
use crate::paths::is_empty_rank;
use posetbench_poset::Poset;
use rustc_hash::{FxHashMap, FxHashSet};

const ROWS: usize = 5000;
/// Of a wider table, columns of numbers under unknown words are left out first.
const COLUMNS: usize = 64;

pub(super) struct Sample<'a> {
    pub rows: &'a Rows<'a>,
    pub header: &'a Header,
    pub options: &'a ReadOptions,
    /// The rows that the facts are about.
    pub sampled: std::ops::Range<usize>,
    pub columns: Vec<Facts<'a>>,
}

#[derive(Default)]
pub(super) struct Facts<'a> {
    /// The column's place in the table.
    pub at: usize,
    pub name: &'a str,
    pub role: Role,
    /// A number for each sampled cell, which equal cells share; 0 where it is blank.
    pub values: Vec<u32>,
    pub texts: Vec<&'a str>,
    pub distinct: usize,
    pub is_numeric: bool,
    pub has_fractions: bool,
    /// It holds quantities or dates.
    pub is_measure: bool,
    pub is_counter: bool,
    /// It writes each whole number like `1.0`.
    pub is_floated: bool,
    /// By the place of each column: how many of this one's sampled values are anywhere in that.
    found: FxHashMap<usize, usize>,
}

impl<'a> Sample<'a> {
    pub fn new(
        rows: &'a Rows,
        header: &'a Header,
        options: &'a ReadOptions,
    ) -> Result<Self, Problem> {
        let sampled = header.first..rows.end().clamp(header.first + 1, header.first + ROWS);
        let width = sampled.clone().map(|row| rows.width(row)).fold(header.names.len(), usize::max);
        let mut places = Vec::from_iter(0..width);
        let is_dull = |at: usize| {
            at > 8 && is_number(rows.cell(header.first, at)) && role(header.name(at)) == Role::Other
        };
        places.sort_by_cached_key(|&at| is_dull(at));
        places.truncate(COLUMNS);
        places.sort_unstable();
        // For each value: its number, the columns whose samples have it, and those that have it anywhere.
        let mut known: FxHashMap<&str, (u32, u64, u64)> = FxHashMap::default();
        let mut columns = Vec::new();
        for (slot, &at) in places.iter().enumerate() {
            let (name, is_counter) = (header.name(at), counts(rows, header.first, at));
            let mut own = Facts { at, name, role: role(name), is_counter, ..Facts::default() };
            let cells = Vec::from_iter(sampled.clone().map(|row| rows.cell(row, at)));
            let all = |holds: &dyn Fn(&str) -> bool| cells.iter().all(|cell| holds(cell));
            own.is_floated =
                all(&|cell| !options.is_node(cell) || !has_digit(cell) || unfloated(cell) != cell);
            // Among names, `-` or `0` must not hide that a column is a level.
            let are_names = all(&|cell| cell == "0" || !is_number(cell)) && !all(&is_placeholder);
            let has_fillers = places.len() > 2 && options.none.is_empty() && are_names;
            for &cell in &cells {
                let (cell, next) = (own.id(cell), known.len() as u32 + 1);
                let is_gap = is_null(cell)
                    || is_empty_rank(cell)
                    || has_fillers && cell.len() < 7 && is_placeholder(cell);
                if is_gap || !options.is_node(cell) || cell == name {
                    own.values.push(0);
                    continue;
                }
                let value = known.entry(cell).or_insert((next, 0, 0));
                own.distinct += usize::from(value.1 >> slot & 1 == 0);
                value.1 |= 1 << slot;
                own.texts.push(cell);
                own.values.push(value.0);
            }
            let some = &own.texts[..own.texts.len().min(500)];
            let share = |holds: fn(&str) -> bool| {
                100 * some.iter().filter(|cell| holds(cell)).count() / some.len().max(1)
            };
            own.is_numeric = share(is_number) >= 80;
            own.has_fractions = own.is_numeric && share(|cell| cell.contains(['.', ','])) > 10;
            own.is_measure = own.is_numeric && measures(name) || share(is_date) >= 80;
            columns.push(own);
        }
        // Two columns that share many nodes are edges, whatever the rest of the table holds.
        let is_settled = places.len() == 2
            && 5 * known.values().filter(|value| value.1 == 3).count() > known.len();
        let everywhere = if is_settled { &Rows::default() } else { rows };
        known.values_mut().for_each(|value| value.2 = value.1);
        everywhere.each(sampled.end, |row| {
            for (slot, column) in columns.iter().enumerate().filter(|_| !row.is_comment) {
                if let Some(value) = known.get_mut(column.id(row.cell(column.at))) {
                    value.2 |= 1 << slot;
                }
            }
            Ok(())
        })?;
        let mut kinds = FxHashMap::default();
        known.values().for_each(|value| *kinds.entry((value.1, value.2)).or_insert(0) += 1);
        let members = |mask: u64| (0..places.len()).filter(move |slot| mask >> slot & 1 == 1);
        for ((sampled, seen), count) in kinds {
            members(sampled).for_each(|a| {
                members(seen).for_each(|b| *columns[a].found.entry(places[b]).or_default() += count)
            });
        }
        // A margin of empty columns is no part of the table.
        let margin = columns
            .iter()
            .take_while(|column| column.distinct == 0 && column.name.is_empty())
            .count();
        columns.drain(..margin.min(columns.len().saturating_sub(2)));
        Ok(Self { rows, header, options, sampled, columns })
    }

    pub fn column(&self, at: usize) -> Option<&Facts<'a>> {
        self.columns.iter().find(|column| column.at == at)
    }

    /// Whether the column only numbers the rows, as pandas, R and official lists do.
    pub fn is_index(&self, column: &Facts) -> bool {
        let says_so = mentions(column.name, "unnamed index x row seq serial")
            || !column.name.contains(char::is_alphabetic);
        let is_first = self.header.line.is_some() && self.columns.len() > 2 && column.at < 3;
        is_first && says_so && column.is_numeric && column.distinct == column.values.len()
    }

    /// Whether blanks part the cells and rows differ in length, so that later columns are words of a text.
    pub fn ends_in_text(&self) -> bool {
        let (rows, width) = (self.rows, self.rows.typical_width());
        rows.spaced
            && (self.header.first..rows.len()).any(|row| ![1, width].contains(&rows.width(row)))
    }

    /// The first two columns that can hold nodes.
    pub fn first_two(&self) -> [usize; 2] {
        let usable = Vec::from_iter(self.columns.iter().filter(|column| !self.is_index(column)));
        match usable[..] {
            [counter, a, b, ..] if counter.is_counter && !counter.shares(a) && a.shares(b) => {
                [a.at, b.at]
            }
            [a, b, ..] => [a.at, b.at],
            _ => [0, 1],
        }
    }
}

impl Facts<'_> {
    pub fn id<'b>(&self, cell: &'b str) -> &'b str {
        if self.is_floated { unfloated(cell) } else { cell }
    }

    /// How many of this column's values are in `other` too.
    pub fn found_in(&self, other: &Self) -> usize {
        self.found.get(&other.at).copied().unwrap_or(0)
    }

    /// The same as a percentage, rounded up.
    pub fn within(&self, other: &Self) -> usize {
        (100 * self.found_in(other)).div_ceil(self.distinct.max(1))
    }

    pub fn overlap(&self, other: &Self) -> usize {
        self.within(other).max(other.within(self))
    }

    pub fn shares(&self, other: &Self) -> bool {
        self.overlap(other) > 0
    }

    /// Whether its cells could be the names of a level.
    pub fn has_names(&self) -> bool {
        !self.is_numeric && !self.is_measure && self.role != Role::Note
    }

    /// Whether it names each row, or nearly: a node with several parents has a row for each.
    pub fn is_key(&self) -> bool {
        self.distinct > 0 && 10 * self.distinct >= 9 * self.texts.len()
    }

    /// The sampled rows that fill both columns.
    pub fn pairs(&self, other: &Self) -> impl Iterator<Item = (u32, u32)> {
        let all = self.values.iter().zip(&other.values);
        all.map(|(&a, &b)| (a, b)).filter(|pair| pair.0 > 0 && pair.1 > 0)
    }

    pub fn loops(&self, other: &Self) -> usize {
        self.pairs(other).filter(|pair| pair.0 == pair.1).count()
    }

    /// Whether a quarter or more of the rows repeat a pair, as edges hardly do.
    pub fn repeats(&self, other: &Self) -> bool {
        let (count, distinct) =
            (self.pairs(other).count(), FxHashSet::from_iter(self.pairs(other)).len());
        count > distinct && 4 * (count - distinct) >= count
    }

    pub fn has_cycle(&self, other: &Self) -> bool {
        let edges = Vec::from_iter(self.pairs(other).filter(|pair| pair.0 != pair.1));
        let nodes = edges.iter().map(|edge| edge.0.max(edge.1) as usize + 1).max().unwrap_or(0);
        Poset::from_edges(nodes, edges).is_err()
    }
}
