//! One game, refereed and scored inside a worker.

use crate::outcome::Outcome;
use posetbench_poset::Poset;
use posetbench_referee::{DecisionTree, Fault, Player, walk};
use posetbench_results::Status;

/// One game to play.
pub struct Game<'a> {
    pub poset: &'a Poset,
    pub k: u32,
    pub seed: u64,
    /// A name and value for each declared option, in order.
    pub options: &'a [(String, String)],
}

pub type Played = (Outcome, Option<DecisionTree>);

/// A plugin inside a worker.
pub trait Loaded {
    fn play(&mut self, game: &Game) -> Played;
}

/// Referees a strategy that has started, with the bound and the caveat that it gave.
pub fn referee<P: Player>(
    game: &Game,
    player: &mut P,
    state: P::State,
    bound: u32,
    note: Option<String>,
) -> Played {
    match walk(game.poset, game.k, player, state) {
        Ok(tree) => (Outcome::scored(&tree.score(), bound, note), Some(tree)),
        Err(Fault::Invalid(violation)) => (Outcome::invalid(violation), None),
        Err(Fault::Crashed(message)) => (Outcome::failed(Status::Crashed, message), None),
    }
}
