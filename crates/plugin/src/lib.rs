//! Write a posetbench strategy in safe Rust.
//!
//! A strategy that only picks a node from what remains implements [`Chooser`], and one that takes
//! options or remembers a value implements [`Remembering`]. [`Strategy`] can do all that, and also
//! decline a poset or prove a bound. [`Search`] has the toolkit, [`export!`] makes a plugin, and
//! [`play`] scores a strategy in this process.
//!
//! ```
//! use posetbench_plugin::{Chooser, Node, Poset, Search, Stateless, export};
//!
//! struct Highest;
//!
//! impl Chooser for Highest {
//!     const NAME: &str = "highest";
//!     const DESCRIPTION: &str = "Queries a maximal candidate";
//!
//!     fn choose(_poset: &Poset, search: &Search) -> Node {
//!         search.last_candidate()
//!     }
//! }
//!
//! export!(Stateless<Highest>);
//! ```

#[doc(hidden)]
pub mod abi;
mod bridge;
mod export;
mod options;
mod play;
#[doc(hidden)]
pub mod referee;
mod rounds;
mod search;
mod simple;
mod strategy;

#[doc(hidden)]
pub use export::table;
pub use options::{OptionSpec, Options};
pub use play::{Figures, decision_tree, decision_tree_from, play, play_game};
pub use posetbench_poset::{Node, Poset, UNLIMITED, capacity, tau};
pub use posetbench_rules::Costs;
pub use referee::{Branch, DecisionTree, Query, Terms};
#[doc(hidden)]
pub use search::{Head, Links};
pub use search::{Move, Search};
pub use simple::{Chooser, Remembering, Stateful, Stateless};
pub use strategy::{Game, Started, Strategy};
