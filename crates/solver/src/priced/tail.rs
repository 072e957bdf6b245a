//! The search with one positive left, in which each query takes one maximal node. It is list scheduling:
//! in Hu's order for the worst case, which is highest first, and in Horn's for the mean.

use crate::effort::Effort;
use crate::mean::priced_sequence;
use crate::region::Region;
use posetbench_checker::Paid;
use posetbench_plugin::Costs;
use posetbench_poset::{Node, Poset};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A further query is wasted on the weight that the round has `taken`, and saves what is `left` a round.
pub(crate) fn is_worth_joining(costs: &Costs, v: Node, taken: f64, left: f64) -> bool {
    taken * costs.query(v, false) as f64 <= left * costs.round as f64
}

/// What a query costs with a no, and with its part of a round. It is never 0.
pub(crate) fn price(costs: &Costs, v: Node, batch: usize) -> f64 {
    (costs.query(v, false) as f64 + costs.round as f64 / batch as f64).max(1e-6)
}

/// The place of each node in Horn's order, given its weight and price, or else in Hu's.
pub(crate) fn ranks(
    poset: &Poset,
    job: Option<impl Fn(Node) -> (u64, f64)>,
    effort: &mut Effort,
) -> Vec<u32> {
    let mut ranks = Vec::from_iter(poset.heights().iter().map(|height| !height));
    if let Some(job) = job.filter(|_| poset.len() > 1) {
        let (jobs, covers) =
            (Vec::from_iter(poset.nodes().map(job)), Vec::from_iter(poset.covers()));
        (0..)
            .zip(priced_sequence(&jobs, &covers, effort))
            .for_each(|(rank, v)| ranks[v as usize] = rank);
    }
    ranks
}

/// The nodes in turn, and whether each shares a round with the one before.
pub(crate) fn schedule(
    region: &Region,
    costs: &Costs,
    batch: usize,
    is_by_weight: bool,
    effort: &mut Effort,
) -> Vec<(Node, bool)> {
    let poset = region.poset();
    let job = |v| (region.weight(v), price(costs, region.name(v), batch));
    let ranks = ranks(poset, is_by_weight.then_some(job), effort);
    let ranks = Vec::from_iter(ranks.into_iter().zip(poset.nodes()));
    effort.spend(300 + 70 * poset.len());
    let mut waits = Vec::from_iter(poset.nodes().map(|v| poset.upper_covers(v).len()));
    let mut ready = BinaryHeap::from_iter(
        ranks.iter().filter(|rank| waits[rank.1 as usize] == 0).map(|&rank| Reverse(rank)),
    );
    let (mut asked, mut left) = (Vec::with_capacity(poset.len()), region.total_mass());
    while !ready.is_empty() {
        let (whole, start) = (left, asked.len());
        while let Some(&Reverse((_, v))) = ready.peek()
            && asked.len() < start + batch
            && (!is_by_weight
                || is_worth_joining(costs, region.name(v), (whole - left) as f64, left as f64))
        {
            asked.push((v, asked.len() > start));
            left -= region.weight(v);
            ready.pop();
        }
        for &u in asked[start..].iter().flat_map(|own| poset.lower_covers(own.0)) {
            waits[u as usize] -= 1;
            ready.extend((waits[u as usize] == 0).then(|| Reverse(ranks[u as usize])));
        }
    }
    asked
}

/// What the ideals of the region pay for such a schedule.
pub(crate) fn paid(region: &Region, costs: &Costs, asked: &[(Node, bool)]) -> Paid {
    let (mut paid, mut noes, mut left) = (Paid::default(), 0, region.total_mass());
    for round in asked.chunk_by(|_, next| next.1) {
        noes += costs.round
            + round.iter().map(|own| costs.query(region.name(own.0), false)).sum::<u64>();
        for &(v, _) in round {
            paid.add(region.weight(v), noes - costs.no + costs.yes);
            left -= region.weight(v);
        }
    }
    paid.add(left, noes);
    paid
}
