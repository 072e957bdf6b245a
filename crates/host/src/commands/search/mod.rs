//! `posetbench search`: one path through a refereed decision tree, with real answers.

mod checkout;
mod log;
mod oracle;

use super::flags::{Playing, Reading};
use crate::config::parse_k;
use crate::results::limited;
use crate::terminal::{counted, say, tell};
use crate::worker::Limits;
use crate::{files, instance};
use anyhow::{Result, bail, ensure};
use checkout::Checkout;
use log::{Entry, Log};
use oracle::{Oracle, Reply};
use posetbench_formats::Labelled;
use posetbench_referee::{Branch, DecisionTree, Query};
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

pub const DEFAULT_STRATEGY: &str = "budgeted";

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

/// The answers so far, and where they lead.
struct Position<'a> {
    labelled: &'a Labelled,
    tree: &'a DecisionTree,
    answers: Vec<bool>,
}

impl Position<'_> {
    fn at(&self) -> Branch {
        let follow = |branch, &positive: &bool| {
            if let Branch::Query(index) = branch {
                self.tree.queries[index as usize].branch(positive)
            } else {
                branch
            }
        };
        self.answers.iter().fold(self.skip_known(self.tree.root), |branch, positive| {
            self.skip_known(follow(branch, positive))
        })
    }

    /// Real queries are costly, so none is spent on a known answer or on a root that was added.
    fn skip_known(&self, mut branch: Branch) -> Branch {
        while let Branch::Query(index) = branch {
            branch = match self.tree.queries[index as usize] {
                Query { positive: Branch::Impossible, negative, .. } => negative,
                Query { negative: Branch::Impossible, positive, .. } => positive,
                Query { node, positive, .. } if Some(node) == self.labelled.added_root => positive,
                _ => break,
            };
        }
        branch
    }

    fn next(&self) -> Option<u32> {
        if let Branch::Query(index) = self.at() {
            Some(self.tree.queries[index as usize].node)
        } else {
            None
        }
    }

    fn positives(&self) -> usize {
        self.answers.iter().filter(|&&positive| positive).count()
    }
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
    let Some(tree) = strategy.decision_tree(labelled, args.k, args.playing.seed)? else {
        return Ok(ExitCode::FAILURE);
    };
    let score = tree.score();
    say(format_args!(
        "{} needs at most {} among {}, with at most {}.",
        strategy.label,
        counted(score.worst() as usize, "query"),
        counted(labelled.poset.len(), if git { "commit" } else { "node" }),
        counted(score.max_positives as usize, if git { "bad build" } else { "positive answer" }),
    ));

    let private = git.then(|| checkout::private_folder(&args.file)).transpose()?;
    let default_log = private.as_ref().map_or_else(
        || format!("{}.search.jsonl", files::stem(&args.file)).into(),
        |folder| folder.join("search.jsonl"),
    );
    let mut log = Log::open(&args.log.unwrap_or(default_log))?;
    let labels = labelled.labels.iter().fold(blake3::Hasher::new(), |mut hasher, label| {
        hasher.update(label.as_bytes()).update(&[0]);
        hasher
    });
    let start = Entry::Start {
        format: 1,
        poset: format!(
            "{}-{}",
            instance::digest(&labelled.poset),
            &labels.finalize().to_hex()[..16]
        ),
        k: limited(args.k),
        strategy: strategy.label.to_string(),
    };
    let mut position = Position { labelled, tree: &tree, answers: Vec::new() };
    for (node, positive) in log.resume(start, args.restart)? {
        let expected = position.next().map(|v| labelled.labels.get(v));
        ensure!(
            expected == Some(&*node),
            "{}: the strategy no longer asks about `{node}` at that point; add --restart to begin again",
            log.path.display()
        );
        position.answers.push(positive);
    }
    if !position.answers.is_empty() {
        say(format_args!(
            "Resuming with {} from {}.",
            counted(position.answers.len(), "answer"),
            log.path.display()
        ));
    }

    let checkout = private
        .filter(|_| !args.oracle.is_empty())
        .map(|folder| Checkout::new(&args.file, &folder))
        .transpose()?;
    let oracle = Oracle { words: args.oracle, pass_node: !args.no_argument, git, checkout };
    while let Some(v) = position.next() {
        let (number, node) = (position.answers.len() + 1, labelled.labels.get(v));
        match oracle.ask(number, node, &labelled.describe(v))? {
            Reply::Answer(positive) => {
                log.append(&Entry::Answer { node: node.into(), positive })?;
                position.answers.push(positive);
            }
            Reply::Undo if position.answers.pop().is_some() => log.append(&Entry::Undo)?,
            Reply::Undo => say("There is nothing to undo."),
            Reply::Stop(why) => {
                tell(format_args!(
                    "Stopped: {why}. The answers so far are in {}; the same command resumes.",
                    log.path.display()
                ));
                return Ok(ExitCode::FAILURE);
            }
        }
    }
    let found = if let Branch::Ideal(v) = position.at() {
        Some(v).filter(|&v| Some(v) != labelled.added_root)
    } else {
        None
    };
    log.append(&Entry::Found { node: found.map(|v| labelled.labels.get(v).into()) })?;
    say(format_args!(
        "Done after {}, {} positive.",
        counted(position.answers.len(), "query"),
        position.positives()
    ));
    say(match (found.map(|v| labelled.describe(v)), git) {
        (Some(commit), true) => format!("First bad commit: {commit}"),
        (Some(node), false) => format!("Found: {node}"),
        (None, true) => "No commit of the range is bad.".into(),
        (None, false) => "Found: the empty ideal; no node is positive.".into(),
    });
    Ok(ExitCode::SUCCESS)
}
