//! `posetbench search`.

use crate::flags::PluginDirs;
use crate::on_file::OnFile;
use crate::outputs::Outputs;
use crate::reading::Listing;
use crate::search::{Wording, by_hand, by_oracle, step};
use crate::setting::{Setting, default_strategy};
use anyhow::{Result, bail, ensure};
use posetbench_experiment::{parse_k, parse_time};
use posetbench_formats::{ReadOptions, read_git, read_sites};
use posetbench_search::*;
use posetbench_text::{counted, paths, say, tell};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

/// What a search with an oracle needs by default.
const CONFIDENCE: f64 = 0.98;
/// A step has the log only while it reads and writes, so a longer wait means that a whole search has it.
const PATIENCE: [Duration; 2] = [Duration::from_secs(1), Duration::from_secs(15)];
/// The flags of a search that runs to its end.
const SITTING: [&str; 4] = ["oracle", "in_place", "confirm", "keep_answers"];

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
    #[arg(long, value_name = "NODE=ANSWER", allow_hyphen_values = true, conflicts_with_all = SITTING)]
    answer: Vec<String>,
    /// Print the state of the search and what to ask next, as JSON, and ask nothing
    #[arg(long, conflicts_with_all = SITTING)]
    next: bool,
    /// With --next, name the suspects even while the search is open
    #[arg(long, requires = "next")]
    list: bool,
    /// Ask only the nodes that this file lists, one on each line or in a column
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// Write the whole plan as a key to print, in FILE.html or FILE.md, and ask nothing
    #[arg(long, value_name = "FILE", conflicts_with_all = SITTING, conflicts_with_all = ["answer", "next", "undo", "restart"])]
    plan: Option<PathBuf>,
    /// The words of the question, with {} for the node
    #[arg(long, value_name = "TEXT")]
    question: Option<String>,
    /// Go on until one suspect has this chance; with 0, trust every answer [default: 0.98 with --oracle, else 0]
    #[arg(long, value_name = "P")]
    confidence: Option<f64>,
    /// Give up after this many runs [default: 200, and 10 for each query of the plan]
    #[arg(long, value_name = "N")]
    max_runs: Option<usize>,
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

pub fn run(args: Args) -> Result<ExitCode> {
    match search(&args) {
        Err(error) if error.is::<NoPlan>() => {
            tell(format_args!("error: {error}"));
            Ok(ExitCode::FAILURE)
        }
        result => result.map(|is_done| ExitCode::from(u8::from(!is_done))),
    }
}

