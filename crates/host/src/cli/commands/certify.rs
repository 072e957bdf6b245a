//! `posetbench certify`.

use crate::cli::flags::{Jobs, Selection};
use crate::cli::terminal::tell;
use crate::{Certified, Experiment, Out, Running};
use anyhow::Result;
use posetbench_text::counted;
use std::path::PathBuf;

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

pub fn run(Args { config, out, jobs, selection }: Args) -> Result<u8> {
    let running = Running {
        out: out.map_or(Out::Reports, Out::In),
        jobs: jobs.count(),
        selection: selection.into(),
        ..Running::default()
    };
    let Certified { folder, written, optimal, failed } =
        crate::certify(Experiment::load(config)?, &running)?;
    let (certificates, open) = (counted(written, "certificate"), written - optimal);
    tell(format_args!(
        "{certificates} written to {}: {optimal} with the optimum, {open} with an interval.",
        folder.display()
    ));
    Ok(failed.into())
}
