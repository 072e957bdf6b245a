//! Real searches: a plan that is made once, and any number of searches that follow it.

mod plan;
mod steps;

pub use plan::{Plan, Planning, Sites};
pub use steps::{PATIENCE, Search, Trust};
