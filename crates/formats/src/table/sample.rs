//! What a bounded sample of a table shows about its columns, and about each pair of them.

use super::header::{Header, counts};
use super::rows::{Row, Rows};
use super::sums::Sums;
use super::words::{Role, measures, mentions, role};
use crate::amount;
use crate::cell::{
    has_digit, is_date, is_null, is_number, is_placeholder, is_prose, is_total, unfloated,
};
use crate::document::Notes;
use crate::error::{Problem, quoted};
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
        let mut places = Vec::from_iter(
            0..sampled.clone().map(|row| rows.width(row)).fold(header.names.len(), usize::max),
        );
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
            let (mut texts, mut values, mut distinct) = (Vec::new(), Vec::new(), 0);
            let cells = sampled.clone().map(|row| rows.cell(row, at));
            let is_floated = cells
                .clone()
                .all(|cell| !options.is_node(cell) || !has_digit(cell) || unfloated(cell) != cell);
            // Among names, `-` or `0` must not hide that a column is a level.
            let has_fillers = places.len() > 2
                && options.none.is_empty()
                && cells.clone().all(|cell| cell == "0" || !is_number(cell))
                && cells.clone().any(|cell| !is_placeholder(cell));
            for cell in cells.map(|cell| if is_floated { unfloated(cell) } else { cell }) {
                let is_blank = !options.is_node(cell)
                    || is_null(cell)
                    || has_fillers && cell.len() < 7 && is_placeholder(cell)
                    || is_empty_rank(cell)
                    || cell == header.name(at);
                let next = known.len() as u32 + 1;
                values.push(if is_blank {
                    0
                } else {
                    let value = known.entry(cell).or_insert((next, 0, 0));
                    distinct += usize::from(value.1 >> slot & 1 == 0);
                    value.1 |= 1 << slot;
                    texts.push(cell);
                    value.0
                });
            }
            let share = |holds: fn(&str) -> bool| {
                100 * texts.iter().take(500).filter(|cell| holds(cell)).count()
                    / texts.len().clamp(1, 500)
            };
            let (name, is_numeric) = (header.name(at), share(is_number) >= 80);
            let has_fractions = is_numeric && share(|cell| cell.contains(['.', ','])) > 10;
            let is_measure = is_numeric && measures(name) || share(is_date) >= 80;
            let (role, is_counter, found) =
                (role(name), counts(rows, header.first, at), FxHashMap::default());
            columns.push(Facts {
                at,
                name,
                role,
                values,
                texts,
                distinct,
                is_numeric,
                has_fractions,
                is_measure,
                is_counter,
                is_floated,
                found,
            });
        }
        // Two columns that share many nodes are edges, whatever the rest of the table holds.
        let is_settled = places.len() == 2
            && 5 * known.values().filter(|value| value.1 == 3).count() > known.len();
        let everywhere = if is_settled { &Rows::default() } else { rows };
        known.values_mut().for_each(|value| value.2 = value.1);
        everywhere.each(sampled.end, |row| {
            for (slot, column) in columns.iter().enumerate().filter(|_| !row.is_comment) {
                known
                    .get_mut(column.id(row.cell(column.at)))
                    .into_iter()
                    .for_each(|value| value.2 |= 1 << slot);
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

    /// Visits the rows of data, but for repeated headers and for a sum or a footnote at the end.
    pub fn each(
        &self,
        used: &[usize],
        notes: &mut Notes,
        mut visit: impl FnMut(&Row) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let (mut closing, room) = (Vec::<Row>::new(), if notes.is_exported { 0 } else { 50 });
        let names = |at: usize| self.column(at).map_or(&[][..], |own| &own.texts);
        let has_amounts = |own: &&Facts| {
            let first = own.texts.first().and_then(|cell| amount::guess(cell));
            (own.is_numeric || first.is_some()) && used.iter().all(|&at| at < own.at)
        };
        let amounts = self.columns.iter().rfind(has_amounts).map(|own| own.at);
        let mut sums = Sums::new(used.iter().map(|&at| (at, names(at))), amounts);
        let (mut first, mut count) = (None, 0);
        self.rows.each(self.header.first, |row| {
            if let Some(cell) = sums.takes(row).filter(|_| room > 0) {
                first.get_or_insert_with(|| (quoted(cell), row.line));
                count += 1;
                return Ok(());
            }
            let filled = || used.iter().map(|&at| row.cell(at)).filter(|cell| !cell.is_empty());
            let is_alone = || {
                row.cells.len() != 2
                    && row.cells.iter().filter(|cell| !cell.is_empty()).count() == 1
            };
            let is_remark = |cell: &str| {
                is_total(cell) || self.columns.len() > 1 && is_prose(cell) && is_alone()
            };
            if self.header.line.is_some()
                && used.iter().all(|&at| row.cell(at).eq_ignore_ascii_case(self.header.name(at)))
            {
                return Ok(());
            }
            let is_closing = filled().count() == 1 && filled().all(is_remark)
                || is_total(row.cell(0)) && filled().all(|cell| is_total(cell) || is_number(cell));
            if is_closing && !row.is_comment && closing.len() < room {
                closing.push(Row {
                    cells: row.cells.iter().map(|cell| cell.to_string().into()).collect(),
                    ..*row
                });
                return Ok(());
            }
            if !closing.is_empty() {
                closing.drain(..).try_for_each(|row| visit(&row))?;
            }
            visit(row)
        })?;
        // Beside a number, `Total` is a node unless that is the column's sum.
        let is_edge = |row: &mut Row| used.iter().any(|&at| !self.is_sum(row, at));
        closing.extract_if(.., is_edge).try_for_each(|row| visit(&row))?;
        let text = |row: &Row| {
            quoted(row.cells.iter().find(|cell| !cell.is_empty()).map_or("", |cell| cell))
        };
        let dropped = first.or(closing.first().map(|row| (text(row), row.line)));
        notes.warnings.extend(dropped.map(|(text, line)| {
            let more = if count == 0 { 0 } else { count + closing.len() - 1 };
            let others = if more == 0 {
                String::new()
            } else {
                format!("; so too with {more} more of its rows")
            };
            format!(
                "{text} on line {line} is taken for a sum or a footnote, and is no node{others}"
            )
        }));
        self.rows.flaw_in(used).map_or(Ok(()), Err)
    }

    /// Whether the cell is no number, or the sum of those above it.
    fn is_sum(&self, last: &Row, at: usize) -> bool {
        let number = |row: &Row| row.cell(at).parse::<f64>().ok().filter(|own| own.is_finite());
        let Some(stated) = number(last) else { return !is_number(last.cell(at)) };
        let mut sum = 0.0;
        let pass = self.rows.each(self.header.first, |row| {
            sum += number(row).filter(|_| row.line < last.line).unwrap_or(0.0);
            Ok(())
        });
        pass.is_ok() && (sum - stated).abs() <= stated.abs() / 1e9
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
        self.values
            .iter()
            .copied()
            .zip(other.values.iter().copied())
            .filter(|pair| pair.0 > 0 && pair.1 > 0)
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
