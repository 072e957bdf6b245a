//! `posetbench export`.

use crate::Experiment;
use crate::cli::terminal::tell;
use crate::ops::export;
use anyhow::Result;
use posetbench_text::counted;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The experiment, a TOML file
    config: PathBuf,
    /// The folder for the files, one POSET.txt each
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(args: Args) -> Result<u8> {
    let config = Experiment::load(&args.config)?.prepare(&Default::default())?;
    export::write_all(&config, &args.out)?;
    tell(format_args!(
        "{} written to {}",
        counted(config.instances.len(), "poset"),
        args.out.display()
    ));
    Ok(0)
}
