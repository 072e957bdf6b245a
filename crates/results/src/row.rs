//! One cell of the results. `docs/results.md` defines each field.

use crate::invariants::Invariants;
use crate::params::Params;
use crate::status::Status;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The parameters that say how a poset is played, and not which it is.
pub const RULE_PARAMS: [&str; 4] = ["root_known", "weights", "costs", "batch"];

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Row {
    pub poset: Arc<str>,
    pub group: Arc<str>,
    pub family: Arc<str>,
    pub params: Arc<Params>,
    pub digest: Arc<str>,
    /// `None` if the weights are equal.
    #[serde(default)]
    pub weights_digest: Option<Arc<str>>,
    /// `None` in the plain game.
    #[serde(default)]
    pub costs_digest: Option<Arc<str>>,
    pub nodes: u32,
    pub covers: u32,
    pub degree: u32,
    pub height: u32,
    pub pointed: bool,
    #[serde(default)]
    pub invariants: Arc<Invariants>,
    pub k: Option<u32>,
    #[serde(default)]
    pub batch: u32,
    pub strategy: Arc<str>,
    /// Those that the config sets or sweeps.
    #[serde(default)]
    pub options: Arc<BTreeMap<String, String>>,
    pub status: Status,
    pub message: Option<String>,
    pub worst: Option<u32>,
    pub total: Option<u64>,
    pub average: Option<f64>,
    /// Results from before there were weights lack both; loading then fills them in.
    #[serde(default)]
    pub expected: Option<f64>,
    #[serde(default)]
    pub expected_bound: f64,
    pub max_positives: Option<u32>,
    /// In the plain game these five count queries. Loading fills them in for earlier results.
    #[serde(default)]
    pub worst_cost: Option<f64>,
    #[serde(default)]
    pub expected_cost: Option<f64>,
    #[serde(default)]
    pub worst_rounds: Option<u32>,
    #[serde(default)]
    pub cost_bound: f64,
    #[serde(default)]
    pub expected_cost_bound: f64,
    pub f: Option<Box<str>>,
    pub tau: u32,
    /// Results from before there was a checker lack it; loading then makes it τ.
    #[serde(default)]
    pub proven_bound: u32,
    pub lower_bound: u32,
    pub optimal: bool,
    pub claimed_bound: Option<u32>,
    pub histogram: Option<Histogram>,
    /// Only where the strategy names them.
    #[serde(default)]
    pub plan_method: Option<String>,
    #[serde(default)]
    pub bound_method: Option<String>,
    #[serde(default)]
    pub cut_short: bool,
    /// Only the results of `score` have these four.
    #[serde(default)]
    pub record_worst: Option<u32>,
    #[serde(default)]
    pub record_bound: Option<u32>,
    #[serde(default)]
    pub record_expected: Option<f64>,
    #[serde(default)]
    pub record_expected_bound: Option<f64>,
    #[serde(skip)]
    pub cost: Option<Cost>,
}

/// The time and memory of the worker and its descendants, with the referee and the checker.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Cost {
    pub cpu_seconds: f32,
    pub peak_kilobytes: u32,
}

/// `ideals[i]` ideals take from `i * width` to `(i + 1) * width - 1` queries.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    pub width: u32,
    pub ideals: Box<[u32]>,
}

/// k as results store it: `None` when it is unlimited.
pub fn limited(k: u32) -> Option<u32> {
    (k != posetbench_poset::UNLIMITED).then_some(k)
}

pub fn k_text(k: Option<u32>) -> String {
    k.map_or("unlimited".into(), |k| k.to_string())
}

impl Row {
    pub fn same_game(&self, other: &Self) -> bool {
        self.poset == other.poset && self.k == other.k
    }

    /// The poset and k, for messages.
    pub fn game(&self) -> String {
        format!("{} at k = {}", self.poset, k_text(self.k))
    }

    /// Whether its poset or its weights are one of several random draws, which share its `group`.
    pub fn is_drawn(&self) -> bool {
        self.is_random_poset() || self.poset != self.group && self.params.get("index").is_none()
    }

    /// What its poset was made from, whatever its weights, costs and root.
    /// Without the `sample`, it stands for all draws of a random poset.
    pub fn origin(&self, with_sample: bool) -> String {
        let is_left_out =
            |name: &str| RULE_PARAMS.contains(&name) || name == "sample" && !with_sample;
        let params = self.params.0.iter().filter(|param| !is_left_out(&param.0));
        params.fold(self.family.to_string(), |text, (name, value)| format!("{text} {name}={value}"))
    }

    pub fn is_random_poset(&self) -> bool {
        self.params.get("sample").is_some()
    }

    /// Unlike `optimal`, this counts no claim.
    pub fn is_proven_optimal(&self) -> bool {
        self.worst == Some(self.proven_bound)
    }

    pub fn is_proven_least(&self) -> bool {
        self.expected == Some(self.expected_bound)
    }

    pub fn is_priced(&self) -> bool {
        self.costs_digest.is_some()
    }

    pub fn has_least_cost(&self) -> bool {
        self.worst_cost == Some(self.cost_bound)
    }

    pub fn has_least_expected_cost(&self) -> bool {
        self.expected_cost == Some(self.expected_cost_bound)
    }

    /// f, unless it would stand beside a cost.
    pub fn plain_f(&self) -> Option<&str> {
        self.f.as_deref().filter(|_| !self.is_priced())
    }

    pub fn exceeds_f(&self) -> bool {
        self.worst
            .zip(self.f.as_ref().and_then(|f| f.parse::<u32>().ok()))
            .is_some_and(|(worst, f)| worst > f)
    }
}
