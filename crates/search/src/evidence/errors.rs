//! The error models that a test may have, and how likely each is before any run.
//!
//! Most tests are sound, and one that is not more often misses than raises false alarms.
//! `just flaky` measures what these numbers give.

use super::Tally;
use std::sync::LazyLock;

/// The chance of a miss, that of a false alarm, and the prior. A test between two models is served by either.
const MODELS: [(f64, f64, f64); 13] = [
    (0.0, 0.0, 0.555),
    (0.1, 0.0, 0.09),
    (0.25, 0.0, 0.055),
    (0.5, 0.0, 0.09),
    (0.78, 0.0, 0.01),
    (0.0, 0.05, 0.05),
    (0.0, 0.22, 0.008),
    (0.0, 0.5, 0.004),
    (0.1, 0.1, 0.105),
    (0.22, 0.03, 0.02),
    (0.25, 0.25, 0.008),
    (0.5, 0.05, 0.004),
    (0.8, 0.02, 0.001),
];

#[derive(Clone, Copy)]
pub struct Model {
    pub miss: f64,
    pub false_alarm: f64,
    pub prior: f64,
}

pub fn models() -> impl Iterator<Item = Model> {
    MODELS.into_iter().map(|(miss, false_alarm, prior)| Model { miss, false_alarm, prior })
}

/// Each model with the logarithm of its prior, and those of its chances of a yes and a no inside the ideal and outside it.
/// `libm` computes in software, so a search asks the same on any machine.
static LOGARITHMS: LazyLock<Vec<(Model, f64, [f64; 4])>> = LazyLock::new(|| {
    let with_logs = |model @ Model { miss, false_alarm, prior }| {
        (model, libm::log(prior), [1.0 - miss, miss, false_alarm, 1.0 - false_alarm].map(libm::log))
    };
    models().map(with_logs).collect()
});

/// How well an ideal explains the runs, with the error rates that it then implies.
#[derive(Clone, Copy)]
pub struct Fit {
    pub log_likelihood: f64,
    pub miss: f64,
    pub false_alarm: f64,
}

impl Fit {
    /// From the runs on the nodes inside the ideal, and on those outside it.
    pub fn new(inside: Tally, outside: Tally) -> Self {
        let counts = [inside.yeses, inside.noes, outside.yeses, outside.noes];
        let log_weight = |(model, log_prior, logs): &(Model, f64, [f64; 4])| {
            let terms = counts
                .iter()
                .zip(logs)
                .filter(|(runs, _)| **runs > 0)
                .map(|(&runs, log)| f64::from(runs) * log);
            (*model, log_prior + terms.sum::<f64>())
        };
        let weighed = Vec::from_iter(LOGARITHMS.iter().map(log_weight));
        let top = weighed.iter().map(|(_, log)| *log).fold(f64::MIN, f64::max);
        let (mut total, mut miss, mut false_alarm) = (0.0, 0.0, 0.0);
        for (model, log) in weighed {
            let weight = libm::exp(log - top);
            total += weight;
            miss += weight * model.miss;
            false_alarm += weight * model.false_alarm;
        }
        Self {
            log_likelihood: top + libm::log(total),
            miss: miss / total,
            false_alarm: false_alarm / total,
        }
    }
}
