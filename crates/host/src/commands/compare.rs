//! `posetbench compare`.

use anyhow::Result;
use posetbench_results::Results;
use posetbench_text::say;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// The earlier results.json, or its folder
    old: PathBuf,
    /// The later one
    new: PathBuf,
    /// Exit with status 1 if any cell got worse
    #[arg(long)]
    fail_on_regression: bool,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let (old, new) = (Results::load(&args.old)?, Results::load(&args.new)?);
    let comparison = posetbench_report::compare(&old, &new);
    say(comparison.text);
    Ok(ExitCode::from(u8::from(args.fail_on_regression && comparison.has_regression)))
}
