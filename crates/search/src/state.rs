//! What the runs so far amount to. It is a function of those runs and the policy, and of nothing else.

use crate::evidence::Tally;
use crate::game::{Answer, Position, fewest};
use crate::record::Policy;
use crate::subject::{Subject, word};
use anyhow::Result;
use posetbench_poset::{Node, UNLIMITED};
use posetbench_text::listed;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The default limit on runs is this many, and that many more for each query of the plan.
const SPARE_RUNS: usize = 200;
const RUNS_PER_QUERY: usize = 10;

/// All that is known of one node.
#[derive(Clone, Copy, Default)]
pub struct Seen {
    pub runs: Tally,
    /// Runs that are taken together, as `repeat` has it: a yes, or that many noes.
    pub answers: Tally,
    /// The noes that are too few to be an answer yet.
    pub pending: u32,
    pub is_skipped: bool,
}

#[derive(Clone)]
pub struct State {
    pub subject: Arc<Subject>,
    pub policy: Policy,
    pub runs: Vec<Answer>,
    pub seen: BTreeMap<Node, Seen>,
    /// Where the answers lead if each is right. It has no suspect once they contradict each other.
    pub position: Position,
    /// How many nodes were asked before that.
    agreeing: usize,
}

impl State {
    pub fn new(subject: Arc<Subject>, policy: Policy, runs: &[Answer]) -> Self {
        let position = Position::new(subject.game.clone());
        let mut state = Self {
            subject,
            policy,
            runs: Vec::new(),
            seen: BTreeMap::new(),
            position,
            agreeing: 0,
        };
        runs.iter().for_each(|&run| state.take(run));
        state
    }

    /// Takes up the plan that was made after that many runs, if the later ones have kept to it.
    pub fn recall_plan(&mut self, after: usize) -> Result<()> {
        let (earlier, later) = self.runs.split_at(after);
        if later.iter().all(|run| run.1.is_some()) {
            let mut state = Self::new(self.subject.clone(), self.policy, earlier);
            state.position.next()?;
            later.iter().for_each(|&run| state.take(run));
            *self = state;
        }
        Ok(())
    }

    pub fn take(&mut self, run @ (v, answer): Answer) {
        self.runs.push(run);
        self.agreeing +=
            usize::from(!self.seen.contains_key(&v) && self.position.suspects.len() > 0);
        let (seen, in_game) = (self.seen.entry(v).or_default(), self.subject.in_game(v));
        let Some(is_positive) = answer else {
            (seen.is_skipped, seen.pending) = (true, 0);
            return in_game.into_iter().for_each(|v| self.position.take((v, None)));
        };
        seen.runs.add(is_positive);
        seen.pending = if is_positive { 0 } else { (seen.pending + 1) % self.policy.repeat };
        if seen.pending > 0 {
            return;
        }
        let is_confirming = self.policy.confirm && seen.answers.yeses + seen.answers.noes == 1;
        seen.answers.add(is_positive);
        let is_news = seen.answers.of(is_positive) == 1;
        match in_game.filter(|_| is_news) {
            Some(v) => self.position.take((v, answer)),
            None if is_positive && !is_confirming => self.position.spend_positive(),
            None => {}
        }
    }

    pub fn of(&self, v: Node) -> Seen {
        self.seen.get(&v).copied().unwrap_or_default()
    }

    pub fn is_trusting(&self) -> bool {
        self.policy.confidence == 0.0
    }

    pub fn positives_left(&self) -> u32 {
        self.position.positives_left
    }

    pub fn is_limited(&self) -> bool {
        self.positives_left() != UNLIMITED
    }

    pub fn count(&self, answer: Option<bool>) -> usize {
        self.runs.iter().filter(|run| run.1 == answer).count()
    }

    pub fn run_limit(&self) -> usize {
        let planned = self.policy.repeat as usize * self.agreeing;
        self.policy.max_runs.unwrap_or(if self.is_trusting() {
            usize::MAX
        } else {
            SPARE_RUNS + RUNS_PER_QUERY * planned
        })
    }

    pub fn can_ask(&self, v: Node) -> bool {
        let is_open =
            self.subject.in_game(v).map_or(self.policy.checks, |v| self.subject.game.is_site(v));
        is_open
            && !self.subject.is_added_root(v)
            && !self.seen.get(&v).is_some_and(|seen| seen.is_skipped)
    }

    /// The nodes that have answered, with their runs.
    pub fn tallies(&self) -> Vec<(Node, Tally)> {
        self.seen
            .iter()
            .map(|(&v, seen)| (v, seen.runs))
            .filter(|(_, runs)| *runs != Tally::default())
            .collect()
    }

    /// A commit outside the range that has failed more often than it has passed.
    pub fn failing_outsider(&self) -> Option<Node> {
        self.subject
            .outside()
            .map(|(v, _)| v)
            .find(|&v| self.of(v).answers.yeses > self.of(v).answers.noes)
    }

    /// Whether some ideal of the game gives all the answers.
    pub fn is_consistent(&self) -> bool {
        let root_is_denied =
            self.subject.known_root().is_some_and(|root| self.of(root).answers.noes > 0);
        self.position.suspects.len() > 0 && self.failing_outsider().is_none() && !root_is_denied
    }

    /// Names the last answer that no ideal gives together with the earlier ones, and few of those.
    pub fn contradiction(&self) -> Option<String> {
        let (game, mut position) = (&self.subject.game, Position::new(self.subject.game.clone()));
        let answers = Some(&self.position.answers).filter(|_| self.position.suspects.len() == 0)?;
        let is_too_much = |&answer: &Answer| {
            position.take(answer);
            position.suspects.len() == 0
        };
        let at = answers.iter().position(is_too_much)?;
        let (mut start, (v, answer)) = (game.everyone(), answers[at]);
        start.keep(game.poset(), v, answer?);
        let shown = |(v, answer): (Node, bool)| {
            format!("{}={}", game.labelled.labels.get(v), word(Some(answer)))
        };
        let others = listed(fewest(game, &start, &answers[..at]).into_iter().map(shown), 20);
        Some(format!("{} contradicts {others}", shown((v, answer?))))
    }
}
