//! k = 2 as a packing problem, which gives both a bound that sees waste and far-sighted plans.
//!
//! With two positives, the query asked when c are left can cut off at most c nodes. So a strategy
//! on a tree is a partition into pieces with distinct capacities from 1 to q, larger on higher
//! pieces. Give each capacity a price and allow it to be used again: a dynamic programme finds the
//! cheapest partition. If that costs more than all q capacities together, q is too few. Any prices
//! give a proof, checked in integers; column generation looks for good ones.

mod anneal;
mod cases;
mod pack;
mod partition;
mod pieces;
mod pool;
mod tiers;

use crate::Solution;
use crate::effort::Effort;
use crate::plan::{Link, Plan, Spine};
use crate::sparse::Region;
use crate::tree::Trees;
use anneal::Annealing;
use partition::{Cut, Partition, View};
use pool::Pool;
use posetbench_poset::Poset;

pub(crate) use tiers::raise_by_tiers;

fn words(prices: &[u64]) -> String {
    prices.iter().map(|price| format!(" {price}")).collect()
}

fn prices_line(prices: &[u64]) -> String {
    format!("prices{}\n", words(prices))
}

/// Improves both ends of `best`, whose k is 2. `region` is the whole of `poset`.
/// Returns the partitions that it found, for [`raise_by_cases`].
pub(crate) fn improve(
    poset: &Poset,
    region: &Region,
    best: &mut Solution,
    effort: &mut Effort,
) -> Option<Pool> {
    let forest = poset.is_forest();
    let is_regular = poset.len() > 10_000 && Trees::new(poset).shapes() < poset.len() / 100;
    let mut isolated = Pool::new(Partition::new(
        poset,
        if is_regular && forest { View::Shapes } else { View::Isolated },
    ));
    let share = effort.left() / if forest { 2 } else { 3 };
    let prices = isolated.refute(best.lower, best.cost.worst, share, effort);
    best.raise(prices.len() as u32 + 1, || Some(prices_line(&prices)));
    if best.is_optimal() {
        return None;
    }
    isolated.partition.forget();
    let kept = (!(is_regular && forest)).then(|| isolated.clone());
    let mut pool = isolated;
    if !forest || is_regular {
        pool = Pool::new(Partition::new(poset, View::Unfolded));
        effort.slice(share, |effort| pool.propose(best.lower, best.cost.worst, effort));
    }
    let (lower, upper) = (best.lower, best.cost.worst);
    pool.pack(lower, upper, effort, |cuts, effort| {
        best.offer(
            Plan::build(|plan| follow(cuts, region.clone(), plan, effort)).unwrap_or_default(),
        );
        best.cost.worst
    });
    kept
}

/// Lowers the upper end of `best` one query at a time, for as long as the effort lasts.
pub(crate) fn anneal(region: &Region, best: &mut Solution, effort: &mut Effort) {
    let (mut rest, mut queries, mut link) = (region.clone(), Vec::new(), best.plan.root);
    while let Some(step) = best.plan.step(link) {
        if rest.size(step.node) > 0 {
            let upset = rest.upset(step.node, effort);
            let Some(()) = rest.remove(&upset, effort) else { return };
            queries.push(step.node);
        }
        link = step.negative;
    }
    queries.extend(rest.nodes().rev().filter(|&v| rest.size(v) > 0));
    queries.resize(best.cost.worst as usize, pieces::NONE);
    queries.reverse();
    let (mut annealing, mut found) = (Annealing::new(region.poset(), &queries), None);
    for _ in best.lower..best.cost.worst {
        annealing = annealing.tightened();
        effort.spend(60 * region.poset().len());
        if !annealing.run(effort) {
            break;
        }
        found = Some(annealing.cuts());
    }
    let free = &mut Effort::new(u64::MAX);
    best.offer(Plan::build(|plan| follow(found?, region.clone(), plan, free)).unwrap_or_default());
}

/// Raises the lower end of `best`, in strides that shorten when one fails.
pub(crate) fn raise_by_cases(
    poset: &Poset,
    pool: &mut Pool,
    best: &mut Solution,
    effort: &mut Effort,
) {
    let mut stride = (best.cost.worst - best.lower).div_ceil(4);
    while stride > 0 && !best.is_optimal() && !effort.is_spent() {
        let lower = (best.lower + stride).min(best.cost.worst);
        let share = if stride == 1 { effort.left() } else { effort.left() / 3 };
        match effort.slice(share, |effort| pool.refute_by_cases(poset, lower - 1, effort)) {
            Some(proof) => best.raise(lower, || Some(proof)),
            None => stride /= 2,
        }
    }
}

fn follow(
    mut cuts: Vec<Cut>,
    mut region: Region,
    plan: &mut Plan,
    effort: &mut Effort,
) -> Option<Link> {
    cuts.sort_unstable_by(|a, b| b.cmp(a));
    let mut spine = Spine::EMPTY;
    for Cut { node, .. } in cuts {
        if region.size(node) > 0 {
            let upset = region.upset(node, effort);
            spine.push(plan, node, upset.len() as u32, Link::TOP_DOWN);
            region.remove(&upset, effort)?;
        }
    }
    Some(spine.first)
}
