//! A command that answers: it is run on each node of a round, side by side, until the search is over.

mod guard;
mod lanes;

pub use guard::stand_guard;
pub use lanes::Lanes;

use crate::endings::{Ending, Endings};
use crate::git::{script_position, shell_line};
use crate::range::Role;
use crate::record::OracleIdentity;
use crate::search::Search;
use crate::verdict::{Finding, Verdict};
use anyhow::{Result, ensure};
use posetbench_poset::Node;
use posetbench_text::note;
use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

/// A larger program is told from another by its name alone.
const MAX_SCRIPT: u64 = 1 << 20;

pub struct Oracle {
    /// The program and its arguments. The node replaces a `{}`.
    pub words: Vec<OsString>,
    /// Whether the node comes last where there is no `{}`.
    pub appends_node: bool,
    pub endings: Endings,
    pub time_limit: Option<Duration>,
    pub lanes: Lanes,
}

/// What happens during a search, for whoever shows it.
pub enum Event<'a> {
    Round(&'a [Node]),
    /// The last of the search's runs has ended.
    Run,
}

/// A run whose ending is no answer.
#[derive(Clone, Copy)]
pub struct NoAnswer {
    pub node: Node,
    pub ending: Ending,
}

impl Oracle {
    /// Checks that it may answer in this search, and only then writes the search's opening.
    pub fn begin(&mut self, search: &mut Search, keep_answers: bool) -> Result<()> {
        ensure!(
            !self.lanes.is_in_place() || search.subject().game.rules.batch == 1,
            "--in-place has one work tree, so it cannot run a round side by side; leave out --in-place or --batch"
        );
        search.admit(self.identity(), &self.endings, keep_answers)?;
        self.lanes.open(1, &self.words)?;
        search.commit()
    }

    fn identity(&self) -> OracleIdentity {
        // Any other program may be given its script first.
        let script = self.words.get(script_position(&self.words).unwrap_or(1)).map(Path::new);
        let script = script.filter(|path| {
            path.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_SCRIPT)
        });
        let hash = script
            .and_then(|path| std::fs::read(path).ok())
            .map(|text| blake3::hash(&text).to_hex()[..16].into());
        OracleIdentity { command: shell_line(&self.words), script: hash }
    }

    /// Answers until the search is over. Each run is in the log before the next begins in its lane.
    pub fn answer(
        &mut self,
        search: &mut Search,
        mut show: impl FnMut(&Search, Event),
    ) -> Result<Result<Verdict, NoAnswer>> {
        while let round @ [_, ..] = &search.ask()?[..] {
            show(search, Event::Round(round));
            let (subject, mut stop) = (search.subject().clone(), Ok(None));
            self.lanes.open(round.len(), &self.words)?;
            let commands =
                Vec::from_iter(round.iter().map(|&v| self.command_for(subject.label(v))));
            let (endings, time_limit, (sender, heard)) =
                (&self.endings, self.time_limit, std::sync::mpsc::channel());
            std::thread::scope(|scope| {
                for ((lane, &node), words) in self.lanes.all.iter_mut().zip(round).zip(commands) {
                    let (sender, label) = (sender.clone(), subject.label(node));
                    scope.spawn(posetbench_text::inherit_sink(move || {
                        sender.send((node, lane.run(words, label, time_limit)))
                    }));
                }
                drop(sender);
                for (node, ending) in heard {
                    let outcome = ending.and_then(|ending| {
                        let Some(answer) = endings.meaning(ending) else { return Ok(Some(NoAnswer { node, ending })) };
                        search.observe((node, answer), Some(ending));
                        search.commit()?;
                        show(search, Event::Run);
                        if ending == Ending::Timeout && answer.is_none() {
                            note("a run that reaches the time limit is a skip. If the hang is the fault, add --restart --yes-on timeout");
                        }
                        Ok(None)
                    });
                    if matches!(stop, Ok(None)) {
                        stop = outcome;
                    }
                }
            });
            if let Some(stop) = stop? {
                return Ok(Err(stop));
            }
        }
        let verdict = search.conclude().expect("there is nothing to ask");
        search.commit().map(|()| Ok(verdict))
    }

    fn command_for(&self, node: &str) -> Vec<OsString> {
        let appended =
            (self.appends_node && self.words.iter().all(|word| word != "{}")).then(|| node.into());
        self.words
            .iter()
            .map(|word| if word == "{}" { node.into() } else { word.clone() })
            .chain(appended)
            .collect()
    }

    /// Why the search stopped, and what to do about it. `start` is the command line up to the oracle.
    pub fn explain(
        &self,
        search: &Search,
        NoAnswer { node, ending }: NoAnswer,
        start: &[OsString],
    ) -> String {
        let (subject, log) = (search.subject(), search.log_path().display());
        let what = format!("the oracle {}, which is no answer", ending.describe());
        match subject.outsider(node).filter(|commit| commit.role != Role::Parent) {
            Some(commit) => format!("Stopped: on the good commit {} {what}. {}", commit.described, self.advice_on_good_commit(start)),
            None => format!(
                "Stopped: on {} {what}. {} The answers so far are in {log}; the same command resumes.",
                subject.label(node),
                match ending.is_crash() {
                    true => "If the crash is the fault, add --yes-on crash; to pass over such runs, add --skip-on crash.".into(),
                    false => format!("To give it a meaning, add --yes-on {ending}, --no-on {ending} or --skip-on {ending}."),
                }
            ),
        }
    }

    /// What to try after a verdict that blames the test.
    pub fn advice(&self, search: &Search, verdict: &Verdict, start: &[OsString]) -> Option<String> {
        let (Finding::OutsideIsBad(v) | Finding::Untestable(v)) = verdict.finding else {
            return self
                .advice_on_users_files(start)
                .filter(|_| search.runs().iter().all(|run| run.1 != Some(false)));
        };
        let (commit, last) = (search.subject().outsider(v)?, search.log.record.runs.iter().rev());
        let ending = last.filter(|run| run.node == commit.label).find_map(|run| run.ending)?;
        let which = match commit.role {
            Role::GoodEnd => "the good commit",
            Role::MergeBase => "the merge base",
            Role::Parent => return None,
        };
        let fix = match self.endings.seek_success() || verdict.finding == Finding::Untestable(v) {
            true => "",
            false => " To look for the commit that fixed the test, add --yes-on 0 --no-on 1-124.",
        };
        Some(format!(
            "Stopped: on {which} {} the oracle {}.{fix} {}",
            commit.described,
            ending.describe(),
            self.advice_on_good_commit(start)
        ))
    }

    fn advice_on_users_files(&self, start: &[OsString]) -> Option<String> {
        let (named, words) = self.lanes.all[0].checkout.as_ref()?.with_users_files(&self.words)?;
        let command = shell_line(&[start, &words].concat());
        Some(format!(
            "Only your own tree has {named}, and the test runs in a fresh one. If it is to use yours, run:\n  {command}"
        ))
    }

    fn advice_on_good_commit(&self, start: &[OsString]) -> String {
        if let Some(advice) = self.advice_on_users_files(start) {
            return advice;
        }
        let untracked = if self.lanes.is_in_place() {
            ""
        } else {
            "If the test needs untracked files, add --in-place. "
        };
        format!(
            "{untracked}If its script is newer than that commit, copy the script out of the repository. --no-check leaves this commit untested."
        )
    }
}
