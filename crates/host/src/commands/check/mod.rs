//! `posetbench check`.

mod cases;
mod shrink;

use super::flags::Playing;
use crate::files;
use crate::instance::{digest, strategy_seed};
use crate::plugin::{Played, Source, Strategy};
use crate::results::{Status, k_text, limited, published};
use crate::terminal::{counted, listed, say, wrap};
use crate::worker::{Limits, Worker};
use anyhow::{Result, anyhow};
use cases::Case;
use posetbench_formats::Labelled;
use posetbench_poset::{Node, UNLIMITED};
use posetbench_referee::DecisionTree;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Args {
    /// A plugin's name, a library, a Python script, or a command in quotes
    plugin: String,
    /// Hunt for a poset where it needs more queries than this strategy, or than the bound `f`
    #[arg(long, value_name = "OTHER")]
    against: Option<String>,
    /// How many random posets to try
    #[arg(long, value_name = "N", default_value_t = 500)]
    cases: usize,
    /// Where a failure is saved [default: reports/check-NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    playing: Playing,
}

/// The posets are tiny, so a long game is a loop.
const LIMITS: Limits = Limits { time: Duration::from_secs(5), memory: 4 << 30 };

enum Rival {
    None,
    F,
    Strategy(Box<Strategy>),
}

/// Shrinking keeps to one kind, so that it does not wander off to another fault.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Failed(Status),
    Unrepeatable,
    FalseBound,
    Beaten,
}

struct Finding {
    kind: Kind,
    text: String,
}

struct Checker {
    strategy: Strategy,
    rival: Rival,
    seed: u64,
    /// Two for the strategy, so that its runs share nothing, and one for the rival.
    workers: [Option<Worker>; 3],
    declined: usize,
    compared: usize,
}

/// Nodes are called by their numbers, as the plugin sees them.
fn label(v: Node) -> String {
    v.to_string()
}

impl Checker {
    fn examine(&mut self, case: &Case) -> Result<Option<Finding>> {
        let (poset, k, seed) =
            (&case.poset, case.k, strategy_seed(self.seed, &digest(&case.poset)));
        let found = |kind, text| Ok(Some(Finding { kind, text }));
        let mut runs: Vec<Played> = Vec::new();
        for worker in &mut self.workers[..2] {
            let (outcome, tree) = self.strategy.play(worker, poset, k, seed, true)?;
            if outcome.status.is_failure() {
                return found(
                    Kind::Failed(outcome.status),
                    format!("{}: {}", outcome.status, outcome.explain(label).unwrap_or_default()),
                );
            }
            runs.push((outcome, tree));
        }
        if runs[0] != runs[1] {
            return found(
                Kind::Unrepeatable,
                "two runs with the same seed disagree; take all randomness from the game's seed"
                    .into(),
            );
        }
        let (Some(figures), Some(tree)) = (&runs[0].0.figures, &runs[0].1) else {
            self.declined += 1;
            return Ok(None);
        };
        let limit = match &self.rival {
            Rival::None => None,
            Rival::F => (poset.is_pointed() && k != UNLIMITED).then(|| {
                published::f(k, poset.degree(), poset.height()).parse().unwrap_or(u32::MAX)
            }),
            Rival::Strategy(rival) => rival
                .play(&mut self.workers[2], poset, k, seed, false)?
                .0
                .figures
                .map(|figures| figures.worst),
        };
        self.compared += usize::from(limit.is_some());
        let enough = limit.map_or(figures.worst, |limit| limit.min(figures.worst));
        if let Some(claim) = figures.claimed_bound.filter(|&claim| claim > enough) {
            return found(
                Kind::FalseBound,
                format!("it claims a lower bound of {claim}, but {enough} queries are enough"),
            );
        }
        if figures.worst > enough {
            let rival = if let Rival::Strategy(rival) = &self.rival {
                format!("{} needs", rival.label)
            } else {
                "f is".into()
            };
            return found(
                Kind::Beaten,
                format!(
                    "it needs {} queries, and {rival} {enough}; queries: {}",
                    figures.worst,
                    longest_search(tree)
                ),
            );
        }
        Ok(None)
    }
}

fn longest_search(tree: &DecisionTree) -> String {
    let asked = |(index, positive): (u32, bool)| {
        format!("{} {}", tree.queries[index as usize].node, if positive { '+' } else { '-' })
    };
    listed(tree.path_to(tree.hardest_ideal()).into_iter().map(asked), 100)
}

