//! The posets of an experiment as edge lists, with their weights.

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
    }
    outputs.commit()
}

pub fn weights_table(rules: &Rules, whole: &Labelled) -> String {
    let mut weights = Vec::from_iter(whole.poset.nodes().map(|ideal| rules.weight(ideal)));
    weights.rotate_right(rules.root_known.into());
    let row =
        |(label, weight): (&str, u64)| format!("\"{}\",{weight}\n", label.replace('"', "\"\""));
    ["node,weight\n".into()].into_iter().chain(whole.labels.iter().zip(weights).map(row)).collect()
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
