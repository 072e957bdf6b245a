//! Forests, whose states are rooted trees and can be merged by isomorphism.

mod extract;
mod proof;
mod ranking;
mod shapes;
mod space;

pub(crate) use extract::extract;
pub(crate) use proof::{proof_by_rank, proof_by_search};
pub(crate) use ranking::optimal_unlimited;
pub(crate) use shapes::Shape;
pub(crate) use space::Trees;
