//! `posetbench compare`.

use crate::cli::terminal::{say, tell};
use anyhow::Result;
use posetbench_results::Results;

use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The earlier results.json, or its folder
    old: PathBuf,
    /// The later one
    new: PathBuf,
    /// Exit with status 1 if any cell got worse, or if none could be compared
    #[arg(long)]
    fail_on_regression: bool,
}

pub fn run(args: Args) -> Result<u8> {
    let (old, new) = (Results::load(&args.old)?, Results::load(&args.new)?);
    for (path, results) in [(&args.old, &old), (&args.new, &new)] {
        results
            .caveat()
            .inspect(|caveat| tell(format_args!("warning: {}: {caveat}", path.display())));
    }
    let comparison = posetbench_report::compare(&old, &new);
    say(comparison.text);
    if args.fail_on_regression && comparison.compared == 0 {
        tell(
            "error: nothing was compared, as no cell with figures has a partner of the same poset, k and label",
        );
        return Ok(1);
    }
    Ok(u8::from(args.fail_on_regression && comparison.has_regression))
}