pub fn run(args: Args) -> Result<ExitCode> {
    let playing = &args.playing;
    let rival = match args.against.as_deref() {
        None => Rival::None,
        Some("f") => Rival::F,
        Some(other) => Rival::Strategy(Box::new(playing.strategy(other, &[], LIMITS)?)),
    };
    let strategy = playing.strategy(&args.plugin, &playing.options, LIMITS)?;
    let name = strategy.label.clone();
    let mut checker = Checker {
        strategy,
        rival,
        seed: playing.seed,
        workers: Default::default(),
        declined: 0,
        compared: 0,
    };
    let mut games = 0;
    for case in cases::all(args.cases, playing.seed) {
        games += 1;
        let Some(finding) = checker.examine(&case)? else { continue };
        let (case, finding) = shrink::shrink(case, finding, |smaller, finding| {
            Ok(checker.examine(smaller)?.filter(|new| new.kind == finding.kind))
        })?;
        let labelled = Labelled::new(case.poset.clone(), case.poset.nodes().map(label).collect());
        let edges = posetbench_formats::edge_list(&labelled).map_err(|why| anyhow!(why))?;
        let k = k_text(limited(case.k));
        say(format_args!(
            "{name} fails on this poset of {} at k = {k}:",
            counted(case.poset.len(), "node")
        ));
        edges
            .lines()
            .filter(|line| !line.starts_with('#'))
            .for_each(|line| say(format_args!("  {}", line.replace(' ', " < "))));
        say(wrap(&finding.text, 2));
        let out = args.out.unwrap_or_else(|| {
            Path::new("reports").join(files::safe_name(&format!("check-{name}")))
        });
        files::replace(&out.join("counterexample.txt"), &edges)?;
        files::replace(
            &out.join("counterexample.toml"),
            &config(&checker, &k, playing.limits(LIMITS))?,
        )?;
        say(format_args!(
            "Saved as {}. To run it again:",
            out.join("counterexample.txt").display()
        ));
        say(format_args!(
            "  posetbench run {}",
            shlex::try_quote(&out.join("counterexample.toml").to_string_lossy())?
        ));
        return Ok(ExitCode::FAILURE);
    }
    if checker.declined == games {
        say(format_args!("{name} declined all {games} games, so nothing was checked."));
        return Ok(ExitCode::FAILURE);
    }
    say(format_args!(
        "{name} passed {} games, each played twice, and declined {}.",
        games - checker.declined,
        checker.declined
    ));
    if let Some(other) = &args.against {
        say(format_args!(
            "It needed no more queries than {other} in the {} where both apply.",
            counted(checker.compared, "game")
        ));
    }
    Ok(ExitCode::SUCCESS)
}

/// A config that plays the saved poset again.
fn config(checker: &Checker, k: &str, limits: Limits) -> Result<String> {
    let mut strategies = vec![entry(&checker.strategy, &checker.strategy.label)?];
    if let Rival::Strategy(rival) = &checker.rival {
        strategies.push(entry(
            rival,
            &format!(
                "{}{}",
                rival.label,
                if rival.label == checker.strategy.label { "-rival" } else { "" }
            ),
        )?);
    }
    let k = if k == "unlimited" { "\"unlimited\"" } else { k };
    let (seed, time, memory) =
        (checker.seed, humantime::format_duration(limits.time), limits.memory);
    let strategies: String = strategies.iter().map(|entry| format!("  {entry},\n")).collect();
    Ok(format!(
        "seed = {seed}\nk = {k}\ntime_limit = \"{time}\"\nmemory_limit = \"{memory}B\"\nstrategies = [\n{strategies}]\n\n\
         [[posets]]\nfamily = \"file\"\npath = \"counterexample.txt\"\n"
    ))
}

fn entry(strategy: &Strategy, label: &str) -> Result<toml::Value> {
    let (key, value) = match &strategy.source {
        Source::Bundled(name) => ("name", toml::Value::try_from(name)?),
        Source::Library(path) => ("path", toml::Value::try_from(path)?),
        Source::Command { words, folder } => {
            let anchored = |word: &String| {
                Some(folder.join(word)).filter(|path| path.is_file()).unwrap_or_else(|| word.into())
            };
            ("command", toml::Value::try_from(words.iter().map(anchored).collect::<Vec<_>>())?)
        }
    };
    let options: toml::Table = strategy
        .options
        .iter()
        .map(|(name, value)| (name.clone(), value.as_str().into()))
        .collect();
    Ok(toml::Table::from_iter([
        (key.into(), value),
        ("label".into(), label.into()),
        ("options".into(), options.into()),
    ])
    .into())
}
