//! `posetbench search`.

use crate::flags::{DEFAULT_STRATEGY, Playing, Reading};
use crate::search::{Checkout, Game, Oracle, private_folder};
use anyhow::{Result, bail, ensure};
use posetbench_experiment::parse_k;
use posetbench_runner::Limits;
use posetbench_text::paths;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(
    after_help = "The oracle exits with 0 for yes and 1 for no. On a git range it runs in a checkout of the commit, \
    and exits with 0 for good and 1 to 124 for bad. Any other status stops the search, which the same command resumes."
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
    /// Give the oracle the node only in POSETBENCH_NODE, not as an argument
    #[arg(long, requires = "oracle")]
    no_argument: bool,
    /// Ask this command; the node replaces {} or comes last. Takes the rest of the line
    #[arg(long, num_args = 1.., allow_hyphen_values = true, value_names = ["COMMAND", "ARGS"])]
    oracle: Vec<OsString>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    playing: Playing,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let git = args.reading.range.is_some();
    ensure!(
        !(git && args.reading.reverse),
        "--reverse does not go with --range: a search of a history looks for the first bad commit"
    );
    let document = args.reading.read(&args.file)?;
    let [labelled] = &document.posets[..] else {
        bail!(
            "{} holds {} posets; a search needs a file with one",
            args.file.display(),
            document.posets.len()
        )
    };
    let strategy =
        args.playing.strategy(&args.strategy, &args.playing.options, Limits::default())?;
    let Some(tree) = strategy.decision_tree(labelled, None, args.k, args.playing.seed)? else {
        return Ok(ExitCode::FAILURE);
    };
    let game = Game { labelled, k: args.k, strategy: &strategy.label, tree: &tree, git };
    game.announce();

    let private = git.then(|| private_folder(&args.file)).transpose()?;
    let default_log = private.as_ref().map_or_else(
        || format!("{}.search.jsonl", paths::stem(&args.file)).into(),
        |folder| folder.join("search.jsonl"),
    );
    let search = game.begin(&args.log.unwrap_or(default_log), args.restart)?;
    let checkout = private
        .filter(|_| !args.oracle.is_empty())
        .map(|folder| Checkout::new(&args.file, &folder))
        .transpose()?;
    search.finish(&Oracle { words: args.oracle, pass_node: !args.no_argument, git, checkout })
}
