//! What is on record for a suite: the best bounds and plans, and the bundled strategies' figures.

use crate::row::{Row, k_text};
use anyhow::Result;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::collections::HashMap;

/// The best that is known of one poset and k. Each `_by` names the strategy that set a figure.
#[derive(Deserialize)]
pub struct Record {
    pub poset: String,
    pub k: String,
    pub digest: String,
    pub weights_digest: Option<String>,
    /// In a suite with costs, the figures are costs.
    #[serde(default)]
    pub costs_digest: Option<String>,
    pub bound: u32,
    pub bound_by: String,
    pub worst: u32,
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

pub struct Records {
    pub all: Vec<Record>,
    /// The strategies that have figures on record.
    pub strategies: Vec<String>,
    figures: HashMap<[String; 3], (f64, f64)>,
}

fn table<T: DeserializeOwned>(text: &str) -> Result<Vec<T>> {
    Ok(csv::Reader::from_reader(text.as_bytes()).deserialize().collect::<Result<_, _>>()?)
}

impl Records {
    /// From the texts of `NAME.records.csv` and `NAME.figures.csv`.
    pub fn parse(records: &str, figures: &str) -> Result<Self> {
        let figures: Vec<Figures> = table(figures)?;
        let mut strategies = Vec::from_iter(figures.iter().map(|line| line.strategy.clone()));
        strategies.dedup();
        let finished = |Figures { poset, k, strategy, worst, expected }| {
            Some(([poset, k, strategy], worst.zip(expected)?))
        };
        let figures = figures.into_iter().filter_map(finished).collect();
        Ok(Self { all: table(records)?, strategies, figures })
    }

    /// The record for the poset and k of a row of the suite.
    pub fn of(&self, row: &Row) -> &Record {
        let k = k_text(row.k);
        let found = self.all.iter().find(|record| *record.poset == *row.poset && record.k == k);
        found.expect("every game of a suite has a record")
    }

    /// The worst case and the expected cost of a bundled strategy, unless it declined.
    pub fn figures(&self, record: &Record, strategy: &str) -> Option<(f64, f64)> {
        self.figures.get(&[record.poset.clone(), record.k.clone(), strategy.into()]).copied()
    }

    /// Fills in the `record_` fields.
    pub fn join(&self, rows: &mut [Row]) {
        for row in rows {
            let record = self.of(row);
            (row.record_worst, row.record_bound) = (Some(record.worst), Some(record.bound));
            row.record_expected = Some(record.expected);
            row.record_expected_bound = Some(record.expected_bound);
        }
    }
}
