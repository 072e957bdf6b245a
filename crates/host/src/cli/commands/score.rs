//! `posetbench score`.

use crate::cli::flags::{Playing, Running, conclude};
use crate::cli::terminal::{say, tell};
use crate::{Limits, Scored, Selection};
use anyhow::Result;
use posetbench_experiment::{SUITES, Suite};
use posetbench_text::suggest::look_up;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 done, 1 a cell failed or contradicts a record, 2 bad input."
)]
pub struct Args {
    /// A plugin's name, a library, a Python script, or a command in quotes
    #[arg(required = true, value_name = "STRATEGY")]
    strategies: Vec<String>,
    /// standard, real or priced
    #[arg(long, default_value = "standard", value_name = "NAME", value_parser = |name: &str| look_up("suite", name, SUITES))]
    suite: Suite,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    playing: Playing,
}

pub fn run(Args { strategies, suite, running, playing }: Args) -> Result<u8> {
    let strategies =
        strategies.iter().map(|argument| playing.strategy(argument)).collect::<Result<Vec<_>>>()?;
    let running =
        running.with(Selection { plugin_dirs: playing.plugin_dirs.given, ..Selection::default() });
    let Scored { run, contradictions, .. } = crate::score(
        &suite.load()?,
        &strategies,
        playing.tuning.limits(Limits::default()),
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
