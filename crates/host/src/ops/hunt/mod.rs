//! Looking for the poset on which a measure is greatest.

mod files;
mod winner;

use super::check;
use super::running::Running;
use crate::outputs::Topic;
use anyhow::{Result, ensure};
use posetbench_experiment::{DEFAULT_SEED, Experiment, Posets, RuleSpec};
use posetbench_families::Class;
use posetbench_hunt::{Failure, Judge};
use posetbench_poset::Poset;
use posetbench_runner::{
    Catalogue, IdleWorkers, Limits, Measuring, Strategy, StrategySpec, UserInvariant,
};
use posetbench_text::{Lines, suggest};
use posetbench_views::{Measure, Vocabulary};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use winner::Winner;

const MAX_NODES: u16 = 200;

/// What a hunt looks for, and how hard. Each field is a flag, and an argument in Python.
#[derive(Clone, clap::Args, serde::Deserialize)]
#[serde(default)]
pub struct Goal {
    /// What is to be greatest, such as 'worst / optimum' or 'worst - worst("halving")'
    #[arg(long, value_name = "MEASURE", allow_hyphen_values = true)]
    pub maximize: String,
    /// The most nodes [default with --degree and --height: those of the complete tree]
    #[arg(long, value_name = "N", required_unless_present = "degree")]
    pub nodes: Option<u16>,
    /// With --height, hunt in the paper's class P(L,N) of pointed posets within both limits
    #[arg(long, value_name = "L", requires = "height")]
    pub degree: Option<u32>,
    /// The greatest height in that class
    #[arg(long, value_name = "N", requires = "degree")]
    pub height: Option<u32>,
    /// One of posets, pointed, trees, lattices
    #[arg(long, default_value_t = Self::default().class)]
    pub class: String,
    /// Count only the games where this holds, as in 'degree <= 3'
    #[arg(long = "where", value_name = "MEASURE", allow_hyphen_values = true)]
    #[serde(rename = "where")]
    pub filter: Option<String>,
    /// Maximise how far the measure rises when one cover is added to a poset
    #[arg(long)]
    pub per_cover: bool,
    /// How many posets to try
    #[arg(long, value_name = "T", default_value_t = Self::default().tries)]
    pub tries: u32,
    /// The solver's budget on each poset, in millions of steps
    #[arg(long, value_name = "N", default_value_t = Self::default().effort)]
    pub effort: u64,
}

impl Default for Goal {
    fn default() -> Self {
        Self {
            maximize: "worst / optimum".into(),
            nodes: None,
            degree: None,
            height: None,
            class: "pointed".into(),
            filter: None,
            per_cover: false,
            tries: 20_000,
            effort: 200,
        }
    }
}

impl Goal {
    /// The class, its name, and the most nodes.
    fn posets(&self) -> Result<(Class, String, usize)> {
        let (class, name) = match (
            suggest::look_up("class", &self.class, Class::NAMES).map_err(anyhow::Error::msg)?,
            self.degree,
            self.height,
        ) {
            (class, None, None) => (class, self.class.clone()),
            (Class::Pointed, Some(degree @ 1..), Some(height @ 1..)) => {
                (Class::Bounded { degree, height }, format!("P({degree},{height})"))
            }
            _ => anyhow::bail!(
                "a degree and a height from 1 go together, and with the class `pointed`"
            ),
        };
        let nodes =
            self.nodes.map(u64::from).into_iter().chain(class.most_nodes()).min().unwrap_or(0);
        ensure!(
            (1..=MAX_NODES.into()).contains(&nodes),
            "a hunt takes from 1 to {MAX_NODES} nodes; choose --nodes"
        );
        Ok((class, name, nodes as usize))
    }
}

/// A hunt as it is asked for.
#[derive(Clone)]
pub struct Hunt {
    /// The one that the measure is about.
    pub strategy: StrategySpec,
    /// Of these limits on positives, the one with the greatest value counts.
    pub ks: Vec<u32>,
    /// The measure and the posets to try.
    pub goal: Goal,
    /// They cannot name nodes, as a hunt makes its own.
    pub rules: RuleSpec,
    /// The user's own invariants, by their names in the measures.
    pub invariants: BTreeMap<String, UserInvariant>,
    /// The master seed.
    pub seed: u64,
    /// What one game may use.
    pub limits: Limits,
    /// Once this is set, the hunt ends with what it has found.
    pub is_interrupted: Arc<AtomicBool>,
}

impl Hunt {
    /// In the plain game, with the default seed and limits.
    pub fn new(
        strategy: impl Into<StrategySpec>,
        ks: impl IntoIterator<Item = u32>,
        goal: Goal,
    ) -> Self {
        let (rules, invariants, limits, is_interrupted) = Default::default();
        Self {
            strategy: strategy.into(),
            ks: ks.into_iter().collect(),
            goal,
            rules,
            invariants,
            seed: DEFAULT_SEED,
            limits,
            is_interrupted,
        }
    }
}

/// What a hunt has found.
pub struct Hunted {
    /// The greatest value, and a poset and k that give it.
    pub best: Option<(f64, Poset, u32)>,
    /// The contents of `hunt.json`, which is null without a best.
    pub summary: serde_json::Value,
    /// Whether a strategy failed, which ended the hunt.
    pub has_failed: bool,
    /// What the command prints.
    pub text: String,
    /// Where the files are.
    pub folder: Option<PathBuf>,
}

/// For each objective of the solver, its label and the names that call for it.
const SOLVERS: [(&str, &str, &[&str]); 2] = [
    (
        "worst",
        "least-worst",
        &[
            "optimum",
            "proven_bound",
            "lower_bound",
            "optimal",
            "best_worst",
            "least_cost",
            "cost_bound",
            "best_cost",
        ],
    ),
    (
        "average",
        "least-average",
        &[
            "least_expected",
            "expected_bound",
            "best_expected",
            "least_expected_cost",
            "expected_cost_bound",
            "best_expected_cost",
        ],
    ),
];

