//! The order in which to ask queries that each cut off a fixed piece: the heavier the earlier, but
//! each before those that would take it along. Horn's rule is exact on a forest, and guides a DAG.

use crate::effort::Effort;
use crate::plan::{Link, Plan, Spine, top_down_total};
use crate::region::Region;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const END: u32 = u32::MAX;

/// All pieces, first to last. Each of `edges` is `(later, earlier)`, and they ascend.
pub(crate) fn sequence(weights: &[u64], edges: &[(u32, u32)], effort: &mut Effort) -> Vec<u32> {
    priced_sequence(&Vec::from_iter(weights.iter().map(|&weight| (weight, 1.0))), edges, effort)
}

/// The same where each piece has a weight and the price of its query.
pub(crate) fn priced_sequence(
    weights: &[(u64, f64)],
    edges: &[(u32, u32)],
    effort: &mut Effort,
) -> Vec<u32> {
    effort.spend(150 * weights.len() + 20 * edges.len());
    let mut next = vec![END; weights.len()];
    edges.iter().for_each(|&(later, earlier)| next[earlier as usize] = later);
    let mut backwards = horn(weights, &next);
    if next.iter().filter(|&&later| later != END).count() < edges.len() {
        effort.spend(350 * weights.len() + 40 * edges.len());
        backwards = made_legal(&backwards, edges);
        // The constraint that binds is the one to the piece that comes soonest.
        for &later in &backwards {
            before(edges, later).for_each(|earlier| next[earlier as usize] = later);
        }
        backwards = made_legal(&horn(weights, &next), edges);
    }
    backwards.reverse();
    backwards
}

fn before(edges: &[(u32, u32)], later: u32) -> impl Iterator<Item = u32> {
    let own = edges[edges.partition_point(|edge| edge.0 < later)..].iter();
    own.take_while(move |edge| edge.0 == later).map(|edge| edge.1)
}

/// Last to first. The group with the least mean weight goes just before the one it must precede.
fn horn(weights: &[(u64, f64)], next: &[u32]) -> Vec<u32> {
    let end = weights.len();
    let mut groups = [weights, &[(0, 0.0)]].concat();
    let mean = |(weight, price): (u64, f64)| (weight as f64 / price).to_bits();
    let mut heap: BinaryHeap<_> = (0..end).map(|at| Reverse((mean(groups[at]), at))).collect();
    // Each group is a list from its leader, the last in time, to its tail.
    let (mut leaders, mut tails): (Vec<_>, Vec<_>) = (0..=end).map(|at| (at, at)).unzip();
    let mut earlier = vec![END; end + 1];
    while let Some(Reverse((seen, at))) = heap.pop() {
        if leaders[at] != at || seen != mean(groups[at]) {
            continue;
        }
        let mut later = (next[at] as usize).min(end);
        while leaders[later] != later {
            leaders[later] = leaders[leaders[later]];
            later = leaders[later];
        }
        (leaders[at], earlier[tails[later]]) = (later, at as u32);
        tails[later] = tails[at];
        groups[later] = (groups[later].0 + groups[at].0, groups[later].1 + groups[at].1);
        heap.extend((later != end).then(|| Reverse((mean(groups[later]), later))));
    }
    let step = |at: usize| Some(earlier[at]).filter(|&earlier| earlier != END);
    std::iter::successors(step(end), |&at| step(at as usize)).collect()
}

/// The order nearest to `wanted` that keeps to all edges. Both are last to first.
fn made_legal(wanted: &[u32], edges: &[(u32, u32)]) -> Vec<u32> {
    let (mut ranks, mut waits) = (vec![0; wanted.len()], vec![0u32; wanted.len()]);
    wanted.iter().enumerate().for_each(|(rank, &piece)| ranks[piece as usize] = rank);
    edges.iter().for_each(|edge| waits[edge.1 as usize] += 1);
    let free = (0..wanted.len()).filter(|&rank| waits[wanted[rank] as usize] == 0);
    let mut ready: BinaryHeap<_> = free.map(Reverse).collect();
    let mut order = Vec::with_capacity(wanted.len());
    while let Some(Reverse(rank)) = ready.pop() {
        order.push(wanted[rank]);
        for earlier in before(edges, wanted[rank]).map(|piece| piece as usize) {
            waits[earlier] -= 1;
            ready.extend((waits[earlier] == 0).then_some(Reverse(ranks[earlier])));
        }
    }
    order
}

/// The order nearest to `wanted` in which each piece has a place from 1 up to its deadline, or else one
/// that is least late. It is Lawler's rule, which fills the places from the last.
pub(crate) fn within_deadlines(
    wanted: Vec<u32>,
    deadlines: &[u32],
    edges: &[(u32, u32)],
    effort: &mut Effort,
) -> Vec<u32> {
    if (1..).zip(&wanted).all(|(place, &piece)| place <= deadlines[piece as usize]) {
        return wanted;
    }
    effort.spend(100 * wanted.len() + 20 * edges.len());
    let (mut ranks, mut waits) = (vec![0; wanted.len()], vec![0u32; wanted.len()]);
    wanted.iter().enumerate().for_each(|(rank, &piece)| ranks[piece as usize] = rank);
    edges.iter().for_each(|edge| waits[edge.1 as usize] += 1);
    let entry = |piece: u32| (deadlines[piece as usize], ranks[piece as usize]);
    let free = wanted.iter().filter(|&&piece| waits[piece as usize] == 0);
    let (mut early, mut due) =
        (BinaryHeap::from_iter(free.map(|&piece| entry(piece))), BinaryHeap::new());
    let mut order = wanted.clone();
    for (at, slot) in order.iter_mut().enumerate().rev() {
        while early.peek().is_some_and(|own| own.0 as usize > at || due.is_empty()) {
            due.extend(early.pop().map(|own| own.1));
        }
        *slot = wanted[due.pop().expect("the edges have no cycle")];
        for earlier in before(edges, *slot) {
            waits[earlier as usize] -= 1;
            early.extend((waits[earlier as usize] == 0).then(|| entry(earlier)));
        }
    }
    order
}

/// The plan for a whole region with one positive left, and its total.
pub(crate) fn top_down(region: &Region, plan: &mut Plan, effort: &mut Effort) -> (Link, u128) {
    if !region.is_weighed() {
        return (Link::TOP_DOWN, top_down_total(region.ideals()).into());
    }
    let weights: Vec<u64> = region.nodes().map(|v| region.weight(v)).collect();
    let (mut spine, mut left, mut total) = (Spine::EMPTY, region.total_mass(), 0);
    for v in sequence(&weights, &Vec::from_iter(region.poset().covers()), effort) {
        spine.push(plan, region.name(v), 1, Link::TOP_DOWN);
        total += u128::from(left);
        left -= region.weight(v);
    }
    (spine.first, total)
}
