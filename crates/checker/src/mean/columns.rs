//! `columns PRICE...`: a bound on the total with equal weights, from the fans and the limit together.
//!
//! # Pieces and columns
//!
//! Take any strategy, and stop each search at its last positive but one, or where it ends. The ideals
//! that have given the same d answers by then are a *piece* of depth d. From there a yes must end the
//! search, so the s ideals of a piece take at least d + 1, d + 2, …, d + s queries, less 1 for the last.
//! Call the i-th of them the piece's ideal in *column* i.
//!
//! At most cap(t, k − 1) pieces have a depth of t or less, as they are the leaves of a plan with
//! k − 1 positives. One with several ideals has had all k − 1, which leaves C(t, k − 1) of those.
//!
//! # Prices
//!
//! The line gives L prices from 1 to L, one for each column, and later columns cost L. Count the queries
//! of a search only up to L for now. An ideal then takes at least the price c of its column i, less a
//! *refund* of c − i − d if that is positive. That refund is the number of t from d to c − i − 1. So the
//! refunds of a column add up to at most the sum, over t < c − i, of its pieces of depth t or less.
//!
//! # The cheapest pieces
//!
//! If w has the one lower cover v, only w parts their ideals. Cut each such cover whose ends are in
//! different pieces, and every cover below a join. That leaves *chunks*, each within one piece. If the
//! lowest node of a chunk is no join, its whole piece has said yes to that node, so the piece has no
//! second such chunk. Give it the first columns of its piece. A chunk above a join has some other
//! columns, which cost no less than the cheapest. Each chunk may have the 1 of the last ideal.
//! A recursion over the isolated subtrees finds the cheapest chunks. It needs none of over L nodes,
//! as one of their maximal nodes is cheaper alone. The empty ideal is a piece by itself.
//!
//! # Past L
//!
//! Rank the branches of a node from 0, in the order in which its own search first asks into them. An
//! ideal in the branch of rank r pays for r queries into the others. Those are different queries for
//! each node below it, and (a + b − L)⁺ ≥ (a − L)⁺ + (b − L)⁺. So its queries past L are at least the sum
//! of (r − L)⁺ over those nodes. That sum is least if the larger branches come first.

use crate::refusal::{Checked, Refusal, require};
use posetbench_poset::{Node, Poset, capacity};

/// For nodes times prices, which the time is in proportion to.
pub const MAX_COLUMN_WORK: usize = 1 << 31;

pub(super) fn total(poset: &Poset, k: u32, prices: &[u64]) -> Checked<u128> {
    let limit = prices.len() as u64;
    require!(k > 1, "k must be at least 2");
    require!(
        limit > 0 && prices.iter().all(|price| (1..=limit).contains(price)),
        "there must be prices, each from 1 to their number"
    );
    if poset.len().max(prices.len()).saturating_mul(prices.len()) > MAX_COLUMN_WORK {
        return Err(Refusal::TooLarge("its nodes times its prices pass the limit of 2^31".into()));
    }
    let paid = cheapest_chunks(poset, prices) + prices[0] - 1;
    let refunded = refunds(poset.len() as u64 + 1, k, prices);
    Ok((u128::from(paid) + past(poset, limit)).saturating_sub(refunded))
}

fn refunds(ideals: u64, k: u32, prices: &[u64]) -> u128 {
    // For the first column and for the others: the pieces of depth t or less, summed over t < n.
    let mut sums = vec![[0u128; 2]];
    for t in 0..prices.len() {
        let all = capacity(t as u32, k - 1);
        let full = if all == u64::MAX { all } else { all - capacity(t as u32, k - 2) };
        let [first, other] = [all, full].map(|pieces| u128::from(pieces.min(ideals)));
        sums.push([sums[t][0] + first, sums[t][1] + other]);
    }
    let refund =
        |(i, &price): (u64, &u64)| sums[price.saturating_sub(i) as usize][usize::from(i > 1)];
    (1..).zip(prices).map(refund).sum()
}

