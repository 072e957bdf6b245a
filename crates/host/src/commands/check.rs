//! `posetbench check`.

use crate::check::{self, Examiner, against, counterexample};
use crate::flags::{Playing, Seed};
use crate::outputs::{Outputs, Subject};
use anyhow::Result;
use posetbench_hunt::Failure;
use posetbench_runner::Limits;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Args {
    /// A plugin's name, a library, a Python script, or a command in quotes
    plugin: String,
    /// Hunt for a poset where it needs more queries than this strategy, or than the bound `f`
    #[arg(long, value_name = "OTHER")]
    against: Option<String>,
    /// How many random posets to try; --against tries ten times as many
    #[arg(long, value_name = "N", default_value_t = 500)]
    cases: usize,
    /// Where a failure is saved [default: reports/check-NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    playing: Playing,
    #[command(flatten)]
    seed: Seed,
}

/// The posets are tiny, so a long game is a loop.
const LIMITS: Limits = Limits { time: Duration::from_secs(5), memory: 4 << 30 };

pub fn run(args: Args) -> Result<ExitCode> {
    let (playing, seed) = (&args.playing, args.seed.master());
    let mut strategies = vec![playing.strategy(&args.plugin, &playing.tuning.options, LIMITS)?];
    if let Some(other) = args.against.as_deref().filter(|&other| other != "f") {
        let mut rival = playing.strategy(other, &[], LIMITS)?;
        if rival.label == strategies[0].label {
            rival.label = format!("{}-rival", rival.label).into();
        }
        strategies.push(rival);
    }
    let claim = |out: &Path| Outputs::new(out).claim(counterexample::files());
    let subject = Subject {
        name: format!("check-{}", strategies[0].label),
        epithet: None,
        description: String::new(),
    };
    // A counterexample that is being worked on must not keep the check from running.
    let default_out = || subject.folder(|out| out.exists() && claim(out).is_err());
    let (out, limits) = (&args.out.map_or_else(default_out, Ok)?, playing.tuning.limits(LIMITS));
    claim(out)?;
    let mut examiner = Examiner::new(&strategies[0], seed);
    if let Some((case, finding)) = check::first_failure(&mut examiner, args.cases)? {
        counterexample::report(&examiner, None, &case, &finding, limits, out)?;
        return Ok(ExitCode::FAILURE);
    }
    let mut has_failed = !check::sum_up(&examiner);
    if !has_failed && args.against.is_some() {
        has_failed = match against::hunt(&strategies, args.cases, seed, limits, out)? {
            Ok(is_beaten) => is_beaten,
            Err(Failure(at, case)) => {
                check::report_failure(&strategies[at], case, seed, limits, out).map(|()| true)?
            }
        };
    }
    Ok(ExitCode::from(u8::from(has_failed)))
}
