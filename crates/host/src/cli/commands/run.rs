//! `posetbench run`.

use crate::Experiment;
use crate::cli::flags::{Details, Running, Selection, conclude};
use crate::cli::on_file::OnFile;
use crate::cli::terminal::{say, tell};
use crate::ops::run::dry_run;
use anyhow::{Context, Result, ensure};
use posetbench_experiment::{Grid, parse_k};
use posetbench_report::{Table, plain_table};
use posetbench_results::{MAX_SHARDS, k_text, limited};
use posetbench_runner::{StrategySpec, Wanted};
use posetbench_text::{counted, paths};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// The experiment, a TOML file; or with -k, a file of posets or a git repository
    #[arg(value_name = "FILE")]
    config: PathBuf,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    details: Details,
    /// List the cells and which are cached; run and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Run share I of N, with I from 0
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// For a poset file: the most positives, as in 2,3,unlimited
    #[arg(short, long, value_parser = parse_k, value_delimiter = ',')]
    k: Vec<u32>,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    flags: OnFile,
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    let valid = numbers.filter(|&(index, count)| index < count && count <= MAX_SHARDS);
    valid.ok_or_else(|| {
        format!("write I/N, with I from 0 to N - 1 and N at most {MAX_SHARDS}, as in 0/4")
    })
}

pub fn run(mut args: Args) -> Result<u8> {
    let experiment = if is_poset(&args.config, &args)? {
        first_look(&mut args)?
    } else {
        Experiment::load(&args.config)?
    };
    let running = crate::Running {
        shard: args.shard,
        details: args.details.are_wanted,
        ..args.running.with(args.selection.into())
    };
    if args.dry_run {
        let (grid, cached) = dry_run(experiment, &running)?;
        list_cells(&grid, &cached);
        return Ok(0);
    }
    let run = crate::run(experiment, &running)?;
    say(&run.tables);
    Ok(conclude(&run))
}

/// Whether `file` is to be taken for a poset.
fn is_poset(file: &Path, Args { k, flags, .. }: &Args) -> Result<bool> {
    let (name, is_toml) =
        (file.display(), file.extension().is_some_and(|end| end.eq_ignore_ascii_case("toml")));
    ensure!(
        !is_toml || k.is_empty() && !flags.are_given(),
        "{name} is a config, which has its own keys; -k and the flags for reading, rules and strategies go with a poset file"
    );
    // A config may have any extension, or come through a pipe, which can be read only once.
    let is_config = || {
        posetbench_formats::read_text(file)
            .is_ok_and(|text| text.contains("strategies") && text.contains('='))
    };
    let is_poset =
        flags.are_given() || !is_toml && (file.is_dir() || file.is_file() && !is_config());
    ensure!(
        !k.is_empty() || !is_poset,
        "{name} is no config; to run on it as a poset, add the most positives, as in -k 2,3"
    );
    Ok(!k.is_empty())
}

/// The experiment on a file of posets. It is saved as a config, so its paths work from any folder.
fn first_look(Args { config: file, k, selection, flags, .. }: &mut Args) -> Result<Experiment> {
    let (rules, named) = (flags.rules.spec(), std::mem::take(&mut selection.strategies));
    let strategies = if !named.is_empty() {
        named.iter().map(|argument| StrategySpec::from_argument(argument)).collect::<Result<_>>()?
    } else if rules.is_weighted() || rules.is_priced() {
        let least =
            StrategySpec::from("exact").option("objective", "average").labelled("least-average");
        let names =
            ["halving", "poms", if rules.is_priced() { "cost-greedy" } else { "greedy" }, "exact"];
        names.map(StrategySpec::from).into_iter().chain([least]).collect()
    } else {
        ["strategy-3-1", "halving", "poms", "budgeted", "exact"].map(StrategySpec::from).into()
    };
    let mut experiment =
        flags.experiment(flags.reading.file(file)?, k, strategies, &selection.plugin_dirs)?;
    let absolute = |path: &Path| {
        path.canonicalize().with_context(|| format!("cannot read {}", path.display()))
    };
    experiment.name = paths::stem(&absolute(file)?);
    for path in experiment.paths_mut() {
        *path = absolute(path)?;
    }
    for spec in &mut experiment.strategies {
        match &mut spec.wanted {
            Wanted::Library(path) => *path = absolute(path)?,
            Wanted::Command { words, .. } => {
                let is_file = |(at, word): &(usize, &mut String)| {
                    Path::new(word).is_file() && (*at > 0 || word.contains('/'))
                };
                for (_, word) in words.iter_mut().enumerate().filter(is_file) {
                    *word = absolute(Path::new(word))?.to_string_lossy().into();
                }
            }
            Wanted::Name(_) | Wanted::Linked(_) => {}
        }
    }
    Ok(experiment)
}

fn list_cells(grid: &Grid, cached: &[bool]) {
    let mut table = Table::new("", 2, &["poset", ">k", "strategy", "state"]);
    for (cell, &is_cached) in grid.cells.iter().zip(cached) {
        table.push([
            grid.config.instances[cell.instance].id.to_string(),
            k_text(limited(cell.k)),
            grid.strategies[cell.strategy].label.to_string(),
            if is_cached { "cached" } else { "to run" }.into(),
        ]);
    }
    say(plain_table(&table));
    let (all, cached) = (cached.len(), cached.iter().filter(|&&is_cached| is_cached).count());
    tell(format_args!("{}: {} to run, {cached} cached.", counted(all, "cell"), all - cached));
}
