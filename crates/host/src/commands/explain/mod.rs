//! `posetbench explain`.

mod tree_files;

use super::flags::{Playing, Reading};
use crate::config::{Config, instances_of, parse_k};
use crate::instance::Instance;
use crate::plan::resolve_strategies;
use crate::plugin::{Catalogue, Strategy};
use crate::report::table::Table;
use crate::report::{hasse, text};
use crate::results::{Params, k_text, limited};
use crate::terminal::{counted, listed, say, tell, wrap};
use crate::worker::Limits;
use crate::{files, suggest};
use anyhow::{Context, Result, anyhow, bail};
use posetbench_formats::Labelled;
use posetbench_poset::after_positive;
use posetbench_referee::{Branch, DecisionTree};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The middle of a longer search is left out.
const MAX_STEPS: usize = 1000;

#[derive(clap::Args)]
pub struct Args {
    /// A config (.toml), or a file of posets
    file: PathBuf,
    /// The poset's id in the tables; needed if there are several
    #[arg(long, value_name = "ID")]
    poset: Option<String>,
    /// The most positives; needed unless the config has one value
    #[arg(short, long, value_parser = parse_k)]
    k: Option<u32>,
    /// A label from the config, or any plugin [default: the config's only one; for a file, budgeted]
    #[arg(long)]
    strategy: Option<String>,
    /// The greatest node of the hidden ideal [default: an ideal that takes the most queries]
    #[arg(long, value_name = "NODE", allow_hyphen_values = true)]
    ideal: Option<String>,
    /// Hide the empty ideal
    #[arg(long, conflicts_with = "ideal")]
    empty: bool,
    /// Where tree.json, tree.dot and hasse.svg go [default: reports/NAME/explain]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    playing: Playing,
}

struct Setting {
    instances: Vec<Instance>,
    strategy: Strategy,
    seed: u64,
    name: String,
}

fn setting(args: &Args) -> Result<Setting> {
    let Args { file, playing, .. } = args;
    if file.extension().is_none_or(|extension| extension != "toml") {
        let name = files::safe_name(&files::stem(file));
        let instances =
            instances_of(args.reading.read(file)?, &name, "file", &Params::default(), &[].into());
        let strategy = playing.strategy(
            args.strategy.as_deref().unwrap_or(super::search::DEFAULT_STRATEGY),
            &playing.options,
            Limits::default(),
        )?;
        return Ok(Setting { instances, strategy, seed: playing.seed, name });
    }
    let mut config = Config::load(file)?;
    config.limits = playing.limits(config.limits);
    let mut strategies = resolve_strategies(
        &config,
        &Catalogue::new(&playing.plugin_dirs, files::folder_of(file))?,
    )?;
    let labels = listed(strategies.iter().map(|strategy| &strategy.label), 20);
    let strategy = match &args.strategy {
        None if strategies.len() == 1 => strategies.remove(0),
        None => bail!("choose a strategy with --strategy: {labels}"),
        Some(wanted) => match strategies
            .into_iter()
            .find(|strategy| *strategy.label == **wanted)
            .filter(|_| playing.options.is_empty())
        {
            Some(strategy) => strategy,
            None => playing
                .strategy(wanted, &playing.options, config.limits)
                .map_err(|error| anyhow!("{error:#}\nThe config has: {labels}"))?,
        },
    };
    Ok(Setting {
        instances: config.instances,
        strategy,
        seed: config.seed,
        name: files::safe_name(&config.name),
    })
}

