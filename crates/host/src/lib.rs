//! Benchmarks strategies for finding a hidden ideal in a poset when at most k queries may be positive.
//!
//! ```
//! use posetbench::{Experiment, Posets, Running};
//!
//! let floors = Posets::generated("chain", [("nodes", 100)])?.k([2]);
//! let experiment = Experiment::new("eggs").strategy("halving").strategy("exact").posets(floors);
//! let run = posetbench::run(experiment, &Running::default())?;
//! assert_eq!(run.results.rows[1].worst, Some(14));
//! # Ok::<(), posetbench::Error>(())
//! ```
//!
//! Each job is one function from a description to a value: [`run`], [`score`], [`hunt`], [`explain`],
//! [`check`], [`certify`], [`verify`] and [`view`]. A [`Plan`] begins real searches. None of them prints,
//! and none writes a file unless [`Running::out`] says so. To hear their warnings and their progress,
//! call them inside [`with_sink`]. To write a strategy, see [`plugin`] and [`StrategySpec::of`].
#![warn(missing_docs)]

#[doc(hidden)]
pub mod cli;
mod ops;
mod outputs;

pub use anyhow::{Error, Result};
pub use ops::certify::{Certified, certify};
pub use ops::check::{Check, Checked, check};
pub use ops::explain::{Explain, Explanation, Step, explain};
pub use ops::hunt::{Goal, Hunt, Hunted, hunt};
pub use ops::run::{Run, run};
pub use ops::score::{Score, Scored, score};
pub use ops::search::{Plan, Planning, Search, Sites, Trust};
pub use ops::setting::default_strategy;
pub use ops::verify::{Unverified, verify};
pub use ops::view::view;
pub use ops::{Out, Running};
pub use posetbench_experiment::{
    AmountTable, Experiment, LoadedSuite, Posets, RuleSpec, Selection, Tariff, Weighing,
};
pub use posetbench_formats::{Labelled, ReadOptions, WeightOptions};
pub use posetbench_plugin as plugin;
pub use posetbench_poset::UNLIMITED;
pub use posetbench_results::view::{Curve, View};
pub use posetbench_results::{Results, Row, Status};
pub use posetbench_runner::{Limits, StrategySpec, UserInvariant};
pub use posetbench_search::{Outlook, Stage};
pub use posetbench_text::{Level, Progress, Sink, with_sink};

/// Lets this program be started again as a worker process. Call it first in `main`.
///
/// A worker keeps a strategy to its limits on time and memory, and only a worker can play a library
/// or a command. Without this call, bundled strategies play on threads of this process.
pub fn use_workers() {
    posetbench_runner::Program::current().install();
    let words = Vec::from_iter(std::env::args_os());
    if matches!(&words[..], [name, role] if name == "posetbench" && role == "worker") {
        std::process::exit(cli::main(words).into());
    }
}
