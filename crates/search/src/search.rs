//! One search: its state and its log, kept in step. A person, an oracle and a script all go through this.

use crate::decision::{Decision, decide, posterior};
use crate::endings::{Ending, Endings};
use crate::evidence::Hypothesis;
use crate::game::Answer;
use crate::log::{Log, peek};
use crate::record::{Entry, Opening, OracleIdentity, Policy, Start};
use crate::state::State;
use crate::subject::Subject;
use crate::verdict::{Finding, Verdict};
use anyhow::{Result, anyhow, bail, ensure};
use posetbench_poset::Node;
use posetbench_results::limited;
use posetbench_runner::digest;
use posetbench_text::{counted, listed};
use serde::Serialize;
use std::path::Path;
use std::sync::Arc;

pub struct Search {
    pub(crate) state: State,
    pub(crate) log: Log,
    /// Whether the plan that the log names has been taken up.
    has_recalled: bool,
    /// What the user should be told of how it was opened.
    pub remarks: Vec<String>,
}

/// An answer that no ideal gives together with the earlier ones, which are trusted.
#[derive(Debug)]
pub struct Contradiction(pub String);

impl std::fmt::Display for Contradiction {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Contradiction {}

#[derive(Clone, Copy, PartialEq, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Stage {
    Open,
    Found,
    /// It ended with several suspects, or was not confirmed.
    Stuck,
}

/// Where a search stands.
pub struct Status {
    pub stage: Stage,
    /// With `None` for the empty ideal.
    pub suspects: Vec<Option<Node>>,
    /// The chance of the likeliest suspect, or at the end that of the verdict.
    pub confidence: f64,
}

/// The hashes that `range` stood for when the search in this log began, if `opening` goes on with that search.
pub fn pinned_ends(log: &Path, opening: Opening, range: &str) -> Option<Vec<String>> {
    let record = peek(log).filter(|record| opening.continues(record))?;
    record.start?.range.filter(|(typed, _)| typed == range).map(|(_, ends)| ends)
}

fn start(subject: &Subject) -> Start {
    let (game, mut labels) = (&subject.game, blake3::Hasher::new());
    game.labelled.labels.iter().for_each(|label| _ = labels.update(label.as_bytes()).update(&[0]));
    Start {
        format: 1,
        poset: format!("{}-{}", digest(game.poset()), &labels.finalize().to_hex()[..16]),
        k: limited(game.rules.k),
        strategy: game.planner.label().into(),
        range: subject.range.as_ref().map(|range| (range.typed.clone(), range.ends.clone())),
    }
}

impl Search {
    /// `policy` gets that of the log, and gives the one to go on with. Nothing is written until [`Search::commit`].
    pub fn open(
        subject: Arc<Subject>,
        mut log: Log,
        opening: Opening,
        policy: impl FnOnce(Policy) -> Policy,
    ) -> Result<Self> {
        let (start, path, mut remarks) =
            (start(&subject), log.path.display().to_string(), Vec::new());
        let is_alike = log.record.start.as_ref().is_some_and(|earlier| earlier.is_like(&start));
        ensure!(
            opening != Opening::Undo || log.record.last_undoable().is_some(),
            "{path} holds no answer to undo"
        );
        if !opening.continues(&log.record) || !is_alike && log.record.runs.is_empty() {
            let label = |node: &Option<String>| node.clone().unwrap_or("the empty ideal".into());
            let result = match log.record.end.as_ref().filter(|_| opening == Opening::Resume) {
                Some(Entry::Found { node }) => Some(format!("found {}", label(node))),
                Some(Entry::Suspects { nodes }) if nodes.is_empty() => {
                    Some("was not confirmed".into())
                }
                Some(Entry::Suspects { nodes }) => {
                    Some(format!("left {}", listed(nodes.iter().map(label), 5)))
                }
                _ => None,
            };
            remarks.extend(result.map(|result| {
                format!(
                    "The earlier search in {path} is finished, and {result}. This begins a new one."
                )
            }));
            log.stage(Entry::Start(start));
        } else if !is_alike {
            bail!(
                "{path} holds a search with another poset, k or strategy; add --restart to begin again, or choose another --log"
            );
        }
        let policy = policy(log.record.policy);
        ensure!(
            (0.0..1.0).contains(&policy.confidence),
            "the confidence must be from 0 to below 1, such as 0.98"
        );
        if policy != log.record.policy {
            log.stage(Entry::Policy(policy));
        }
        if let Some(last) = log.record.last_undoable().filter(|_| opening == Opening::Undo) {
            remarks.push(format!("The answer about {} is undone.", log.record.runs[last].node));
            log.stage(Entry::Undo);
        }
        Ok(Self { state: Self::replay(subject, &log)?, log, has_recalled: false, remarks })
    }

