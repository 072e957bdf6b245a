//! A bound on the mean from Huffman's code, and from what the branches of a node cost each other.
//! The checker works it out by itself, and `checker/src/mean/fans.rs` has the argument.
//!
//! Without it, the bound on a random tree of 80,000 nodes and height 4 with unlimited k falls from 60.6 to 16.4.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::Method;
use crate::problem::Problem;
use posetbench_checker::proven_bounds;
use posetbench_rules::Rules;

pub(crate) const FANS: &str = "fans\n";

pub(crate) struct Fans;

impl Method<'_> for Fans {
    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let Problem { poset, weights, k, .. } = board.problem;
        let rules = Rules { weights: weights.map(Into::into), ..Rules::plain(k) };
        effort.spend(600 * poset.len());
        let value = proven_bounds(poset, &rules, FANS).ok().and_then(|own| own.total);
        board.raise_total(value.unwrap_or(0), Some(FANS.into()));
    }
}
