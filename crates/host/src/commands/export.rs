//! `posetbench export`.

use crate::export;
use anyhow::Result;
use posetbench_experiment::Config;
use posetbench_text::{counted, tell};
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// The experiment, a TOML file
    config: PathBuf,
    /// The folder for the files, one POSET.txt each
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let config = Config::load(&args.config, &Default::default())?;
    export::write_all(&config, &args.out)?;
    tell(format_args!(
        "{} written to {}",
        counted(config.instances.len(), "poset"),
        args.out.display()
    ));
    Ok(ExitCode::SUCCESS)
}
