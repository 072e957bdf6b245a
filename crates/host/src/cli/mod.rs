//! The command line. Each subcommand fills in a description, calls one operation, and prints what comes back.

mod commands;
mod flags;
mod inspection;
mod on_file;
mod reading;
mod search;
mod slurm;
mod terminal;

use clap::{CommandFactory, Parser};
use commands::*;
use std::ffi::OsString;
use terminal::{Terminal, say, tell};

/// Benchmarks strategies for finding a hidden ideal in a poset with at most k positive queries.
#[derive(Parser)]
#[command(
    name = "posetbench",
    version,
    after_help = "Exit status: 0 done, 1 a cell or a check failed, 2 bad input."
)]
enum Cli {
    /// Run an experiment, print its tables and write its results and reports
    Run(run::Args),
    /// Write each poset of an experiment as an edge list
    Export(export::Args),
    /// List the strategies that a config can name
    Plugins(plugins::Args),
    /// Start a strategy of your own in Rust, C or Python
    NewPlugin(new_plugin::Args),
    /// Test a strategy on small posets, and shrink any failure
    Check(check::Args),
    /// Look for the poset on which a measure is greatest
    Hunt(Box<hunt::Args>),
    /// Score strategies on a standard suite, against the records and the bundled strategies
    Score(score::Args),
    /// Show how a file or a git range is read
    Inspect(inspect::Args),
    /// Run one real search, asking you or a command
    Search(Box<commands::search::Args>),
    /// Show the queries behind one figure
    Explain(explain::Args),
    /// Render the reports again from saved results
    Report(report::Args),
    /// Make a plot or a table from saved results
    View(Box<view::Args>),
    /// Compare two strategies game by game
    Versus(versus::Args),
    /// Show what got better or worse between two results
    Compare(compare::Args),
    /// Write a plan and a proof for each poset and k, as files that anyone can verify
    Certify(certify::Args),
    /// Check certificates
    Verify(verify::Args),
    /// Join the shards of an experiment
    Merge(merge::Args),
    /// Send an experiment to Slurm as a job array
    Submit(submit::Args),
    /// Print a completion script for a shell
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    #[command(hide = true)]
    Worker,
    #[command(hide = true)]
    Guard,
}

/// Returns the exit status. The first of `words` is the name of the program.
pub fn main(words: Vec<OsString>) -> u8 {
    let command = Cli::parse_from(&words);
    posetbench_text::with_sink(Terminal::new(false), || command.run(&words)).unwrap_or_else(
        |error| {
            tell(format_args!("error: {error:#}"));
            if error.is::<posetbench_runner::NoPlan>() { 1 } else { 2 }
        },
    )
}

impl Cli {
    fn run(self, words: &[OsString]) -> anyhow::Result<u8> {
        match self {
            Self::Run(args) => run::run(args),
            Self::Export(args) => export::run(args),
            Self::Plugins(args) => plugins::run(args),
            Self::NewPlugin(args) => new_plugin::run(args),
            Self::Check(args) => check::run(args),
            Self::Hunt(args) => hunt::run(*args),
            Self::Score(args) => score::run(args),
            Self::Inspect(args) => inspect::run(args),
            Self::Search(args) => commands::search::run(*args, words),
            Self::Explain(args) => explain::run(args),
            Self::Report(args) => report::run(args),
            Self::View(args) => view::run(*args),
            Self::Versus(args) => versus::run(args),
            Self::Compare(args) => compare::run(args),
            Self::Certify(args) => certify::run(args),
            Self::Verify(args) => verify::run(args),
            Self::Merge(args) => merge::run(args),
            Self::Submit(args) => submit::run(args),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "posetbench", &mut script);
                say(String::from_utf8_lossy(&script));
                Ok(0)
            }
            Self::Guard => posetbench_search::stand_guard(),
            Self::Worker => posetbench_runner::serve(),
        }
    }
}
