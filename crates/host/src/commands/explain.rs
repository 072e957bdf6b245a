//! `posetbench explain`.

use crate::explain::{Explanation, claim, find_ideal};
use crate::flags::PluginDirs;
use crate::on_file::OnFile;
use crate::setting::Setting;
use anyhow::{Context, Result};
use posetbench_experiment::parse_k;
use posetbench_plugin::referee::Branch;
use posetbench_results::{k_text, limited};
use std::path::PathBuf;
use std::process::ExitCode;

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
    /// Where tree.json, tree.dot and hasse.svg go [default: reports/NAME/explain]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    plugin_dirs: PluginDirs,
    #[command(flatten)]
    flags: OnFile,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let (Args { file, flags, plugin_dirs, .. }, named) = (&args, args.strategy.as_deref());
    let setting = match file.extension().is_some_and(|extension| extension == "toml") {
        true => Setting::of_config(file, named, flags, plugin_dirs)?,
        false => {
            let own = Setting::of_flags(
                file,
                args.k.context("choose k with -k")?,
                named,
                flags,
                plugin_dirs,
                (None, None),
            )?;
            crate::reading::announce(&own.config.readings);
            own
        }
    };
    let config = &setting.config;
    let (instance, k) = setting.game(args.poset.as_deref(), args.k)?;
    let out = args.out.unwrap_or_else(|| config.default_out().join("explain"));
    let built = instance.build(config.seed);
    let (labelled, rules) = (&built.labelled(), &built.rules.with_k(k));
    let hidden = args.ideal.map(|wanted| find_ideal(labelled, &wanted)).transpose()?;
    let outputs = claim(&out, labelled, &config.inputs())?;
    let Some(tree) = &setting.strategy.decision_tree(labelled, rules, config.seed)? else {
        return Ok(ExitCode::FAILURE);
    };
    let ideal = match hidden {
        Some(ideal) => ideal,
        None if args.empty => Branch::Empty,
        None => tree.dearest_ideal(rules),
    };
    let title =
        format!("{} on {} at k = {}", setting.strategy.label, instance.id, k_text(limited(k)));
    let explanation = Explanation { labelled, rules, tree, ideal, title };
    explanation.print();
    explanation.save(outputs)?;
    Ok(ExitCode::SUCCESS)
}