    fn replay(subject: Arc<Subject>, log: &Log) -> Result<State> {
        let unknown = |name: &str| {
            anyhow!("{}: `{name}` is no node; add --restart to begin again", log.path.display())
        };
        let runs = log.record.runs.iter().map(|run| {
            Ok((subject.labelled(&run.node).ok_or_else(|| unknown(&run.node))?, run.answer))
        });
        let runs = runs.collect::<Result<Vec<_>>>()?;
        Ok(State::new(subject, log.record.policy, &runs))
    }

    pub fn subject(&self) -> &Arc<Subject> {
        &self.state.subject
    }

    pub fn policy(&self) -> Policy {
        self.state.policy
    }

    /// Each node that was asked, in order, with its answer or `None` for a skip.
    pub fn runs(&self) -> &[Answer] {
        &self.state.runs
    }

    pub fn positives_left(&self) -> Option<u32> {
        limited(self.state.positives_left())
    }

    pub fn log_path(&self) -> &Path {
        &self.log.path
    }

    pub fn resumption(&self) -> Option<String> {
        let count = Some(self.runs().len()).filter(|&count| count > 0)?;
        Some(format!(
            "Resuming with {} from {}.",
            counted(count, "answer"),
            self.log.path.display()
        ))
    }

    /// Refuses answers that another oracle gave, or that these `endings` would read in another way, unless `keep_answers`.
    pub(crate) fn admit(
        &mut self,
        identity: OracleIdentity,
        endings: &Endings,
        keep_answers: bool,
    ) -> Result<()> {
        let record = &self.log.record;
        let mut ended = record.runs.iter().filter_map(|run| Some((run.ending?, run.answer)));
        let objection = match &record.oracle {
            Some(earlier) if earlier.command != identity.command => {
                Some(format!("`{}`, another oracle", earlier.command))
            }
            Some(earlier) if *earlier != identity => {
                Some(format!("`{}`, before its script was changed", earlier.command))
            }
            _ => ended.find(|&(ending, answer)| endings.meaning(ending) != Some(answer)).map(
                |(ending, _)| format!("runs in which the ending {ending} meant something else"),
            ),
        };
        if let Some(objection) = objection.filter(|_| !keep_answers) {
            bail!(
                "{} holds answers from {objection}; add --restart to begin again, or --keep-answers if they still hold",
                self.log.path.display()
            );
        }
        if record.oracle.as_ref() != Some(&identity) {
            self.log.stage(Entry::Oracle(identity));
        }
        Ok(())
    }

    /// Writes all that has happened since the last commit.
    pub fn commit(&mut self) -> Result<()> {
        self.log.commit()
    }

    /// Returns whether there was an answer to take back.
    pub fn undo(&mut self) -> Result<bool> {
        if self.log.record.last_undoable().is_none() {
            return Ok(false);
        }
        self.log.stage(Entry::Undo);
        (self.state, self.has_recalled) = (Self::replay(self.subject().clone(), &self.log)?, false);
        Ok(true)
    }

    /// Takes what a run of the oracle says, even against earlier runs.
    pub(crate) fn observe(&mut self, (v, answer): Answer, ending: Option<Ending>) {
        let node = self.subject().label(v).into();
        self.log.stage(match answer {
            Some(positive) => Entry::Answer { node, positive, ending },
            None => Entry::Skip { node, ending },
        });
        self.state.take((v, answer));
    }

    /// Takes an answer from a person or a script. Where answers are trusted, one that is known changes
    /// nothing, so that a step can be repeated; and one that cannot be true is a [`Contradiction`].
    pub fn answer(&mut self, run @ (v, answer): Answer) -> Result<()> {
        let (state, subject, seen) = (&self.state, self.subject(), self.state.of(v));
        let (label, is_trusting) = (subject.label(v), state.is_trusting());
        let is_asked_again = state.policy.confirm
            && matches!(decide(state), Decision::Ask(round) if round.contains(&v));
        if subject.outsider(v).is_some() {
            ensure!(state.policy.checks, "`{label}` is no commit of the range");
        } else if subject.is_added_root(v) || subject.in_game(v).is_none() && !state.policy.checks {
            ensure!(
                answer != Some(false),
                Contradiction(format!(
                    "{label}=no contradicts the rules, by which that root is positive"
                ))
            );
            return Ok(());
        }
        let is_known = match answer {
            Some(answer) => is_trusting && seen.answers.of(answer) > 0,
            None => seen.is_skipped || is_trusting && seen.answers != Default::default(),
        };
        if is_known && !is_asked_again {
            return Ok(());
        }
        let denied = subject.in_game(v).zip(answer).filter(|_| is_trusting && !is_asked_again);
        if denied.is_some_and(|(v, answer)| {
            state.position.suspects.implied(subject.game.poset(), v) == Some(!answer)
                || !state.is_consistent()
        }) {
            let mut after = state.clone();
            after.take(run);
            bail!(Contradiction(
                after.contradiction().unwrap_or("the answers so far contradict each other".into())
            ));
        }
        self.observe(run, None);
        Ok(())
    }

