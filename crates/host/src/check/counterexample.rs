//! A failing game, printed and saved with a config that plays it again.

use super::examiner::Examiner;
use super::finding::{Finding, Kind};
use crate::export::{costs_table, weights_table};
use crate::outputs::Outputs;
use anyhow::{Result, anyhow};
use posetbench_experiment::config_keys;
use posetbench_hunt::{Case, labelled};
use posetbench_results::{k_text, limited};
use posetbench_runner::{Limits, Strategy};
use posetbench_text::{counted, listed, say, wrap};
use std::path::Path;

const CONFIG: &str = "counterexample.toml";

/// Each file that a report may have.
pub fn files() -> impl Iterator<Item = String> {
    let endings = ["txt", "weights.csv", "costs.csv"];
    let of = move |stem| endings.map(|ending| format!("{stem}.{ending}"));
    ["counterexample", "earlier"].into_iter().flat_map(of).chain([CONFIG.into()])
}

pub fn report(
    examiner: &Examiner,
    rival: Option<&Strategy>,
    case: &Case,
    finding: &Finding,
    limits: Limits,
    out: &Path,
) -> Result<()> {
    say(format_args!(
        "{} fails on this poset of {} at k = {}:",
        examiner.strategy.label,
        counted(case.poset.len(), "node"),
        k_text(limited(case.rules.k))
    ));
    for line in edges(case)?.lines().filter(|line| !line.starts_with('#')) {
        say(format_args!("  {}", line.replace(' ', " < ")));
    }
    if let Some(weights) = &case.rules.weights {
        say(wrap(&format!("The nodes weigh {}.", listed(&weights[..case.poset.len()], 100)), 2));
    }
    if case.rules.costs.is_some() {
        let costs = listed(case.poset.nodes().map(|v| case.rules.cost(v)), 100);
        say(wrap(&format!("The nodes cost {costs}, and the batch is {}.", case.rules.batch), 2));
    }
    say(wrap(&finding.text, 2));

    let mut outputs = Outputs::new(out);
    files().for_each(|name| outputs.discard(&name));
    let mut config = config(examiner, rival, finding, limits)?;
    let earlier = finding.earlier.iter().map(|earlier| ("earlier.txt", earlier));
    for (name, case) in earlier.chain([("counterexample.txt", case)]) {
        outputs.add(name, &edges(case)?)?;
        let k = limited(case.rules.k).map_or("\"unlimited\"".into(), |k| k.to_string());
        config += &format!("\n[[posets]]\nfamily = \"file\"\npath = \"{name}\"\nk = {k}\n");
        if case.rules.weights.is_some() {
            let name = name.replace(".txt", ".weights.csv");
            outputs.add(&name, &weights_table(&case.rules, &labelled(&case.poset)))?;
            config += &format!("weights = {{ file = \"{name}\", node = 1, column = 2 }}\n");
        }
        if let Some(costs) = &case.rules.costs {
            let (name, batch) = (name.replace(".txt", ".costs.csv"), case.rules.batch);
            outputs.add(&name, &costs_table(&case.rules, &labelled(&case.poset)))?;
            let [yes, no, round] =
                [costs.yes, costs.no, costs.round].map(|units| case.rules.amount(units as f64));
            config += &format!(
                "costs = {{ file = \"{name}\", node = 1, column = 2, yes = {yes}, no = {no}, round = {round} }}\nbatch = {batch}\n"
            );
        }
    }
    outputs.add(CONFIG, &config)?;
    outputs.commit()?;
    say(format_args!("Saved as {}. To run it again:", out.join("counterexample.txt").display()));
    say(format_args!(
        "  posetbench run {}{}",
        shlex::try_quote(&out.join(CONFIG).to_string_lossy())?,
        if finding.earlier.is_some() { " --jobs 1" } else { "" }
    ));
    Ok(())
}

fn edges(case: &Case) -> Result<String> {
    posetbench_formats::edge_list(&labelled(&case.poset)).map_err(|why| anyhow!(why))
}

/// The part of a config that comes before its posets.
fn config(
    examiner: &Examiner,
    rival: Option<&Strategy>,
    finding: &Finding,
    limits: Limits,
) -> Result<String> {
    let own = examiner.strategy;
    let other = if finding.kind == Kind::FalseBound { examiner.witness.as_ref() } else { rival };
    let mut keys = config_keys([own].into_iter().chain(other), limits)?;
    if other.is_some_and(|other| other.label == own.label) {
        keys["strategies"][1]["label"] = format!("{}-rival", own.label).into();
    }
    let keys: String = keys.iter().map(|(key, value)| format!("{key} = {value}\n")).collect();
    Ok(format!("seed = {}\n{keys}", examiner.seed))
}
