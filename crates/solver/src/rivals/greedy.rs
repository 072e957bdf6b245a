//! Asks the candidate whose yes side is nearest to half of the weight.

use crate::effort::Effort;
use crate::rule::Rule;
use crate::sparse::{Frontier, Region};
use posetbench_poset::Node;

pub(super) struct Greedy(Frontier);

/// ⌈N²·w / max w⌉, and at least 1. Past 1.6 million ideals N² is lowered, to keep sums in 62 bits.
pub(super) fn rounded(weights: &[u64]) -> Vec<u64> {
    let ideals = weights.len() as u128;
    let scale = (ideals * ideals).min((1 << 62) / ideals);
    let most = weights.iter().copied().fold(1, u64::max).into();
    weights
        .iter()
        .map(|&weight| (scale * u128::from(weight)).div_ceil(most).max(1) as u64)
        .collect()
}

impl Rule for Greedy {
    type Memory = ();

    fn new(region: &Region, _: u32, (): ()) -> Self {
        Self(Frontier::new(region, 0))
    }

    fn ask(&mut self, region: &Region, effort: &mut Effort) -> Option<(Node, ())> {
        Some((self.0.nearest(region, region.total_mass(), effort)?, ()))
    }
}
