//! `posetbench search`.

use crate::flags::PluginDirs;
use crate::on_file::OnFile;
use crate::outputs::{Kind, Outputs};
use crate::setting::{Setting, default_strategy};
use anyhow::{Result, bail, ensure};
use posetbench_experiment::parse_k;
use posetbench_runner::{Catalogue, Strategy};
use posetbench_search::{
    Game, History, Key, Names, NoPlan, Opening, Oracle, Sitting, Step, offer_the_way_back, outlook,
};
use posetbench_text::{counted, paths, say, tell};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The flags of a search that runs to its end.
const SITTING: [&str; 4] = ["oracle", "in_place", "confirm", "keep_answers"];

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
    /// Record NODE=yes, NODE=no or NODE=skip about any node, and ask nothing; may be repeated
    #[arg(long, value_name = "NODE=ANSWER", allow_hyphen_values = true, conflicts_with_all = SITTING)]
    answer: Vec<String>,
    /// Print the state of the search and what to ask next, as JSON, and ask nothing
    #[arg(long, conflicts_with_all = SITTING)]
    next: bool,
    /// With --next, name the suspects even while the search is open
    #[arg(long, requires = "next")]
    list: bool,
    /// Ask only the nodes that this file lists, one on each line
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// Write the whole plan as a key to print, in FILE.html or FILE.md, and ask nothing
    #[arg(long, value_name = "FILE", conflicts_with_all = SITTING, conflicts_with_all = ["answer", "next", "undo", "restart"])]
    plan: Option<PathBuf>,
    /// The words of the question, with {} for the node
    #[arg(long, value_name = "TEXT")]
    question: Option<String>,
    /// Run the oracle up to this many times on a node; one positive run makes it positive
    #[arg(long, value_name = "N", default_value_t = 1, requires = "oracle", value_parser = clap::value_parser!(u32).range(1..))]
    repeat: u32,
    /// At the end, ask again for the answers that the verdict rests on
    #[arg(long)]
    confirm: bool,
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
    // Only the JSON of a step may be on stdout.
    config.readings.iter().for_each(|line| if args.next { tell(line) } else { say(line) });
    let [instance] = &config.instances[..] else {
        bail!(
            "{} holds {} posets; a search needs a file with one",
            file.display(),
            config.instances.len()
        )
    };
    let built = instance.build(config.seed);
    let (labelled, rules) = (&built.labelled(), &built.rules.with_k(*k));
    let history = flags.reading.range.as_ref().map(|range| History {
        repo: file,
        range,
        first_parent: flags.reading.first_parent,
        checks: !args.no_check,
    });
    let game = Game {
        labelled,
        rules,
        seed: config.seed,
        strategy,
        make_spare: &|| {
            Strategy::resolve(&default_strategy(flags)?, &Catalogue::bundled(), config.limits)
        },
        sites: args
            .sites
            .as_ref()
            .map(|path| Names::new(labelled, history).sites(path))
            .transpose()?,
        is_history: git,
        is_root_added: built.whole().added_root.is_some(),
        planner: Default::default(),
    };
    match search(&args, &game, history) {
        Err(error) if error.is::<NoPlan>() => Ok(ExitCode::FAILURE),
        result => result,
    }
}

fn search(args: &Args, game: &Game, history: Option<History>) -> Result<ExitCode> {
    let question = args.question.as_deref();
    ensure!(
        question.is_none_or(|own| own.contains("{}")),
        "--question needs {{}} where the node is to stand"
    );
    if let Some(path) = &args.plan {
        return write_key(args, game, path).map(|()| ExitCode::SUCCESS);
    }
    let is_step = args.next || !args.answer.is_empty();
    let opening = match (args.restart, args.undo) {
        (true, _) => Opening::Restart,
        (_, true) => Opening::Undo,
        _ if is_step => Opening::Reopen,
        _ => Opening::Resume,
    };
    let log = match (&args.log, history) {
        (Some(log), _) => log.clone(),
        (None, Some(history)) => history.default_log()?,
        (None, None) => format!("{}.search.jsonl", paths::stem(&args.file)).into(),
    };
    if is_step {
        let step =
            Step { opening, answers: &args.answer, is_asked_next: args.next, lists: args.list };
        return step.take(game, history, &log).map(|()| ExitCode::SUCCESS);
    }
    say(outlook(game)?);
    let Args { ref oracle, repeat, in_place, keep_answers, confirm, .. } = *args;
    let oracle = Oracle {
        words: oracle,
        pass_node: !args.no_argument,
        repeat,
        history,
        in_place,
        lanes: Default::default(),
    };
    Sitting { oracle, opening, keep_answers, confirm, question }.run(game, &log)
}

fn write_key(args: &Args, game: &Game, path: &Path) -> Result<()> {
    let kind = match path.extension().map(|end| end.to_string_lossy().to_lowercase()).as_deref() {
        Some("html" | "htm") => Kind::Html,
        Some("md" | "markdown") => Kind::Markdown,
        _ => bail!("--plan {} must end in .html or .md, which chooses the format", path.display()),
    };
    let searched = args.flags.reading.range.clone().unwrap_or(paths::name(&args.file));
    let key = Key::new(game, format!("A key to {searched}"), args.question.as_deref())?;
    let mut outputs = Outputs::new(paths::folder_of(path))?.chosen_by("--plan");
    let text = if kind == Kind::Html { key.html() } else { key.markdown() };
    outputs.add(&paths::name(path), kind, &text)?;
    outputs.commit()?;
    say(format_args!(
        "{}\nThe key has {}, and is in {}.",
        key.outlook,
        counted(key.steps(), "step"),
        path.display()
    ));
    Ok(())
}
