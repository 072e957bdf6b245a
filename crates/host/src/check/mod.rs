//! Testing a strategy on small posets.

pub mod against;
mod cases;
pub mod counterexample;
mod examiner;
mod finding;
mod repeat;

pub use examiner::Examiner;

use anyhow::Result;
use finding::Finding;
use posetbench_hunt::Case;
use posetbench_runner::{Limits, Strategy};
use posetbench_text::{counted, say};
use repeat::Repeater;
use std::path::Path;
use std::time::Instant;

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
pub fn first_failure(examiner: &mut Examiner, random: usize) -> Result<Option<(Case, Finding)>> {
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
pub fn report_failure(
    strategy: &Strategy,
    case: Case,
    seed: u64,
    limits: Limits,
    out: &Path,
) -> Result<()> {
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

/// Says how a check without a failure went. Returns whether anything was checked.
pub fn sum_up(examiner: &Examiner) -> bool {
    let (name, games) = (&examiner.strategy.label, examiner.games);
    if examiner.declined == games {
        say(format_args!("{name} declined all {games} games, so nothing was checked."));
        return false;
    }
    say(format_args!(
        "{name} passed {} games, played in two orders, and declined {}.",
        games - examiner.declined,
        examiner.declined
    ));
    if examiner.unproven > 0 {
        say(format_args!(
            "In {} its lower bound has no proof. `exact` beat none, but reports will mark them as claims.",
            counted(examiner.unproven, "game")
        ));
    }
    true
}
