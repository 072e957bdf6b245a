//! `posetbench submit`.

use crate::cli::flags::Selection;
use crate::cli::slurm::{self, Submission};
use anyhow::Result;
use posetbench_experiment::{Experiment, Grid};
use posetbench_results::MAX_SHARDS;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The experiment, a TOML file
    config: PathBuf,
    /// How many array tasks share the cells
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_SHARDS as i64))]
    shards: u32,
    /// Let at most this many tasks run at once
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_running: Option<u32>,
    /// Where results go; every node must see it [default: reports/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Wait for the merge, print its tables and exit with its status
    #[arg(long)]
    wait: bool,
    #[command(flatten)]
    selection: Selection,
    /// Passed to sbatch for both jobs, as in -- --partition=long --time=2:00:00
    #[arg(last = true, value_name = "SBATCH_OPTIONS")]
    sbatch: Vec<String>,
}

pub fn run(args: Args) -> Result<u8> {
    slurm::check_options(&args.sbatch)?;
    let grid = Grid::of(
        Experiment::load(&args.config)?.prepare(&Default::default())?,
        &args.selection.into(),
    )?;
    let out = args.out.unwrap_or_else(|| grid.config.experiment.default_out());
    let submission = Submission::new(&grid, &out, args.shards, &args.sbatch)?;
    let array = submission.send_shards(args.max_running)?;
    submission.send_merge(&array, args.wait)
}
