//! How a walk can fail.

use posetbench_plugin::Node;
use serde::{Deserialize, Serialize};

/// Why a strategy has no score.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// It broke a rule.
    Invalid(Violation),
    /// It could not give a move.
    Crashed(String),
}

/// A broken rule, and the search that shows it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Violation {
    /// The rule.
    pub rule: Rule,
    /// Each earlier query of that search, and whether it was positive.
    pub queries: Vec<(Node, bool)>,
}

/// The rules of the game, by how they are broken. An ideal is its greatest node, if any.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rule {
    /// It named an ideal that the answers rule out.
    WrongAnswer { named: Option<Node>, possible: Option<Node> },
    /// It named an ideal while another was still possible.
    PrematureAnswer { named: Option<Node>, possible: Option<Node> },
    /// It queried after the k-th positive.
    NoPositivesLeft { query: Node },
    /// It used a number that is no node.
    UnknownNode { number: u32 },
    /// It went past the limit on the length of a search.
    Endless { limit: u32 },
}
