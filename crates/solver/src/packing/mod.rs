//! k = 2 as a packing problem, which gives both a bound that sees waste and far-sighted plans.
//!
//! With two positives, the query asked when c are left can cut off at most c nodes. So a strategy
//! on a tree is a partition into pieces with distinct capacities from 1 to q, larger on higher
//! pieces. Give each capacity a price and allow it to be used again: a dynamic programme finds the
//! cheapest partition. If that costs more than all q capacities together, q is too few. Any prices
//! give a proof, checked in integers; column generation looks for good ones.

mod pack;
mod partition;
mod pool;

use crate::Solution;
use crate::effort::Effort;
use crate::plan::{Link, Plan, Spine};
use crate::sparse::Region;
use partition::{Cut, Partition, View};
use pool::Pool;
use posetbench_poset::Poset;

/// Improves both ends of `best`, whose k is 2. `region` is the whole of `poset`.
pub(crate) fn improve(poset: &Poset, region: &Region, best: &mut Solution, effort: &mut Effort) {
    let forest = poset.is_forest();
    let mut isolated = Pool::new(Partition::new(poset, View::Isolated));
    let share = effort.left() / if forest { 2 } else { 3 };
    let prices = isolated.refute(best.lower, best.cost.worst, share, effort);
    best.raise(prices.len() as u32 + 1, || {
        let prices: String = prices.iter().map(|price| format!(" {price}")).collect();
        Some(format!("subtree t0 empty\nprices t0{prices}\n"))
    });
    if best.is_optimal() {
        return;
    }
    let mut pool = isolated;
    if !forest {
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
