//! A bound on the total cost that sees what each node costs. The checker's `priced/layers.rs` has the
//! argument, and works it out.
//!
//! Without it, the bound on the mean of the priced suite's tree of 3,000 nodes falls from 40.4 to about 13 at k = 4.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::Method;
use crate::problem::Objective;
use crate::tuning::MAX_PRICED_NODES;
use posetbench_checker::{proven_bounds, thresholds};

pub(crate) struct Layers;

impl Method<'_> for Layers {
    fn applies(&self, board: &Board) -> bool {
        board.problem.objective == Objective::Mean || board.problem.poset.len() <= MAX_PRICED_NODES
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (poset, line) = (board.problem.poset, "layers\n");
        effort.spend(
            poset.len()
                * (400 + 200 * board.problem.costs.map_or(0, |costs| thresholds(costs).len())),
        );
        let bounds = proven_bounds(poset, &board.problem.rules(), line);
        board.raise_cost(bounds.map(|own| own.on_cost).unwrap_or_default(), line);
    }
}
