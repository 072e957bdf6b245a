//! The rules of a game, as one value that every part of posetbench passes whole.
//!
//! Code that must know of every rule takes [`Rules`] apart with no `..`. So a new field is a compile
//! error there, and needs no edit anywhere else.

mod costs;
#[cfg(feature = "stored")]
mod digest;
mod feature;
mod rules;

pub use costs::Costs;
#[cfg(feature = "stored")]
pub use digest::{digest_of_numbers, short_hex};
pub use feature::Feature;
pub use rules::{MAX_BATCH, Rules};
