//! `posetbench check`.

use crate::cli::flags::{Playing, Seed, running};
use crate::cli::terminal::say;
use crate::{Check, StrategySpec};
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A plugin's name, a library, a Python script, or a command in quotes
    plugin: String,
    /// Hunt for a poset where it needs more queries than this strategy, or than the bound `f`
    #[arg(long, value_name = "OTHER")]
    against: Option<String>,
    /// How many random posets to try; --against tries ten times as many
    #[arg(long, value_name = "N", default_value_t = Check::new("").cases)]
    cases: usize,
    /// Where a failure is saved [default: reports/check-NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    playing: Playing,
    #[command(flatten)]
    seed: Seed,
}

pub fn run(Args { plugin, against, cases, out, playing, seed }: Args) -> Result<u8> {
    let default = Check::new(playing.strategy(&plugin)?);
    let against = against
        .map(|other| (other != "f").then(|| StrategySpec::from_argument(&other)).transpose())
        .transpose()?;
    let check = Check {
        against,
        cases,
        seed: seed.master(),
        limits: playing.tuning.limits(default.limits),
        ..default
    };
    let checked = crate::check(&check, &running(out, &playing.plugin_dirs))?;
    say(checked.text);
    Ok((!checked.has_passed).into())
}
