//! One cell of the results. `docs/results.md` defines each field.

use crate::params::Params;
use crate::status::Status;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Serialize, Deserialize)]
pub struct Row {
    pub poset: Arc<str>,
    pub group: Arc<str>,
    pub family: Arc<str>,
    pub params: Arc<Params>,
    pub digest: Arc<str>,
    pub nodes: u32,
    pub covers: u32,
    pub degree: u32,
    pub height: u32,
    pub pointed: bool,
    pub k: Option<u32>,
    pub strategy: Arc<str>,
    pub status: Status,
    pub message: Option<String>,
    pub worst: Option<u32>,
    pub total: Option<u64>,
    pub average: Option<f64>,
    pub max_positives: Option<u32>,
    pub f: Option<Box<str>>,
    pub tau: u32,
    pub lower_bound: u32,
    pub optimal: bool,
    pub claimed_bound: Option<u32>,
    pub histogram: Option<Histogram>,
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

    pub fn exceeds_f(&self) -> bool {
        self.worst
            .zip(self.f.as_ref().and_then(|f| f.parse::<u32>().ok()))
            .is_some_and(|(worst, f)| worst > f)
    }
}

/// Gives each row the best bound claimed for its game. A claim that some strategy beats is left
/// out, and with `condemn` its row becomes invalid; shards leave that to the merge.
pub fn share_bounds(rows: &mut [Row], condemn: bool) {
    for game in rows.chunk_by_mut(Row::same_game) {
        let best = game.iter().filter_map(|row| Some((row.worst?, row.strategy.clone()))).min();
        let beaten = |claim: &u32| best.as_ref().is_some_and(|best| best.0 < *claim);
        let claims = game.iter().filter_map(|row| row.claimed_bound).filter(|claim| !beaten(claim));
        let bound = claims.fold(game[0].tau, u32::max);
        for row in game {
            if let (true, Some(claim), Some((worst, rival))) =
                (condemn, row.claimed_bound.filter(beaten), &best)
            {
                row.status = Status::Invalid;
                row.message = Some(format!(
                    "it claims a lower bound of {claim}, but {rival} needs only {worst} queries"
                ));
                (row.worst, row.total, row.average, row.max_positives, row.histogram) =
                    Default::default();
            }
            row.lower_bound = bound;
            row.optimal = row.worst == Some(bound);
        }
    }
}
