//! `posetbench search`.

use crate::flags::PluginDirs;
use crate::on_file::OnFile;
use crate::setting::{Setting, default_strategy};
use anyhow::{Result, bail, ensure};
use posetbench_experiment::parse_k;
use posetbench_runner::{Catalogue, Strategy};
use posetbench_search::{
    Checkout, Game, Guard, History, Inquiry, Opening, Oracle, identify, offer_the_way_back,
};
use posetbench_text::paths;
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
    /// A plugin's name, a library, a Python script, or a command in quotes [default: budgeted]
    #[arg(long)]
    strategy: Option<String>,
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
    plugin_dirs: PluginDirs,
    #[command(flatten)]
    flags: OnFile,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let git = args.flags.reading.range.is_some();
    ensure!(
        !(git && args.flags.reading.reverse),
        "--reverse does not go with --range: a search of a history looks for the first bad commit"
    );
    // This comes first, since the range may be given from HEAD.
    if git {
        offer_the_way_back(&args.file, args.in_place)?;
    }
    let Args { file, k, flags, plugin_dirs, .. } = &args;
    let Setting { config, strategy } =
        &Setting::of_flags(file, *k, args.strategy.as_deref(), flags, plugin_dirs)?;
    let [instance] = &config.instances[..] else {
        bail!(
            "{} holds {} posets; a search needs a file with one",
            file.display(),
            config.instances.len()
        )
    };
    let built = instance.build(config.seed);
    let (labelled, rules) = (&built.labelled(), &built.rules.with_k(*k));
    let Some(tree) = &strategy.decision_tree(labelled, rules, config.seed)? else {
        return Ok(ExitCode::FAILURE);
    };
    let is_root_added = built.whole().added_root.is_some();
    let make_spare =
        &|| Strategy::resolve(&default_strategy(flags)?, &Catalogue::bundled(), config.limits);
    let game = Game {
        labelled,
        rules,
        seed: config.seed,
        strategy,
        tree,
        make_spare,
        spare: Default::default(),
        blames: git,
        is_root_added,
    };
    game.announce(if git { ["commit", "bad build"] } else { ["node", "positive answer"] });
    search(&args, &game)
}

fn search(args: &Args, game: &Game) -> Result<ExitCode> {
    let opening = match (args.restart, args.undo) {
        (true, _) => Opening::Restart,
        (_, true) => Opening::Reopen,
        _ => Opening::Resume,
    };
    let history = args.flags.reading.range.as_ref().map(|range| History {
        repo: &args.file,
        range,
        first_parent: args.flags.reading.first_parent,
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
        git: history.is_some(),
        checkout,
        guard,
    };
    search.finish(oracle)
}
