//! How a walk can fail.

use posetbench_poset::Node;

/// Why a strategy has no score.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// It broke a rule.
    Invalid(Violation),
    /// It could not give a move.
    Crashed(String),
}

/// A broken rule, and the search that shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Violation {
    /// The rule.
    pub rule: Rule,
    /// Each earlier query of that search, and whether it was positive.
    pub queries: Vec<(Node, bool)>,
}

/// The rules of the game, by how they are broken. An ideal is its greatest node, if any.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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
    /// It asked no node in a round, or more than the batch.
    RoundSize { size: u32, batch: u32 },
    /// It asked a round to which this ideal gives more positives than were left.
    RoundPastK { round: Vec<Node>, ideal: Node, left: u32 },
}

impl Violation {
    /// In words, with nodes called by `label`, where `omitted` queries were cut from the middle.
    pub fn describe(&self, omitted: usize, label: impl Fn(Node) -> String) -> String {
        let ideal = |top: Option<Node>| {
            top.map_or("the empty ideal".into(), |v| format!("the ideal of {}", label(v)))
        };
        let broken = match self.rule {
            Rule::WrongAnswer { named, possible } => format!(
                "wrong answer: it named {}, which is ruled out; {} is possible",
                ideal(named),
                ideal(possible)
            ),
            Rule::PrematureAnswer { named, possible } => format!(
                "premature answer: it named {} while {} was still possible",
                ideal(named),
                ideal(possible)
            ),
            Rule::NoPositivesLeft { query } => {
                format!("it queried {} after the last positive allowed", label(query))
            }
            Rule::UnknownNode { number } => {
                format!("unknown node: no node has the number {number}")
            }
            Rule::RoundSize { size, batch } => {
                format!("it asked a round of {size} nodes, and a round has from 1 to {batch}")
            }
            Rule::RoundPastK { ref round, ideal, left } => format!(
                "it asked the round {} with {left} of its positives left, and the ideal of {} gives more",
                Vec::from_iter(round.iter().map(|&v| label(v))).join(", "),
                label(ideal)
            ),
            Rule::Endless { limit } => {
                format!("the search never ends: it was stopped after {limit} queries")
            }
        };
        let asked = |&(v, positive): &(Node, bool)| {
            format!("{} {}", label(v), if positive { '+' } else { '-' })
        };
        let mut queries: Vec<_> = self.queries.iter().map(asked).collect();
        if omitted > 0 {
            queries.insert(queries.len() / 2, format!("({omitted} more)"));
        }
        if queries.is_empty() {
            format!("{broken}; no query came before")
        } else {
            format!("{broken}; queries: {}", queries.join(", "))
        }
    }
}
