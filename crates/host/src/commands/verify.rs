//! `posetbench verify`.

use anyhow::Result;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 all hold, 1 a plan or a proof fails, 2 a file is no certificate."
)]
pub struct Args {
    /// Certificates, as `certify` writes them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let statuses = args.files.iter().map(|path| crate::verify::file(path));
    Ok(ExitCode::from(statuses.max().unwrap_or(0)))
}
