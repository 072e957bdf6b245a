//! What an experiment is, and how it becomes cells.
//!
//! An [`Experiment`] is a typed description. `read` fills one in from the keys of a config or of Python,
//! `prepare` reads its files and lists its posets, and a [`Grid`] has its cells. `docs/config.md` lists the keys.

mod config;
mod description;
mod grid;
mod loaded;
mod prepare;
mod read;
mod suite;
mod write;

pub use config::{Caching, Config};
pub use description::*;
pub use grid::{Grid, Selection, resolve_strategies};
pub use loaded::LoadedSuite;
pub use read::{Keys, parse_k, parse_memory, parse_time};
