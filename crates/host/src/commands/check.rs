//! `posetbench check`.

use crate::check::{self, Examiner, Rival, counterexample};
use crate::flags::{Playing, Seed};
use anyhow::Result;
use posetbench_runner::Limits;
use posetbench_text::paths::safe_name;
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
    /// How many random posets to try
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
    let playing = &args.playing;
    let rival = match args.against.as_deref() {
        None => Rival::None,
        Some("f") => Rival::F,
        Some(other) => Rival::Strategy(Box::new(playing.strategy(other, &[], LIMITS)?)),
    };
    let strategy = playing.strategy(&args.plugin, &playing.tuning.options, LIMITS)?;
    let default_out = Path::new("reports").join(safe_name(&format!("check-{}", strategy.label)));
    let mut examiner = Examiner::new(strategy, rival, args.seed.master());
    if let Some((case, finding)) = check::hunt(&mut examiner, args.cases)? {
        let out = args.out.unwrap_or(default_out);
        counterexample::report(&examiner, &case, &finding, playing.tuning.limits(LIMITS), &out)?;
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::from(u8::from(!check::sum_up(&examiner, args.against.as_deref()))))
}
