//! Closing the gap between the best plan and the lower bound.

use crate::dense::{self, Dense, MAX_AVERAGE_NODES, MAX_DENSE_NODES};
use crate::effort::Effort;
use crate::heuristic::lower_average;
use crate::refutation::Reason;
use crate::search::{Search, Space, Verdict};
use crate::sparse::Region;
use crate::tree::{self, Trees};
use crate::{Plan, Queries, Solution, on_deep_stack, packing};
use posetbench_poset::Poset;

/// With more positives than this, edge ranking is the better bound.
const MAX_TIERS: u32 = 8;

/// Improves both ends of `best` for about `steps` steps, or until they meet.
///
/// With [`Queries::Remaining`], the lower end bounds the paper's recursion and not the true game.
pub fn least_worst(poset: &Poset, best: &mut Solution, queries: Queries, steps: u64) {
    if best.is_optimal() || best.too_large {
        return;
    }
    let effort = &mut Effort::new(steps);
    on_deep_stack(poset.len(), || {
        if poset.is_forest() && (3..=MAX_TIERS).contains(&best.k) && poset.len() > 2000 {
            packing::raise_by_tiers(poset, best, &mut Effort::new(steps));
        }
        let region = (best.k == 2).then(|| Region::new(poset, effort)).flatten();
        let Some(region) = region else { return by_search(poset, best, queries, steps, effort) };
        // On a DAG the search that follows is the stronger tool, where it can run at all.
        let share =
            if poset.len() <= 16_384 && !poset.is_forest() { steps / 8 } else { steps / 8 * 7 };
        let mut pool = effort.slice(share, |effort| packing::improve(poset, &region, best, effort));
        let packed = best.cost.worst;
        // Each method has a short turn first, so that none waits long for another to fail.
        for (part, effort) in [(30, &mut Effort::new(steps / 100)), (1, effort)] {
            by_search(poset, best, queries, steps / part, effort);
            if !best.is_optimal() {
                packing::anneal(&region, best, &mut Effort::new(steps / part));
            }
            if let Some(pool) = &mut pool {
                packing::raise_by_cases(poset, pool, best, &mut Effort::new(steps / part.min(10)));
            }
        }
        if best.cost.worst < packed {
            lower_average(best, region, steps / 8);
        }
    });
}

/// Whether `poset` is within the limits of the search.
pub fn is_searched(poset: &Poset, worst: u32) -> bool {
    // Each level of the search keeps a list of its queries.
    poset.is_forest()
        || poset.len() <= MAX_DENSE_NODES && poset.len() * worst as usize <= 40_000_000
}

fn by_search(
    poset: &Poset,
    best: &mut Solution,
    queries: Queries,
    steps: u64,
    effort: &mut Effort,
) {
    let (k, dense) = (best.k, is_searched(poset, best.cost.worst));
    if best.is_optimal() {
        return;
    }
    let mut trees = Search::new(Trees::new(poset));
    let root = trees.space.root();
    trees.log.wanted = queries == Queries::Any;
    // On a large tree the search seldom finishes, and these make its first tries better.
    trees.tries_lone = poset.is_forest() && poset.len() > 1000;
    if poset.is_forest() {
        let prove = |search: &_, reason| tree::proof_by_search(search, root, reason);
        if let Some(verdict) = narrow(&mut trees, &root, best, effort, prove) {
            best.offer_found(tree::extract(&mut trees, poset, k), verdict);
            if let Some(region) = Region::new(poset, effort) {
                lower_average(best, region, steps / 8);
            }
        }
        return;
    }
    effort.slice(if dense { steps / 16 } else { steps }, |effort| {
        bound_by_subtrees(poset, trees, best, effort);
    });
    if dense && !best.is_optimal() {
        let (space, all) = Dense::new(poset, queries, effort);
        let mut search = Search::new(space);
        search.log.wanted = queries == Queries::Any;
        let prove = |search: &Search<Dense>, reason| dense::proof(search, &all, reason);
        if let Some(verdict) = narrow(&mut search, &all, best, effort, prove) {
            let mut plan = Plan::default();
            plan.root = dense::extract(&mut search, &all, k, &mut plan);
            best.offer_found(plan, verdict);
        }
    }
}

