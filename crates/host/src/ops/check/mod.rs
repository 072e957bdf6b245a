//! Testing a strategy on small posets.

mod against;
mod cases;
pub mod counterexample;
mod examiner;
mod finding;
mod repeat;

use super::running::Running;
use crate::outputs::{Outputs, Topic};
use anyhow::Result;
use examiner::Examiner;
use finding::Finding;
use posetbench_experiment::DEFAULT_SEED;
use posetbench_hunt::{Case, Failure};
use posetbench_runner::{Limits, Strategy, StrategySpec};
use posetbench_text::counted;
use repeat::Repeater;
use std::path::Path;
use std::time::{Duration, Instant};

/// A check as it is asked for.
#[derive(Clone)]
pub struct Check {
    /// The one to test.
    pub strategy: StrategySpec,
    /// It must never need more queries than this strategy, or with `Some(None)` than the bound f.
    pub against: Option<Option<StrategySpec>>,
    /// How many random posets to try.
    pub cases: usize,
    /// The master seed.
    pub seed: u64,
    /// What one game may use.
    pub limits: Limits,
}

impl Check {
    /// With the defaults of the command.
    pub fn new(strategy: impl Into<StrategySpec>) -> Self {
        // The posets are tiny, so a long game is a loop.
        let limits = Limits { time: Duration::from_secs(5), ..Limits::default() };
        Self { strategy: strategy.into(), against: None, cases: 500, seed: DEFAULT_SEED, limits }
    }
}

/// How a check went.
pub struct Checked {
    /// Whether something was checked, and nothing failed.
    pub has_passed: bool,
    /// What the command prints, with the smallest game that fails.
    pub text: String,
}

/// Plays a strategy on small posets, and shrinks any game on which it fails.
pub fn check(asked: &Check, running: &Running) -> Result<Checked> {
    let &Check { cases, seed, limits, .. } = asked;
    let mut strategies = vec![running.resolve(&asked.strategy, limits)?];
    if let Some(Some(other)) = &asked.against {
        let mut rival = running.resolve(other, limits)?;
        if rival.label == strategies[0].label {
            rival.label = format!("{}-rival", rival.label).into();
        }
        strategies.push(rival);
    }
    let claim = |out: &Path| Outputs::new(out).claim(counterexample::files());
    let topic = Topic {
        name: format!("check-{}", strategies[0].label),
        epithet: None,
        description: String::new(),
    };
    // A counterexample that is being worked on must not keep the check from running.
    let folder = running.out.folder(|| topic.folder(|out| out.exists() && claim(out).is_err()))?;
    let out = folder.as_deref();
    out.map_or(Ok(()), claim)?;
    let mut examiner = Examiner::new(&strategies[0], seed);
    if let Some((case, finding)) = first_failure(&mut examiner, cases)? {
        return Ok(Checked {
            has_passed: false,
            text: counterexample::report(&examiner, None, &case, &finding, limits, out)?,
        });
    }
    let plain = sum_up(&examiner);
    if !plain.has_passed || asked.against.is_none() {
        return Ok(plain);
    }
    let (has_passed, text) = match against::hunt(&strategies, cases, seed, limits, out)? {
        Ok(verdict) => verdict,
        Err(Failure(at, case)) => {
            (false, failure_in_hunt(&strategies[at], case, seed, limits, out)?)
        }
    };
    Ok(Checked { has_passed, text: format!("{}\n{text}", plain.text) })
}

fn shrunk(
    case: Case,
    finding: Finding,
    mut again: impl FnMut(&Case, &Finding) -> Result<Option<Finding>>,
) -> Result<(Case, Finding)> {
    let started = Instant::now();
    posetbench_hunt::shrink(case, finding, |case, finding| {
        if started.elapsed() < cases::PATIENCE { again(case, finding) } else { Ok(None) }
    })
}

/// The smallest game on which the strategy fails as it does on this one.
fn smallest_failure(
    examiner: &mut Examiner,
    case: Case,
    finding: Finding,
) -> Result<(Case, Finding)> {
    shrunk(case, finding, |smaller, finding| {
        Ok(examiner.examine(smaller)?.1.filter(|new| new.kind == finding.kind))
    })
}

/// The first failure in the edge cases and `random` seeded posets, shrunk.
fn first_failure(examiner: &mut Examiner, random: usize) -> Result<Option<(Case, Finding)>> {
    let mut games = Vec::new();
    for case in cases::all(random, examiner.seed) {
        let (played, finding) = examiner.examine(&case)?;
        if let Some(finding) = finding {
            return smallest_failure(examiner, case, finding).map(Some);
        }
        games.push((case, played));
    }
    let repeater = Repeater { strategy: examiner.strategy, seed: examiner.seed };
    let smallest =
        |(case, finding)| shrunk(case, finding, |case, finding| repeater.again(case, finding));
    repeater.hunt(&games)?.map(smallest).transpose()
}

/// Shrinks and reports a game on which a strategy failed during a hunt.
pub(super) fn failure_in_hunt(
    strategy: &Strategy,
    case: Case,
    seed: u64,
    limits: Limits,
    out: Option<&Path>,
) -> Result<String> {
    let mut examiner = Examiner::new(strategy, seed);
    let (case, finding) = match examiner.examine(&case)?.1 {
        Some(finding) => smallest_failure(&mut examiner, case, finding)?,
        None => (
            case,
            Finding::new(
                finding::Kind::Remembers,
                "it failed here during the hunt, but not in a new process",
            ),
        ),
    };
    counterexample::report(&examiner, None, &case, &finding, limits, out)
}

/// How a check without a failure went.
fn sum_up(examiner: &Examiner) -> Checked {
    let (name, &Examiner { games, declined, unproven, .. }) = (&examiner.strategy.label, examiner);
    if declined == games {
        return Checked {
            has_passed: false,
            text: format!("{name} declined all {games} games, so nothing was checked."),
        };
    }
    let mut text = format!(
        "{name} passed {} games, played in two orders, and declined {declined}.",
        games - declined
    );
    if unproven > 0 {
        text += &format!(
            "\nIn {} its lower bound has no proof. `exact` beat none, but reports will mark them as claims.",
            counted(unproven, "game")
        );
    }
    Checked { has_passed: true, text }
}
