//! Loads plugins, runs cells in workers under limits, and caches them.

mod bytecode;
mod cache;
mod catalogue;
mod digest;
mod finished;
pub mod generator;
mod idle;
mod instance;
mod judge;

mod late;
mod limits;
mod load;
mod outcome;
mod parallel;
mod plans;
mod pool;
mod source;
mod spec;
mod strategy;
mod subject;
pub mod system;
mod trace;
mod variant;
mod watch;
mod worker;

pub use cache::Cache;
pub use catalogue::Catalogue;
pub use digest::{digest, strategy_seed};
pub use idle::IdleWorkers;
pub use instance::{Built, Instance, Origin};
pub use judge::Played;
pub use limits::Limits;
pub use load::bundled_names;
pub use outcome::{Figures, Outcome};
pub use parallel::{in_parallel, in_parallel_with, progress_bar};
pub use plans::kept_plan;
pub use pool::{Cell, Pool, Schedule};
pub use source::{LoadError, Source};
pub use spec::{StrategySpec, Wanted};
pub use strategy::Strategy;
pub use subject::Subject;
pub use variant::{NodeCosts, Pricing, Variant, Weights};
pub use watch::Scope;
pub use worker::{Worker, serve};
