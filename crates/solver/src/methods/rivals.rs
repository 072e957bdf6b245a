//! A warm start from the other bundled strategies, so that none of them beats the solver.
//!
//! For the worst case those are `halving`, and Strategy 3.1 with each tie-break, so that Theorem A
//! of the paper (arXiv:2505.07604) covers the solver too. For the mean, and with costs, they are all of them.
//!
//! Without it and with no effort, the average is 0.3% higher, and a rival can beat the solver.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::Method;
use crate::problem::{Objective, Problem};
use crate::tuning::{RIVAL_QUERIES, RIVAL_STEPS};
use posetbench_plugin::{Options, Terms};
use posetbench_strategies::{ALL, Contender};

pub(crate) struct Rivals;

/// Referees a rival on its share of the steps, and charges `effort` for those that it takes.
fn on_budget<T>(mut terms: Terms, effort: &mut Effort, play: impl FnOnce(&mut Terms) -> T) -> T {
    let work = |effort: &mut Effort| {
        terms.steps = *effort.steps();
        let played = play(&mut terms);
        *effort.steps() = terms.steps;
        played
    };
    effort.slice(RIVAL_STEPS, work).0
}

impl Method<'_> for Rivals {
    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let Problem { poset, costs, objective, .. } = board.problem;
        for rival in ALL {
            let is_contender = match rival.contender {
                _ if costs.is_some() => true,
                Contender::Always => true,
                Contender::IfPriced => false,
                Contender::IfSized => !board.is_too_large,
                Contender::ForTheMean => !board.is_too_large && objective == Objective::Mean,
            };
            for setting in rival.settings.iter().filter(|_| is_contender) {
                if effort.is_spent() || !board.is_open() || board.is_settled {
                    return;
                }
                let (game, mut terms) =
                    (board.problem.game(Options::new(rival.options, setting)), Terms::of(poset));
                terms.queries = most_queries(board).unwrap_or(terms.queries);
                if let Ok(tree) =
                    on_budget(terms, effort, |terms| (rival.decision_tree)(&game, terms))
                {
                    board.offer_tree(&tree);
                }
                effort.spend(60 * poset.len());
            }
        }
    }
}

/// A rival with a longer search is no contender.
fn most_queries(board: &Board) -> Option<u32> {
    let Problem { costs, batch, objective, .. } = board.problem;
    match (costs, objective) {
        (None, Objective::Worst) => Some(board.upper() - 1),
        (None, Objective::Mean) => Some(board.upper().max(RIVAL_QUERIES)),
        (Some(costs), Objective::Worst) => {
            let cheapest = costs.nodes.iter().min()? + costs.yes.min(costs.no);
            let full_round = cheapest * u64::from(batch) + costs.round;
            (board.paid.worst * u64::from(batch)).checked_div(full_round)?.try_into().ok()
        }
        (Some(_), Objective::Mean) => None,
    }
}
