//! The queries behind one figure.

pub mod regret;
pub mod trace;
mod tree_files;

use super::running::Running;
use super::setting;
use crate::outputs::Outputs;
use anyhow::{Result, anyhow, bail};
use posetbench_experiment::{Caching, Config, Experiment, resolve_strategies};
use posetbench_formats::Labelled;
use posetbench_plugin::referee::Branch;
use posetbench_poset::Node;
use posetbench_report::hasse;
use posetbench_results::{k_text, limited};
use posetbench_runner::{Catalogue, Strategy, StrategySpec};
use posetbench_text::{listed, suggest};
use std::path::{Path, PathBuf};
use trace::Trace;

const REGRET: &str = "regret.json";
const HASSE: &str = "hasse.svg";

/// Which search of an experiment to explain. What the experiment has only one of may be left out.
#[derive(Clone, Default)]
pub struct Explain {
    /// The poset's id.
    pub poset: Option<String>,
    /// The most positives.
    pub k: Option<u32>,
    /// A label from the experiment, or any plugin.
    pub strategy: Option<String>,
    /// Options for that strategy.
    pub options: Vec<(String, String)>,
    /// The greatest node of the hidden ideal, with `Some(None)` for the empty one. By default it is an ideal that costs the most.
    pub ideal: Option<Option<String>>,
    /// The budget for the values of all positions, in millions of steps. By default it is 1000.
    pub effort: Option<u64>,
}

/// One query of a search.
#[derive(serde::Serialize)]
pub struct Step {
    /// The node's label.
    pub node: String,
    /// The number of its round, from 1.
    pub round: usize,
    /// The answer.
    pub positive: bool,
    /// The least worst case of the position before the query, or before its round.
    #[serde(serialize_with = "plainly")]
    pub optimum: f64,
    /// The least worst case if this query is asked first, less `optimum`. That of a round stands at its first query.
    #[serde(serialize_with = "plainly")]
    pub regret: f64,
    /// A query that reaches `optimum`. There is none if there is no regret, or if the search could have ended.
    pub better: Option<String>,
    /// The whole round that `better` begins.
    pub better_round: Vec<String>,
    /// Whether both figures are proven. If not, they are those of the best plans known.
    pub proven: bool,
}

/// A whole number gets no decimal point.
fn plainly<S: serde::Serializer>(number: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    if number.fract() == 0.0 {
        serializer.serialize_u64(*number as u64)
    } else {
        serializer.serialize_f64(*number)
    }
}

/// How a strategy finds one ideal.
pub struct Explanation {
    /// In the order in which they are asked.
    pub queries: Vec<Step>,
    /// What the command prints.
    pub text: String,
    /// The files that were written.
    pub files: Vec<&'static str>,
    /// Where those are.
    pub folder: Option<PathBuf>,
}

/// Follows one search of one strategy.
pub fn explain(experiment: Experiment, which: &Explain, running: &Running) -> Result<Explanation> {
    let is_weighted = experiment.posets.iter().any(|posets| posets.rules.is_weighted());
    let config = &experiment.prepare(&Caching::default())?;
    let (strategy, seed) = (strategy(config, which, running)?, config.experiment.seed);
    if config.experiment.path().is_none() {
        config.announce_readings();
        is_weighted.then(|| setting::advise_on_objective(&strategy));
    }
    let (instance, k) = setting::game(config, which.poset.as_deref(), which.k)?;
    let built = instance.build(seed);
    let (labelled, rules) = (&built.labelled(), &built.rules.with_k(k));
    let hidden = which
        .ideal
        .as_ref()
        .map(|top| top.as_ref().map_or(Ok(Branch::Empty), |top| find_ideal(labelled, top)))
        .transpose()?;
    let folder = running.out.folder(|| Ok(config.experiment.default_out().join("explain")))?;
    let mut outputs = folder.as_deref().map(|folder| Outputs::new(folder).sparing(&config.inputs));
    let mut files = vec![REGRET, "tree.json", "tree.dot", HASSE];
    files.retain(|&name| {
        outputs.is_some() && (name != HASSE || labelled.poset.len() <= hasse::MAX_NODES)
    });
    outputs.iter_mut().try_for_each(|outputs| outputs.claim(&files))?;

    let tree = &strategy.decision_tree(labelled, rules, seed)?;
    let title = format!("{} on {} at k = {}", strategy.label, instance.id, k_text(limited(k)));
    let ideal = hidden.unwrap_or_else(|| tree.dearest_ideal(rules));
    let queries = regret::steps(
        labelled,
        rules,
        tree,
        &tree.path_to(ideal),
        which.effort.unwrap_or(regret::EFFORT),
    )?;
    let trace = Trace { labelled, rules, tree, ideal, title, steps: &queries };
    if let Some(mut outputs) = outputs {
        outputs.add(
            REGRET,
            &format!(
                "{:#}\n",
                serde_json::json!({"format": 1, "title": trace.title, "queries": queries})
            ),
        )?;
        outputs.add_with("tree.json", |file| {
            tree_files::json(labelled, rules, tree, &tree.ideals_below(), &trace.title, file)
        })?;
        outputs.add_with("tree.dot", |file| tree_files::dot(labelled, tree, &trace.title, file))?;
        if files.contains(&HASSE) {
            outputs.add(HASSE, &trace.diagram()?)?;
        }
        // One from an earlier call would show another poset.
        outputs.discard(HASSE);
        outputs.commit()?;
    }
    Ok(Explanation { text: trace.text(), queries, files, folder })
}

fn strategy(
    config: &Config,
    Explain { strategy: named, options, .. }: &Explain,
    running: &Running,
) -> Result<Strategy> {
    let Experiment { strategies: specs, folder, limits, .. } = &config.experiment;
    let catalogue = Catalogue::new(&running.selection.plugin_dirs, &Path::new(".").join(folder))?;
    if let (None, [only]) = (named, &specs[..]) {
        return Strategy::resolve(&only.clone().options(options), &catalogue, *limits);
    }
    let mut strategies = resolve_strategies(config, &catalogue)?;
    let labels = listed(strategies.iter().map(|strategy| &strategy.label), 20);
    let Some(named) = named else { bail!("choose a strategy with --strategy: {labels}") };
    match strategies.iter().position(|strategy| *strategy.label == **named && options.is_empty()) {
        Some(at) => Ok(strategies.remove(at)),
        None => running
            .resolve(&StrategySpec::from_argument(named)?.options(options), *limits)
            .map_err(|error| anyhow!("{error:#}\nThe config has: {labels}")),
    }
}

/// By its label, or by a name that no other node has.
fn find_ideal(labelled: &Labelled, wanted: &str) -> Result<Branch> {
    if labelled.known_root.as_ref().is_some_and(|root| root.0 == wanted) {
        return Ok(Branch::Empty);
    }
    let nodes = || labelled.poset.nodes();
    if let Some(v) = nodes().find(|&v: &Node| labelled.labels.get(v) == wanted) {
        return Ok(Branch::Ideal(v));
    }
    match nodes().filter(|&v| labelled.name(v) == wanted).collect::<Vec<_>>()[..] {
        [v] => Ok(Branch::Ideal(v)),
        [] => bail!(suggest::unknown("node", wanted, labelled.labels.iter())),
        ref several => bail!(
            "several nodes are called `{wanted}`; choose one of {}",
            listed(several.iter().map(|&v| labelled.labels.get(v)), 10)
        ),
    }
}
