//! Messages and names that keep users' text harmless.

pub mod paths;
mod place;
mod prose;
pub mod suggest;
mod terminal;

pub use place::Place;
pub use prose::{WIDTH, counted, listed, printable, wrap};
pub use terminal::{say, tell};
