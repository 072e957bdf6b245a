//! A failing game, described and saved with a config that plays it again.

use super::examiner::Examiner;
use super::finding::{Finding, Kind};
use crate::ops::export::{costs_table, numbered_edges, weights_table};
use crate::outputs::Outputs;
use anyhow::Result;
use posetbench_experiment::{AmountTable, Experiment, Posets, Tariff, Weighing};
use posetbench_formats::WeightOptions;
use posetbench_hunt::{Case, labelled};
use posetbench_results::{k_text, limited};
use posetbench_runner::{Limits, Strategy};
use posetbench_text::{Lines, counted, listed, wrap};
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
    out: Option<&Path>,
) -> Result<String> {
    let mut text = Lines::default();
    text.line(format_args!(
        "{} fails on this poset of {} at k = {}:",
        examiner.strategy.label,
        counted(case.poset.len(), "node"),
        k_text(limited(case.rules.k))
    ));
    for line in numbered_edges(&case.poset)?.lines().filter(|line| !line.starts_with('#')) {
        text.line(format_args!("  {}", line.replace(' ', " < ")));
    }
    if let Some(weights) = &case.rules.weights {
        text.line(wrap(
            &format!("The nodes weigh {}.", listed(&weights[..case.poset.len()], 100)),
            2,
        ));
    }
    if case.rules.costs.is_some() {
        let costs = listed(case.poset.nodes().map(|v| case.rules.cost(v)), 100);
        text.line(wrap(
            &format!("The nodes cost {costs}, and the batch is {}.", case.rules.batch),
            2,
        ));
    }
    text.line(wrap(&finding.text, 2));

    let Some(out) = out else { return Ok(text.joined()) };

    let (mut outputs, mut replay) = (Outputs::new(out), Experiment::new("counterexample"));
    files().for_each(|name| outputs.discard(&name));
    let other = if finding.kind == Kind::FalseBound { examiner.witness.as_ref() } else { rival };
    let (tested, other) = (examiner.strategy.spec(), other.map(Strategy::spec));
    let other = other.map(|other| {
        if other.label == tested.label {
            other.labelled(format!("{}-rival", examiner.strategy.label))
        } else {
            other
        }
    });
    (replay.seed, replay.limits, replay.strategies) =
        (examiner.seed, limits, [tested].into_iter().chain(other).collect());
    let earlier = finding.earlier.iter().map(|earlier| ("earlier", earlier));
    for (stem, case) in earlier.chain([("counterexample", case)]) {
        replay.posets.push(save(stem, case, &mut outputs)?);
    }
    outputs.add(CONFIG, &replay.to_toml())?;
    outputs.commit()?;
    text.line(format_args!(
        "Saved as {}. To run it again:",
        out.join("counterexample.txt").display()
    ));
    text.line(format_args!(
        "  posetbench run {}{}",
        shlex::try_quote(&out.join(CONFIG).to_string_lossy())?,
        if finding.earlier.is_some() { " --jobs 1" } else { "" }
    ));
    Ok(text.joined())
}

/// Writes the files of a game, and returns what reads them.
fn save(stem: &str, Case { poset, rules }: &Case, outputs: &mut Outputs) -> Result<Posets> {
    outputs.add(&format!("{stem}.txt"), &numbered_edges(poset)?)?;
    let mut posets = Posets::file(format!("{stem}.txt"), Default::default()).k([rules.k]);
    let mut table = |name: String, text: String| {
        let options = WeightOptions {
            node: "1".parse().ok(),
            column: "2".parse().ok(),
            ..WeightOptions::default()
        };
        outputs.add(&name, &text).map(|()| AmountTable::File(name.into(), options.into()))
    };
    if rules.weights.is_some() {
        posets.rules.weights = vec![Weighing::table(table(
            format!("{stem}.weights.csv"),
            weights_table(rules, &labelled(poset)),
        )?)];
    }
    if let Some(costs) = &rules.costs {
        let mut tariff = Tariff::default();
        tariff.table =
            Some(table(format!("{stem}.costs.csv"), costs_table(rules, &labelled(poset)))?);
        [tariff.yes, tariff.no, tariff.round] =
            [costs.yes, costs.no, costs.round].map(|units| Some(rules.amount(units as f64)));
        (posets.rules.costs, posets.rules.batches) = (vec![tariff], vec![rules.batch]);
    }
    Ok(posets)
}
