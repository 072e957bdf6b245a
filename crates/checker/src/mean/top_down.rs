//! The total with one positive left.
//!
//! Each query must then hold one ideal, so a strategy is an order in which each ideal comes before
//! those that it contains. The last is not asked about. Keeping only one such constraint for each
//! ideal leaves a forest, whose best order Horn (1972) gives: the group with the least mean weight
//! goes as late as it can, which is just before the group that it must precede.

use super::position::{Set, members};

#[derive(Clone, Copy, Default)]
struct Group {
    weight: u64,
    ideals: u64,
}

pub(super) fn total(set: Set, within: &[Set], weights: &[u64]) -> u64 {
    // The empty ideal has the last bit, but is the least. A group beyond it ends the order.
    let (empty, end) = (weights.len() - 1, weights.len());
    let next = |v: usize| {
        let lower = within[v] & set;
        members(lower & !(1 << empty)).last().or(members(lower).next()).unwrap_or(end)
    };
    let mut after = vec![end; end];
    let mut groups = vec![Group::default(); end + 1];
    for v in members(set) {
        (after[v], groups[v]) = (next(v), Group { weight: weights[v], ideals: 1 });
    }
    let last = members(set).filter(|&v| after[v] == end).map(|v| weights[v]).max().unwrap_or(0);
    let mut total = members(set).map(|v| weights[v]).sum::<u64>() - last;
    let mut open = set;
    while let Some(v) = members(open).min_by(|&a, &b| {
        (groups[a].weight * groups[b].ideals).cmp(&(groups[b].weight * groups[a].ideals))
    }) {
        open &= !(1 << v);
        let mut later = after[v];
        while later != end && open >> later & 1 == 0 {
            later = after[later];
        }
        total += groups[later].weight * groups[v].ideals;
        groups[later].weight += groups[v].weight;
        groups[later].ideals += groups[v].ideals;
    }
    total
}
