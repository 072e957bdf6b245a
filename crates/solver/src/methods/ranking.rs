//! Edge ranking, which is the optimum on a tree when k is unlimited, and so a bound for every k.
//!
//! A DAG is at least as hard as any of its isolated subtrees. `tree/ranking.rs` has the algorithm.
//! See Zhou and Nishizeki, "An Efficient Algorithm for Edge-Ranking Trees".
//!
//! Without it, two cells fewer are proven, and bounds are 0.13% lower.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::Method;
use crate::tree::{self, Trees};

pub(crate) struct Ranking;

impl Method<'_> for Ranking {
    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let poset = board.problem.poset;
        let mut trees = Trees::new(poset, effort);
        for subtree in trees.isolated_subtrees(poset) {
            let rank = trees.rank(subtree, effort);
            board.raise(rank, effort, |_| Some(tree::proof_by_rank(&trees, subtree)));
        }
        if poset.is_forest() && !effort.is_spent() {
            effort.spend(500 * poset.len());
            board.offer(tree::optimal_unlimited(poset));
        }
    }
}
