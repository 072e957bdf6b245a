//! The one poset, k and strategy that `explain` or a search is about.

use anyhow::{Context, Result, bail};
use posetbench_experiment::{Config, RuleSpec};
use posetbench_runner::{Instance, Strategy, StrategySpec};
use posetbench_text::{listed, note, paths, suggest};

/// The strategy that plays where none is named. Weights steer only one that minimises the average.
pub fn default_strategy(rules: &RuleSpec) -> StrategySpec {
    let budgeted = StrategySpec::from("budgeted");
    if rules.is_weighted() { budgeted.option("objective", "average") } else { budgeted }
}

/// For a strategy that is to play under weights.
pub(super) fn advise_on_objective(strategy: &Strategy) {
    if !strategy.given.contains_key("objective")
        && strategy.options.iter().any(|option| option.0 == "objective")
    {
        note(format_args!(
            "for {} to minimise the weighted mean, add --option objective=average",
            strategy.label
        ));
    }
}

/// The poset with this id and this k, where either may be left out if there is only one.
pub(super) fn game<'a>(
    config: &'a Config,
    id: Option<&str>,
    k: Option<u32>,
) -> Result<(&'a Instance, u32)> {
    let instances = &config.instances;
    let ids = || instances.iter().map(|instance| &*instance.id);
    // The poset of a file also goes by the name of the file, whatever flags add to its id.
    let plain_id = |instance: &Instance| {
        let index = instance.params.get("index").map(|index| format!("-{index}"));
        paths::safe_name(&config.experiment.name) + &index.unwrap_or_default()
    };
    let instance = match (id, &instances[..]) {
        (None, [only]) => only,
        (None, _) => bail!("choose a poset with --poset: {}", listed(ids(), 20)),
        (Some(id), _) => (instances.iter().find(|instance| *instance.id == *id))
            .or_else(|| {
                instances.iter().find(|instance| {
                    instance.group == instances[0].group && plain_id(instance) == id
                })
            })
            .with_context(|| suggest::unknown("poset", id, ids()))?,
    };
    let k = match (k, &*instance.ks) {
        (Some(k), _) | (None, &[k]) => k,
        _ => bail!("choose k with -k"),
    };
    Ok((instance, k))
}