/// Tries every small poset, and anneals larger ones.
pub fn hunt(asked: &Hunt, running: &Running) -> Result<Hunted> {
    let &Hunt { ref ks, ref goal, ref rules, seed, limits, ref is_interrupted, .. } = asked;
    let (class, class_name, nodes) = goal.posets()?;
    let Goal { maximize, filter, per_cover, tries, effort, .. } = goal;

    ensure!(
        *tries > 0 && !ks.is_empty() && !ks.contains(&0),
        "a hunt needs at least one try, and a k from 1"
    );

    let (measure, passes) =
        (Measure::parse(maximize)?, filter.as_deref().map(Measure::parse).transpose()?);
    let measures = Vec::from_iter([&measure].into_iter().chain(&passes));
    let strategies = &strategies(asked, &measures, running)?;
    let vocabulary =
        Vocabulary::new(&Vec::from_iter(strategies.iter().map(Strategy::info)), [].into_iter())
            .with_invariants(asked.invariants.keys().map(String::as_str));
    asked.invariants.keys().try_for_each(|name| Measure::check_new_name(name))?;
    measures.iter().try_for_each(|measure| measure.check(&vocabulary))?;
    ensure!(
        !measures.iter().any(|measure| measure.text.contains("cpu_seconds")),
        "a hunt must be repeatable, so it cannot read `cpu_seconds`"
    );

    // The winner's game, as it will be saved.
    let mut posets = Posets::file("", Default::default());
    posets.rules = rules.clone();
    let mut replay = Experiment::new("best").posets(posets);
    (replay.seed, replay.limits, replay.strategies) =
        (seed, limits, strategies.iter().map(Strategy::spec).collect());
    replay.invariants.clone_from(&asked.invariants);
    ensure!(
        !rules.names_nodes(),
        "a table of weights or costs names nodes, and a hunt makes its own"
    );
    let variant = replay.variant(rules)?;
    let about =
        (&strategies[0].label, strategies[0].source.to_string(), maximize, filter, &class_name);
    let topic = Topic {
        name: format!("hunt-{}", strategies[0].label),
        epithet: None,
        description: format!(
            "{:?}",
            (about, ks, nodes, per_cover, tries, effort, seed, rules.to_toml())
        ),
    };
    let folder = running.out.folder(|| topic.folder(|out| out.join(files::SUMMARY).exists()))?;
    folder.iter().try_for_each(|out| files::claim(out, &topic))?;

    let (about, workers) =
        (strategies[0].info(), IdleWorkers::new(strategies.len(), running.jobs()));
    let measuring = Measuring::new(&asked.invariants, |name| {
        measures.iter().any(|measure| measure.reads(name))
    });
    let judge = &Judge {
        measuring,
        strategies,
        about,
        workers,
        measure: &measure,
        filter: passes.as_ref(),
        is_per_cover: *per_cover,
        class,
        ks,
        variant,
        seed,
    };
    let hunt = &posetbench_hunt::Hunt {
        judge,
        nodes,
        tries: *tries as usize,
        listing_percent: 13,
        goal: None,
        is_interrupted,
    };
    let (findings, mut text) = (&hunt.run()?, Lines::default());
    let winner = findings.best().map(|best| Winner {
        hunt,
        findings,
        best,
        class: &class_name,
        is_interrupted: is_interrupted.load(Ordering::Relaxed),
    });
    match &winner {
        Some(winner) => {
            winner.describe(&mut text)?;
            folder.iter().try_for_each(|out| files::write(winner, replay.clone(), out))?;
        }
        None if findings.failure.is_none() => text.line(winner::why_none(findings)),
        None => {}
    }
    if let Some(Failure(at, case)) = findings.failure.clone() {
        text.line(check::failure_in_hunt(&strategies[at], case, seed, limits, folder.as_deref())?);
    }
    Ok(Hunted {
        best: findings.best().map(|best| (best.value, best.poset.clone(), best.k)),
        summary: winner.map(|winner| winner.json()).unwrap_or_default(),
        has_failed: findings.failure.is_some(),
        text: text.joined(),
        folder,
    })
}

/// The one that is hunted, the rivals that the measures name, and the solvers that they call for.
fn strategies(asked: &Hunt, measures: &[&Measure], running: &Running) -> Result<Vec<Strategy>> {
    let mut strategies = vec![running.resolve(&asked.strategy, asked.limits)?];
    for label in measures.iter().flat_map(|measure| measure.rivals()) {
        if strategies.iter().all(|known| *known.label != *label) {
            // A label such as `exact(objective=average)` sets its options.
            let (name, options) = label
                .strip_suffix(')')
                .and_then(|open| open.split_once('('))
                .unwrap_or((label, ""));
            let options = options
                .split_terminator(',')
                .map(StrategySpec::parse_option)
                .collect::<Result<Vec<_>>>()?;
            strategies.push(running.resolve(
                &StrategySpec::from_argument(name)?.options(&options).labelled(label),
                asked.limits,
            )?);
        }
    }
    for (objective, label, names) in SOLVERS {
        if names.iter().any(|name| measures.iter().any(|measure| measure.reads(name))) {
            let spec = StrategySpec::from("exact")
                .option("objective", objective)
                .option("effort", asked.goal.effort)
                .labelled(label);
            strategies.push(Strategy::resolve(&spec, &Catalogue::bundled(), asked.limits)?);
        }
    }
    Ok(strategies)
}
