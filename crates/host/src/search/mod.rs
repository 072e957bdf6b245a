//! A real search: one path through a refereed decision tree, with real answers.

mod checkout;
mod log;
mod oracle;
mod position;

pub use checkout::{Checkout, private_folder};
pub use oracle::Oracle;

use anyhow::{Result, ensure};
use log::{Entry, Log};
use oracle::Reply;
use posetbench_formats::Labelled;
use posetbench_referee::{Branch, DecisionTree};
use posetbench_results::limited;
use posetbench_runner::digest;
use posetbench_text::{counted, say, tell};
use position::Position;
use std::path::Path;
use std::process::ExitCode;

/// What is to be searched, and how.
pub struct Game<'a> {
    pub labelled: &'a Labelled,
    pub k: u32,
    pub strategy: &'a str,
    pub tree: &'a DecisionTree,
    pub git: bool,
}

pub struct Search<'a> {
    position: Position<'a>,
    log: Log,
}

impl<'a> Game<'a> {
    pub fn announce(&self) {
        let Self { labelled, strategy, tree, git, .. } = *self;
        let score = tree.score();
        say(format_args!(
            "{} needs at most {} among {}, with at most {}.",
            strategy,
            counted(score.worst() as usize, "query"),
            counted(labelled.poset.len(), if git { "commit" } else { "node" }),
            counted(
                score.max_positives as usize,
                if git { "bad build" } else { "positive answer" }
            ),
        ));
    }

    /// Goes on from where the log stopped, unless told to `restart`.
    pub fn begin(&self, log: &Path, restart: bool) -> Result<Search<'a>> {
        let Self { labelled, k, strategy, tree, .. } = *self;
        let mut log = Log::open(log)?;
        let labels = labelled.labels.iter().fold(blake3::Hasher::new(), |mut hasher, label| {
            hasher.update(label.as_bytes()).update(&[0]);
            hasher
        });
        let start = Entry::Start {
            format: 1,
            poset: format!("{}-{}", digest(&labelled.poset), &labels.finalize().to_hex()[..16]),
            k: limited(k),
            strategy: strategy.into(),
        };
        let mut position = Position { labelled, tree, answers: Vec::new() };
        for (node, positive) in log.resume(start, restart)? {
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
        Ok(Search { position, log })
    }
}

impl Search<'_> {
    pub fn finish(self, oracle: &Oracle) -> Result<ExitCode> {
        let Self { mut position, mut log } = self;
        let (labelled, git) = (position.labelled, oracle.git);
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
}
