//! `layers`: a bound on the total cost that sees what each node costs.
//!
//! Write the cost of a node as that of the cheapest, plus one *layer* for each threshold that it reaches.
//! Totals add up, so each part can be bounded by itself. Counting bounds the game in which every node is the cheapest.
//!
//! A layer counts the queries to the nodes that reach its threshold. Keep each cover whose upper node reaches
//! it and has no other lower cover, and cut the rest. That leaves trees. Only a query within a tree parts two of
//! its ideals, so the layer has at least the queries that `mean/fans.rs` finds in each tree.
//!
//! For example, let a chain of four have the costs 1, 1, 9 and 1. The layer from 1 to 9 has one tree with two
//! ideals. Both must ask the dear node, which adds 2 · 8 to the total.

use super::counting;
use super::paid::Paid;
use crate::mean::{by_fans, by_fans_of_trees};
use posetbench_poset::{Node, Poset};
use posetbench_rules::{Costs, Rules};

/// More costs than this are rounded down to that many.
const MAX_THRESHOLDS: usize = 12;

/// The least cost of a node, and then the thresholds.
pub fn thresholds(costs: &Costs) -> Vec<u64> {
    let mut all = costs.nodes.clone();
    all.sort_unstable();
    let mut distinct = all.clone();
    distinct.dedup();
    if distinct.len() > MAX_THRESHOLDS {
        distinct = (0..MAX_THRESHOLDS).map(|at| all[at * all.len() / MAX_THRESHOLDS]).collect();
        distinct.dedup();
    }
    distinct
}

pub(crate) fn total(poset: &Poset, rules: &Rules, costs: &Costs) -> u128 {
    let (thresholds, mut flat) = (thresholds(costs), costs.clone());
    flat.nodes.fill(thresholds.first().copied().unwrap_or(0));
    let queries = Paid { worst: 0, total: by_fans(poset, rules) };
    let layer = |pair: &[u64]| {
        let is_kept = |v: Node| costs.nodes[v as usize] >= pair[1];
        u128::from(pair[1] - pair[0]) * by_fans_of_trees(poset, rules, is_kept)
    };
    counting::bounds(poset, rules, &flat, queries).total
        + thresholds.windows(2).map(layer).sum::<u128>()
}
