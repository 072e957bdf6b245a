//! The cheapest plan so far, and the best bound on cost. The referee plays and prices every plan.

use crate::effort::Effort;
use crate::incumbent::{Noticeboard, Priced};
use crate::plan::Plan;
use posetbench_checker::Paid;
use posetbench_plugin::{
    Costs, DecisionTree, Game, Move, Node, Options, Poset, Search, Started, Strategy, Terms,
    decision_tree_from,
};
use posetbench_rules::Rules;
use std::sync::Arc;

pub(crate) struct CostBoard<'a> {
    pub poset: &'a Poset,
    pub rules: &'a Rules,
    pub costs: &'a Costs,
    pub seed: u64,
    pub is_for_the_mean: bool,
    /// The solver's plan for the plain game.
    pub plain: Arc<Plan>,
    pub notices: &'a Noticeboard,
    pub best: Option<(Arc<DecisionTree>, Paid)>,
    pub bound: Paid,
    /// Whether `exhaust` proves the bound.
    pub is_exhausted: bool,
    /// Whether the plan is known to be the cheapest, with no proof that the checker takes.
    pub is_settled: bool,
}

impl<'a> CostBoard<'a> {
    /// For the worst case, with no plan and no bound.
    pub fn new(
        poset: &'a Poset,
        rules: &'a Rules,
        costs: &'a Costs,
        notices: &'a Noticeboard,
    ) -> Self {
        let (seed, is_for_the_mean, plain, best, bound, is_exhausted, is_settled) =
            Default::default();
        Self {
            poset,
            rules,
            costs,
            seed,
            is_for_the_mean,
            plain,
            notices,
            best,
            bound,
            is_exhausted,
            is_settled,
        }
    }

    /// The objective, and then the other figure.
    pub fn rank(&self, Paid { worst, total }: Paid) -> (u128, u128) {
        if self.is_for_the_mean { (total, worst.into()) } else { (worst.into(), total) }
    }

    pub fn interval(&self) -> (u128, u128) {
        let upper = self.best.as_ref().map_or(u128::MAX, |best| self.rank(best.1).0);
        (if self.is_settled { upper } else { self.rank(self.bound).0 }, upper)
    }

    pub fn game(&self, options: Options) -> Game<'_> {
        let mut game = Game::new(self.poset, self.rules.k, self.seed, options);
        (game.weights, game.costs, game.batch) =
            (self.rules.weights.as_deref(), Some(self.costs), self.rules.batch);
        game
    }

    /// Takes the tree if it is cheaper. Returns what it pays.
    pub fn offer(&mut self, tree: &DecisionTree) -> Paid {
        let prices = tree.prices(self.rules, self.poset.len());
        let paid = Paid { worst: prices.worst, total: prices.total };
        if self.best.as_ref().is_none_or(|best| self.rank(paid) < self.rank(best.1)) {
            self.best = Some((tree.clone().into(), paid));
            self.post();
        }
        paid
    }

    pub fn post(&self) {
        let Self { bound, is_exhausted, is_settled, .. } = *self;
        if let Some((tree, paid)) = self.best.clone() {
            let best = Priced { tree, paid, bound, is_exhausted, is_settled };
            self.notices.post(|own| &mut own.priced, best, self.interval());
        }
    }

    /// Plays a plan of the solver's own to its end, and offers it.
    pub fn play<S: Strategy>(
        &mut self,
        strategy: S,
        state: S::State,
        effort: &mut Effort,
    ) -> (DecisionTree, Paid) {
        let mut terms = Terms::of(self.poset);
        let tree = decision_tree_from(
            Started::new(strategy, state),
            &self.game(Options::new(&[], &[])),
            &mut terms,
        );
        effort.spend((u64::MAX - terms.steps) as usize);
        let tree = tree.expect("the solver's plans keep to the rules");
        let paid = self.offer(&tree);
        (tree, paid)
    }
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
