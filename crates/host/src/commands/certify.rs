//! `posetbench certify`.

use crate::certify::{self, Tally};
use crate::flags::{Jobs, Selection};
use anyhow::Result;
use posetbench_text::{counted, tell};
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// The experiment, a TOML file
    config: PathBuf,
    /// The folder for the files, one POSET-kK.json each [default: reports/NAME/certificates]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    selection: Selection,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let plan = args.selection.plan(&args.config, &Default::default())?;
    let out = args.out.unwrap_or_else(|| plan.config.default_out().join("certificates"));
    let Tally { written, optimal, failed } = certify::write_all(&plan, &out, args.jobs.count())?;
    let open = written - optimal;
    tell(format_args!(
        "{} written to {}: {optimal} with the optimum, {open} with an interval.",
        counted(written, "certificate"),
        out.display()
    ));
    Ok(ExitCode::from(u8::from(failed)))
}
