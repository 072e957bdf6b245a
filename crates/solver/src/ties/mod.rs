//! Strategy 3.1 under the worst or the best of all its tie-breaks.

mod forest;
mod search;

use crate::effort::Effort;
use crate::{Plan, on_deep_stack};
use posetbench_poset::Poset;

/// Which of the ways to break ties is sought.
#[derive(Clone, Copy)]
pub struct Ties {
    /// Whether it is the one with the greatest worst case, and not the least.
    pub worst: bool,
    /// Whether a node that is known to be positive goes unasked.
    pub skip_known: bool,
}

/// The height at which Strategy 3.1 asks, if the height is `n` and `k` positives are left.
pub fn query_height(n: u32, k: u32) -> u32 {
    match k {
        _ if n == 1 => 1,
        1 => n,
        k if k >= n => 2,
        k => (n + 1).div_ceil(k),
    }
}

impl Ties {
    /// A plan that lists every query, and whether it is the extreme one; or `None` if the poset,
    /// which is pointed, is too large for `steps`.
    pub fn plan(self, poset: &Poset, k: u32, steps: u64) -> Option<(Plan, bool)> {
        let effort = &mut Effort::new(steps);
        on_deep_stack(poset.len(), || match poset.len() {
            _ if poset.is_forest() => Some((forest::plan(self, poset, k, effort)?, true)),
            ..=64 => Some(search::plan::<1>(self, poset, k, effort)),
            65..=1024 => Some(search::plan::<16>(self, poset, k, effort)),
            _ => None,
        })
    }
}