pub fn run(args: Args) -> Result<ExitCode> {
    let Setting { instances, strategy, seed, name } = setting(&args)?;
    let ids = || instances.iter().map(|instance| &*instance.id);
    let instance = match (&args.poset, &instances[..]) {
        (None, [only]) => only,
        (None, _) => bail!("choose a poset with --poset: {}", listed(ids(), 20)),
        (Some(id), _) => instances
            .iter()
            .find(|instance| *instance.id == **id)
            .with_context(|| suggest::unknown("poset", id, ids()))?,
    };
    let k = match (args.k, &*instance.ks) {
        (Some(k), _) | (None, &[k]) => k,
        _ => bail!("choose k with -k"),
    };
    let built = instance.build(seed);
    let labelled = built.labelled();
    let hidden = args.ideal.as_ref().map(|wanted| {
        let found = labelled.labels.iter().position(|label| label == wanted);
        found
            .map(|v| v as u32)
            .with_context(|| suggest::unknown("node", wanted, labelled.labels.iter()))
    });
    let hidden = hidden.transpose()?;
    let Some(tree) = strategy.decision_tree(&labelled, k, seed)? else {
        return Ok(ExitCode::FAILURE);
    };

    let ideal = hidden.map_or_else(
        || if args.empty { Branch::Empty } else { tree.hardest_ideal() },
        Branch::Ideal,
    );
    let top = if let Branch::Ideal(v) = ideal { Some(v) } else { None };
    let path = tree.path_to(ideal);
    let (score, sizes) = (tree.score(), tree.ideals_below());
    let title = format!("{} on {} at k = {}", strategy.label, instance.id, k_text(limited(k)));
    let ideals = labelled.poset.len() + 1;
    say(wrap(
        &format!(
            "{title}: worst {}, average {:.2} over {}.",
            score.worst(),
            score.total() as f64 / ideals as f64,
            counted(ideals, "ideal")
        ),
        0,
    ));
    let which =
        top.map_or("The empty ideal".into(), |v| format!("The ideal of {}", labelled.describe(v)));
    say(wrap(
        &format!(
            "{which} takes {}. The last three columns show what is left after each.",
            counted(path.len(), "query")
        ),
        0,
    ));
    say(format_args!("\n{}", text::table(&steps(&labelled, &tree, &sizes, &path, k))));

    let out = args.out.unwrap_or_else(|| Path::new("reports").join(name).join("explain"));
    files::replace_with(&out.join("tree.json"), |file| {
        tree_files::json(&labelled, &tree, &sizes, &title, file)
    })?;
    files::replace_with(&out.join("tree.dot"), |file| {
        tree_files::dot(&labelled, &tree, &title, file)
    })?;
    if labelled.poset.len() <= hasse::MAX_NODES {
        let queries: Vec<_> = path
            .iter()
            .map(|&(index, positive)| (tree.queries[index as usize].node, positive))
            .collect();
        files::replace(&out.join("hasse.svg"), &hasse::draw(&labelled, top, &queries, &title)?)?;
        tell(format_args!("tree.json, tree.dot and hasse.svg are in {}", out.display()));
    } else {
        // One from an earlier call would show another poset.
        let _ = std::fs::remove_file(out.join("hasse.svg"));
        tell(format_args!(
            "tree.json and tree.dot are in {}; diagrams stop at {} nodes",
            out.display(),
            hasse::MAX_NODES
        ));
    }
    Ok(ExitCode::SUCCESS)
}

fn steps(
    labelled: &Labelled,
    tree: &DecisionTree,
    sizes: &[u32],
    path: &[(u32, bool)],
    mut k: u32,
) -> Table {
    let mut table =
        Table::new("", 2, &[">step", "query", "answer", ">positives", ">candidates", "which"]);
    for (step, &(index, positive)) in path.iter().enumerate() {
        let query = tree.queries[index as usize];
        k = if positive { after_positive(k) } else { k };
        if step.min(path.len() - 1 - step) >= MAX_STEPS / 2 {
            if step == MAX_STEPS / 2 {
                table.push(["...", "(see tree.json)", "", "", "", ""].map(String::from));
            }
            continue;
        }
        let left = query.branch(positive).ideals(sizes);
        let mut names = Vec::new();
        if left <= 6 {
            tree.for_each_ideal(query.branch(positive), |ideal, _, _| {
                names.push(if let Branch::Ideal(v) = ideal {
                    labelled.labels.get(v)
                } else {
                    "∅"
                })
            });
        }
        table.push([
            (step + 1).to_string(),
            labelled.describe(query.node),
            if positive { "yes" } else { "no" }.into(),
            k_text(limited(k)),
            left.to_string(),
            Some(names.join(", ")).filter(|names| names.chars().count() <= 44).unwrap_or_default(),
        ]);
    }
    table
}
