//! What the solver is asked.

use crate::tuning::MAX_PRICED_NODES;
use posetbench_plugin::{Game, Options};
use posetbench_poset::Poset;
use posetbench_rules::{Costs, Rules};
use std::sync::Arc;

/// Which nodes a strategy may ask about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Queries {
    /// Any node: the true game.
    Any,
    /// Only candidates: the recursion of the paper's section 1.3.
    Remaining,
}

/// What is to be least.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Objective {
    Worst,
    /// The *total*: the sum of weight times queries, or times cost.
    Mean,
}

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub poset: &'a Poset,
    /// The last is that of the empty ideal; `None` if all are 1, or only the worst case matters.
    pub weights: Option<&'a [u64]>,
    /// The game's weights in that last case, for polishing.
    pub tie_weights: Option<&'a [u64]>,
    pub k: u32,
    /// `None` in the plain game.
    pub costs: Option<&'a Arc<Costs>>,
    pub batch: u32,
    pub seed: u64,
    pub queries: Queries,
    pub objective: Objective,
    /// The names of the methods, with commas between.
    pub methods: &'a str,
}

impl<'a> Problem<'a> {
    /// With the game's weights, whatever the objective is.
    pub fn rules(&self) -> Rules {
        let weights = self.weights.or(self.tie_weights).map(Into::into);
        Rules { weights, costs: self.costs.cloned(), batch: self.batch, ..Rules::plain(self.k) }
    }

    pub fn game(&self, options: Options) -> Game<'a> {
        let mut game = Game::new(self.poset, self.k, self.seed, options);
        (game.costs, game.batch) = (self.costs.map(|costs| &**costs), self.batch);
        game.weights = self.weights.or(self.costs.and(self.tie_weights));
        game
    }

    /// Whether the bounds that give queries lengths can say more than those of the plain game, and are quick enough.
    pub fn has_lengths(&self) -> bool {
        let differ = |costs: &Arc<Costs>| costs.yes > costs.no || !costs.has_equal_nodes();
        self.poset.len() <= MAX_PRICED_NODES && self.costs.is_some_and(differ)
    }

    pub fn has_method(&self, name: &str) -> bool {
        self.methods.split(',').any(|part| part == name)
    }
}
