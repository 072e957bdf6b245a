//! The upper end: a plan that tells every ideal apart.

use crate::refusal::{Refusal, require};
use posetbench_poset::{Node, Poset};
use posetbench_rules::Rules;

/// One search that the plan has yet to finish.
#[derive(Clone, Copy)]
struct Unfinished {
    /// The place in the plan of its last positive query, from 1; or 0 before any.
    id: usize,
    ideals: usize,
    queries: u32,
    positives: u32,
}

/// The worst case of a plan with at most `k` positives.
///
/// A plan is a node to query, the plan after a yes, and the plan after a no; or `None`, to stop.
pub fn check_plan(poset: &Poset, k: u32, plan: &[Option<Node>]) -> Result<u32, Refusal> {
    plan_figures(poset, &Rules::plain(k), plan).map(|cost| cost.0)
}

/// Like [`check_plan`], with the sum of weight times queries.
pub fn plan_figures(
    poset: &Poset,
    rules: &Rules,
    plan: &[Option<Node>],
) -> Result<(u32, u128), Refusal> {
    let Rules { k, weights: _, root_known: _, costs: _, batch: _ } = *rules;
    let mut owners = Owners { search: vec![0; poset.len()], reached: vec![0; poset.len()] };
    let mut pending = vec![Unfinished { id: 0, ideals: poset.len() + 1, queries: 0, positives: 0 }];
    // The queries with which each search ended.
    let (mut worst, mut lengths) = (0, vec![0; plan.len() + 1]);
    for (place, step) in (1..).zip(plan) {
        let Some(Unfinished { id, ideals, queries, positives }) = pending.pop() else {
            return Err(Refusal::Wrong(format!("step {place} comes after every search has ended")));
        };
        let Some(query) = *step else {
            require!(ideals <= 1, "step {place} stops with {ideals} ideals left");
            worst = worst.max(if ideals == 1 { queries } else { 0 });
            lengths[id] = queries;
            continue;
        };
        require!(
            (query as usize) < poset.len(),
            "step {place} asks about {query}, which is no node"
        );
        require!(positives < k, "step {place} asks after the last of {k} positives");
        let (yes, queries) = (owners.hand_over(poset, query, id, place), queries + 1);
        pending.push(Unfinished { id, ideals: ideals - yes, queries, positives });
        pending.push(Unfinished { id: place, ideals: yes, queries, positives: positives + 1 });
    }
    require!(pending.is_empty(), "it ends before every search has");
    let searches = (0..).zip(owners.search.into_iter().chain([0]));
    let cost = |(ideal, id): (_, usize)| u128::from(rules.weight(ideal)) * u128::from(lengths[id]);
    Ok((worst, searches.map(cost).sum()))
}

/// The empty ideal never answers yes, so it stays with search 0 and needs no entry.
struct Owners {
    /// The search in which the ideal of each node is still possible.
    search: Vec<usize>,
    /// The last step whose walk came to each node.
    reached: Vec<usize>,
}

impl Owners {
    /// Moves the ideals that answer yes to `query` from one search to another, and counts them.
    fn hand_over(&mut self, poset: &Poset, query: Node, from: usize, to: usize) -> usize {
        // Whatever lies between two nodes of a search has answered as both did. So a walk from one
        // of its nodes need not leave it.
        let inside = self.search[query as usize] == from;
        let (mut moved, mut pending) = (0, vec![query]);
        while let Some(v) = pending.pop() {
            let owned = self.search[v as usize] == from;
            if std::mem::replace(&mut self.reached[v as usize], to) != to && (owned || !inside) {
                pending.extend(poset.upper_covers(v));
                if owned {
                    self.search[v as usize] = to;
                    moved += 1;
                }
            }
        }
        moved
    }
}
