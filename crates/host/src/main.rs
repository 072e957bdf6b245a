//! The `posetbench` command: config → plan → workers → results → reports.

mod cache;
mod cli;
mod commands;
mod config;
mod files;
mod instance;
mod plan;
mod plugin;
mod report;
mod results;
mod runner;
mod suggest;
mod terminal;
mod worker;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    cli::Cli::parse().run().unwrap_or_else(|error| {
        terminal::tell(format_args!("error: {error:#}"));
        ExitCode::from(2)
    })
}
