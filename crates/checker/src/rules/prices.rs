//! `prices TREE PRICE...`: with q prices, a tree needs more than q queries at k = 2.
//!
//! Follow the answers no. The query asked when c are left cuts off a piece of at most c nodes, as a
//! yes leaves one positive and c − 1 queries. So a strategy parts all but the root into pieces with
//! distinct capacities from 1 to q, larger on higher pieces. The c-th price is that of capacity c.
//! If every such partition costs more than all prices together, even where it may use a capacity
//! again, then there is no strategy.

use crate::facts::Fact;
use crate::line::Line;
use crate::proof::Proof;
use crate::refusal::{Checked, require};
use crate::trees::Tree;
use std::collections::BTreeSet;

/// The cost of what cannot be done. Sums saturate here.
const NEVER: u64 = u64::MAX;

/// Ways to cut inside a subtree, as the nodes left in its root's piece and the cost of the cuts.
/// The first rises and the second falls.
type Ways = Vec<(u32, u64)>;

pub(super) fn check(Proof { trees, .. }: &mut Proof, line: &mut Line) -> Checked {
    let tree = trees.name(line)?;
    let prices: Vec<u64> = line.list(|line| line.number("a price"))?;
    let q = prices.len() as u32;
    require!(0 < q && q < trees.all[tree].size, "there must be prices, and fewer than nodes");
    require!(prices.is_sorted(), "a larger capacity must not be cheaper");

    let severed = cheapest(&trees.all, tree, &prices);
    let all_branches = |tree: usize| {
        let costs =
            trees.all[tree].branches.iter().map(|&(at, n)| severed[at].saturating_mul(n.into()));
        costs.fold(0, u64::saturating_add)
    };
    let cost = match trees.all[tree].branches[..] {
        // The piece of a sole branch is the last. With capacity c, it leaves c queries to ask
        // about its nodes one by one, so that its own root has a piece to itself.
        [(stem, 1)] => all_branches(stem).saturating_add(prices[0]),
        _ => all_branches(tree),
    };
    let paid = prices.iter().copied().fold(0, u64::saturating_add);
    require!(cost > paid, "a partition costs {cost}, and the prices add up to {paid}");
    trees.all[tree].facts.add(Fact { k: 2, queries: q + 1 });
    Ok(())
}

/// For each subtree of `tree`, the least cost of a partition of all its nodes.
fn cheapest(trees: &[Tree], tree: usize, prices: &[u64]) -> Vec<u64> {
    let (mut subtrees, mut pending) = (BTreeSet::new(), vec![tree]);
    while let Some(below) = pending.pop() {
        let branches = trees[below].branches.iter().map(|branch| branch.0);
        pending.extend(branches.filter(|&at| subtrees.insert((trees[at].size, at))));
    }
    // While a capacity is tried, `severed` has the costs with larger capacities alone.
    let (mut severed, mut ways) = (vec![NEVER; tree], vec![Ways::new(); tree]);
    for capacity in (1..=prices.len() as u32).rev() {
        let higher_price = prices.get(capacity as usize).copied().unwrap_or(NEVER);
        for &(_, at) in subtrees.range((capacity + 1, 0)..) {
            let branches = trees[at].branches.iter();
            let copies = branches.flat_map(|&(at, n)| std::iter::repeat_n(at, n as usize));
            let (heavy, light): (Vec<_>, Vec<_>) =
                copies.partition(|&at| trees[at].size > capacity);
            let sizes = light.iter().map(|&at| trees[at].size).collect();
            let join = |own: Ways, at: usize| combined(&own, &ways[at], severed[at], capacity);
            ways[at] = heavy.into_iter().fold(with_light(sizes, higher_price, capacity), join);
        }
        for &(size, at) in subtrees.range((capacity, 0)..) {
            let inside =
                if size == capacity { 0 } else { ways[at].last().map_or(NEVER, |way| way.1) };
            severed[at] = severed[at].min(inside.saturating_add(prices[capacity as usize - 1]));
        }
    }
    severed
}

/// A root with branches that each fit in `capacity`. Any cut in one costs `price` or more, which
/// buys the whole branch. So each is kept or cut whole, and the smallest are the ones to keep.
fn with_light(mut sizes: Vec<u32>, price: u64, capacity: u32) -> Ways {
    sizes.sort_unstable();
    let mut ways = vec![(1, price.saturating_mul(sizes.len() as u64))];
    for (kept, size) in (1..).zip(&sizes) {
        ways.push((ways[kept - 1].0 + size, price.saturating_mul((sizes.len() - kept) as u64)));
    }
    ways.retain(|&(open, cost)| open <= capacity && cost < NEVER);
    ways
}

/// Adds a branch, which joins the root's piece in one of its `ways`, or is `severed`.
fn combined(own: &Ways, ways: &Ways, severed: u64, capacity: u32) -> Ways {
    let mut least = vec![NEVER; capacity as usize + 1];
    for &(more, price) in ways.iter().filter(|way| way.1 < severed).chain([&(0, severed)]) {
        for &(open, cost) in own.iter().take_while(|way| way.0 + more <= capacity) {
            let slot = &mut least[(open + more) as usize];
            *slot = cost.saturating_add(price).min(*slot);
        }
    }
    let mut best = Ways::new();
    for (open, cost) in (0..).zip(least) {
        if cost < best.last().map_or(NEVER, |way| way.1) {
            best.push((open, cost));
        }
    }
    best
}
