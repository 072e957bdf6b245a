//! Lower bounds on the total: the sum, over all ideals, of weight times queries.
//!
//! They all rest on one fact. Take a strategy and some of the ideals, and leave out the queries that
//! do not part those. What remains is a strategy for them, with no more positives. So a total is at
//! least the sum of bounds that count different pairs of an ideal and a query that it pays for.

mod code;
mod fans;
mod position;
mod search;
mod top_down;

use crate::line::Line;
use crate::proof::Proof;
use crate::refusal::Checked;
use posetbench_poset::{Node, Poset, least_total};
use position::Positions;

pub(crate) use search::{first, parts};

/// The weight of the ideal of each node, and then that of the empty ideal; `None` if all are 1.
/// They sum to at most 2^53.
pub type Weights<'a> = Option<&'a [u64]>;

/// Up to this many nodes, the `fans` rule needs no line.
const FREE_FANS: usize = 50_000;

pub(crate) fn weight(weights: Weights, ideal: Node) -> u64 {
    weights.map_or(1, |weights| weights[ideal as usize])
}

/// The bound on the total that needs no proof.
pub fn free_total(poset: &Poset, weights: Weights, k: u32) -> u128 {
    match weights {
        _ if poset.len() <= FREE_FANS => fans::total(poset, weights, k),
        Some(weights) => code::total(&mut weights.to_vec(), k),
        None => least_total(poset.len() as u32 + 1, k).into(),
    }
}

/// What the lines so far have established.
pub(crate) struct Mean<'a> {
    weights: Weights<'a>,
    k: u32,
    positions: Option<Positions>,
    by_fans: Option<u128>,
}

impl<'a> Mean<'a> {
    pub fn new(weights: Weights<'a>, k: u32) -> Self {
        Self { weights, k, positions: None, by_fans: None }
    }

    /// `None` if no line was about the total.
    pub fn total(&self) -> Option<u128> {
        let by_search = self.positions.as_ref().map(|known| known.total(known.all, self.k).into());
        by_search.max(self.by_fans)
    }
}

/// `fans`
pub(crate) fn by_fans(Proof { poset, mean, .. }: &mut Proof, _: &mut Line) -> Checked {
    mean.by_fans.get_or_insert_with(|| fans::total(poset, mean.weights, mean.k));
    Ok(())
}
