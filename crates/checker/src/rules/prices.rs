//! `prices PRICE...`: with q prices, the poset needs more than q queries at k = 2.
//!
//! Follow the answers no. The query asked when c are left cuts off a piece of at most c nodes, as a
//! yes leaves one positive and c − 1 queries. So a strategy parts all nodes into pieces with
//! distinct capacities from 1 to q, larger on higher pieces. The c-th price is that of capacity c.
//! If every such partition costs more than all prices together, even where it may use a capacity
//! again, then there is no strategy, or none in the present `case`.
//!
//! A DAG is taken as its isolated subtrees. The top piece of one above a join is free, since it may
//! go with a query from below.

use crate::facts::Fact;
use crate::line::Line;
use crate::proof::Proof;
use crate::refusal::{Checked, require};
use posetbench_poset::{Node, Poset};
use std::collections::{BTreeSet, HashMap};

/// The cost of what cannot be done. Sums saturate here.
const NEVER: u64 = u64::MAX;

/// Ways to cut inside a subtree, as the nodes left in its root's piece and the cost of the cuts.
/// The first rises and the second falls.
type Ways = Vec<(u32, u64)>;

/// An isolated subtree. Equal ones are stored once.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Tree {
    branches: Vec<usize>,
    /// The most there is, if a case is about one of its nodes: it is then never taken as a whole.
    size: u32,
    /// The capacities that the piece of its root may have.
    range: (u32, u32),
    is_free: bool,
}

pub(super) fn check(Proof { poset, sets, cases, .. }: &mut Proof, line: &mut Line) -> Checked {
    let prices: Vec<u64> = line.list(|line| line.number("a price"))?;
    let q = prices.len() as u32;
    require!(0 < q && q as usize <= poset.len(), "there must be prices, and no more than nodes");
    require!(prices.is_sorted(), "a larger capacity must not be cheaper");

    let (trees, at_node) = isolated_subtrees(poset, &cases.ranges(poset.len()));
    let severed = cheapest(&trees, &prices);
    let is_pointed = poset.is_pointed();
    let cost_of = |v: Node| match poset.lower_covers(v) {
        // The piece of a least node is the last. With capacity c, it leaves c queries to ask about
        // its nodes one by one, so that the least node has a piece to itself.
        [] if is_pointed => prices[0],
        [0] if is_pointed => severed[at_node[v as usize]],
        [_] => 0,
        _ => severed[at_node[v as usize]],
    };
    let cost = poset.nodes().map(cost_of).fold(0, u64::saturating_add);
    let paid = prices.iter().copied().fold(0, u64::saturating_add);
    require!(cost > paid, "a partition costs {cost}, and the prices add up to {paid}");
    if cases.close(q)? {
        sets.all[0].facts.add(Fact { k: 2, queries: q + 1 });
    }
    Ok(())
}

/// The trees, with branches first, and the one at each node.
fn isolated_subtrees(poset: &Poset, ranges: &[(u32, u32)]) -> (Vec<Tree>, Vec<usize>) {
    let (mut trees, mut known, mut at_node) =
        (Vec::<Tree>::new(), HashMap::new(), vec![0; poset.len()]);
    for v in poset.nodes().rev() {
        let private = poset.upper_covers(v).iter().filter(|&&w| poset.lower_covers(w).len() == 1);
        let mut branches: Vec<usize> = private.map(|&w| at_node[w as usize]).collect();
        branches.sort_unstable();
        let range = ranges[v as usize];
        let own = if range == (0, u32::MAX) { 1 } else { u32::MAX };
        let size = branches.iter().map(|&at| trees[at].size).fold(own, u32::saturating_add);
        let tree = Tree { branches, size, range, is_free: poset.lower_covers(v).len() > 1 };
        at_node[v as usize] = *known.entry(tree).or_insert_with_key(|tree| {
            trees.push(tree.clone());
            trees.len() - 1
        });
    }
    (trees, at_node)
}

/// For each tree, the least cost of a partition of all its nodes.
fn cheapest(trees: &[Tree], prices: &[u64]) -> Vec<u64> {
    let subtrees: BTreeSet<_> = trees.iter().map(|tree| tree.size).zip(0..).collect();
    // While a capacity is tried, `severed` has the costs with larger capacities alone.
    let (mut severed, mut ways) = (vec![NEVER; trees.len()], vec![Ways::new(); trees.len()]);
    for capacity in (1..=prices.len() as u32).rev() {
        let higher_price = prices.get(capacity as usize).copied().unwrap_or(NEVER);
        for &(_, at) in subtrees.range((capacity + 1, 0)..) {
            let (heavy, light): (Vec<usize>, Vec<usize>) =
                trees[at].branches.iter().partition(|&&at| trees[at].size > capacity);
            let sizes = light.iter().map(|&at| trees[at].size).collect();
            let join = |own: Ways, at: usize| combined(&own, &ways[at], severed[at], capacity);
            ways[at] = heavy.into_iter().fold(with_light(sizes, higher_price, capacity), join);
            ways[at].retain(|_| (trees[at].range.0..=trees[at].range.1).contains(&capacity));
        }
        for &(size, at) in subtrees.range((capacity, 0)..) {
            let inside =
                if size == capacity { 0 } else { ways[at].last().map_or(NEVER, |way| way.1) };
            let price = if trees[at].is_free { 0 } else { prices[capacity as usize - 1] };
            severed[at] = severed[at].min(inside.saturating_add(price));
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
