//! The posets of an experiment as edge lists, with their weights and costs.

use crate::outputs::Outputs;
use anyhow::{Result, anyhow};
use posetbench_experiment::Config;
use posetbench_formats::{Labelled, edge_list};
use posetbench_rules::Rules;
use posetbench_runner::Weights;
use std::path::Path;

pub fn write_all(config: &Config, out: &Path) -> Result<()> {
    let mut outputs = Outputs::new(out).sparing(&config.inputs);
    for instance in &config.instances {
        let built = instance.build(config.experiment.seed);
        let labelled = built.whole();
        let text = edge_list(&labelled).map_err(|why| anyhow!("{}: {why}", instance.id))?;
        outputs.add(&format!("{}.txt", instance.id), &text)?;
        if !matches!(instance.variant.weights, Weights::Equal) {
            let table = weights_table(&built.rules, &labelled);
            outputs.add(&format!("{}.weights.csv", instance.id), &table)?;
        }
        if instance.variant.pricing.is_some() {
            outputs.add(
                &format!("{}.costs.csv", instance.id),
                &costs_table(&built.rules, &labelled),
            )?;
        }
    }
    outputs.commit()
}

/// Each node goes by its number.
pub fn numbered_edges(poset: &posetbench_poset::Poset) -> Result<String> {
    edge_list(&posetbench_hunt::labelled(poset)).map_err(|why| anyhow!(why))
}

pub fn weights_table(rules: &Rules, whole: &Labelled) -> String {
    let mut weights = Vec::from_iter(whole.poset.nodes().map(|ideal| rules.weight(ideal)));
    weights.rotate_right(rules.root_known.into());
    table("weight", whole, weights)
}

/// A known root gets a cost of 0.
pub fn costs_table(rules: &Rules, whole: &Labelled) -> String {
    table(
        "cost",
        whole,
        whole
            .poset
            .nodes()
            .map(|v| v.checked_sub(rules.root_known.into()).map_or(0.0, |v| rules.cost(v))),
    )
}

fn table(
    noun: &str,
    whole: &Labelled,
    amounts: impl IntoIterator<Item = impl std::fmt::Display>,
) -> String {
    let rows = whole
        .labels
        .iter()
        .zip(amounts)
        .map(|(label, amount)| format!("\"{}\",{amount}\n", label.replace('"', "\"\"")));
    [format!("node,{noun}\n")].into_iter().chain(rows).collect()
}
