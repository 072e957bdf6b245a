//! The rows that a view or a comparison is made from, and the tally of those that it leaves out.

use crate::measure::{Cell, Measure, Missing, row_of};
use posetbench_results::{Results, Row, StrategyInfo};
use posetbench_text::{counted, listed};
use std::collections::{BTreeMap, HashMap};

pub struct Rows<'a> {
    pub strategies: &'a [StrategyInfo],
    /// The rows of each poset and k.
    pub games: Vec<&'a [Row]>,
    places: HashMap<&'a str, usize>,
}

impl<'a> Rows<'a> {
    pub fn all(results: &'a Results) -> Self {
        Self::of(results, results.rows.chunk_by(Row::same_game).collect())
    }

    pub fn of(results: &'a Results, games: Vec<&'a [Row]>) -> Self {
        let places = results.strategies.iter().map(|strategy| &*strategy.label).zip(0..).collect();
        Self { strategies: &results.strategies, games, places }
    }

    /// The measure in each of a strategy's rows where it has a value.
    pub fn values(&self, label: &str, measure: &Measure) -> Vec<f64> {
        let cells =
            self.games.iter().filter_map(|game| Some(self.cell(row_of(game, label)?, game)));
        cells.filter_map(|cell| measure.number(cell).ok()).collect()
    }

    /// The index of a row's strategy.
    pub(crate) fn place(&self, row: &Row) -> usize {
        self.places[&*row.strategy]
    }

    pub(crate) fn cell(&self, row: &'a Row, game: &'a [Row]) -> Cell<'a> {
        Cell { row, game, strategy: &self.strategies[self.place(row)] }
    }

    /// The cells of each game that pass `filter`. One of which that cannot be told is left out.
    pub(crate) fn passing(
        &self,
        filter: Option<&'a Measure>,
        left_out: &mut LeftOut<'a>,
    ) -> Vec<Vec<Cell<'a>>> {
        let mut passes = |cell: &Cell<'a>| {
            filter.is_none_or(|filter| left_out.note(*cell, filter.holds(*cell)) == Some(true))
        };
        let games = self
            .games
            .iter()
            .map(|game| game.iter().map(|row| self.cell(row, game)).filter(&mut passes).collect());
        games.filter(|cells: &Vec<_>| !cells.is_empty()).collect()
    }

    pub(crate) fn is_of_strategy(&self, measure: &Measure) -> bool {
        measure.is_of_strategy(|word| {
            self.strategies.iter().any(|strategy| strategy.options.contains_key(word))
        })
    }
}

/// The first reason for each row, by its address.
#[derive(Default)]
pub(crate) struct LeftOut<'a>(HashMap<*const Row, Missing<'a>>);

impl<'a> LeftOut<'a> {
    pub fn note<T>(&mut self, cell: Cell<'a>, value: Result<T, Missing<'a>>) -> Option<T> {
        value.inspect_err(|&why| _ = self.0.entry(cell.row).or_insert(why)).ok()
    }

    /// As in "3 rows: 2 where …, 1 where …".
    pub fn account(&self, noun: &str) -> Option<String> {
        let mut counts = BTreeMap::new();
        self.0.values().for_each(|why| *counts.entry(why).or_insert(0) += 1);
        let all = counted(self.0.len(), noun);
        match Vec::from_iter(counts)[..] {
            [] => None,
            [(why, _)] => Some(format!("{all}, where {why}")),
            ref several => Some(format!(
                "{all}: {}",
                listed(several.iter().map(|(why, count)| format!("{count} where {why}")), 6)
            )),
        }
    }
}
