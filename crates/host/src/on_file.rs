//! The flags that describe a game on a file of posets, and the config that they stand for.
//!
//! `run FILE`, `explain` and `search` all play that config, so the same flags give the same plan.

use crate::flags::{PluginDirs, Seed, Tuning};
use crate::publish::CONFIG;
use crate::reading::{Costing, Reading, Weighing};
use anyhow::{Context, Result, ensure};
use posetbench_experiment::{Config, limit_keys};
use posetbench_formats::{Document, ReadOptions};
use posetbench_poset::UNLIMITED;
use posetbench_rules::MAX_BATCH;
use posetbench_runner::{Catalogue, Limits, StrategySpec, Wanted};
use posetbench_text::{paths, suggest};
use std::path::{Path, PathBuf};
use toml::{Table, Value};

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
    weighing: Weighing,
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

/// What a command adds to the flags.
pub struct Request<'a> {
    pub file: &'a Path,
    pub ks: &'a [u32],
    pub strategies: Vec<StrategySpec>,
    pub plugin_dirs: &'a PluginDirs,
    /// Whether the config is saved, and so must work from any folder.
    pub is_saved: bool,
    /// The file and its options, if it has been read.
    pub read: Option<(Document, ReadOptions)>,
    pub sites: Option<Vec<bool>>,
}

impl Request<'_> {
    fn path(&self, path: &Path) -> Result<Value> {
        let shown = path.display();
        let absolute = path.canonicalize().with_context(|| format!("cannot read {shown}"));
        let path = if self.is_saved { absolute? } else { path.into() };
        Ok(path.to_string_lossy().as_ref().into())
    }

    fn strategy(&self, spec: &StrategySpec) -> Result<Value> {
        let mut entry = Table::from_iter([match &spec.wanted {
            Wanted::Name(name) if spec.options.is_empty() => return Ok(Value::from(&**name)),
            Wanted::Name(name) => ("name".into(), Value::from(&**name)),
            Wanted::Library(path) => ("path".into(), self.path(path)?),
            Wanted::Command { words, .. } => {
                let word = |(at, word): (usize, &String)| match Path::new(word) {
                    path if path.is_file() && (at > 0 || word.contains('/')) => self.path(path),
                    _ => Ok(Value::from(&**word)),
                };
                let words: Result<Vec<_>> = words.iter().enumerate().map(word).collect();
                ("command".into(), words?.into())
            }
        }]);
        entry.extend(spec.label.as_deref().map(|label| ("label".into(), label.into())));
        let options = spec.options.iter().map(|own| (own.0.clone(), Value::from(&*own.1)));
        let options = Some(Table::from_iter(options)).filter(|options| !options.is_empty());
        entry.extend(options.map(|options| ("options".into(), options.into())));
        Ok(entry.into())
    }
}

impl RuleFlags {
    pub fn are_given(&self) -> bool {
        !self.keys(|_| Ok(true.into())).is_ok_and(|keys| keys.is_empty())
    }

    pub fn are_priced(&self) -> bool {
        self.keys(|_| Ok(true.into())).is_ok_and(|keys| keys.iter().any(|key| key.0 == "costs"))
            || self.batch > Some(1)
    }

    pub fn are_weighted(&self) -> bool {
        self.weights.as_ref().is_some_and(|given| given.as_os_str() != "equal")
    }

