//! `posetbench score`.

use crate::flags::{Playing, Running};
use crate::outputs::{Outputs, Subject};
use crate::publish::{self, CONFIG};
use crate::score::{FILE_NAME, Scoring};
use anyhow::Result;
use posetbench_experiment::{Plan, SUITES, Selection, Suite, config_keys};
use posetbench_results::{Results, StrategyInfo};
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
    let played = Vec::from_iter(plan.strategies.iter().map(Strategy::info));
    let subject = Subject {
        name: suite.name.into(),
        epithet: Some(Vec::from_iter(played.iter().map(|own| &*own.label)).join("-")),
        description: described(&played),
    };
    let is_taken = |out: &Path| {
        Results::load(out)
            .is_ok_and(|earlier| described(&earlier.strategies) != subject.description)
    };
    let (out, records) =
        (running.out.clone().map_or_else(|| subject.folder(is_taken), Ok)?, suite.records()?);
    let outputs = &mut Outputs::new(&out);
    outputs.claim([FILE_NAME])?;
    publish::claim(&plan, outputs)?;
    publish::config(&plan, outputs)?;
    outputs.dedicate(&subject)?;
    let (mut rows, tally) = running.play(&mut plan, &out)?;
    records.join(&mut rows);

    let results = plan.results(rows);
    let scoring = Scoring::new(suite, &results, &records, &out);
    outputs.add(FILE_NAME, &scoring.json()?)?;
    publish::save(&results, outputs)?;
    let agrees = scoring.print()?;
    let status = publish::conclude(&results, &out, &tally);
    Ok(if agrees { status } else { ExitCode::FAILURE })
}

fn described(strategies: &[StrategyInfo]) -> String {
    format!("{:?}", Vec::from_iter(strategies.iter().map(|own| (&own.label, &own.source))))
}
