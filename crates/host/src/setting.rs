//! The one poset, k and strategy that `explain` or `search` is about, from a config or from flags.

use crate::flags::PluginDirs;
use crate::on_file::{OnFile, Request};
use anyhow::{Context, Result, anyhow, bail, ensure};
use posetbench_experiment::{Config, resolve_strategies};
use posetbench_formats::{Document, ReadOptions};
use posetbench_runner::{Catalogue, Instance, Strategy, StrategySpec};
use posetbench_text::{listed, paths, suggest, tell};
use std::path::Path;

pub struct Setting {
    pub config: Config,
    pub strategy: Strategy,
}

/// The strategy that plays where none is named. Weights steer only one that minimises the average.
pub fn default_strategy(flags: &OnFile) -> Result<StrategySpec> {
    let options = flags.rules.are_weighted().then(|| "objective=average".into());
    StrategySpec::from_argument("budgeted", options.as_slice())
}

impl Setting {
    pub fn of_flags(
        file: &Path,
        k: u32,
        named: Option<&str>,
        flags: &OnFile,
        plugin_dirs: &PluginDirs,
        (read, sites): (Option<(Document, ReadOptions)>, Option<Vec<bool>>),
    ) -> Result<Self> {
        let spec = named
            .map_or_else(|| default_strategy(flags), |own| StrategySpec::from_argument(own, &[]))?;
        let config = flags.config(Request {
            file,
            ks: &[k],
            strategies: vec![spec],
            plugin_dirs,
            is_saved: false,
            read,
            sites,
        })?;
        let catalogue = Catalogue::new(&plugin_dirs.given, Path::new("."))?;
        let strategy = Strategy::resolve(&config.strategies[0], &catalogue, config.limits)?;
        let is_set = config.strategies[0].options.iter().any(|option| option.0 == "objective");
        if named.is_none() && flags.rules.are_weighted() {
            tell(format_args!(
                "note: with weights, the default strategy is {}; `run` has its own",
                strategy.label
            ));
        } else if flags.rules.are_weighted()
            && !is_set
            && strategy.options.iter().any(|option| option.0 == "objective")
        {
            tell(format_args!(
                "note: for {} to minimise the weighted mean, add --option objective=average",
                strategy.label
            ));
        }
        Ok(Self { config, strategy })
    }

    pub fn of_config(
        file: &Path,
        named: Option<&str>,
        flags: &OnFile,
        plugin_dirs: &PluginDirs,
    ) -> Result<Self> {
        ensure!(
            !flags.rules.are_given(),
            "{} is a config, which has its own keys for the rules",
            file.display()
        );
        let mut config = Config::load(file, &Default::default())?;
        config.limits = flags.tuning.limits(config.limits);
        let catalogue = Catalogue::new(&plugin_dirs.given, paths::folder_of(file))?;
        let mut strategies = resolve_strategies(&config, &catalogue)?;
        let labels = listed(strategies.iter().map(|strategy| &strategy.label), 20);
        let options = &flags.tuning.options;
        let listed =
            strategies.iter().position(|own| Some(&*own.label) == named && options.is_empty());
        let strategy = match (named, listed) {
            (_, Some(at)) => strategies.remove(at),
            (None, _) if strategies.len() == 1 => {
                let mut spec = config.strategies[0].clone();
                for option in StrategySpec::from_argument("any", options)?.options {
                    spec.set(option);
                }
                Strategy::resolve(&spec, &catalogue, config.limits)?
            }
            (None, _) => bail!("choose a strategy with --strategy: {labels}"),
            (Some(named), _) => {
                let catalogue = Catalogue::new(&plugin_dirs.given, Path::new("."))?;
                Strategy::resolve(
                    &StrategySpec::from_argument(named, options)?,
                    &catalogue,
                    config.limits,
                )
                .map_err(|error| anyhow!("{error:#}\nThe config has: {labels}"))?
            }
        };
        Ok(Self { config, strategy })
    }

    /// The poset with this id and this k, where either may be left out if there is only one.
    pub fn game(&self, id: Option<&str>, k: Option<u32>) -> Result<(&Instance, u32)> {
        let instances = &self.config.instances;
        let ids = || instances.iter().map(|instance| &*instance.id);
        // The poset of a file also goes by the name of the file, whatever flags add to its id.
        let plain_id = |instance: &Instance| {
            let index = instance.params.get("index").map(|index| format!("-{index}"));
            paths::safe_name(&self.config.name) + &index.unwrap_or_default()
        };
        let instance = match (id, &instances[..]) {
            (None, [only]) => only,
            (None, _) => bail!("choose a poset with --poset: {}", listed(ids(), 20)),
            (Some(id), _) => (instances.iter().find(|own| *own.id == *id))
                .or_else(|| {
                    instances
                        .iter()
                        .find(|own| own.group == instances[0].group && plain_id(own) == id)
                })
                .with_context(|| suggest::unknown("poset", id, ids()))?,
        };
        let k = match (k, &*instance.ks) {
            (Some(k), _) | (None, &[k]) => k,
            _ => bail!("choose k with -k"),
        };
        Ok((instance, k))
    }
}
