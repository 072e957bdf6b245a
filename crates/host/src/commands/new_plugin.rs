//! `posetbench new-plugin`.

use crate::scaffold::{self, Language};
use anyhow::Result;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// A new or empty folder; the strategy is named after it
    dir: PathBuf,
    /// The language to write it in
    #[arg(long, default_value = "rust")]
    lang: Language,
}

pub fn run(args: Args) -> Result<ExitCode> {
    scaffold::write(&args.dir, args.lang)?;
    Ok(ExitCode::SUCCESS)
}
