//! The rules of a game, as one value that every part of posetbench passes whole.
//!
//! Code that must know of every rule takes [`Rules`] apart with no `..`. So a new field is a compile
//! error there, and needs no edit anywhere else.

#[cfg(feature = "stored")]
mod digest;
mod feature;
mod rules;

#[cfg(feature = "stored")]
pub use digest::{digest_of_numbers, short_hex};
pub use feature::Feature;
pub use rules::Rules;
