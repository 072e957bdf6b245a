//! Finds the rows that only sum others, as a pivot table has them.
//!
//! There are three signs: a row says so, it adds up, and it lacks a level. None is enough alone, as a
//! company may be called Total, and small numbers add up by chance.

use super::rows::Row;
use crate::amount;
use crate::cell::without_total;

/// Rounded amounts miss their sum by up to this part of it.
const ROUNDING: f64 = 0.002;
/// The exact sum of more rows than this is no chance.
const FEW_ROWS: usize = 5;

/// A column that is used.
struct Level<'a> {
    at: usize,
    names: &'a [&'a str],
    latest: String,
    /// Since the latest name began.
    sum: f64,
}

#[derive(Default)]
pub(super) struct Sums<'a> {
    levels: Vec<Level<'a>>,
    amounts: Option<usize>,
    /// The rows so far that are no sums, and their sum.
    all: (usize, f64),
    has_found: bool,
}

impl<'a> Sums<'a> {
    pub fn new(used: impl Iterator<Item = (usize, &'a [&'a str])>, amounts: Option<usize>) -> Self {
        let level = |(at, names)| Level { at, names, latest: String::new(), sum: 0.0 };
        Self { levels: used.map(level).collect(), amounts, ..Self::default() }
    }

    /// The cell that names a sum, if this row is one.
    pub fn takes<'r>(&mut self, row: &'r Row) -> Option<&'r str> {
        let depth = self.levels.iter().rposition(|own| !row.cell(own.at).is_empty())?;
        let amount = self.amounts.and_then(|at| amount::guess(row.cell(at)));
        if self.is_sum(row, depth, amount) {
            self.has_found = true;
            return Some(row.cell(self.levels[depth].at));
        }
        let (amount, mut is_new) = (amount?, false);
        self.all = (self.all.0 + 1, self.all.1 + amount);
        for Level { at, latest, sum, .. } in &mut self.levels {
            if !row.cell(*at).is_empty() && row.cell(*at) != latest {
                is_new = true;
                row.cell(*at).clone_into(latest);
            }
            *sum = amount + if is_new { 0.0 } else { *sum };
        }
        None
    }

    /// `depth` is the last level that the row fills.
    fn is_sum(&self, row: &Row, depth: usize, amount: Option<f64>) -> bool {
        let (own, is_short) = (&self.levels[depth], depth + 1 < self.levels.len());
        let cell = row.cell(own.at);
        let rest = (is_short || amount.is_some()).then(|| without_total(cell)).flatten();
        if !is_short && rest.is_none() {
            return false;
        }
        let is_near = |sum: f64, part: f64| {
            amount.is_some_and(|own| own != 0.0 && (own - sum).abs() <= own.abs() * part)
        };
        let adds_up = |group: &Level| {
            let is_named = !group.latest.is_empty() && cell.contains(&group.latest);
            let is_about = match rest {
                Some(rest) => {
                    let first = row.cell(group.at);
                    let is_its_row = group.at == own.at || ["", &group.latest].contains(&first);
                    is_its_row && (rest.is_empty() || is_named)
                }
                // In any language, a subtotal adds to the name of its group.
                None => is_named && group.at == own.at,
            };
            is_about && cell != group.latest && is_near(group.sum, ROUNDING)
        };
        let is_grand = match self.has_found {
            true => is_near(self.all.1, ROUNDING),
            false => depth == 0 && self.all.0 > FEW_ROWS && is_near(self.all.1, 1e-6),
        };
        let names_a_group =
            |name: &str| !name.is_empty() && (name == own.latest || own.names.contains(&name));
        self.levels[..depth + usize::from(is_short)].iter().any(adds_up)
            || is_grand && cell != own.latest
            || is_short
                && (rest.is_some_and(names_a_group) || cell.eq_ignore_ascii_case("subtotal"))
    }
}
