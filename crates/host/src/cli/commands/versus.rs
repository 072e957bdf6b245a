//! `posetbench versus`.

use crate::cli::terminal::{say, tell};
use crate::ops::view::{VERSUS, compare_pair, load};
use anyhow::Result;
use posetbench_results::Results;
use posetbench_text::paths;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A results.json, or its folder
    results: PathBuf,
    /// The label of one strategy
    a: String,
    /// The label of the other
    b: String,
    /// What to compare; less is better [default: worst, or worst_cost where there are costs]
    #[arg(long, value_name = "MEASURE", allow_hyphen_values = true)]
    y: Option<String>,
    /// Keep only the games where this holds for both, as in 'k == 2'
    #[arg(long = "where", value_name = "MEASURE", allow_hyphen_values = true)]
    filter: Option<String>,
    /// The seed for resampling [default: that of the results]
    #[arg(long)]
    seed: Option<u64>,
    /// Where versus.json goes [default: beside the results]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<u8> {
    let measures = [args.y.as_deref(), args.filter.as_deref()];
    let results = load(&args.results, measures.into_iter().flatten())?;
    let out = args.out.unwrap_or_else(|| paths::folder_of(&Results::locate(&args.results)).into());
    say(compare_pair(&results, [&args.a, &args.b], measures, args.seed, &out)?);
    tell(format_args!("{VERSUS} is in {}", out.display()));
    Ok(0)
}
