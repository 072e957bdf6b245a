//! TOML in, a checked plan out. `docs/config.md` lists the keys.

mod commands;
mod config;
mod costs;
mod entry;
mod families;
mod plan;
mod posets;
mod reading;
mod strategies;
mod suite;
mod values;
mod variants;
mod views;

pub use config::{Caching, Config, DEFAULT_SEED};
pub use plan::{Plan, Selection, resolve_strategies};
pub use strategies::{config_keys, limit_keys};
pub use suite::{SUITES, Suite};
pub use values::{parse_k, parse_memory, parse_time};
