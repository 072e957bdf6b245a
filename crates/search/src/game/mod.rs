//! Following a plan, where each answer is right.

mod joins;
mod outside;
mod plan;
mod position;
mod reasons;
mod replan;
mod suspects;

pub use plan::{Game, Plan, Planner};
pub use position::{Answer, Position};
pub use reasons::fewest;
