//! The `posetbench` command: config → plan → workers → results → reports.

mod check;
mod cli;
mod commands;
mod explain;
mod files;
mod flags;
mod inspection;
mod publish;
mod scaffold;
mod search;
mod slurm;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    cli::Cli::parse().run().unwrap_or_else(|error| {
        posetbench_text::tell(format_args!("error: {error:#}"));
        ExitCode::from(2)
    })
}
