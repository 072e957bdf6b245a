//! `posetbench explain`.

use crate::cli::flags::{PluginDirs, running};
use crate::cli::on_file::OnFile;
use crate::cli::terminal::{say, tell};
use crate::{Experiment, Explain, Explanation};
use anyhow::{Context, Result, ensure};
use posetbench_experiment::parse_k;
use posetbench_report::hasse;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A config (.toml), or a file of posets
    file: PathBuf,
    /// The poset's id in the tables; needed if there are several
    #[arg(long, value_name = "ID")]
    poset: Option<String>,
    /// The most positives; needed unless the config has one value
    #[arg(short, long, value_parser = parse_k)]
    k: Option<u32>,
    /// A label from the config, or any plugin [default: the config's only one; for a file, budgeted]
    #[arg(long)]
    strategy: Option<String>,
    /// The greatest node of the hidden ideal [default: an ideal that takes the most queries, or costs the most]
    #[arg(long, value_name = "NODE", allow_hyphen_values = true)]
    ideal: Option<String>,
    /// Hide the empty ideal
    #[arg(long, conflicts_with = "ideal")]
    empty: bool,
    /// The budget for the optima of all positions, in millions of steps [default: 1000]
    #[arg(long, value_name = "N")]
    effort: Option<u64>,
    /// Where regret.json, tree.json, tree.dot and hasse.svg go [default: reports/NAME/explain]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    plugin_dirs: PluginDirs,
    #[command(flatten)]
    flags: OnFile,
}

pub fn run(
    Args { file, poset, k, strategy, ideal, empty, effort, out, plugin_dirs, flags }: Args,
) -> Result<u8> {
    let mut which = Explain {
        poset,
        k,
        effort,
        ideal: (empty || ideal.is_some()).then_some(ideal),
        ..Explain::default()
    };
    let experiment = if file.extension().is_some_and(|extension| extension == "toml") {
        ensure!(
            !flags.rules.are_given(),
            "{} is a config, which has its own keys for the rules",
            file.display()
        );
        (which.strategy, which.options) = (strategy, flags.tuning.options.clone());
        let mut experiment = Experiment::load(&file)?;
        experiment.limits = flags.tuning.limits(experiment.limits);
        experiment
    } else {
        let (k, strategy) = (k.context("choose k with -k")?, flags.strategy(strategy.as_deref())?);
        flags.experiment(flags.reading.file(&file)?, &[k], vec![strategy], &plugin_dirs)?
    };
    let Explanation { text, files, folder, .. } =
        crate::explain(experiment, &which, &running(out, &plugin_dirs))?;
    say(text);
    let (last, others) = files.split_last().expect("the command always writes files");
    let remark = if *last == "hasse.svg" {
        String::new()
    } else {
        format!("; diagrams stop at {} nodes", hasse::MAX_NODES)
    };
    tell(format_args!(
        "{} and {last} are in {}{remark}",
        others.join(", "),
        folder.unwrap_or_default().display()
    ));
    Ok(0)
}
