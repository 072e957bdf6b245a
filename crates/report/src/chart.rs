//! The data of one plot.

use crate::lines::Spread;
use posetbench_results::Results;

/// The most points on one curve.
pub const MAX_POINTS: usize = 60;

#[derive(Default)]
pub struct Chart {
    pub file: String,
    /// Empty for a chart of all families.
    pub family: String,
    pub title: String,
    pub subtitle: String,
    pub x_label: String,
    pub y_label: String,
    /// Names for x = 0, 1, 2 and so on, if x is no quantity.
    pub x_names: Vec<String>,
    /// Whether y is a share that jumps at each point.
    pub cumulative: bool,
    pub series: Vec<Series>,
}

pub struct Series {
    pub label: String,
    pub role: Role,
    pub points: Vec<(f64, Spread)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The strategy at this index, which looks the same in every plot.
    Strategy(usize),
    UpperBound,
    LowerBound,
    /// A lower bound that was not checked.
    Claim,
    Tau,
}

pub fn exactly(value: f64) -> Spread {
    Spread { low: value, mean: value, high: value }
}

/// At most `most` items, evenly spaced from the first to the last. `most` is at least 2.
pub fn thinned<T>(items: Vec<T>, most: usize) -> Vec<T> {
    let count = items.len();
    let kept = |index: usize| {
        count <= most || (0..most).any(|step| index == step * (count - 1) / (most - 1))
    };
    items.into_iter().enumerate().filter(|(index, _)| kept(*index)).map(|pair| pair.1).collect()
}

/// A series for each strategy.
pub fn per_strategy(
    results: &Results,
    points: impl Fn(usize, &str) -> Vec<(f64, Spread)>,
) -> Vec<Series> {
    let labels = results.strategies.iter().map(|strategy| &strategy.label).enumerate();
    labels
        .map(|(index, label)| Series {
            label: label.clone(),
            role: Role::Strategy(index),
            points: points(index, label),
        })
        .collect()
}
