//! `posetbench new-plugin`.

use crate::ops::scaffold::{self, Language};
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A new or empty folder; the strategy is named after it
    dir: PathBuf,
    /// The language to write it in
    #[arg(long, default_value = "rust")]
    lang: Language,
}

pub fn run(args: Args) -> Result<u8> {
    crate::cli::terminal::say(scaffold::write(&args.dir, args.lang)?);
    Ok(0)
}
