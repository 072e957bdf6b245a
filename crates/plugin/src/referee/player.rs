//! What the referee needs of a strategy, wherever it runs.

use crate::search::{Move, Search};
use crate::strategy::Strategy;
use posetbench_poset::{Node, Poset};

/// What a strategy does next.
pub enum Turn {
    Move(Move),
    Round(Vec<Node>),
}

/// A started strategy. An error is a crash, and its text is shown to the user.
pub trait Player {
    /// What one search remembers.
    type State;

    /// See [`Strategy::choose_round`] and [`Strategy::choose`].
    fn choose(&mut self, state: &mut Self::State, search: &Search) -> Result<Turn, String>;

    /// See [`Strategy::split`].
    fn split(
        &mut self,
        state: &mut Self::State,
        query: Node,
        positive: &Search,
        negative: &Search,
    ) -> Result<Self::State, String>;

    /// Gives up a state whose search is over.
    fn release(&mut self, _state: Self::State) {}
}

/// A Rust strategy played directly, with no ABI between.
pub struct InProcess<'a, S>(pub &'a Poset, pub S);

impl<S: Strategy> Player for InProcess<'_, S> {
    type State = S::State;

    fn choose(&mut self, state: &mut S::State, search: &Search) -> Result<Turn, String> {
        let round = if search.batch() > 1 {
            self.1.choose_round(self.0, state, search)
        } else {
            Vec::new()
        };
        Ok(if round.is_empty() {
            Turn::Move(self.1.choose(self.0, state, search))
        } else {
            Turn::Round(round)
        })
    }

    fn split(
        &mut self,
        state: &mut S::State,
        query: Node,
        positive: &Search,
        negative: &Search,
    ) -> Result<S::State, String> {
        Ok(self.1.split(self.0, state, query, positive, negative))
    }
}
