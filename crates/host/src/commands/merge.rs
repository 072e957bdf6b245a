//! `posetbench merge`.

use crate::publish;
use anyhow::Result;
use posetbench_text::counted;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// The output folders of the shards
    #[arg(required = true, value_name = "DIR")]
    shards: Vec<PathBuf>,
    /// Where the joined results and reports go
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let (whole, count) = posetbench_results::merge(&args.shards)?;
    let tally = format!("{} from {}.", counted(whole.rows.len(), "cell"), counted(count, "shard"));
    publish::finish(&whole, &args.out, &tally)
}
