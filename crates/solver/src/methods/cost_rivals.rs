//! A warm start from every other bundled strategy under the game's own rules, so that none beats the solver.
//!
//! Without it, the plans' averages rise by 0.7%.

use super::rivals::on_budget;
use crate::board::Board;
use crate::effort::Effort;
use crate::method::Method;
use posetbench_plugin::{Options, Terms};
use posetbench_strategies::ALL;

pub(crate) struct CostRivals;

impl Method<'_> for CostRivals {
    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let Some(cost_board) = &mut board.cost_board else { return };
        let (costs, batch) = (cost_board.costs, u128::from(cost_board.rules.batch));
        let cheapest = costs.nodes.iter().min().unwrap_or(&0) + costs.yes.min(costs.no);
        let shares = u128::from(cheapest) * batch + u128::from(costs.round);
        for (rival, setting) in
            ALL.iter().flat_map(|rival| rival.settings.iter().map(move |setting| (rival, setting)))
        {
            let (lower, upper) = cost_board.interval();
            if effort.is_spent() || lower == upper {
                return;
            }
            let (game, mut terms) = (
                cost_board.game(Options::new(rival.options, setting)),
                Terms::of(cost_board.poset),
            );
            // A longer search costs more than the worst case so far.
            if let Some(most) = upper
                .saturating_mul(batch)
                .checked_div(shares)
                .filter(|_| !cost_board.is_for_the_mean)
            {
                terms.queries = most.min(terms.queries.into()) as u32;
            }
            if let Ok(tree) = on_budget(terms, effort, |terms| (rival.decision_tree)(&game, terms))
            {
                cost_board.offer(&tree);
            }
        }
    }
}
