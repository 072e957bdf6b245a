//! `posetbench report`.

use crate::cli::flags::Details;
use crate::ops::publish;
use crate::outputs::Outputs;

use crate::cli::terminal::{say, tell};
use anyhow::Result;
use posetbench_results::Results;
use posetbench_text::paths;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A results.json, or its folder
    results: PathBuf,
    /// Where the reports go [default: beside the results]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write only report.md and its plots, arranged by the claims of the paper
    #[arg(long, requires = "out")]
    by_claim: bool,
    #[command(flatten)]
    details: Details,
}

pub fn run(args: Args) -> Result<u8> {
    let results = Results::load_with_timings(&args.results)?;
    let out =
        args.out.unwrap_or_else(|| paths::folder_of(&Results::locate(&args.results)).to_owned());
    if args.by_claim {
        results.caveat().inspect(|caveat| tell(format_args!("warning: {caveat}")));
        publish::by_claim(&results, &mut Outputs::new(&out))?;
        tell(format_args!("report.md and its plots are in {}", out.display()));
        return Ok(0);
    }
    results.readings.iter().for_each(say);
    say(publish::reports(&results, posetbench_report::Plots::All, &mut Outputs::new(&out))?
        .for_terminal(args.details.are_wanted));
    tell(format_args!(
        "report.html, report.md, tables.tex, results.csv and the plots are in {}",
        out.display()
    ));
    Ok(0)
}
