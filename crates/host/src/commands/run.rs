//! `posetbench run`.

use crate::flags::{Details, Running, Selection};
use crate::on_file::{OnFile, Request};
use crate::outputs::{Outputs, Subject};
use crate::publish::{self, CONFIG};
use crate::reading::announce;
use anyhow::{Result, ensure};
use posetbench_experiment::{Plan, parse_k};
use posetbench_report::{Table, plain_table};
use posetbench_results::{MAX_SHARDS, k_text, limited};
use posetbench_runner::{Cache, Pool, StrategySpec};
use posetbench_text::{counted, paths, say, tell};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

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

pub fn run(args: Args) -> Result<ExitCode> {
    let is_poset = is_poset(&args.config, &args)?;
    let mut plan = if is_poset {
        first_look(&args)
    } else {
        args.selection.plan(&args.config, &args.running.caching(!args.dry_run))
    }?;
    announce(&plan.config.readings);
    // A config names its own folder, but two files of posets may have one name.
    let subject = is_poset.then(|| Subject {
        name: plan.config.name.clone(),
        epithet: None,
        description: paths::from_here(&args.config).display().to_string(),
    });
    let mut out = match subject.as_ref().filter(|_| args.running.out.is_none()) {
        Some(subject) => subject.folder(|_| false)?,
        None => plan.config.default_out(),
    };
    if let Some((index, count)) = args.shard {
        plan.keep_shard(index, count);
        out.push(format!("shard-{index}-of-{count}"));
    }
    let out = args.running.out(out);
    if args.dry_run {
        list_cells(&plan, &args.running.cache(&plan, &out)?);
        return Ok(ExitCode::SUCCESS);
    }
    let outputs = &mut Outputs::new(&out);
    publish::claim(&plan, outputs)?;
    if let Some(subject) = &subject {
        publish::config(&plan, outputs)?;
        outputs.dedicate(subject)?;
        tell(format_args!("This run as a config, to grow from: {}", out.join(CONFIG).display()));
    }
    let (rows, tally) = args.running.play(&mut plan, &out)?;
    publish::finish(&plan.results(rows), outputs, &tally, args.details.are_wanted)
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

fn first_look(Args { config: file, k, selection, flags, .. }: &Args) -> Result<Plan> {
    let named = |name: &str| StrategySpec::from_argument(name, &[]);
    let strategies: Result<_> = match &selection.strategies[..] {
        [] if flags.rules.are_weighted() || flags.rules.are_priced() => {
            let mut least = StrategySpec::from_argument("exact", &["objective=average".into()])?;
            least.label = Some("least-average".into());
            [
                "halving",
                "poms",
                if flags.rules.are_priced() { "cost-greedy" } else { "greedy" },
                "exact",
            ]
            .map(named)
            .into_iter()
            .chain([Ok(least)])
            .collect()
        }
        [] => ["strategy-3-1", "halving", "poms", "budgeted", "exact"]
            .map(named)
            .into_iter()
            .collect(),
        given => given.iter().map(|own| named(own)).collect(),
    };
    let plugin_dirs = &selection.plugin_dirs;
    let config = flags.config(Request {
        file,
        ks: k,
        strategies: strategies?,
        plugin_dirs,
        is_saved: true,
        read: None,
        sites: None,
    })?;
    let plugin_dirs = plugin_dirs.given.clone();
    Plan::of(config, &posetbench_experiment::Selection { plugin_dirs, ..Default::default() })
}

fn list_cells(plan: &Plan, cache: &Cache) {
    let mut table = Table::new("", 2, &["poset", ">k", "strategy", "state"]);
    let mut cached = 0;
    for (cell, is_cached) in plan.cells.iter().zip(Pool::new(plan.schedule(), cache).cached()) {
        cached += usize::from(is_cached);
        table.push([
            plan.config.instances[cell.instance].id.to_string(),
            k_text(limited(cell.k)),
            plan.strategies[cell.strategy].label.to_string(),
            if is_cached { "cached" } else { "to run" }.into(),
        ]);
    }
    say(plain_table(&table));
    tell(format_args!(
        "{}: {} to run, {cached} cached.",
        counted(plan.cells.len(), "cell"),
        plan.cells.len() - cached
    ));
}
