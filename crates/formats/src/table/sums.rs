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
        let mut cells = self.used.iter().map(|&at| row.cell(at));
        // `All,All` lacks a level, just as `All,` does.
        let own = cells.clone().rfind(|cell| !cell.is_empty()).unwrap_or_default();
        let depth = 1 + cells.clone().position(|cell| cell == own).unwrap_or(0);
        let is_short = depth < self.used.len();
        if own.is_empty() || !is_short && amount == 0.0 {
            return false;
        }
        let rest = without_total(own).or(own.eq_ignore_ascii_case("all").then_some(""));
        let joins = |c: char| c.is_ascii_alphanumeric();
        let adds_up = |(level, group): (usize, &Group)| {
            let is_near = |part: f64| (amount - group.sum).abs() < amount.abs() * part;
            let around = own.split_once(&group.name).filter(|_| !group.name.is_empty());
            let is_named =
                around.is_some_and(|(a, b)| !a.ends_with(joins) && !b.starts_with(joins));
            let is_about = match rest {
                Some(rest) => {
                    is_named || (rest.is_empty() || is_short) && (group.count > 1 || self.has_found)
                }
                // In any language, a subtotal adds to the name of its group.
                None => is_short && is_named && level == depth,
            };
            let is_grand = level == 0 && depth == 1 && (is_short || rest.is_some());
            is_near(ROUNDING) && (is_about || is_grand && self.has_found && group.count > 1)
                || is_grand && group.count > FEW && is_near(1e-6)
        };
        let names = self.sample.column(self.used[depth - 1]).map_or(&[][..], |own| &own.texts);
        let is_group =
            |rest: &str| names.iter().any(|name| rest.rsplit("for ").next() == Some(name));
        let goes_on = self.groups[1..depth]
            .iter()
            .all(|own| ["", &own.name].map(Some).contains(&cells.next()));
        let groups = &self.groups[..depth + usize::from(is_short)];
        goes_on && own != self.groups[depth].name && groups.iter().enumerate().any(adds_up)
            || is_short && (rest.is_some_and(is_group) || own.eq_ignore_ascii_case("subtotal"))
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
