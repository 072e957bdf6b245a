//! The `posetbench` command: config → plan → workers → results → reports.

mod certify;
mod check;
mod cli;
mod commands;
mod explain;
mod export;
mod flags;
mod hunting;
mod inspection;
mod on_file;
mod outputs;
mod publish;
mod reading;
mod scaffold;
mod score;
mod search;
mod setting;
mod slurm;
mod verify;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    cli::Cli::parse().run().unwrap_or_else(|error| {
        posetbench_text::tell(format_args!("error: {error:#}"));
        ExitCode::from(2)
    })
}
