//! `budgeted` and `exact`: two selections from one portfolio of methods, which share one budget.
//! Start with `methods/mod.rs` and `portfolio.rs`.

mod anneal;
mod board;
mod dense;
mod effort;
mod fair;
mod float;
mod hash;
mod incumbent;
mod job;
mod lagrangian;
mod mean;
mod method;
mod methods;
mod pieces;
mod plan;
mod portfolio;
mod priced;
mod problem;
mod race;
mod refutation;
mod region;
mod search;
mod strategies;
mod tree;
mod tuning;
mod valuer;

pub use strategies::{Budgeted, Exact};
pub use valuer::{Value, Valuer};

#[cfg(test)]
mod tests;
