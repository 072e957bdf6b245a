//! The most even split if its smaller side has 1/φ² of the candidates, and otherwise the best node at
//! the edge of those that hold over half.

use crate::effort::Effort;
use crate::rule::Rule;
use crate::sparse::{Frontier, Region};
use posetbench_poset::Node;
use std::cmp::Reverse;

pub(super) struct Golden {
    frontier: Frontier,
    /// In a forest, the most even split is always at that edge.
    is_forest: bool,
}

/// score ≥ m/φ², where 1/φ² = (3 − √5)/2.
fn is_even_enough(score: u32, m: u32) -> bool {
    (3 * u64::from(m) - 2 * u64::from(score)).pow(2) <= 5 * u64::from(m).pow(2)
}

impl Rule for Golden {
    type Memory = ();

    fn new(region: &Region, _: u32, (): ()) -> Self {
        Self { frontier: Frontier::new(region, 0), is_forest: region.poset().is_forest() }
    }

    fn ask(&mut self, region: &Region, effort: &mut Effort) -> Option<(Node, ())> {
        let m = region.ideals();
        let score = |v| region.size(v).min(m - region.size(v));
        let best = self.frontier.nearest(region, m.into(), effort)?;
        if self.is_forest || is_even_enough(score(best), m) {
            return Some((best, ()));
        }
        let is_big = |v: &Node| 2 * region.size(*v) > m;
        let covers = |v: &Node| region.poset().upper_covers(*v);
        let big = self.frontier.heavy().iter().filter(|v| is_big(v));
        effort.spend(big.clone().map(|v| 4 * covers(v).len()).sum());
        let edge = big.filter(|v| !covers(v).iter().any(is_big));
        let choices = edge.flat_map(|v| covers(v).iter().chain([v])).copied();
        // With no big node the edge is the root, and one of its children is the best of all.
        let chosen =
            choices.max_by_key(|&v| (score(v), Reverse((region.size(v), v)))).unwrap_or(best);
        if chosen != best && !is_big(&best) {
            self.frontier.put_back(best);
        }
        Some((chosen, ()))
    }
}
