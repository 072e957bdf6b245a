//! What came of one game. This is also what the cache stores.

use posetbench_checker::{Bounds, Paid, cost_bounds};
use posetbench_plugin::referee::{Prices, Score, Violation};
use posetbench_poset::{Node, Poset};
use posetbench_results::{Histogram, Status};
use posetbench_rules::Rules;
use serde::{Deserialize, Serialize};

const MAX_BINS: usize = 32;
const MAX_TRACE: usize = 200;
const MAX_MESSAGE: usize = 4000;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub status: Status,
    pub message: Option<String>,
    pub figures: Option<Figures>,
    pub trace: Option<Box<Trace>>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    pub worst: u32,
    pub total: u64,
    pub max_positives: u32,
    pub claimed_bound: Option<u32>,
    /// What the checker verified, if the strategy gave a proof.
    #[serde(default)]
    pub proven_bound: Option<u32>,
    /// The sum of weight times queries, unless the weights are equal.
    #[serde(default)]
    pub weighted_total: Option<u128>,
    /// The bound on that sum which the checker verified, if the proof has one.
    #[serde(default)]
    pub proven_total: Option<u128>,
    /// Only in a game with costs.
    #[serde(default)]
    pub prices: Option<Prices>,
    /// The least worst cost and total, if the proof has worked them out.
    #[serde(default)]
    pub on_cost: (u64, u128),
    pub histogram: Histogram,
    #[serde(default)]
    pub origin: Origin,
}

/// How a strategy says that it came by its figures.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub plan_method: Option<String>,
    pub bound_method: Option<String>,
    /// Whether the clock had a say.
    pub cut_short: bool,
}

impl Figures {
    /// The sum of weight times queries.
    pub fn weighted(&self) -> u128 {
        self.weighted_total.unwrap_or(self.total.into())
    }

    /// In the plain game, these are the queries.
    pub fn paid(&self) -> Prices {
        self.prices.unwrap_or(Prices {
            worst: self.worst.into(),
            total: self.weighted(),
            worst_rounds: self.worst,
        })
    }

    /// What its proof gives of the bounds on cost, where `free` has the bounds on queries that need none.
    pub fn cost_bounds(&self, poset: &Poset, rules: &Rules, free: Paid) -> Paid {
        let proven = Paid {
            worst: self.proven_bound.unwrap_or(0).into(),
            total: self.proven_total.unwrap_or(0),
        };
        cost_bounds(
            poset,
            rules,
            proven.max(free),
            Paid { worst: self.on_cost.0, total: self.on_cost.1 },
        )
    }
}

/// A violation, with `omitted` queries cut from the middle of a long search.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    violation: Violation,
    omitted: usize,
}

fn shortened(message: String) -> String {
    message.chars().take(MAX_MESSAGE).collect()
}

impl Outcome {
    pub fn scored(
        score: &Score,
        (weighted_total, prices): (Option<u128>, Option<Prices>),
        bound: u32,
        proven: Option<Bounds>,
        note: Option<String>,
        origin: Origin,
    ) -> Self {
        let width = score.ideals_by_queries.len().div_ceil(MAX_BINS);
        let ideals = score.ideals_by_queries.chunks(width).map(|bin| bin.iter().sum()).collect();
        let figures = Figures {
            worst: score.worst(),
            total: score.total(),
            max_positives: score.max_positives,
            claimed_bound: (bound > 0).then_some(bound),
            proven_bound: proven.map(|proven| proven.worst),
            weighted_total,
            proven_total: proven.and_then(|proven| proven.total),
            prices,
            on_cost: proven.map_or((0, 0), |own| (own.on_cost.worst, own.on_cost.total)),
            histogram: Histogram { width: width as u32, ideals },
            origin,
        };
        Self {
            status: Status::Ok,
            message: note.filter(|note| !note.is_empty()).map(shortened),
            figures: Some(figures),
            trace: None,
        }
    }

    /// Whether another time limit could give other figures.
    pub fn is_cut_short(&self) -> bool {
        self.figures.as_ref().is_some_and(|figures| figures.origin.cut_short)
    }

    pub fn failed(status: Status, message: String) -> Self {
        Self { status, message: Some(shortened(message)), figures: None, trace: None }
    }

    pub fn timed_out(limit: std::time::Duration) -> Self {
        Self::failed(
            Status::Timeout,
            format!("stopped at the time_limit of {}", humantime::format_duration(limit)),
        )
    }

    pub fn invalid(mut violation: Violation) -> Self {
        let omitted = violation.queries.len().saturating_sub(MAX_TRACE);
        if omitted > 0 {
            violation.queries.drain(MAX_TRACE / 2..MAX_TRACE / 2 + omitted);
        }
        Self {
            status: Status::Invalid,
            message: None,
            figures: None,
            trace: Some(Box::new(Trace { violation, omitted })),
        }
    }

    /// The message, with nodes called by their labels.
    pub fn explain(&self, label: impl Fn(Node) -> String) -> Option<String> {
        let Some(Trace { violation, omitted }) = self.trace.as_deref() else {
            return self.message.clone();
        };
        Some(violation.describe(*omitted, label))
    }
}
