//! The cheapest partition of a tree into pieces, on which `prices` and `tiers` rest.
//!
//! Each piece pays the price of a capacity that holds it, and a higher piece has a larger capacity.

use crate::line::Line;
use crate::refusal::{Checked, require};
use posetbench_poset::capacity as cap;
use std::collections::BTreeSet;

/// The cost of what cannot be done. Sums saturate here.
const NEVER: u64 = u64::MAX;

/// Ways to cut inside a subtree, as the nodes left in its root's piece and the cost of the cuts.
/// The first rises and the second falls.
type Ways = Vec<(u32, u64)>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Tree {
    /// Earlier trees.
    pub branches: Vec<usize>,
    pub size: u32,
    /// No smaller capacity holds the whole tree. It is at least that of each branch.
    pub need: u32,
    /// The capacities that the piece of its root may have.
    pub range: (u32, u32),
    /// Whether that piece costs nothing.
    pub is_free: bool,
}

/// Whether the branches that are cut from one node may share a capacity.
#[derive(Clone, Copy)]
pub(super) enum Fans {
    Shared,
    Distinct,
}

/// The rest of the line, and its sum.
pub(super) fn read_prices(line: &mut Line, most: usize) -> Checked<(Vec<u64>, u64)> {
    let prices: Vec<u64> = line.list(|line| line.number("a price"))?;
    require!((1..=most).contains(&prices.len()), "there must be prices, and no more than nodes");
    require!(prices.is_sorted(), "a larger capacity must not be cheaper");
    let paid = prices.iter().copied().fold(0, u64::saturating_add);
    Ok((prices, paid))
}

/// For each tree, the least cost of a partition of all its nodes.
pub(super) fn cheapest(trees: &[Tree], k: u32, prices: &[u64], fans: Fans) -> Vec<u64> {
    let mut sums = vec![0];
    prices.iter().for_each(|&price| sums.push(sums[sums.len() - 1] + u128::from(price)));
    let subtrees: BTreeSet<_> = trees.iter().map(|tree| tree.need).zip(0..).collect();
    // While a capacity is tried, `severed` has the costs with larger capacities alone.
    let (mut severed, mut ways) = (vec![NEVER; trees.len()], vec![Ways::new(); trees.len()]);
    for capacity in (1..=prices.len() as u32).rev() {
        // A yes leaves one query and one positive fewer.
        let room = cap(capacity - 1, k - 1).min(u32::MAX.into()) as u32;
        let (at, higher) =
            (capacity as usize, prices.get(capacity as usize).copied().unwrap_or(NEVER));
        let price_of = |cuts: usize| match fans {
            Fans::Shared => higher.saturating_mul(cuts as u64),
            Fans::Distinct => sums
                .get(at + cuts)
                .map_or(NEVER, |sum| (sum - sums[at]).try_into().unwrap_or(NEVER)),
        };
        for &(_, at) in subtrees.range((capacity + 1, 0)..) {
            let (heavy, light): (Vec<usize>, Vec<usize>) =
                trees[at].branches.iter().partition(|&&at| trees[at].need > capacity);
            let sizes = light.iter().map(|&at| trees[at].size).collect();
            let join = |own: Ways, at: usize| combined(&own, &ways[at], severed[at], room);
            let own = with_light(sizes, price_of, room.min(trees[at].size - 1));
            ways[at] = heavy.into_iter().fold(own, join);
            ways[at].retain(|_| (trees[at].range.0..=trees[at].range.1).contains(&capacity));
        }
        for &(need, at) in subtrees.range((capacity, 0)..) {
            let inside =
                if need == capacity { 0 } else { ways[at].last().map_or(NEVER, |way| way.1) };
            let price = if trees[at].is_free { 0 } else { prices[capacity as usize - 1] };
            severed[at] = severed[at].min(inside.saturating_add(price));
        }
    }
    severed
}

/// A root with branches that each fit in the capacity. Cuts in j of them cost `price_of(j)` or more,
/// which buys those branches whole. So each is kept or cut whole, and the smallest are the ones to keep.
fn with_light(mut sizes: Vec<u32>, price_of: impl Fn(usize) -> u64, room: u32) -> Ways {
    sizes.sort_unstable();
    let mut ways = vec![(1, price_of(sizes.len()))];
    for (kept, size) in (1..).zip(&sizes) {
        ways.push((ways[kept - 1].0 + size, price_of(sizes.len() - kept)));
    }
    ways.retain(|&(open, cost)| open <= room && cost < NEVER);
    ways
}

/// Adds a branch, which joins the root's piece in one of its `ways`, or is `severed`.
fn combined(own: &Ways, ways: &Ways, severed: u64, room: u32) -> Ways {
    let largest = |ways: &Ways| ways.last().map_or(0, |way| way.0);
    let mut least = vec![NEVER; room.min(largest(own) + largest(ways)) as usize + 1];
    for &(more, price) in ways.iter().filter(|way| way.1 < severed).chain([&(0, severed)]) {
        for &(open, cost) in own.iter().take_while(|way| way.0 + more <= room) {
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
