//! One game, refereed and scored inside a worker.

use crate::outcome::{Origin, Outcome};
use posetbench_checker::{Refusal, proven_bounds};
use posetbench_plugin::referee::{DecisionTree, Fault, Player, Terms, walk};
use posetbench_poset::Poset;
use posetbench_results::{Cost, Status};
use posetbench_rules::Rules;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

const CUT_SHORT: &str = "cut short by the time_limit, so it may differ on another machine";

/// One game to play.
pub struct Match<'a> {
    pub poset: &'a Poset,
    pub rules: &'a Rules,
    pub seed: u64,
    /// A name and value for each declared option, in order.
    pub options: &'a [(String, String)],
    pub time_limit: std::time::Duration,
    /// Hears what the cell comes to if time runs out while its proof is being checked.
    pub meanwhile: &'a dyn Fn(Played),
}

/// What a strategy says when it starts a game.
#[derive(Default)]
pub struct Offer {
    /// 0 for none.
    pub bound: u32,
    pub proof: Option<String>,
    pub note: Option<String>,
    /// For the toolkit, in place of the game's.
    pub weights: Option<Vec<u64>>,
    pub origin: Origin,
}

/// The outcome of a game and, where that has figures, what they rest on.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Played {
    pub outcome: Outcome,
    pub tree: Option<DecisionTree>,
    /// Only one that the checker accepted.
    pub proof: Option<String>,
    /// `None` if the worker did not live to say.
    pub cost: Option<Cost>,
    /// The files that a command has read so far, if it said.
    pub sources: Option<Vec<PathBuf>>,
}

impl From<Outcome> for Played {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, tree: None, proof: None, cost: None, sources: None }
    }
}

/// A plugin inside a worker.
pub trait Loaded {
    fn play(&mut self, game: &Match) -> Played;
}

/// Referees a strategy that has started, and checks its proof.
pub fn referee<P: Player>(game: &Match, player: &mut P, state: P::State, offer: Offer) -> Played {
    let Offer { bound, proof, note, weights, origin } = offer;
    let Match { poset, rules, .. } = *game;
    let tree = match walk(poset, rules, weights.as_deref(), player, state, &mut Terms::of(poset)) {
        Ok(tree) => tree,
        Err(Fault::Invalid(violation)) => return Outcome::invalid(violation).into(),
        Err(Fault::Crashed(message)) => return Outcome::failed(Status::Crashed, message).into(),
    };
    let (score, weighted) =
        (tree.score(), rules.weights.is_some().then(|| tree.weighted_total(rules, poset.len())));
    let prices = rules.costs.is_some().then(|| tree.prices(rules, poset.len()));
    let scored = |proven, unchecked: Option<&str>, is_late: bool| {
        let origin = Origin { cut_short: origin.cut_short || is_late, ..origin.clone() };
        let unchecked = unchecked.map(|why| format!("its proof was not checked, as {why}"));
        let notes = [note.as_deref(), unchecked.as_deref(), origin.cut_short.then_some(CUT_SHORT)];
        let notes = Vec::from_iter(notes.into_iter().flatten().filter(|note| !note.is_empty()));
        Outcome::scored(&score, (weighted, prices), bound, proven, Some(notes.join("; ")), origin)
    };
    let Some(proof) = proof else {
        return Played { tree: Some(tree), ..scored(None, None, false).into() };
    };
    if !proof.is_empty() {
        let outcome = scored(None, Some("time ran out"), true);
        (game.meanwhile)(Played { tree: Some(tree.clone()), ..outcome.into() });
    }
    let refuse = |why: String| Outcome::failed(Status::Invalid, why).into();
    let (outcome, proof) = match proven_bounds(poset, rules, &proof) {
        Ok(proven) if proven.worst >= bound => (scored(Some(proven), None, false), Some(proof)),
        Ok(proven) => {
            return refuse(format!(
                "it claims a lower bound of {bound}, but its proof gives only {}",
                proven.worst
            ));
        }
        Err(Refusal::Wrong(why)) => return refuse(format!("its proof fails at {why}")),
        Err(Refusal::TooLarge(why)) => (scored(None, Some(&why), false), None),
    };
    Played { tree: Some(tree), proof, ..outcome.into() }
}
