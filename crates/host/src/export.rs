//! The posets of an experiment as edge lists, with their weights and costs.

use crate::outputs::Outputs;
use anyhow::{Result, anyhow};
use posetbench_experiment::Config;
use posetbench_formats::{Labelled, ReadOptions, edge_list};
use posetbench_rules::Rules;
use posetbench_runner::{Origin, Weights};
use std::collections::HashSet;
use std::path::Path;

pub fn write_all(config: &Config, out: &Path) -> Result<()> {
    let mut outputs = Outputs::new(out)?.sparing(&config.inputs());
    for instance in &config.instances {
        let built = instance.build(config.seed);
        let labelled = built.whole();
        let text = edge_list(&labelled).map_err(|why| anyhow!("{}: {why}", instance.id))?;
        // Any other poset is fixed by its id, so an earlier export of it has the same text.
        let may_vary =
            matches!(instance.origin, Origin::Read(_)) || instance.params.get("sample").is_some();
        let is_ours = |old: &str| may_vary && is_earlier_export(old, &labelled);
        outputs.add_edge_list(&format!("{}.txt", instance.id), &text, is_ours)?;
        if !matches!(instance.variant.weights, Weights::Equal) {
            let table = weights_table(&built.rules, &labelled);
            outputs.add_edge_list(&format!("{}.weights.csv", instance.id), &table, |_| false)?;
        }
        if instance.variant.pricing.is_some() {
            outputs.add_edge_list(
                &format!("{}.costs.csv", instance.id),
                &costs_table(&built.rules, &labelled),
                |_| false,
            )?;
        }
    }
    outputs.commit()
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

/// The first release kept no ledger. Its exports are known by being, to the byte, what `export`
/// makes of their own poset, and by sharing most nodes with the new one.
fn is_earlier_export(text: &str, new: &Labelled) -> bool {
    let Ok(document) =
        posetbench_formats::parse(text, Path::new("export.txt"), &ReadOptions::default())
    else {
        return false;
    };
    let [old] = &document.posets[..] else { return false };
    let labels: HashSet<&str> = old.labels.iter().collect();
    let shared = new.labels.iter().filter(|label| labels.contains(label)).count();
    2 * shared > old.poset.len().max(new.poset.len()) && edge_list(old).as_deref() == Ok(text)
}
