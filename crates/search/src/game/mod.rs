//! The plan, the answers so far, and the log that keeps them.

mod log;
mod plan;
mod position;
mod replan;

pub use log::{Entry, Log, Opening};
pub use plan::{Game, Next};
pub use position::Position;
