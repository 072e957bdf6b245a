//! The sizes and weights of upsets in a set of nodes that shrinks. The referee answers the toolkit's
//! questions with them, and the solver plans with them.

mod frontier;
mod sweep;
mod upsets;

pub use frontier::Frontier;
pub use upsets::{Role, Upsets};
