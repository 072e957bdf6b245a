//! Write a posetbench strategy in safe Rust.
//!
//! A strategy that only picks a node from what remains implements [`Chooser`]. One that takes
//! options, keeps state or proves bounds implements [`Strategy`]. [`export!`] makes either a plugin.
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
//!         search.candidates().next_back().unwrap()
//!     }
//! }
//!
//! export!(Stateless<Highest>);
//! ```

#[doc(hidden)]
pub mod abi;
mod export;
mod options;
mod search;
mod strategy;

#[doc(hidden)]
pub use export::table;
pub use options::{OptionSpec, Options};
pub use posetbench_poset::{Node, Poset, UNLIMITED};
#[doc(hidden)]
pub use search::{Head, Links};
pub use search::{Move, Search};
pub use strategy::{Chooser, Game, Started, Stateless, Strategy};
