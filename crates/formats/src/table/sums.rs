//! The rows that are no data: repeated headers, footnotes, and rows that only sum others.
//!
//! A sum has three signs: the row says so, it adds up, and it lacks a level. None is enough alone, as a
//! company may be called Total, and small numbers add up by chance.

use super::rows::Row;
use super::sample::{Facts, Sample};
use crate::amount;
use crate::cell::{is_number, without_total};
use crate::document::Notes;
use crate::error::{Problem, quoted};
use rustc_hash::FxHashSet;

/// Rounded amounts miss their sum by up to this part of it.
const ROUNDING: f64 = 0.002;
/// The exact sum of more amounts than this is no chance.
const FEW: usize = 5;

/// The rows since a name began in its column: how many have an amount, and their sum.
#[derive(Clone, Default)]
struct Group {
    name: String,
    count: usize,
    sum: f64,
}

#[derive(Clone)]
struct Sums<'a> {
    sample: &'a Sample<'a>,
    used: &'a [usize],
    amounts: Option<usize>,
    /// The whole table, and then a group for each column that is used.
    groups: Vec<Group>,
    has_found: bool,
}

impl Sums<'_> {
    /// Whether the row sums some before it. If not, it is added to its groups.
    fn takes(&mut self, row: &Row) -> bool {
        let amount = self.amounts.and_then(|at| amount::guess(row.cell(at))).unwrap_or(0.0);
        if self.is_sum(row, amount) {
            self.has_found = true;
            return true;
        }
        let (names, mut is_new) = (self.used.iter().map(|&at| row.cell(at)), false);
        for (group, name) in
            self.groups.iter_mut().zip([""].into_iter().chain(names)).filter(|_| amount != 0.0)
        {
            is_new |= !name.is_empty() && name != group.name;
            if is_new {
                *group = Group { name: name.into(), ..Group::default() };
            }
            (group.count, group.sum) = (group.count + 1, group.sum + amount);
        }
        false
    }

    fn is_sum(&self, row: &Row, amount: f64) -> bool {
        let Some(label) = Label::of(row, self.used).filter(|label| label.is_short || amount != 0.0)
        else {
            return false;
        };
        let open_groups = &self.groups[..label.depth + usize::from(label.is_short)];
        let adds_up = open_groups
            .iter()
            .enumerate()
            .any(|(level, group)| self.sums_group(&label, amount, level, group));
        adds_up && self.closes_open_group(row, &label)
            || label.is_short && self.says_subtotal(&label)
    }

    /// Whether the row stands under the names that are open, and does not merely go on with the last of them.
    fn closes_open_group(&self, row: &Row, label: &Label) -> bool {
        let mut outer = self.groups[1..label.depth].iter().zip(self.used);
        outer.all(|(group, &at)| ["", &group.name].contains(&row.cell(at)))
            && label.text != self.groups[label.depth].name
    }

    /// Whether it is the total of a name in its own column, or just says `Subtotal`.
    fn says_subtotal(&self, label: &Label) -> bool {
        let names =
            self.sample.column(self.used[label.depth - 1]).map_or(&[][..], |column| &column.texts);
        let is_a_name =
            |rest: &str| names.iter().any(|name| rest.rsplit("for ").next() == Some(name));
        label.besides_total.is_some_and(is_a_name) || label.text.eq_ignore_ascii_case("subtotal")
    }

    /// Whether the amount is the sum of this group, and another sign shows that this is no chance.
    fn sums_group(&self, label: &Label, amount: f64, level: usize, group: &Group) -> bool {
        let is_within = |part: f64| (amount - group.sum).abs() < amount.abs() * part;
        let is_about_it = match label.besides_total {
            Some(rest) => {
                label.mentions(group)
                    || (rest.is_empty() || label.is_short) && (group.count > 1 || self.has_found)
            }
            // In any language, a subtotal adds to the name of its group.
            None => label.is_short && label.mentions(group) && level == label.depth,
        };
        let may_be_grand_total =
            level == 0 && label.depth == 1 && (label.is_short || label.besides_total.is_some());
        let follows_subtotals = may_be_grand_total && self.has_found && group.count > 1;
        let is_exact_and_long = may_be_grand_total && group.count > FEW && is_within(1e-6);
        is_within(ROUNDING) && (is_about_it || follows_subtotals) || is_exact_and_long
    }
}

