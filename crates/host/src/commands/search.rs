//! `posetbench search`.

use crate::flags::{DEFAULT_STRATEGY, Playing, Seed};
use crate::reading::{Reading, Weighing, announce};
use crate::search::{
    Checkout, Game, Guard, History, Inquiry, Opening, Oracle, identify, offer_the_way_back,
};
use anyhow::{Result, bail, ensure};
use posetbench_experiment::parse_k;
use posetbench_formats::{Labelled, Weighed, read_weights};
use posetbench_runner::{Limits, Variant, Weights};
use posetbench_text::{paths, tell};
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(
    after_help = "The oracle exits with 0 for yes and 1 for no. On a git range it runs in a checkout of the commit, \
    and exits with 0 for good, 1 to 124 for bad and 125 to skip. Any other status stops the search, which the same command resumes."
)]
pub struct Args {
    /// A file with one poset, or a git repository
    file: PathBuf,
    /// The most positive answers allowed, or "unlimited"
    #[arg(short, long, value_parser = parse_k)]
    k: u32,
    /// A plugin's name, a library, a Python script, or a command in quotes
    #[arg(long, default_value = DEFAULT_STRATEGY)]
    strategy: String,
    /// Where answers are kept [default: NAME.search.jsonl, or inside .git]
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    /// Begin again, even if the log has an unfinished search
    #[arg(long)]
    restart: bool,
    /// Take back the last answer, even of a finished search, and go on from there
    #[arg(long, conflicts_with = "restart")]
    undo: bool,
    /// Resume although the oracle has changed
    #[arg(long, conflicts_with = "restart")]
    keep_answers: bool,
    /// Start where the answer is likely: a table of nodes and weights, or "maximal"
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// Test in your own work tree, with its untracked files, and restore it afterwards
    #[arg(long, requires = "range")]
    in_place: bool,
    /// Test no commit outside the range, such as the good one
    #[arg(long, requires = "range")]
    no_check: bool,
    /// Give the oracle the node only in POSETBENCH_NODE, not as an argument
    #[arg(long, requires = "oracle")]
    no_argument: bool,
    /// Ask this command; the node replaces {} or comes last. Takes the rest of the line
    #[arg(long, num_args = 1.., allow_hyphen_values = true, value_names = ["COMMAND", "ARGS"])]
    oracle: Vec<OsString>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    weighing: Weighing,
    #[command(flatten)]
    playing: Playing,
    #[command(flatten)]
    seed: Seed,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let git = args.reading.range.is_some();
    ensure!(
        !(git && args.reading.reverse),
        "--reverse does not go with --range: a search of a history looks for the first bad commit"
    );
    // This comes first, since the range may be given from HEAD.
    if git {
        offer_the_way_back(&args.file, args.in_place)?;
    }
    let document = args.reading.read_aloud(&args.file)?;
    let [labelled] = &document.posets[..] else {
        bail!(
            "{} holds {} posets; a search needs a file with one",
            args.file.display(),
            document.posets.len()
        )
    };
    let weights = weights(&args, labelled)?;
    let weights = weights.as_deref();
    let for_weights = Vec::from_iter(weights.map(|_| "objective=average".to_owned()));
    let mut options = args.playing.options.clone();
    // Weights steer only a strategy that minimises the average. The user's own options come later, and win.
    if [DEFAULT_STRATEGY, "exact"].contains(&&*args.strategy) {
        options.splice(..0, for_weights.clone());
    }
    let strategy = &args.playing.strategy(&args.strategy, &options, Limits::default())?;
    let Some(tree) = &strategy.decision_tree(labelled, weights, args.k, args.seed.master)? else {
        return Ok(ExitCode::FAILURE);
    };
    let game = Game {
        labelled,
        weights,
        k: args.k,
        seed: args.seed.master,
        strategy,
        tree,
        make_spare: &|| args.playing.strategy(DEFAULT_STRATEGY, &for_weights, Limits::default()),
        spare: Default::default(),
        git,
    };
    game.announce();
    search(&args, &game)
}

fn weights(args: &Args, labelled: &Labelled) -> Result<Option<Vec<u64>>> {
    let weights = match &args.weights {
        Some(word) if word.as_os_str() == "maximal" && !labelled.poset.is_empty() => {
            Weights::Maximal
        }
        Some(path) if path.as_os_str() != "equal" => {
            let Weighed { weights, summary, notes } =
                read_weights(path, labelled, &args.weighing.options())?;
            announce(&[format!("{}: {summary}", paths::name(path))]);
            notes.iter().for_each(|note| tell(format_args!("note: {}: {note}", path.display())));
            Weights::Given(weights.into())
        }
        _ => Weights::Equal,
    };
    Ok(Variant { root_known: false, weights }.weights(&labelled.poset, args.seed.master))
}

fn search(args: &Args, game: &Game) -> Result<ExitCode> {
    let opening = match (args.restart, args.undo) {
        (true, _) => Opening::Restart,
        (_, true) => Opening::Reopen,
        _ => Opening::Resume,
    };
    let history = args.reading.range.as_ref().map(|range| History {
        repo: &args.file,
        range,
        first_parent: args.reading.first_parent,
        checks: !args.no_check,
    });
    let log = match (&args.log, history) {
        (Some(log), _) => log.clone(),
        (None, Some(history)) => history.default_log()?,
        (None, None) => format!("{}.search.jsonl", paths::stem(&args.file)).into(),
    };
    let search =
        Inquiry::open(game, history, &log, opening, identify(&args.oracle), args.keep_answers)?;

    let tested = history.filter(|_| args.in_place || !args.oracle.is_empty());
    let made = tested.map(|history| Checkout::new(&history, args.in_place, &args.oracle));
    let (checkout, lock) = made.transpose()?.unzip();
    let guard = Guard::start(checkout.as_ref().map(Checkout::cleanup), lock)?;
    let oracle = Oracle {
        words: args.oracle.clone(),
        pass_node: !args.no_argument,
        git: game.git,
        checkout,
        guard,
    };
    search.finish(oracle)
}
