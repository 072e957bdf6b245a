//! `posetbench verify`.

use crate::Unverified;
use crate::cli::terminal::{say, tell};
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 all hold, 1 a plan or a proof fails, 2 a file is no certificate."
)]
pub struct Args {
    /// Certificates, as `certify` writes them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(args: Args) -> Result<u8> {
    let status = |path: &PathBuf| {
        let (status, why) = match crate::verify(path) {
            Ok(statement) => {
                say(format_args!("{}: holds: {statement}", path.display()));
                return 0;
            }
            Err(Unverified::Wrong(why)) => (1, format!("FAILS: {why}")),
            Err(Unverified::Unchecked(why)) => (2, why),
        };
        tell(format_args!("error: {}: {why}", path.display()));
        status
    };
    Ok(args.files.iter().map(status).max().unwrap_or(0))
}
