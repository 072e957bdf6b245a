//! `posetbench hunt`.

use crate::check;
use crate::flags::{Jobs, Playing, Seed};
use crate::hunting::{self, Trophy};
use crate::on_file::RuleFlags;
use crate::outputs::Subject;
use anyhow::{Result, bail, ensure};
use posetbench_experiment::{Config, parse_k};
use posetbench_families::Class;
use posetbench_hunt::{Failure, Hunt, Judge};
use posetbench_runner::{Catalogue, IdleWorkers, Limits, Strategy, StrategySpec};
use posetbench_text::suggest;
use posetbench_views::{Measure, Vocabulary};
use signal_hook::consts::{SIGINT, SIGTERM};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 done, 1 a strategy failed or nothing had a value, 2 bad input, 130 interrupted."
)]
pub struct Args {
    /// A plugin's name, a library, a Python script, or a command in quotes
    strategy: String,
    /// What is to be greatest, such as 'worst / optimum' or 'worst - worst("halving")'
    #[arg(long, value_name = "MEASURE", allow_hyphen_values = true)]
    maximize: String,
    /// The most positives; of several, as in 2,3, the one with the greatest value counts
    #[arg(short, long, required = true, value_parser = parse_k, value_delimiter = ',')]
    k: Vec<u32>,
    /// The most nodes
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=200))]
    nodes: u16,
    /// One of posets, pointed, trees, lattices
    #[arg(long, default_value = "pointed")]
    class: String,
    /// Count only the games where this holds, as in 'degree <= 3'
    #[arg(long = "where", value_name = "MEASURE", allow_hyphen_values = true)]
    filter: Option<String>,
    /// Maximise how far the measure rises when one cover is added to a poset
    #[arg(long)]
    per_cover: bool,
    /// How many posets to try
    #[arg(long, value_name = "T", default_value_t = 20_000, value_parser = clap::value_parser!(u32).range(1..))]
    tries: u32,
    /// The solver's budget on each poset, in millions of steps
    #[arg(long, value_name = "N", default_value_t = 200)]
    effort: u64,
    /// Where the files go [default: reports/hunt-NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    playing: Playing,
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

pub fn run(args: Args) -> Result<ExitCode> {
    let class = suggest::look_up("class", &args.class, Class::NAMES).map_err(anyhow::Error::msg)?;
    let (measure, filter) =
        (Measure::parse(&args.maximize)?, args.filter.as_deref().map(Measure::parse).transpose()?);
    let measures = Vec::from_iter([&measure].into_iter().chain(&filter));
    let (limits, seed) = (args.playing.tuning.limits(Limits::default()), args.seed.master());
    let strategies = &strategies(&args, &measures, limits)?;
    let vocabulary =
        Vocabulary::new(&Vec::from_iter(strategies.iter().map(Strategy::info)), [].into_iter());
    measures.iter().try_for_each(|measure| measure.check(&vocabulary))?;
    ensure!(
        !measures.iter().any(|own| own.text.contains("cpu_seconds")),
        "a hunt must be repeatable, so it cannot read `cpu_seconds`"
    );
    let rules = args
        .rules
        .keys(|path| bail!("{} names nodes, and a hunt makes its own", path.display()))?;
    let rules = String::from_iter(rules.iter().map(|(key, value)| format!("{key} = {value}\n")));
    let sample =
        format!("k = 1\nstrategies = ['exact']\n[[posets]]\nfamily = 'chain'\nnodes = 2\n{rules}");
    let variant = Config::parse(sample, Path::new("the flags"))?.instances.remove(0).variant;
    let Args { k, nodes, per_cover, tries, effort, .. } = &args;
    let about = (
        &strategies[0].label,
        strategies[0].source.to_string(),
        &args.maximize,
        &args.filter,
        &args.class,
    );
    let subject = Subject {
        name: format!("hunt-{}", strategies[0].label),
        epithet: None,
        description: format!("{:?}", (about, k, nodes, per_cover, tries, effort, seed, &rules)),
    };
    let default_out = || subject.folder(|out| out.join(hunting::SUMMARY).exists());
    let out = &args.out.clone().map_or_else(default_out, Ok)?;
    hunting::claim(out, &subject)?;

    // The first signal ends the hunt in good order, and a second one at once.
    let is_interrupted = &Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_conditional_default(signal, is_interrupted.clone())?;
        signal_hook::flag::register(signal, is_interrupted.clone())?;
    }
    let (about, workers) =
        (strategies[0].info(), IdleWorkers::new(strategies.len(), args.jobs.count()));
    let judge = &Judge {
        strategies,
        about,
        workers,
        measure: &measure,
        filter: filter.as_ref(),
        is_per_cover: args.per_cover,
        class,
        ks: &args.k,
        variant,
        seed,
    };
    let hunt = Hunt {
        judge,
        nodes: args.nodes.into(),
        tries: args.tries as usize,
        listing_percent: 13,
        goal: None,
        is_interrupted,
    };
    let record = hunt.run()?;
    let is_interrupted = is_interrupted.load(Ordering::Relaxed);
    let is_found = Trophy {
        hunt: &hunt,
        record: &record,
        class: &args.class,
        rules: &rules,
        limits,
        is_interrupted,
    }
    .present(out)?;
    if let Some(Failure(at, case)) = record.failure {
        check::report_failure(&strategies[at], case, seed, limits, out)?;
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::from(if is_interrupted { 130 } else { u8::from(!is_found) }))
}

/// The one that is hunted, the rivals that the measures name, and the solvers that they call for.
fn strategies(args: &Args, measures: &[&Measure], limits: Limits) -> Result<Vec<Strategy>> {
    let playing = &args.playing;
    let mut strategies = vec![playing.strategy(&args.strategy, &playing.tuning.options, limits)?];
    for label in measures.iter().flat_map(|measure| measure.rivals()) {
        if strategies.iter().all(|own| *own.label != *label) {
            // A label such as `exact(objective=average)` sets its options.
            let (name, options) =
                label.strip_suffix(')').and_then(|own| own.split_once('(')).unwrap_or((label, ""));
            let mut rival = playing.strategy(
                name,
                &Vec::from_iter(options.split_terminator(',').map(String::from)),
                limits,
            )?;
            rival.label = label.into();
            strategies.push(rival);
        }
    }
    for (objective, label, names) in SOLVERS {
        if names.iter().any(|name| measures.iter().any(|measure| measure.reads(name))) {
            let mut spec = StrategySpec::from_argument(
                "exact",
                &[format!("objective={objective}"), format!("effort={}", args.effort)],
            )?;
            spec.label = Some(label.into());
            strategies.push(Strategy::resolve(&spec, &Catalogue::bundled(), limits)?);
        }
    }
    Ok(strategies)
}
