//! The optimum on a chain whose nodes all cost the same, for any batch and k.
//!
//! The checker's `priced/capacities.rs` counts the ideals that each outcome of a round can hold. On a
//! chain those counts can all be met: a round cuts the ideals into runs, in proportion to them.
//!
//! Without it, a chain of 1,000 with a batch of 5 at k = 6 takes 11 rounds, where 7 are enough.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::Method;
use crate::priced::{Follower, played};
use posetbench_checker::{Capacities, Shape};
use posetbench_plugin::Search;

pub(crate) struct ChainRounds;

impl Method<'_> for ChainRounds {
    fn applies(&self, board: &Board) -> bool {
        board.problem.poset.height() as usize == board.problem.poset.len()
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (problem, rules) = (board.problem, &board.problem.rules());
        let ideals = problem.poset.len() as u32 + 1;
        let capacities =
            problem.costs.and_then(|costs| Capacities::new(Shape::Chain, ideals, rules, costs));
        let Some(capacities) =
            capacities.filter(|table| table.first_round(ideals, rules.k).is_some())
        else {
            return;
        };
        let round = |search: &Search| {
            let left = search.ideals_left();
            let runs = capacities
                .first_round(left, search.positives_left())
                .expect("no run is above its capacity");
            let (all, mut so_far) = (u128::from(runs.iter().sum::<u64>()), 0);
            // The number of ideals below each cut.
            let cuts = runs.iter().map(|&run| {
                so_far += u128::from(run);
                (so_far * u128::from(left) / all) as u32
            });
            let mut round = Vec::from_iter(
                cuts.filter(|cut| (1..left).contains(cut))
                    .map(|cut| search.last_candidate() - (left - 1 - cut)),
            );
            round.dedup();
            round
        };
        board.offer_tree(&played(problem, Follower(round), (), effort));
    }
}
