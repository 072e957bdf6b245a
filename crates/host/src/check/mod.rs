//! Testing a strategy on small posets.

mod cases;
pub mod counterexample;
mod examiner;
mod finding;
mod repeat;
mod shrink;

pub use examiner::{Examiner, Rival};

use anyhow::Result;
use cases::Case;
use finding::Finding;
use posetbench_text::{counted, say};
use repeat::Repeater;

/// The first failure in the edge cases and `random` seeded posets, shrunk.
pub fn hunt(examiner: &mut Examiner, random: usize) -> Result<Option<(Case, Finding)>> {
    let mut games = Vec::new();
    for case in cases::all(random, examiner.seed) {
        let (played, finding) = examiner.examine(&case)?;
        if let Some(finding) = finding {
            let again = |smaller: &Case, finding: &Finding| {
                Ok(examiner.examine(smaller)?.1.filter(|new| new.kind == finding.kind))
            };
            return shrink::shrink(case, finding, again).map(Some);
        }
        games.push((case, played));
    }
    let repeater = Repeater { strategy: &examiner.strategy, seed: examiner.seed };
    let shrunk = |(case, finding)| {
        shrink::shrink(case, finding, |case, finding| repeater.again(case, finding))
    };
    repeater.hunt(&games)?.map(shrunk).transpose()
}

/// Says how a hunt without a failure went. Returns whether anything was checked.
pub fn sum_up(examiner: &Examiner, against: Option<&str>) -> bool {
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
    if let Some(other) = against {
        say(format_args!(
            "It needed no more queries than {other} in the {} where both apply.",
            counted(examiner.compared, "game")
        ));
    }
    true
}
