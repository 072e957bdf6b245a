//! What is on record for a suite: the best bounds and plans, and the bundled strategies' figures.

use crate::row::{Row, k_text};
use anyhow::Result;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::collections::HashMap;

/// The best that is known of one poset and k. Each `_by` names the strategy that set a figure.
#[derive(Clone, Deserialize)]
pub struct Record {
    pub poset: String,
    pub k: String,
    pub digest: String,
    pub weights_digest: Option<String>,
    /// In a suite with costs, the figures are costs.
    #[serde(default)]
    pub costs_digest: Option<String>,
    pub bound: f64,
    pub bound_by: String,
    pub worst: f64,
    pub worst_by: String,
    pub expected_bound: f64,
    pub expected_bound_by: String,
    pub expected: f64,
    pub expected_by: String,
}

/// What a bundled strategy gave on one poset and k, at its default settings.
#[derive(Deserialize)]
struct Figures {
    poset: String,
    k: String,
    strategy: String,
    worst: Option<f64>,
    expected: Option<f64>,
}

#[derive(Default)]
pub struct Records {
    pub all: Vec<Record>,
    /// The strategies that have figures on record.
    pub strategies: Vec<String>,
    figures: HashMap<[String; 3], (f64, f64)>,
    /// In `all`, by poset and k.
    places: HashMap<[String; 2], usize>,
}

fn table<T: DeserializeOwned>(text: &str) -> Result<Vec<T>> {
    Ok(csv::Reader::from_reader(text.as_bytes()).deserialize().collect::<Result<_, _>>()?)
}

impl Record {
    /// What one row shows of its game.
    pub fn of(row: &Row) -> Option<Self> {
        let (by, text) = (
            || row.strategy.to_string(),
            |digest: &Option<std::sync::Arc<str>>| digest.as_deref().map(String::from),
        );
        Some(Self {
            poset: row.poset.to_string(),
            k: k_text(row.k),
            digest: row.digest.to_string(),
            weights_digest: text(&row.weights_digest),
            costs_digest: text(&row.costs_digest),
            bound: row.cost_bound,
            bound_by: by(),
            worst: row.worst_cost?,
            worst_by: by(),
            expected_bound: row.expected_cost_bound,
            expected_bound_by: by(),
            expected: row.expected_cost?,
            expected_by: by(),
        })
    }

    /// Whether it is about this very game, under whatever name.
    pub fn is_about(&self, row: &Row) -> bool {
        *self.digest == *row.digest
            && self.k == k_text(row.k)
            && self.costs_digest.as_deref() == row.costs_digest.as_deref()
            && self.weights_digest.as_deref() == row.weights_digest.as_deref()
    }
}

impl Records {
    /// What a strategy is charged for a cell that it does not finish.
    pub const FALLBACK: &str = "top-down";

    /// `fallback` is the row of [`Records::FALLBACK`] in the record's game.
    pub fn add(&mut self, record: Record, fallback: &Row) {
        let key = [record.poset.clone(), record.k.clone(), Self::FALLBACK.into()];
        self.figures
            .extend(fallback.worst_cost.zip(fallback.expected_cost).map(|figures| (key, figures)));
        self.places.insert([record.poset.clone(), record.k.clone()], self.all.len());
        self.all.push(record);
    }

    /// From the texts of `NAME.records.csv` and `NAME.figures.csv`.
    pub fn parse(records: &str, figures: &str) -> Result<Self> {
        let figures: Vec<Figures> = table(figures)?;
        let mut strategies = Vec::from_iter(figures.iter().map(|line| line.strategy.clone()));
        strategies.dedup();
        let finished = |Figures { poset, k, strategy, worst, expected }| {
            Some(([poset, k, strategy], worst.zip(expected)?))
        };
        let figures = figures.into_iter().filter_map(finished).collect();
        let all: Vec<Record> = table(records)?;
        let places =
            all.iter().map(|record| [record.poset.clone(), record.k.clone()]).zip(0..).collect();
        Ok(Self { all, strategies, figures, places })
    }

    /// The record for the poset and k of a row of the suite.
    pub fn of(&self, row: &Row) -> &Record {
        &self.all[self.places[&[row.poset.to_string(), k_text(row.k)]]]
    }

    /// The worst case and the expected cost of a bundled strategy, unless it declined.
    pub fn figures(&self, record: &Record, strategy: &str) -> Option<(f64, f64)> {
        self.figures.get(&[record.poset.clone(), record.k.clone(), strategy.into()]).copied()
    }

    /// Fills in the `record_` fields. The costs of a bundled suite are whole.
    pub fn join(&self, rows: &mut [Row]) {
        for row in rows {
            let record = self.of(row);
            (row.record_worst, row.record_bound) =
                (Some(record.worst as u32), Some(record.bound as u32));
            row.record_expected = Some(record.expected);
            row.record_expected_bound = Some(record.expected_bound);
        }
    }
}
