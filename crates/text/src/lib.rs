//! Messages and names that keep users' text harmless.

mod decimals;
pub mod paths;
mod place;
mod prose;
mod spelling;
pub mod suggest;
mod terminal;

pub use decimals::{are_equal, decimals};
pub use place::Place;
pub use prose::{
    WIDTH, counted, listed, markdown_text, printable, printable_lines, spreadsheet_text, wrap,
};
pub use spelling::Spelling;
pub use terminal::{say, tell, tell_once};
