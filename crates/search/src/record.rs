//! The entries of a log, and what they say of its latest search.

use crate::endings::Ending;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Entry {
    Start(Start),
    /// How the answers are weighed, those so far too.
    Policy(Policy),
    Answer {
        node: String,
        positive: bool,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        ending: Option<Ending>,
    },
    Skip {
        node: String,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        ending: Option<Ending>,
    },
    /// The command that gives the answers from here on.
    Oracle(OracleIdentity),
    /// A commit outside the range on which that command passed, as release 4a2515d wrote it.
    Passed {
        commit: String,
    },
    /// A new plan was made from the answers so far.
    Plan,
    Undo,
    Found {
        node: Option<String>,
    },
    /// The end of a search that named no one node.
    Suspects {
        nodes: Vec<Option<String>>,
    },
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Start {
    pub format: u32,
    pub poset: String,
    pub k: Option<u32>,
    pub strategy: String,
    /// A range of commits as it was typed, and the hashes that it stood for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub range: Option<(String, Vec<String>)>,
}

impl Start {
    /// Answers hold under any options of the strategy.
    pub fn is_like(&self, other: &Self) -> bool {
        let essence = |start: &Self| {
            (
                start.format,
                start.poset.clone(),
                start.k,
                start.strategy.split('(').next().map(String::from),
            )
        };
        essence(self) == essence(other)
    }
}

/// When a search has enough evidence. By default it trusts each answer.
#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
#[serde(default)]
pub struct Policy {
    /// The chance that the verdict must have. With 0, every answer is trusted.
    pub confidence: f64,
    /// How many runs it takes for a no.
    pub repeat: u32,
    /// Whether the answers that the verdict rests on are asked again, even with no positive left.
    pub confirm: bool,
    /// Whether the nodes around the game may be tested: a known root, and commits outside the range.
    pub checks: bool,
    pub max_runs: Option<usize>,
}

impl Default for Policy {
    fn default() -> Self {
        Self { confidence: 0.0, repeat: 1, confirm: false, checks: false, max_runs: None }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct OracleIdentity {
    pub command: String,
    /// A hash of its script.
    pub script: Option<String>,
}

#[derive(Clone)]
pub struct LoggedRun {
    pub node: String,
    /// `None` for a skip.
    pub answer: Option<bool>,
    pub ending: Option<Ending>,
    is_undoable: bool,
}

#[derive(Default, Clone)]
pub struct Logged {
    pub start: Option<Start>,
    pub policy: Policy,
    pub runs: Vec<LoggedRun>,
    /// How many runs there were when each plan but the first was made.
    pub plans: Vec<usize>,
    pub oracle: Option<OracleIdentity>,
    /// The entry that ended it.
    pub end: Option<Entry>,
    /// The one suspect that an end would not name. Release 4a2515d logged no more of a verdict that it had refuted.
    pub doubted: Option<Option<String>>,
}

impl Logged {
    pub fn take(&mut self, entry: Entry) {
        let run = |node, answer, ending| LoggedRun { node, answer, ending, is_undoable: true };
        match entry {
            Entry::Start(start) => *self = Self { start: Some(start), ..Self::default() },
            Entry::Policy(policy) => {
                (self.policy, self.end, self.doubted) =
                    (policy, None, self.doubted.take().filter(|_| policy.confidence == 0.0))
            }
            Entry::Answer { node, positive, ending } => self.add(run(node, Some(positive), ending)),
            Entry::Skip { node, ending } => self.add(run(node, None, ending)),
            Entry::Passed { commit } => {
                self.add(LoggedRun { is_undoable: false, ..run(commit, Some(false), None) })
            }
            Entry::Oracle(identity) => self.oracle = Some(identity),
            Entry::Plan => self.plans.push(self.runs.len()),
            Entry::Undo => {
                self.runs.truncate(self.last_undoable().unwrap_or(0));
                self.plans.retain(|&after| after <= self.runs.len());
                (self.end, self.doubted) = (None, None);
            }
            Entry::Found { .. } => self.end = Some(entry),
            Entry::Suspects { ref nodes } => {
                self.doubted = nodes.first().filter(|_| nodes.len() == 1).cloned();
                self.end = Some(entry);
            }
        }
    }

    fn add(&mut self, run: LoggedRun) {
        self.doubted.take_if(|doubted| doubted.as_ref() == Some(&run.node));
        self.end = None;
        self.runs.push(run);
    }

    pub fn last_undoable(&self) -> Option<usize> {
        self.runs.iter().rposition(|run| run.is_undoable)
    }
}

/// Which search of a log is meant.
#[derive(Clone, Copy, PartialEq, Debug, Default)]
pub enum Opening {
    /// Goes on with an unfinished search, or else begins one.
    Resume,
    Restart,
    /// Goes on with the latest search, finished or not.
    #[default]
    Reopen,
    /// The same, and takes back its last answer.
    Undo,
}

impl Opening {
    /// Whether it goes on with the search of `record`, if that is about the same game.
    pub(crate) fn continues(self, record: &Logged) -> bool {
        match self {
            Self::Restart => false,
            Self::Resume => record.end.is_none() && !record.runs.is_empty(),
            Self::Reopen => {
                record.start.is_some() && (!record.runs.is_empty() || record.oracle.is_none())
            }
            Self::Undo => true,
        }
    }
}
