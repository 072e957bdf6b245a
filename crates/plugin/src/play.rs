//! Playing a strategy in this process, to test, debug or profile it.

use crate::options::Options;
use crate::referee::{DecisionTree, Fault, InProcess, Terms, walk};
use crate::strategy::{Game, Started, Strategy};
use posetbench_poset::Poset;

/// What a strategy needs, over all N + 1 hidden ideals.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// The most queries for one ideal.
    pub worst: u32,
    /// The sum of queries.
    pub total: u64,
    /// The mean of the queries, weighted if the game has weights.
    pub expected: f64,
    /// The most positives for one ideal.
    pub max_positives: u32,
    /// The highest cost for one ideal.
    pub worst_cost: f64,
    /// The weighted mean of the costs.
    pub expected_cost: f64,
    /// The most rounds for one ideal.
    pub worst_rounds: u32,
}

/// Plays `S` against every hidden ideal of `poset`, with at most `k` positives and its default options.
///
/// The error says why it declined, or which rule it broke. A panic is not caught, and no proof is checked.
pub fn play<S: Strategy>(poset: &Poset, k: u32) -> Result<Figures, String> {
    play_game::<S>(&Game::new(poset, k, 1, Options::new(S::OPTIONS, &[])))
}

/// Like [`play`], for a game with its own seed, options or weights.
pub fn play_game<S: Strategy>(game: &Game) -> Result<Figures, String> {
    let tree = decision_tree::<S>(game, &mut Terms::of(game.poset))?;
    let (score, rules, nodes) = (tree.score(), game.rules(), game.poset.len());
    let prices = tree.prices(&rules, nodes);
    Ok(Figures {
        worst: score.worst(),
        total: score.total(),
        expected: tree.expected(&rules, nodes),
        worst_cost: rules.amount(prices.worst as f64),
        expected_cost: rules.amount(rules.mean(prices.total, nodes)),
        worst_rounds: prices.worst_rounds,
        max_positives: score.max_positives,
    })
}

/// Like [`play_game`], but gives all that `S` does, so that another strategy can start from it.
pub fn decision_tree<S: Strategy>(game: &Game, terms: &mut Terms) -> Result<DecisionTree, String> {
    decision_tree_from(S::start(game).map_err(|why| format!("it declines: {why}"))?, game, terms)
}

/// Like [`decision_tree`], for a strategy that has started.
pub fn decision_tree_from<S: Strategy>(
    started: Started<S>,
    game: &Game,
    terms: &mut Terms,
) -> Result<DecisionTree, String> {
    let (player, own) = (&mut InProcess(game.poset, started.strategy), started.weights.as_deref());
    walk(game.poset, &game.rules(), own, player, started.state, terms).map_err(
        |fault| match fault {
            Fault::Invalid(violation) => violation.describe(0, |v| v.to_string()),
            Fault::Crashed(message) => message,
        },
    )
}
