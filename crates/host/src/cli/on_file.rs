//! The flags that describe a game on a file of posets.
//!
//! `run FILE`, `explain` and `search` all play the experiment that they fill in, so the same flags give the same plan.

use super::flags::{PluginDirs, Seed, Tuning};
use super::reading::{Costing, Reading, Weighing as WeightFlags};
use crate::{AmountTable, Experiment, Posets, RuleSpec, Tariff, Weighing, default_strategy};
use anyhow::{Result, ensure};
use posetbench_experiment::{PosetFile, PosetSource};
use posetbench_rules::MAX_BATCH;
use posetbench_runner::{Catalogue, Limits, StrategySpec};
use posetbench_text::{Spelling, note, paths, suggest};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "The rules")]
pub struct RuleFlags {
    /// How likely each answer is: a table of nodes and weights, or "maximal"
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// Take the root to be positive
    #[arg(long)]
    pub root_known: bool,
    /// A table of nodes, and what it costs to ask each
    #[arg(long, value_name = "FILE")]
    costs: Option<PathBuf>,
    /// The cost of a node that has no other [default: 1]
    #[arg(long, value_name = "COST", allow_negative_numbers = true)]
    each_cost: Option<f64>,
    /// Added for each positive answer
    #[arg(long, value_name = "COST", allow_negative_numbers = true)]
    yes_cost: Option<f64>,
    /// Added for each negative answer
    #[arg(long, value_name = "COST", allow_negative_numbers = true)]
    no_cost: Option<f64>,
    /// Added for each round
    #[arg(long, value_name = "COST", allow_negative_numbers = true)]
    round_cost: Option<f64>,
    /// The most queries in a round. With no costs, only rounds are counted
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_BATCH)))]
    batch: Option<u32>,
    #[command(flatten)]
    weighing: WeightFlags,
    #[command(flatten)]
    costing: Costing,
}

#[derive(clap::Args)]
pub struct OnFile {
    #[command(flatten)]
    pub rules: RuleFlags,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub tuning: Tuning,
    #[command(flatten)]
    pub seed: Seed,
}

impl RuleFlags {
    pub fn spec(&self) -> RuleSpec {
        let weighing = |path: &PathBuf| match path.to_str() {
            Some("equal") => Weighing::equal(),
            Some("maximal") => Weighing::maximal(),
            _ => Weighing::table(AmountTable::File(path.clone(), self.weighing.options().into())),
        };
        let (mut tariff, amounts) =
            (Tariff::default(), [self.each_cost, self.yes_cost, self.no_cost, self.round_cost]);
        [tariff.each, tariff.yes, tariff.no, tariff.round] = amounts;
        tariff.table =
            self.costs.clone().map(|path| AmountTable::File(path, self.costing.options().into()));
        let is_priced = self.costs.is_some() || amounts.iter().any(Option::is_some);
        RuleSpec {
            root_known: self.root_known,
            weights: self.weights.iter().map(weighing).collect(),
            costs: Vec::from_iter(is_priced.then_some(tariff)),
            batches: Vec::from_iter(self.batch),
            sites: None,
        }
    }

    pub fn are_given(&self) -> bool {
        !self.spec().to_toml().is_empty()
    }
}

impl OnFile {
    pub fn are_given(&self) -> bool {
        let Self { rules, reading, tuning, seed } = self;
        let Tuning { options, time_limit, memory_limit } = tuning;
        let is_tuned = !options.is_empty() || time_limit.is_some() || memory_limit.is_some();
        rules.are_given() || reading.is_given() || is_tuned || seed.given.is_some()
    }

    /// The strategy that is named, or else the default one.
    pub fn strategy(&self, named: Option<&str>) -> Result<StrategySpec> {
        let rules = self.rules.spec();
        if named.is_none() && rules.is_weighted() {
            note(
                "with weights, the default strategy is budgeted(objective=average); `run` has its own",
            );
        }
        named.map_or_else(|| Ok(default_strategy(&rules)), StrategySpec::from_argument)
    }

    pub fn experiment(
        &self,
        file: PosetFile,
        ks: &[u32],
        strategies: Vec<StrategySpec>,
        plugin_dirs: &PluginDirs,
    ) -> Result<Experiment> {
        let mut experiment = Experiment::new(paths::stem(&file.path));
        (experiment.seed, experiment.limits, experiment.spelling) =
            (self.seed.master(), self.tuning.limits(Limits::default()), Spelling::Flags);
        experiment.strategies = self.share_options(strategies, plugin_dirs)?;
        let mut posets = Posets::from(PosetSource::File(file.into())).k(ks.iter().copied());
        posets.rules = self.rules.spec();
        Ok(experiment.posets(posets))
    }

    /// Gives each option to the strategies that declare it.
    fn share_options(
        &self,
        mut strategies: Vec<StrategySpec>,
        plugin_dirs: &PluginDirs,
    ) -> Result<Vec<StrategySpec>> {
        let (given, mut known) = (&self.tuning.options, BTreeSet::new());
        let catalogue = Catalogue::new(&plugin_dirs.given, Path::new("."))?;
        for spec in strategies.iter_mut().filter(|_| !given.is_empty()) {
            // One that cannot be loaded says so when it plays.
            let Ok(description) =
                catalogue.find(spec, self.tuning.limits(Limits::default()))?.found
            else {
                return Ok(strategies);
            };
            let declared =
                Vec::from_iter(description.options.into_iter().map(|option| option.name));
            *spec = spec.clone().options(&Vec::from_iter(
                given.iter().filter(|option| declared.contains(&option.0)).cloned(),
            ));
            known.extend(declared);
        }
        for (name, _) in given {
            ensure!(
                known.contains(name),
                suggest::unknown("option", name, known.iter().map(String::as_str))
            );
        }
        Ok(strategies)
    }
}
