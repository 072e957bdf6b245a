//! Testing a strategy on small posets.

mod cases;
pub mod counterexample;
mod examiner;
mod shrink;

pub use examiner::{Examiner, Rival};

use anyhow::Result;
use cases::Case;
use examiner::Finding;
use posetbench_text::{counted, say};

/// The first failure in the edge cases and `random` seeded posets, shrunk.
pub fn hunt(examiner: &mut Examiner, random: usize) -> Result<Option<(Case, Finding)>> {
    for case in cases::all(random, examiner.seed) {
        examiner.games += 1;
        let Some(finding) = examiner.examine(&case)? else { continue };
        let again = |smaller: &Case, finding: &Finding| {
            Ok(examiner.examine(smaller)?.filter(|new| new.kind == finding.kind))
        };
        return shrink::shrink(case, finding, again).map(Some);
    }
    Ok(None)
}

/// Says how a hunt without a failure went. Returns whether anything was checked.
pub fn sum_up(examiner: &Examiner, against: Option<&str>) -> bool {
    let (name, games) = (&examiner.strategy.label, examiner.games);
    if examiner.declined == games {
        say(format_args!("{name} declined all {games} games, so nothing was checked."));
        return false;
    }
    say(format_args!(
        "{name} passed {} games, each played twice, and declined {}.",
        games - examiner.declined,
        examiner.declined
    ));
    if let Some(other) = against {
        say(format_args!(
            "It needed no more queries than {other} in the {} where both apply.",
            counted(examiner.compared, "game")
        ));
    }
    true
}