/// Makes `best` the plan with the least total. Returns whether that is proven within `steps`.
pub fn least_average(poset: &Poset, best: &mut Solution, queries: Queries, steps: u64) -> bool {
    let effort = &mut Effort::new(steps);
    if best.cost.total == posetbench_poset::least_total(best.ideals, best.k) {
        return true;
    }
    if poset.len() > MAX_AVERAGE_NODES {
        return false;
    }
    let Ok(better) = dense::least_total(poset, best.k, queries, best.cost.total, effort) else {
        return false;
    };
    if let Some(plan) = better {
        (best.cost, best.plan) = (plan.cost(plan.root, best.ideals), plan);
    }
    true
}

/// Rounds of ever more patient search at both ends. Returns a better worst case, if one was found.
fn narrow<S: Space>(
    search: &mut Search<S>,
    all: &S::State,
    best: &mut Solution,
    effort: &mut Effort,
    prove: impl FnOnce(&Search<S>, Reason) -> Option<String>,
) -> Option<u32> {
    let (mut lower, mut upper, mut reason) = (best.lower, best.cost.worst, Reason::Counting);
    let (mut round, reserve) = (0u32, &mut Effort::new(effort.left() / 2));
    while lower < upper && !effort.is_spent() {
        round += 1;
        // Luby's sequence mixes many short restarts with a few long runs.
        let scale = luby(round);
        search.next_round(scale.saturating_mul(scale).saturating_mul(2), round);
        let before = effort.left();
        while lower < upper {
            match search.solve(all, upper - 1, best.k, effort) {
                Verdict::Solved => upper -= 1,
                Verdict::Refuted(why) => (lower, reason) = (upper, why),
                Verdict::Unknown => break,
            }
        }
        effort.slice(before - effort.left(), |effort| {
            raise(search, all, best.k, (&mut lower, &mut upper), &mut reason, effort);
        });
        if before == effort.left() {
            break;
        }
    }
    // One try at the upper end can take all the effort, so the lower end has steps of its own.
    search.next_round(u32::MAX, 0);
    search.tries_lone = false;
    if lower + 1 < upper {
        raise(search, all, best.k, (&mut lower, &mut upper), &mut reason, reserve);
    }
    best.raise(lower, || prove(search, reason));
    (upper < best.cost.worst).then_some(upper)
}

/// Refutes one number of queries after another, from the lower end.
fn raise<S: Space>(
    search: &mut Search<S>,
    all: &S::State,
    k: u32,
    (lower, upper): (&mut u32, &mut u32),
    reason: &mut Reason,
    effort: &mut Effort,
) {
    while lower < upper {
        match search.solve(all, *lower, k, effort) {
            Verdict::Solved => *upper = *lower,
            Verdict::Refuted(why) => (*lower, *reason) = (*lower + 1, why),
            Verdict::Unknown => break,
        }
    }
}

/// 1, 1, 2, 1, 1, 2, 4, 1, ... for `index` from 1.
fn luby(mut index: u32) -> u32 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}

/// A DAG is at least as hard as any subtree that outside queries cannot split.
fn bound_by_subtrees(
    poset: &Poset,
    mut search: Search<Trees>,
    best: &mut Solution,
    effort: &mut Effort,
) {
    for subtree in search.space.isolated_subtrees(poset) {
        if search.space.ideals(&subtree) <= best.lower + 1 {
            break;
        }
        search.next_round(u32::MAX, 0);
        let (mut lower, mut reason) = (best.lower, Reason::Counting);
        while lower < best.cost.worst
            && let Verdict::Refuted(why) = search.solve(&subtree, lower, best.k, effort)
        {
            (lower, reason) = (lower + 1, why);
        }
        best.raise(lower, || tree::proof_by_search(&search, subtree, reason));
    }
}
