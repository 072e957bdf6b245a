//! Plays a strategy against every hidden ideal in one walk of its decision tree.
//!
//! The referee holds no hidden ideal, only the candidates that are left. It asks for a move and
//! follows both answers, so a strategy has nothing to peek at.

mod candidates;
mod fault;
mod ledger;
mod player;
mod replay;
mod tree;
mod walk;

pub use fault::{Fault, Rule, Violation};
pub use player::{InProcess, Player, Turn};
pub use replay::replay_each_ideal;
pub use tree::{Branch, DecisionTree, Prices, Query, Score};
pub use walk::{Terms, walk};
