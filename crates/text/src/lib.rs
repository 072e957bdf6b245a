//! Messages and names that keep users' text harmless.

pub mod paths;
mod place;
mod prose;
pub mod suggest;
mod terminal;

pub use place::Place;
pub use prose::{WIDTH, counted, listed, printable, spreadsheet_text, wrap};
pub use terminal::{say, tell};
