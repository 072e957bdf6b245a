//! One game, refereed and scored inside a worker.

use crate::outcome::Outcome;
use posetbench_checker::{Refusal, check_proof};
use posetbench_poset::Poset;
use posetbench_referee::{DecisionTree, Fault, Player, walk};
use posetbench_results::Status;
use serde::{Deserialize, Serialize};

/// One game to play.
pub struct Game<'a> {
    pub poset: &'a Poset,
    pub k: u32,
    pub seed: u64,
    /// A name and value for each declared option, in order.
    pub options: &'a [(String, String)],
}

/// What a strategy says when it starts a game.
pub struct Offer {
    /// 0 for none.
    pub bound: u32,
    pub proof: Option<String>,
    pub note: Option<String>,
}

/// The outcome of a game and, where that has figures, what they rest on.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Played {
    pub outcome: Outcome,
    pub tree: Option<DecisionTree>,
    /// Only one that the checker accepted.
    pub proof: Option<String>,
}

impl From<Outcome> for Played {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, tree: None, proof: None }
    }
}

/// A plugin inside a worker.
pub trait Loaded {
    fn play(&mut self, game: &Game) -> Played;
}

/// Referees a strategy that has started, and checks its proof.
pub fn referee<P: Player>(game: &Game, player: &mut P, state: P::State, offer: Offer) -> Played {
    let Offer { bound, proof, mut note } = offer;
    let tree = match walk(game.poset, game.k, player, state) {
        Ok(tree) => tree,
        Err(Fault::Invalid(violation)) => return Outcome::invalid(violation).into(),
        Err(Fault::Crashed(message)) => return Outcome::failed(Status::Crashed, message).into(),
    };
    let refuse = |why: String| Outcome::failed(Status::Invalid, why).into();
    let proven = match proof.as_ref().map(|proof| check_proof(game.poset, game.k, proof)) {
        None => None,
        Some(Ok(proven)) if proven >= bound => Some(proven),
        Some(Ok(proven)) => {
            return refuse(format!(
                "it claims a lower bound of {bound}, but its proof gives only {proven}"
            ));
        }
        Some(Err(Refusal::Wrong(why))) => return refuse(format!("its proof fails at {why}")),
        Some(Err(Refusal::TooLarge(why))) => {
            let earlier =
                note.filter(|note| !note.is_empty()).map_or(String::new(), |note| note + "; ");
            note = Some(format!("{earlier}its proof was not checked, as {why}"));
            None
        }
    };
    let outcome = Outcome::scored(&tree.score(), bound, proven, note);
    Played { outcome, tree: Some(tree), proof: proof.filter(|_| proven.is_some()) }
}
