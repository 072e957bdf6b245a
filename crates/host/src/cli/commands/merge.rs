//! `posetbench merge`.

use crate::cli::flags::{DONE, Details};
use crate::cli::terminal::{say, tell};
use crate::ops::publish;
use crate::outputs::Outputs;
use anyhow::Result;
use posetbench_text::counted;
use std::path::PathBuf;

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

pub fn run(args: Args) -> Result<u8> {
    let (whole, count) = posetbench_results::merge(&args.shards, &args.experiments)?;
    let tally = format!("{} from {}.", counted(whole.rows.len(), "cell"), counted(count, "shard"));
    whole.readings.iter().for_each(say);
    say(publish::save(&whole, posetbench_report::Plots::All, &mut Outputs::new(&args.out))?
        .for_terminal(args.details.are_wanted));
    tell(format_args!("{tally} {DONE} {}", args.out.display()));
    Ok(whole.has_failures().into())
}