    /// The queries of this round that have no answer yet. There are none once the search is over.
    pub fn ask(&mut self) -> Result<Vec<Node>> {
        self.plan(|_, work| work())
    }

    /// The same, and lets other processes use the log while a plan is made.
    pub fn ask_sharing_log(&mut self) -> Result<Vec<Node>> {
        self.commit()?;
        self.plan(|log, work| log.lend(work))
    }

    fn plan(
        &mut self,
        during: impl FnOnce(&mut Log, &mut dyn FnMut() -> Result<Vec<Node>>) -> Result<Vec<Node>>,
    ) -> Result<Vec<Node>> {
        let Self { state, log, has_recalled, .. } = self;
        let (after, mut is_new) = (log.record.plans.last().copied().unwrap_or(0), false);
        let round = during(log, &mut || {
            let decision = decide(state);
            if matches!(decision, Decision::FollowPlan) && !std::mem::replace(has_recalled, true) {
                state.recall_plan(after)?;
            }
            let earlier = state.position.plan().cloned();
            let round = decision.round(state);
            is_new = state
                .position
                .plan()
                .is_some_and(|plan| earlier.is_none_or(|earlier| !Arc::ptr_eq(plan, &earlier)));
            round
        })?;
        if is_new {
            log.stage(Entry::Plan);
        }
        Ok(round)
    }

    /// `None` while there is something to ask.
    pub fn verdict(&self) -> Option<Verdict> {
        let (Decision::End(verdict), record) = (decide(&self.state), &self.log.record) else {
            return None;
        };
        Some(verdict.vetted(
            &self.state,
            record.oracle.is_some(),
            record.doubted.as_ref().map(Option::as_deref),
        ))
    }

    /// Like [`Search::verdict`], and notes the end in the log. A search that only ran out of runs can go on.
    pub fn conclude(&mut self) -> Option<Verdict> {
        let verdict = self.verdict()?;
        if self.log.record.end.is_none() && verdict.finding != Finding::OutOfRuns {
            let mut nodes = Vec::from_iter(
                self.nodes(&verdict.suspects)
                    .into_iter()
                    .map(|top| top.map(|v| self.subject().label(v).into())),
            );
            self.log.stage(if verdict.is_found() {
                Entry::Found { node: nodes.remove(0) }
            } else {
                Entry::Suspects { nodes }
            });
        }
        Some(verdict)
    }

    /// What to tell the user of a verdict of this search. The last lines say what was found.
    pub fn describe(&self, verdict: &Verdict, seeks_fix: bool) -> Vec<String> {
        verdict.lines(&self.state, seeks_fix)
    }

    fn nodes(&self, hypotheses: &[Hypothesis]) -> Vec<Option<Node>> {
        let subject = self.subject();
        hypotheses
            .iter()
            .filter(|&&hypothesis| subject.is_suspect(hypothesis))
            .map(|&suspect| subject.top(suspect))
            .collect()
    }

    pub fn status(&self) -> Status {
        let state = &self.state;
        if let Some(verdict) = self.verdict() {
            let stage = if verdict.is_found() { Stage::Found } else { Stage::Stuck };
            return Status {
                stage,
                suspects: self.nodes(&verdict.suspects),
                confidence: verdict.chance,
            };
        }
        let mut suspects = Vec::from_iter(
            state.position.suspects.ideals().map(|ideal| state.subject.hypothesis(ideal)),
        );
        let mut confidence = 1.0 / suspects.len() as f64;
        if !state.is_trusting() {
            let posterior = posterior(state, &state.tallies());
            if !state.is_consistent() {
                suspects = posterior.credible(state.policy.confidence);
            }
            confidence =
                suspects.iter().map(|&suspect| posterior.chance(suspect)).fold(0.0, f64::max);
        }
        Status { stage: Stage::Open, suspects: self.nodes(&suspects), confidence }
    }
}
