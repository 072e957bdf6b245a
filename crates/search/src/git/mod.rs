//! All that a search has to do with git: the range, and the tree in which its commits are tested.
//!
//! One rule: a search writes and deletes only in a repository that it made, outside the user's tree.
//! `in_place` is the exception that the user asks for.

mod at_risk;
mod checkout;
mod clone;
mod history;
mod in_place;
mod invocation;
mod private;
mod run;
mod scratch;
mod script;
mod settings;
mod submodules;

pub use checkout::{Checkout, Cleanup};
pub use history::{History, default_log};
pub use in_place::offer_the_way_back;
pub use script::{script_position, shell_line};
