//! The plan, the answers so far, and the log that keeps them.

mod joins;
mod log;
mod plan;
mod position;
mod reasons;
mod replan;
mod store;
mod suspects;

pub use log::{Entry, Log, Opening};
pub use plan::Game;
pub use position::{Answer, NoPlan, Position};
pub use reasons::fewest;
