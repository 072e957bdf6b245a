//! `posetbench search`.

use crate::cli::flags::PluginDirs;
use crate::cli::on_file::OnFile;
use crate::cli::reading::Listing;
use crate::cli::search::{Wording, by_hand, by_oracle, step};
use crate::cli::terminal::{Terminal, say};
use crate::ops::search::PATIENCE;
use crate::{Plan, Planning, Sites, Trust};
use anyhow::{Result, ensure};
use posetbench_experiment::{PosetFile, parse_k, parse_time};
use posetbench_formats::ReadOptions;
use posetbench_search::*;
use posetbench_text::{counted, paths};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use std::time::Duration;

/// What a search with an oracle needs by default.
const CONFIDENCE: f64 = 0.98;
/// How long a whole search waits for its log.
const BRIEF_PATIENCE: Duration = Duration::from_secs(1);
/// The flags of a search that runs to its end.
const TO_THE_END: [&str; 4] = ["oracle", "in_place", "confirm", "keep_answers"];

#[derive(clap::Args)]
#[command(
    after_help = "The oracle exits with 0 for yes and 1 for no. On a git range it runs in a checkout of the commit, \
    and exits with 0 for good, 1 to 124 for bad and 125 to skip. Any other ending stops the search, which the same command resumes. \
An ENDING is a status, a range such as 1-124, a signal such as SEGV, `crash` or `timeout`."
)]
pub struct Args {
    /// A file with one poset, or a git repository
    file: PathBuf,
    /// The most positive answers allowed, or "unlimited"
    #[arg(short, long, value_parser = parse_k, default_value = "unlimited")]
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
    #[arg(long, value_name = "NODE=ANSWER", allow_hyphen_values = true, conflicts_with_all = TO_THE_END)]
    answer: Vec<String>,
    /// Print the state of the search and what to ask next, as JSON, and ask nothing
    #[arg(long, conflicts_with_all = TO_THE_END)]
    next: bool,
    /// With --next, name the suspects even while the search is open
    #[arg(long, requires = "next")]
    list: bool,
    /// Ask only the nodes that this file lists, one on each line or in a column
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// Write the whole plan as a key to print, in FILE.html or FILE.md, and ask nothing
    #[arg(long, value_name = "FILE", conflicts_with_all = TO_THE_END, conflicts_with_all = ["answer", "next", "undo", "restart"])]
    plan: Option<PathBuf>,
    /// The words of the question, with {} for the node
    #[arg(long, value_name = "TEXT")]
    question: Option<String>,
    #[command(flatten)]
    trust: Trust,
    /// The endings of the oracle that mean yes, which on a git range is bad
    #[arg(long, value_name = "ENDING", value_delimiter = ',', requires = "oracle")]
    yes_on: Vec<EndingSet>,
    /// Those that mean no, or good
    #[arg(long, value_name = "ENDING", value_delimiter = ',', requires = "oracle")]
    no_on: Vec<EndingSet>,
    /// Those that mean that the node cannot be tested
    #[arg(long, value_name = "ENDING", value_delimiter = ',', requires = "oracle")]
    skip_on: Vec<EndingSet>,
    /// End a run that takes longer, with its children; its ending is `timeout`, by default a skip
    #[arg(long, value_name = "TIME", value_parser = parse_time, requires = "oracle")]
    test_time_limit: Option<Duration>,
    /// Suspect only the commits that touch this path; may be repeated
    #[arg(long = "path", value_name = "PATH", requires = "range")]
    touching: Vec<PathBuf>,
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
    #[command(flatten)]
    listing: Listing,
}

/// `words` are the whole command line, which advice repeats.
pub fn run(args: Args, words: &[OsString]) -> Result<u8> {
    // Only the JSON of a step may be on stdout.
    posetbench_text::with_sink(Terminal::new(args.next), || search(&args, words))
        .map(|is_done| u8::from(!is_done))
}