    /// `file` gives what a config is to call a file.
    pub fn keys(
        &self,
        file: impl Fn(&Path) -> Result<Value>,
    ) -> Result<Vec<(&'static str, Value)>> {
        let mut keys = Vec::from_iter(self.root_known.then(|| ("root_known", true.into())));
        if let Some(path) = &self.weights {
            keys.push((
                "weights",
                match path.to_str() {
                    Some(word @ ("equal" | "maximal")) => word.into(),
                    _ => {
                        let own = [("file", file(path)?)]
                            .into_iter()
                            .chain(self.weighing.options().keys());
                        Table::from_iter(own.map(|(key, value)| (key.into(), value))).into()
                    }
                },
            ));
        }
        let amounts = [
            ("each", self.each_cost),
            ("yes", self.yes_cost),
            ("no", self.no_cost),
            ("round", self.round_cost),
        ];
        let mut costs = Vec::from_iter(
            amounts.into_iter().filter_map(|(key, amount)| Some((key, Value::from(amount?)))),
        );
        if let Some(path) = &self.costs {
            costs.extend([("file", file(path)?)].into_iter().chain(self.costing.options().keys()));
        }
        let costs = Table::from_iter(costs.into_iter().map(|(key, value)| (key.into(), value)));
        keys.extend(
            (!costs.is_empty())
                .then(|| ("costs", costs.into()))
                .into_iter()
                .chain(self.batch.map(|batch| ("batch", batch.into()))),
        );
        Ok(keys)
    }
}

impl OnFile {
    pub fn are_given(&self) -> bool {
        let Self { rules, reading, tuning, seed } = self;
        let Tuning { options, time_limit, memory_limit } = tuning;
        let is_tuned = !options.is_empty() || time_limit.is_some() || memory_limit.is_some();
        rules.are_given() || reading.is_given() || is_tuned || seed.given.is_some()
    }

    pub fn config(&self, mut request: Request) -> Result<Config> {
        let (document, options) =
            request.read.take().map_or_else(|| self.reading.settle(request.file), Ok)?;
        self.set_options(&mut request)?;
        let file = request.path(request.file)?;
        let k = |&k: &u32| if k == UNLIMITED { Value::from("unlimited") } else { k.into() };
        let strategies: Result<Vec<_>> =
            request.strategies.iter().map(|own| request.strategy(own)).collect();
        let mut top = vec![
            ("name", paths::stem(Path::new(file.as_str().unwrap_or_default())).into()),
            ("k", Vec::from_iter(request.ks.iter().map(k)).into()),
            ("strategies", strategies?.into()),
        ];
        let Tuning { time_limit, memory_limit, .. } = self.tuning;
        if time_limit.is_some() || memory_limit.is_some() {
            top.extend(limit_keys(self.tuning.limits(Limits::default())));
        }
        let mut table = match &self.reading.range {
            Some(range) => {
                vec![("family", "git".into()), ("repo", file), ("range", range.as_str().into())]
            }
            None => vec![("family", "file".into()), ("path", file)],
        };
        table.extend(options.keys().into_iter().chain(self.rules.keys(|path| request.path(path))?));
        let [top, table] = [top, table].map(|keys| {
            String::from_iter(keys.iter().map(|(key, value)| format!("{key} = {value}\n")))
        });
        let seed = self.seed.given.map(|seed| format!("seed = {seed}\n")).unwrap_or_default();
        Config::of_flags(
            format!("{top}{seed}\n[[posets]]\n{table}"),
            Path::new(CONFIG),
            document,
            request.sites,
        )
    }

    /// Gives each option to the strategies that declare it.
    fn set_options(&self, request: &mut Request) -> Result<()> {
        let given = StrategySpec::from_argument("any", &self.tuning.options)?.options;
        if given.is_empty() {
            return Ok(());
        }
        let catalogue = Catalogue::new(&request.plugin_dirs.given, Path::new("."))?;
        let mut known = Vec::new();
        for spec in &mut request.strategies {
            // One that cannot be loaded says so when it plays.
            let Ok(description) =
                catalogue.find(spec, self.tuning.limits(Limits::default()))?.found
            else {
                return Ok(());
            };
            let declared =
                Vec::from_iter(description.options.into_iter().map(|option| option.name));
            for option in given.iter().filter(|option| declared.contains(&option.0)) {
                spec.set(option.clone());
            }
            known.extend(declared);
        }
        known.sort();
        known.dedup();
        for (name, ..) in &given {
            ensure!(
                known.contains(name),
                suggest::unknown("option", name, known.iter().map(|own| &**own))
            );
        }
        Ok(())
    }
}
