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
use posetbench_checker::{Lengths, Paid, RANKED_SLOTS, by_ranks};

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

/// The same with costs, for which the checker's `priced/ranks.rs` has the argument. Without it, bounds are 2.30% lower.
pub(crate) struct PricedRanking;

impl Method<'_> for PricedRanking {
    fn applies(&self, board: &Board) -> bool {
        board.problem.has_lengths()
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (problem, Some(costs)) = (board.problem, board.problem.costs) else { return };
        // A finer unit loses less, unless the slots then run out.
        loop {
            let budget = board.cost_bound.value.worst;
            let lengths = Lengths::within(problem.batch, costs, budget, RANKED_SLOTS as u64);
            let (worst, work) = by_ranks(problem.poset, &lengths);
            effort.spend(5 * work + 200 * problem.poset.len());
            board.raise_cost(Paid { worst, total: 0 }, &format!("ranks {}\n", lengths.unit));
            if worst <= budget || lengths.slots(worst) <= RANKED_SLOTS as u64 || effort.is_spent() {
                return;
            }
        }
    }
}