fn search(args: &Args) -> Result<bool> {
    let (question, typed) = (args.question.as_deref(), args.flags.reading.range.as_deref());
    ensure!(
        question.is_none_or(|text| text.contains("{}")),
        "--question needs {{}} where the node is to stand"
    );
    ensure!(
        typed.is_none() || !args.flags.reading.reverse,
        "--reverse does not go with --range; to look for the commit that fixed a test, add --yes-on 0 --no-on 1-124"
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
    let history = typed.map(|typed| history(args, typed, &log, opening)).transpose()?;
    let subject = Arc::new(subject(args, history.as_ref())?);
    if let Some(path) = &args.plan {
        return write_key(args, &subject, path).map(|()| true);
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
        say(outlook(&subject.game)?);
    }
    let mut search = Search::open(
        subject,
        Log::open(&log, PATIENCE[usize::from(is_step)])?,
        opening,
        |logged| match has_oracle {
            true => Policy {
                confidence: args.confidence.unwrap_or(CONFIDENCE),
                repeat: args.repeat,
                confirm: args.confirm,
                checks: !args.no_check,
                max_runs: args.max_runs,
            },
            false => Policy {
                confidence: args.confidence.unwrap_or(logged.confidence),
                confirm: args.confirm || logged.confirm,
                max_runs: args.max_runs.or(logged.max_runs),
                ..logged
            },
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
    by_oracle(&mut search, &mut oracle, args.keep_answers, wording)
}

/// With the commits that the range had when the search in `log` began.
fn history(args: &Args, typed: &str, log: &Path, opening: Opening) -> Result<History> {
    // This comes first, since the range may be given from HEAD.
    offer_the_way_back(&args.file, args.in_place)?;
    let (now, pinned) = (History::ends_of(&args.file, typed), pinned_ends(log, opening, typed));
    if pinned.is_some() && pinned != now {
        tell(format_args!(
            "note: {typed} has moved since the search began, which goes on with the commits that it had; --restart takes the new ones"
        ));
    }
    let Some(ends) = pinned.or(now) else {
        read_git(&args.file, typed, &ReadOptions::default())?;
        bail!("`{typed}` is no range of commits; write it as GOOD..BAD");
    };
    let (repo, first_parent) = (args.file.clone(), args.flags.reading.first_parent);
    Ok(History { repo, ends, first_parent, paths: args.touching.clone(), checks: !args.no_check })
}

fn subject(args: &Args, history: Option<&History>) -> Result<Subject> {
    let Args { file, k, flags, plugin_dirs, .. } = args;
    let options = ReadOptions { touching: args.touching.clone(), ..flags.reading.options() };
    let read = match history {
        Some(history) => (read_git(file, &history.ends.join(" "), &options)?, options),
        None => flags.reading.settle(file)?,
    };
    let [whole] = &read.0.posets[..] else {
        bail!(
            "{} holds {} posets; a search needs a file with one",
            file.display(),
            read.0.posets.len()
        )
    };
    let listed = args.sites.as_ref().map(|path| {
        let (sites, notes) =
            read_sites(path, whole, &args.listing.options(), &|name| history?.commit(name))?;
        notes.iter().for_each(|note| tell(format_args!("note: {}: {note}", paths::name(path))));
        anyhow::Ok(sites)
    });
    let sites = listed.transpose()?;
    let Setting { config, strategy } = Setting::of_flags(
        file,
        *k,
        args.strategy.as_deref(),
        flags,
        plugin_dirs,
        (Some(read), sites.clone()),
    )?;
    // Only the JSON of a step may be on stdout.
    config.readings.iter().for_each(|line| if args.next { tell(line) } else { say(line) });
    let built = config.instances[0].build(config.seed);
    let (whole, rules) = (built.shared(), built.rules.with_k(*k));
    let game = Game {
        labelled: if rules.root_known { whole.without_root().into() } else { whole.clone() },
        sites: sites.map(|sites| sites[usize::from(rules.root_known)..].into()),
        rules,
        is_history: history.is_some(),
        planner: Box::new(StrategyPlanner::new(
            strategy,
            config.seed,
            default_strategy(flags)?,
            config.limits,
        )),
        first_plan: Default::default(),
    };
    let range =
        history.zip(flags.reading.range.as_ref()).map(|(history, typed)| history.range(typed));
    Ok(Subject::new(game, whole, range.transpose()?))
}

fn write_key(args: &Args, subject: &Subject, path: &Path) -> Result<()> {
    let is_html = match path.extension().map(|end| end.to_string_lossy().to_lowercase()).as_deref()
    {
        Some("html" | "htm") => true,
        Some("md" | "markdown") => false,
        _ => bail!("--plan {} must end in .html or .md, which chooses the format", path.display()),
    };
    let searched = args.flags.reading.range.clone().unwrap_or(paths::name(&args.file));
    let mut outputs = Outputs::new(paths::folder_of(path)).chosen_by("--plan");
    outputs.claim([paths::name(path)])?;
    let key = Key::new(subject, format!("A key to {searched}"), args.question.as_deref())?;

    let text = if is_html { key.html() } else { key.markdown() };
    outputs.add(&paths::name(path), &text)?;
    outputs.commit()?;
    say(format_args!(
        "{}\nThe key has {}, and is in {}.",
        key.outlook,
        counted(key.steps(), "step"),
        path.display()
    ));
    Ok(())
}
