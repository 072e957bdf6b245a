//! `posetbench score`.

use crate::cli::flags::{Playing, Running, conclude};
use crate::cli::terminal::{say, tell};
use crate::{LoadedSuite, Scored, Selection, StrategySpec};
use anyhow::{Result, ensure};
use posetbench_experiment::Keys;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 done, 1 a cell failed or contradicts a record, 2 bad input."
)]
pub struct Args {
    /// A plugin's name, a library, a Python script, or a command in quotes [default: those of the config that --suite names]
    #[arg(value_name = "STRATEGY")]
    strategies: Vec<String>,
    /// standard, real, priced, or any config
    #[arg(long, default_value = "standard", value_name = "NAME|FILE")]
    suite: PathBuf,
    /// Draw the suite's random posets from this seed, and number the nodes of every poset anew
    #[arg(long, value_name = "N")]
    draw: Option<u64>,
    /// Score each value of an option, as in effort=10,100 or effort=1..=4; may be repeated
    #[arg(long = "sweep", value_name = "NAME=VALUES", value_parser = sweep)]
    sweeps: Vec<(String, Vec<String>)>,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    playing: Playing,
}

fn sweep(text: &str) -> Result<(String, Vec<String>)> {
    let (name, values) = StrategySpec::parse_option(text)?;
    Ok((name, Keys::List(values.split(',').map(Keys::from).collect()).swept()?))
}

pub fn run(Args { strategies, suite, draw, sweeps, running, playing }: Args) -> Result<u8> {
    let mut strategies =
        strategies.iter().map(|argument| playing.strategy(argument)).collect::<Result<Vec<_>>>()?;
    ensure!(!strategies.is_empty() || suite.is_file(), "name a STRATEGY to score");
    let running =
        running.with(Selection { plugin_dirs: playing.plugin_dirs.given, ..Selection::default() });
    let suite = LoadedSuite::load(suite, draw, running.jobs())?;
    if strategies.is_empty() {
        strategies = suite
            .experiment
            .strategies
            .iter()
            .map(|spec| spec.clone().options(&playing.tuning.options))
            .collect();
    }
    for (name, values) in &sweeps {
        ensure!(
            strategies.len() * values.len() <= 1000,
            "the sweeps make more strategies than the limit of 1000"
        );
        strategies = strategies
            .iter()
            .flat_map(|spec| values.iter().map(|value| spec.clone().option(name, value)))
            .collect();
    }
    let Scored { run, contradictions, .. } = crate::score(
        &suite,
        &strategies,
        playing.tuning.limits(suite.experiment.limits),
        &running,
    )?;
    say(&run.tables);
    for error in &contradictions {
        tell(format_args!(
            "error: {error}. Both cannot be right, so do not use this score, and please report it"
        ));
    }
    Ok(conclude(&run).max((!contradictions.is_empty()).into()))
}
