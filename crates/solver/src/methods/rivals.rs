//! A warm start from the other bundled strategies, so that none of them beats the solver.
//!
//! For the worst case those are `halving`, and Strategy 3.1 with each tie-break, so that Theorem A
//! of the paper (arXiv:2505.07604) covers the solver too. For the mean they are all of them.
//!
//! Without it and with no effort, the average is 0.3% higher, and a rival can beat the solver.

use crate::board::{Board, Objective, Problem};
use crate::effort::Effort;
use crate::method::Method;
use crate::plan::{Link, Plan, Step};
use crate::tuning::{RIVAL_QUERIES, RIVAL_STEPS};
use posetbench_plugin::{Branch, DecisionTree, Game, Options, Terms};
use posetbench_strategies::{ALL, Contender};

pub(crate) struct Rivals;

/// Referees a rival on its share of the steps, and charges `effort` for those that it takes.
pub(super) fn on_budget<T>(
    mut terms: Terms,
    effort: &mut Effort,
    play: impl FnOnce(&mut Terms) -> T,
) -> T {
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
        let Problem { poset, weights, k, seed, objective, .. } = board.problem;
        for rival in ALL {
            let is_contender = match rival.contender {
                Contender::Always => true,
                Contender::IfPriced => false,
                Contender::IfSized => !board.is_too_large,
                Contender::ForTheMean => !board.is_too_large && objective == Objective::Mean,
            };
            for setting in rival.settings.iter().filter(|_| is_contender) {
                if effort.is_spent() || !board.is_open() {
                    return;
                }
                let options = Options::new(rival.options, setting);
                let mut game = Game::new(poset, k, seed, options);
                game.weights = weights;
                let queries = match objective {
                    Objective::Worst => board.upper() - 1,
                    _ => board.upper().max(RIVAL_QUERIES),
                };
                let mut terms = Terms::of(poset);
                terms.queries = queries;
                if let Ok(tree) =
                    on_budget(terms, effort, |terms| (rival.decision_tree)(&game, terms))
                {
                    board.offer(plan_of(&tree));
                }
                effort.spend(60 * poset.len());
            }
        }
    }
}

fn plan_of(tree: &DecisionTree) -> Plan {
    let mut plan = Plan::default();
    let sizes = tree.ideals_below();
    let mut links = vec![Link::TOP_DOWN; tree.queries.len()];
    let link = |links: &[Link], branch| match branch {
        Branch::Query(index) => links[index as usize],
        _ => Link::TOP_DOWN,
    };
    for (index, query) in tree.queries.iter().enumerate().rev() {
        links[index] = plan.add(Step {
            node: query.node,
            size: query.positive.ideals(&sizes),
            positive: link(&links, query.positive),
            negative: link(&links, query.negative),
        });
    }
    plan.root = link(&links, tree.root);
    plan
}
