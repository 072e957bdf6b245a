//! `posetbench merge`.

use crate::flags::Details;
use crate::outputs::Outputs;
use crate::publish;
use crate::reading::announce;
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
    /// Refuse shards unless their `experiment` is this hash; may be repeated
    #[arg(long = "experiment", value_name = "HASH")]
    experiments: Vec<String>,
    #[command(flatten)]
    details: Details,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let (whole, count) = posetbench_results::merge(&args.shards, &args.experiments)?;
    let tally = format!("{} from {}.", counted(whole.rows.len(), "cell"), counted(count, "shard"));
    announce(&whole.readings);
    publish::finish(&whole, &mut Outputs::new(&args.out), &tally, args.details.are_wanted)
}
