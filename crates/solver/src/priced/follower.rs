//! Has the referee play a plan of the solver's own, which prices it.

use crate::effort::Effort;
use crate::problem::Problem;
use posetbench_plugin::{
    DecisionTree, Game, Move, Node, Options, Poset, Search, Started, Strategy, Terms,
    decision_tree_from,
};

pub(crate) fn played<S: Strategy>(
    problem: Problem,
    strategy: S,
    state: S::State,
    effort: &mut Effort,
) -> DecisionTree {
    let (game, mut terms) = (problem.game(Options::new(&[], &[])), Terms::of(problem.poset));
    let tree = decision_tree_from(Started::new(strategy, state), &game, &mut terms);
    effort.spend((u64::MAX - terms.steps) as usize);
    tree.expect("the solver's plans keep to the rules")
}

/// A strategy that looks each round up, and needs no state.
pub(crate) struct Follower<F>(pub F);

impl<F: FnMut(&Search) -> Vec<Node>> Strategy for Follower<F> {
    const NAME: &'static str = "follower";
    const DESCRIPTION: &'static str = "";
    type State = ();

    fn start(_: &Game) -> Result<Started<Self>, String> {
        Err("it needs a table".into())
    }

    fn choose(&mut self, _: &Poset, (): &mut (), search: &Search) -> Move {
        search.answer().unwrap_or_else(|| Move::Query(self.0(search)[0]))
    }

    fn choose_round(&mut self, _: &Poset, (): &mut (), search: &Search) -> Vec<Node> {
        if search.ideals_left() > 1 { self.0(search) } else { Vec::new() }
    }

    fn split(&mut self, _: &Poset, (): &mut (), _: Node, _: &Search, _: &Search) {}
}
