//! The trait that every strategy implements.

use crate::options::{OptionSpec, Options};
use crate::search::{Move, Search};
use posetbench_poset::{Node, Poset};
use posetbench_rules::Rules;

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
}

impl<'a> Game<'a> {
    /// A game for running a strategy without a host, as in a test.
    pub fn new(poset: &'a Poset, k: u32, seed: u64, options: Options) -> Self {
        Self { poset, k, seed, options, weights: None, time_limit: None }
    }

    pub(crate) fn rules(&self) -> Rules {
        Rules { k: self.k, weights: self.weights.map(Into::into), root_known: false }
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
