//! A wasted-space bound, as in bin packing, for a DAG at k = 2: a wide fan forces some queries to take
//! far fewer nodes than they could. The checker's `rules/waste.rs` has the argument, and works it out.
//!
//! Without it, the bound of `budgeted` for imagenet.txt at k = 2 falls from 452 to 401.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::Method;
use posetbench_checker::check_proof;

pub(crate) struct Waste;

impl Method<'_> for Waste {
    fn applies(&self, board: &Board) -> bool {
        board.problem.k == 2 && !board.problem.poset.is_forest()
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (poset, mut high, mut q) = (board.problem.poset, board.upper(), board.lower());
        while q < high && !effort.is_spent() {
            effort.spend(40 * poset.len() + 10 * poset.cover_count());
            let proof = format!("waste {q}\n");
            match check_proof(poset, 2, &proof) {
                Ok(_) => board.raise(q + 1, effort, |_| Some(proof)),
                Err(_) => high = q,
            }
            q = (board.lower() + high) / 2;
        }
    }
}
