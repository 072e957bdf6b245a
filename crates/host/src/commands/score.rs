//! `posetbench score`.

use crate::flags::{Playing, Running};
use crate::outputs::{self, Kind, Outputs};
use crate::publish::{self, CONFIG};
use crate::score::{FILE_NAME, Scoring};
use anyhow::Result;
use posetbench_experiment::{Plan, SUITES, Selection, Suite, config_keys};
use posetbench_runner::{Limits, Strategy};
use posetbench_text::suggest::look_up;
use std::path::Path;
use std::process::ExitCode;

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

pub fn run(Args { strategies: arguments, suite, running, playing }: Args) -> Result<ExitCode> {
    let mut strategies: Vec<Strategy> = Vec::new();
    for argument in &arguments {
        let mut strategy =
            playing.strategy(argument, &playing.tuning.options, Limits::default())?;
        // Two scaffolds have scripts of one name.
        if strategies.iter().any(|other| other.label == strategy.label) {
            strategy.label = argument.as_str().into();
        }
        strategies.push(strategy);
    }
    let keys = config_keys(&strategies, playing.tuning.limits(Limits::default()))?;
    let mut plan = Plan::of(suite.config(keys, Path::new(CONFIG))?, &Selection::default())?;
    let (out, records) = (running.out(plan.config.default_out()), suite.records()?);
    outputs::claim(&out, FILE_NAME, Kind::Score)?;
    publish::prepare(&plan.config.views, &out)?;
    publish::config(&plan, &out)?;
    let (mut rows, tally) = running.play(&mut plan, &out)?;
    records.join(&mut rows);

    let results = plan.into_results(rows);
    let scoring = Scoring::new(suite, &results, &records, &out);
    let mut outputs = Outputs::new(&out)?;
    outputs.add(FILE_NAME, Kind::Score, &scoring.json()?)?;
    publish::save(&results, &out, outputs)?;
    let agrees = scoring.print()?;
    let status = publish::conclude(&results, &out, &tally);
    Ok(if agrees { status } else { ExitCode::FAILURE })
}