fn cheapest_chunks(poset: &Poset, prices: &[u64]) -> u64 {
    let mut ascending = prices.to_vec();
    ascending.sort_unstable();
    // For each node, the least cost of what is cut off above it if its chunk has 1, 2, … nodes.
    let (mut ways, mut total) = (vec![vec![0]; poset.len()], 0);
    for v in poset.nodes().rev() {
        let (own, lower) = (std::mem::take(&mut ways[v as usize]), poset.lower_covers(v));
        let (mut paid, mut severed) = (0, u64::MAX);
        for (inside, price) in own.iter().zip(if lower.len() > 1 { &ascending } else { prices }) {
            paid += price;
            severed = severed.min(inside + paid - 1);
        }
        let &[u] = lower else {
            total += severed;
            continue;
        };
        let before = &ways[u as usize];
        let mut after = vec![u64::MAX; (before.len() + own.len()).min(prices.len())];
        for (more, cost) in [severed].iter().chain(&own).enumerate() {
            for (slot, earlier) in after.iter_mut().skip(more).zip(before) {
                *slot = (earlier + cost).min(*slot);
            }
        }
        ways[u as usize] = after;
    }
    total
}

fn past(poset: &Poset, limit: u64) -> u128 {
    // The sizes of the branches of each node, and last of the empty ideal.
    let mut branches = vec![Vec::new(); poset.len() + 1];
    for v in poset.nodes().rev().filter(|&v| poset.lower_covers(v).len() < 2) {
        let size = 1 + branches[v as usize].iter().sum::<u64>();
        branches[*poset.lower_covers(v).first().unwrap_or(&(poset.len() as Node)) as usize]
            .push(size);
    }
    let of_node = |mut sizes: Vec<u64>| -> u128 {
        sizes.sort_unstable();
        let ranked = (0u64..).zip(sizes.into_iter().rev());
        ranked.map(|(rank, size)| u128::from(size * rank.saturating_sub(limit))).sum()
    };
    branches.into_iter().map(of_node).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn poset(nodes: usize, edges: impl Iterator<Item = (Node, Node)>) -> Poset {
        Poset::from_edges(nodes, edges.collect()).unwrap().poset
    }

    #[test]
    fn the_chunks_are_the_cheapest_of_all_ways_to_cut() {
        for code in 0..4000u32 {
            let parents = (1..7).map(|v| (code.wrapping_mul(2_654_435_761) >> (4 * v)) % v);
            let join = (code % 3 == 0).then_some((code % 5, 5));
            let poset = poset(7, parents.zip(1..).chain(join));
            let prices = [3, 5, 7, 11].map(|prime| u64::from(1 + code / prime % 4));
            let mut ascending = prices;
            ascending.sort_unstable();
            let cost = |cuts: u32| -> u64 {
                let (mut sizes, mut cost) = ([1; 7], 0);
                for v in (0..7).rev() {
                    match poset.lower_covers(v as Node) {
                        &[u] if cuts >> v & 1 == 0 => sizes[u as usize] += sizes[v],
                        lower => {
                            let own = if lower.len() > 1 { ascending } else { prices };
                            cost += own.iter().chain(&[4; 7]).take(sizes[v]).sum::<u64>() - 1;
                        }
                    }
                }
                cost
            };
            assert_eq!(Some(cheapest_chunks(&poset, &prices)), (0..128).map(cost).min());
        }
    }

    #[test]
    fn the_refunds_and_the_queries_past_the_limit_meet_closed_forms() {
        // At k = 2 the first column has t + 1 pieces of depth t or less, and each other has t.
        assert_eq!(refunds(99, 2, &[5, 5, 5, 5, 5]), (1 + 2 + 3 + 4) + (1 + 2) + 1);
        assert_eq!(refunds(99, 3, &[5, 5, 5, 5, 5]), (1 + 2 + 4 + 7) + 1);
        assert_eq!(past(&poset(10, (1..10).map(|v| (0, v))), 4), 1 + 2 + 3 + 4);
    }
}