/// The last name in a row, which would say that the row is a sum.
struct Label<'a> {
    text: &'a str,
    /// Its level, from 1.
    depth: usize,
    /// Whether the row lacks a level. `All,All` does, just as `All,` does.
    is_short: bool,
    /// If it has a word such as Total, the rest of it.
    besides_total: Option<&'a str>,
}

impl<'a> Label<'a> {
    fn of(row: &'a Row, used: &[usize]) -> Option<Self> {
        let mut cells = used.iter().map(|&at| row.cell(at));
        let text = cells.clone().rfind(|cell| !cell.is_empty())?;
        let depth = 1 + cells.position(|cell| cell == text)?;
        let besides_total = without_total(text).or(text.eq_ignore_ascii_case("all").then_some(""));
        Some(Self { text, depth, is_short: depth < used.len(), besides_total })
    }

    /// Whether the group's name stands in it as a whole word.
    fn mentions(&self, group: &Group) -> bool {
        let (is_letter, around) =
            (|c: char| c.is_ascii_alphanumeric(), self.text.split_once(&group.name));
        !group.name.is_empty()
            && around.is_some_and(|(before, after)| {
                !before.ends_with(is_letter) && !after.starts_with(is_letter)
            })
    }
}

impl Sample<'_> {
    /// Visits the rows of data, and warns of the others.
    pub fn each(
        &self,
        used: &[usize],
        notes: &mut Notes,
        mut visit: impl FnMut(&Row) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let (rows, header) = (self.rows, self.header);
        if notes.is_exported {
            return rows.each(header.first, visit);
        }
        let has_amounts = |own: &&Facts| {
            let first = own.texts.first().and_then(|cell| amount::guess(cell));
            (own.is_numeric || first.is_some()) && used.iter().all(|&at| at < own.at)
        };
        let amounts = self.columns.iter().rfind(has_amounts).map(|own| own.at);
        let groups = vec![Group::default(); used.len() + 1];
        let mut after = Sums { sample: self, used, amounts, groups, has_found: false };
        // A sum may also come before what it adds up.
        let (mut before, backwards) =
            (after.clone(), self.sampled.clone().rev().map(|at| rows.get(at)));
        let leading =
            FxHashSet::from_iter(backwards.filter(|row| before.takes(row)).map(|row| row.line));
        let (mut closing, mut dropped) = (Vec::new(), Vec::new());
        let name = |row: &Row| {
            let mut cells = used.iter().rev().map(|&at| row.cell(at)).chain(row.filled());
            (row.line, quoted(cells.find(|cell| !cell.is_empty()).unwrap_or_default()))
        };
        rows.each(header.first, |row| {
            let repeats = |&at: &usize| row.cell(at).eq_ignore_ascii_case(header.name(at));
            let is_closing = row.is_total(used) || self.columns.len() > 1 && row.is_footnote();
            let may_drop = !self.options.keep_sums;
            if may_drop && (after.takes(row) || leading.contains(&row.line)) {
                dropped.push(name(row));
            } else if may_drop && is_closing && !row.is_comment && closing.len() < 50 {
                let cells = row.cells.iter().map(|cell| cell.to_string().into()).collect();
                closing.push(Row { cells, ..*row });
            } else if header.line.is_none() || !used.iter().all(repeats) {
                closing.drain(..).try_for_each(|row| visit(&row))?;
                visit(row)?;
            }
            Ok(())
        })?;
        // Beside a number, `Total` is a node unless that is the column's sum.
        let is_edge = |row: &mut Row| used.iter().any(|&at| !self.is_column_sum(row, at));
        closing.extract_if(.., is_edge).try_for_each(|row| visit(&row))?;
        dropped.extend(closing.iter().map(name));
        if let [(line, text), more @ ..] = &dropped[..] {
            let others = format!("; so too with {} more of its rows", more.len());
            let others = if more.is_empty() { "" } else { &others };
            let place = if rows.unordered { "in record" } else { "on line" };
            notes.warnings.push(format!(
                "{text} {place} {line} is taken for a sum or a footnote, and is no node{others}; if that is wrong, set ⟨keep_sums = true⟩"
            ));
        }
        rows.flaw_in(used).map_or(Ok(()), Err)
    }

    /// Whether the cell is no number, or the sum of those above it.
    fn is_column_sum(&self, last: &Row, at: usize) -> bool {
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