fn search(args: &Args, words: &[OsString]) -> Result<bool> {
    let (question, typed) = (args.question.as_deref(), args.flags.reading.range.as_deref());
    ensure!(
        question.is_none_or(|text| text.contains("{}")),
        "--question needs {{}} where the node is to stand"
    );

    let (is_step, has_oracle) = (args.next || !args.answer.is_empty(), !args.oracle.is_empty());
    let opening = match (args.restart || args.plan.is_some(), args.undo) {
        (true, _) => Opening::Restart,
        (_, true) => Opening::Undo,
        _ if is_step => Opening::Reopen,
        _ => Opening::Resume,
    };
    let log = match (&args.log, typed) {
        (Some(log), _) => log.clone(),
        // Where this is no repository, reading the range says so best.
        (None, Some(_)) => default_log(&args.file).unwrap_or_default(),
        (None, None) => format!("{}.search.jsonl", paths::stem(&args.file)).into(),
    };
    // This comes first, since the range may be given from HEAD.
    typed.map_or(Ok(()), |_| offer_the_way_back(&args.file, args.in_place))?;
    let plan = plan(args, &log, opening)?;
    let (subject, history) = (plan.subject.clone(), plan.history.as_deref().cloned());
    if let Some(path) = &args.plan {
        let title =
            format!("A key to {}", typed.map_or_else(|| paths::name(&args.file), String::from));
        let (outlook, steps) = plan.write_key(path, &title, question)?;
        say(format_args!(
            "{outlook}\nThe key has {}, and is in {}.",
            counted(steps, "step"),
            path.display()
        ));
        return Ok(true);
    }
    // A slip in an answer or an ending is found before the log is touched.
    let answers =
        args.answer.iter().map(|text| subject.answer(text)).collect::<Result<Vec<_>>>()?;
    let named = [(&args.yes_on, Some(true)), (&args.no_on, Some(false)), (&args.skip_on, None)];
    let named = named
        .into_iter()
        .flat_map(|(sets, meaning)| sets.iter().map(move |set| (set.clone(), meaning)));
    let endings = Endings::new(named.collect(), subject.is_history())?;
    if !is_step {
        say(plan.outlook()?.text(&subject.game));
    }
    let mut search = Search::open(
        subject,
        Log::open(&log, if is_step { PATIENCE } else { BRIEF_PATIENCE })?,
        opening,
        |logged| match has_oracle {
            true => Policy {
                confidence: args.trust.confidence.unwrap_or(CONFIDENCE),
                repeat: args.repeat,
                confirm: args.confirm,
                checks: !args.no_check,
                max_runs: args.trust.max_runs,
            },
            false => Policy { confirm: args.confirm || logged.confirm, ..args.trust.over(logged) },
        },
    )?;
    let wording = &Wording { question, seeks_fix: endings.seek_success() };
    if is_step {
        return step(&mut search, &answers, args.next, args.list).map(|()| true);
    } else if !has_oracle {
        return by_hand(&mut search, Lanes::new(history.filter(|_| args.in_place), true), wording);
    }
    let lanes = Lanes::new(history, args.in_place);
    let mut oracle = Oracle {
        words: args.oracle.clone(),
        appends_node: !args.no_argument,
        endings,
        time_limit: args.test_time_limit,
        lanes,
    };
    by_oracle(&mut search, &mut oracle, args.keep_answers, wording, words)
}

fn plan(args: &Args, log: &Path, opening: Opening) -> Result<Plan> {
    let Args { file, flags, plugin_dirs, .. } = args;
    let file = match &flags.reading.range {
        None => flags.reading.file(file)?,
        range => PosetFile {
            path: file.clone(),
            range: range.clone(),
            options: ReadOptions {
                touching: args.touching.clone(),
                ..flags.reading.options.clone()
            },
            content: None,
        },
    };
    let experiment = flags.experiment(
        file,
        &[args.k],
        vec![flags.strategy(args.strategy.as_deref())?],
        plugin_dirs,
    )?;
    let sites = args.sites.clone().map(|path| Sites::File(path, args.listing.options().into()));
    Plan::new(
        experiment,
        &Planning {
            sites,
            plugin_dirs: plugin_dirs.given.clone(),
            no_check: args.no_check,
            log: Some((log.into(), opening)),
        },
    )
}
