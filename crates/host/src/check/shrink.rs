//! Making a failing game smaller while it still fails.

use super::cases::{Case, from_edges};
use anyhow::Result;
use posetbench_poset::{Node, Poset};
use std::time::{Duration, Instant};

/// A plugin that loops costs a whole time limit on each try.
pub const PATIENCE: Duration = Duration::from_secs(20);

/// `fails` gives the finding on a smaller case, if that is like the one so far.
pub fn shrink<F>(
    mut case: Case,
    mut finding: F,
    mut fails: impl FnMut(&Case, &F) -> Result<Option<F>>,
) -> Result<(Case, F)> {
    let started = Instant::now();
    'smaller: loop {
        for candidate in candidates(&case) {
            if started.elapsed() > PATIENCE {
                break;
            }
            if let Some(found) = fails(&candidate, &finding)? {
                (case, finding) = (candidate, found);
                continue 'smaller;
            }
        }
        return Ok((case, finding));
    }
}

/// Fewer nodes, in runs from long to short; then fewer covers; then a smaller k.
fn candidates(Case { poset, k }: &Case) -> Vec<Case> {
    let nodes = poset.len() as Node;
    let lengths = std::iter::successors(Some(nodes.div_ceil(2)), |length| Some(length / 2))
        .take_while(|&length| length > 0);
    let runs = lengths.flat_map(|length| {
        (0..nodes)
            .step_by(length as usize)
            .rev()
            .map(move |start| start..(start + length).min(nodes))
    });
    let fewer_covers = poset.covers().map(|gone| {
        from_edges(poset.len(), poset.covers().filter(|&cover| cover != gone).collect())
    });
    let smaller =
        runs.map(|run| without(poset, run)).chain(fewer_covers).map(|poset| Case { poset, k: *k });
    smaller.chain((1..(*k).min(8)).map(|k| Case { poset: poset.clone(), k })).collect()
}

/// The order that the other nodes inherit.
fn without(poset: &Poset, gone: std::ops::Range<Node>) -> Poset {
    let renumber = |v: Node| if v < gone.start { v } else { v - gone.len() as Node };
    let relations = poset
        .nodes()
        .flat_map(|u| poset.principal_upset(u).into_iter().skip(1).map(move |v| (u, v)));
    let kept = relations.filter(|(u, v)| !gone.contains(u) && !gone.contains(v));
    from_edges(poset.len() - gone.len(), kept.map(|(u, v)| (renumber(u), renumber(v))).collect())
}
