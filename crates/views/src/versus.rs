//! Two strategies, game by game. Less is better.

use crate::group::grouped;
use crate::measure::{Measure, Missing, row_of};
use crate::rows::{LeftOut, Rows};
use crate::statistics::{bootstrap, margin};
use posetbench_results::Row;
use std::collections::HashMap;

/// One game: a row of it, and the values of the two strategies.
pub struct Duel<'a> {
    pub row: &'a Row,
    pub values: [f64; 2],
}

pub struct Versus<'a> {
    pub duels: Vec<Duel<'a>>,
    /// The geometric mean of the first value over the second, and its 95% interval from resampling posets.
    pub ratio: Option<f64>,
    pub interval: Option<(f64, f64)>,
    /// The posets on which the ratio rests.
    pub posets: usize,
    /// Which games were left out, and why.
    pub left_out: Option<String>,
}

impl Duel<'_> {
    /// The logarithm of the ratio, unless that has none.
    pub fn log_ratio(&self) -> Option<f64> {
        match self.values {
            [a, b] if a == b => Some(0.0),
            [a, b] => (a > 0.0 && b > 0.0).then(|| libm::log2(a / b)),
        }
    }
}

impl<'a> Versus<'a> {
    /// A game counts if the rows of both strategies pass `filter`.
    pub fn new(
        rows: &Rows<'a>,
        labels: [&'a str; 2],
        y: &'a Measure,
        filter: Option<&'a Measure>,
        seed: u64,
    ) -> Self {
        let mut left_out = LeftOut::default();
        let duel = |&game: &&'a [Row]| {
            let value = |label| {
                let cell = rows.cell(row_of(game, label).ok_or(Missing::NoRow(label))?, game);
                let passes = filter.map_or(Ok(true), |filter| filter.holds(cell))?;
                passes.then(|| y.number(cell)).transpose()
            };
            let values = match labels.map(value) {
                [Ok(None), _] | [_, Ok(None)] => return None,
                [a, b] => a.and_then(|a| Ok([a, b?])),
            };
            let [a, b] = left_out.note(rows.cell(&game[0], game), values)?;
            Some(Duel { row: &game[0], values: [a?, b?] })
        };
        let duels = Vec::from_iter(rows.games.iter().filter_map(duel));
        let sums = |same: Vec<&Duel>| {
            same.into_iter()
                .filter_map(Duel::log_ratio)
                .fold((0.0, 0.0), |sums, own| (sums.0 + own, sums.1 + 1.0))
        };
        // A poset that is listed twice is one poset, but two draws are two even if they came out alike.
        let mut digests = HashMap::new();
        let identified = duels.iter().map(|duel| match duel.row.origin(true) {
            origin if duel.row.is_random_poset() => (origin, duel),
            origin => (digests.entry(origin).or_insert(&duel.row.digest).to_string(), duel),
        });
        let posets = grouped(identified, |own| own.0.clone())
            .into_iter()
            .map(|same| sums(same.into_iter().map(|own| own.1).collect()));
        let posets = Vec::from_iter(posets.filter(|sums| sums.1 > 0.0));
        let (sum, count) = sums(duels.iter().collect());
        Self {
            ratio: (count > 0.0).then(|| libm::exp2(sum / count)),
            interval: bootstrap(&posets, seed)
                .map(|(low, high)| (libm::exp2(low), libm::exp2(high))),
            posets: posets.len(),
            left_out: left_out.account("game"),
            duels,
        }
    }

    /// The wins, ties and losses of the first.
    pub fn tally(&self) -> [usize; 3] {
        let count = |holds: fn(&f64, &f64) -> bool| {
            self.duels.iter().filter(|duel| holds(&duel.values[0], &duel.values[1])).count()
        };
        [f64::lt, f64::eq, f64::gt].map(count)
    }

    /// Whether other random draws could put the first behind. Where the posets are given, only weights are drawn.
    pub fn may_be_chance(&self) -> bool {
        if self.duels.iter().any(|duel| duel.row.is_random_poset()) {
            return self.winner() != Some(0);
        }
        let ratios = Vec::from_iter(
            self.duels.iter().filter_map(|duel| Some((duel.log_ratio()?, duel.row))),
        );
        margin(&ratios)
            .zip(self.ratio)
            .is_some_and(|(margin, ratio)| libm::log2(ratio) + margin >= 0.0)
    }

    /// Which of the two is ahead, if the interval excludes 1.
    pub fn winner(&self) -> Option<usize> {
        let (low, high) = self.interval?;
        (high < 1.0).then_some(0).or((low > 1.0).then_some(1))
    }
}
