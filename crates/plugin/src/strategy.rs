//! The trait that every strategy implements.

use crate::options::{OptionSpec, Options};
use crate::search::{Move, Search};
use posetbench_poset::{Node, Poset};
use posetbench_rules::{Costs, Rules};

/// One cell of an experiment.
#[non_exhaustive]
pub struct Game<'a> {
    /// The poset in which the ideal is hidden.
    pub poset: &'a Poset,
    /// The most positives that a search may receive, or [`UNLIMITED`](crate::UNLIMITED).
    pub k: u32,
    /// The only source of randomness that a reproducible strategy may use.
    pub seed: u64,
    /// The values of the strategy's options.
    pub options: Options,
    /// The weight of the ideal of each node, and last that of the empty ideal; or `None` if all are
    /// equal. They sum to at most 2^53.
    pub weights: Option<&'a [u64]>,
    /// The time for the whole cell from this call on, refereeing included; or `None` without a limit.
    pub time_limit: Option<std::time::Duration>,
    /// What a search pays; or `None` if it pays 1 for each query.
    pub costs: Option<&'a Costs>,
    /// The most queries in a round.
    pub batch: u32,
}

impl<'a> Game<'a> {
    /// A game for running a strategy without a host, as in a test.
    pub fn new(poset: &'a Poset, k: u32, seed: u64, options: Options) -> Self {
        Self { poset, k, seed, options, weights: None, time_limit: None, costs: None, batch: 1 }
    }

    /// The weights as Cong and others round them: ⌈N²·w / max w⌉, and at least 1. Past 1.6 million
    /// ideals N² is lowered, to keep sums in 62 bits.
    pub fn rounded_weights(&self) -> Option<Vec<u64>> {
        let weights = self.weights?;
        let ideals = weights.len() as u128;
        let scale = (ideals * ideals).min((1 << 62) / ideals);
        let most = weights.iter().copied().fold(1, u64::max).into();
        Some(
            weights
                .iter()
                .map(|&weight| (scale * u128::from(weight)).div_ceil(most).max(1) as u64)
                .collect(),
        )
    }

    #[doc(hidden)]
    pub fn rules(&self) -> Rules {
        let costs = self.costs.map(|costs| costs.clone().into());
        Rules {
            k: self.k,
            weights: self.weights.map(Into::into),
            root_known: false,
            costs,
            batch: self.batch,
        }
    }
}

/// A strategy that has accepted a game.
#[non_exhaustive]
pub struct Started<S: Strategy> {
    /// What all searches of the game share.
    pub strategy: S,
    /// The state before the first query.
    pub state: S::State,
    /// A lower bound on the worst case of every strategy, or 0. Without a proof, it is a claim.
    pub lower_bound: u32,
    /// A proof of that bound and of any on the average, as `docs/certificates.md` specifies it. The host checks it.
    pub proof: Option<String>,
    /// A caveat to show beside the result.
    pub note: Option<String>,
    /// The weights that the toolkit of [`Search`] is to use in place of the game's, in the same
    /// order. They may sum to 2^62. Scores always use the game's.
    pub weights: Option<Vec<u64>>,
    /// Set this if the clock has had a say in the plan, so that it may differ on another machine.
    pub cut_short: bool,
    /// For a strategy with several methods: the one that found the plan.
    pub plan_method: Option<String>,
    /// The one that found the bound.
    pub bound_method: Option<String>,
}

impl<S: Strategy> Started<S> {
    /// A start that claims no bound.
    pub fn new(strategy: S, state: S::State) -> Self {
        Self {
            strategy,
            state,
            lower_bound: 0,
            proof: None,
            note: None,
            weights: None,
            cut_short: false,
            plan_method: None,
            bound_method: None,
        }
    }
}

/// A strategy with state. The referee follows both answers to every query, in any order.
///
/// Searches in progress never share a candidate, so data about candidates can live in one array
/// in `Self`, and a state can stay small.
pub trait Strategy: Sized {
    /// The name that configs use.
    const NAME: &'static str;
    /// One line for `posetbench plugins`.
    const DESCRIPTION: &'static str;
    /// The options that a config may set.
    const OPTIONS: &'static [OptionSpec] = &[];

    /// What one search remembers.
    type State;

    /// Begins a game, or declines it with a reason.
    fn start(game: &Game) -> Result<Started<Self>, String>;

    /// Picks the next move. Called until it answers, also when one ideal is left.
    fn choose(&mut self, poset: &Poset, state: &mut Self::State, search: &Search) -> Move;

    /// Picks several nodes to ask in one round, or none to leave the move to [`Strategy::choose`].
    /// It is called first, if the batch is above 1. `split` then follows for each node in turn.
    fn choose_round(
        &mut self,
        _poset: &Poset,
        _state: &mut Self::State,
        _search: &Search,
    ) -> Vec<Node> {
        Vec::new()
    }

    /// Updates `state` for a negative answer to `query`, and returns the state after a positive.
    ///
    /// Either side may hold no candidate. Aim for time in proportion to the positive side.
    fn split(
        &mut self,
        poset: &Poset,
        state: &mut Self::State,
        query: Node,
        positive: &Search,
        negative: &Search,
    ) -> Self::State;
}
