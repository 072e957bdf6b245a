//! Edge ranking: the optimum on a tree when k is unlimited, and so a lower bound for every k.
//!
//! A ranking labels edges so that a larger label lies between any two equal ones; the search asks
//! about the largest label left. A label is visible from a node if no larger one is on the way to
//! it. Read as a binary number, a smaller visible set is never worse, so each node takes the least.

use crate::plan::{Link, Plan, Step};
use posetbench_poset::{Node, Poset};
use std::collections::BinaryHeap;

/// The branches at a node whose edges have no label yet.
#[derive(Clone)]
struct Open<'a> {
    /// What is still visible in each branch, descending, which makes slice order numeric order.
    busy: BinaryHeap<(&'a [u32], usize)>,
    /// The number of single-node branches.
    leaves: u32,
}

impl Open<'_> {
    fn count(&self) -> u32 {
        self.busy.len() as u32 + self.leaves
    }

    /// The least label above all that are visible.
    fn floor(&self) -> u32 {
        self.busy.peek().and_then(|top| top.0.first()).map_or(0, |label| label + 1)
    }

    /// Makes `label` visible: a branch that has it keeps it, or else it hides the worst branch.
    /// Returns that branch, unless it is a leaf.
    fn spend(&mut self, label: u32) -> Option<usize> {
        match self.busy.pop() {
            Some(([first, rest @ ..], branch)) if *first == label => self.busy.push((rest, branch)),
            Some((_, branch)) => return Some(branch),
            None => self.leaves -= 1,
        }
        None
    }

    /// Whether the labels below `limit` suffice.
    fn fits(&self, mut limit: u32, work: &mut usize) -> bool {
        let mut open = std::borrow::Cow::Borrowed(self);
        loop {
            if open.floor() + open.count() <= limit {
                return true;
            }
            if open.floor().max(open.count()) > limit {
                return false;
            }
            limit -= 1;
            open.to_mut().spend(limit);
            *work += 30;
        }
    }
}

/// The least visible set, descending, of a node with these branches and `leaves` more of one node.
/// `labelled` hears each edge's label, with the index of its branch unless it leads to a leaf.
pub(super) fn least_visible<'a>(
    branches: impl Iterator<Item = &'a [u32]>,
    leaves: u32,
    work: &mut usize,
    mut labelled: impl FnMut(Option<usize>, u32),
) -> Vec<u32> {
    let mut open = Open { busy: branches.zip(0..).collect(), leaves };
    let mut visible = Vec::new();
    let mut limit = open.floor() + open.count();
    while open.count() > 0 {
        let floor = open.floor();
        let (mut low, mut high) = (floor.max(open.count()), limit.min(floor + open.count()));
        while low < high {
            let middle = (low + high) / 2;
            if open.fits(middle, work) { high = middle } else { low = middle + 1 }
        }
        // No label above `floor` can be left out, or the whole run would have fitted lower.
        limit = low;
        loop {
            limit -= 1;
            visible.push(limit);
            let before = open.count();
            let branch = open.spend(limit);
            if open.count() < before {
                labelled(branch, limit);
            }
            *work += 30;
            if limit <= floor + 1 || open.count() == 0 {
                break;
            }
        }
    }
    visible
}

/// An optimal plan for a forest when k is unlimited.
pub(crate) fn optimal_unlimited(forest: &Poset) -> Plan {
    let root = forest.len();
    let minimal: Vec<Node> = forest.minimal_nodes().collect();
    let mut visible = vec![Vec::new(); root + 1];
    let mut edges: Vec<(u32, Node)> = Vec::with_capacity(root);
    for v in (0..root).rev().chain([root]) {
        let above = if v == root { &minimal } else { forest.upper_covers(v as Node) };
        let (mut leaves, inner): (Vec<Node>, Vec<Node>) =
            above.iter().partition(|&&w| forest.upper_covers(w).is_empty());
        let branches = inner.iter().map(|&w| &visible[w as usize][..]);
        visible[v] = least_visible(branches, leaves.len() as u32, &mut 0, |branch, label| {
            edges.extend(branch.map(|i| inner[i]).or_else(|| leaves.pop()).map(|w| (label, w)));
        });
        inner.iter().for_each(|&w| visible[w as usize] = Vec::new());
    }

    // Joining the tree's parts from the smallest label up builds the plan from its last queries.
    edges.sort_unstable();
    let mut plan = Plan::default();
    let mut leader: Vec<usize> = (0..=root).collect();
    let mut parts = vec![(Link::TOP_DOWN, 1); root + 1];
    for (_, node) in edges {
        let mut below = forest.lower_covers(node).first().map_or(root, |&u| u as usize);
        while leader[below] != below {
            leader[below] = leader[leader[below]];
            below = leader[below];
        }
        leader[node as usize] = below;
        let ((positive, size), (negative, rest)) = (parts[node as usize], parts[below]);
        parts[below] = (plan.add(Step { node, size, positive, negative }), size + rest);
    }
    plan.root = parts[root].0;
    plan
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::Stream;

    /// Tries every label on every edge. Visible sets are bit sets here.
    fn enumerated(branches: &[u32], taken: u32) -> Option<u32> {
        let Some((first, rest)) = branches.split_first() else { return Some(taken) };
        let free = (0..10).filter(|label| first >> label & 1 == 0);
        let shown = free.map(|label| (first >> label | 1) << label).filter(|set| set & taken == 0);
        shown.filter_map(|set| enumerated(rest, taken | set)).min()
    }

    #[test]
    fn the_least_visible_set_is_that_of_enumeration() {
        let mut stream = Stream::new(2, "labels");
        let labels = |set: u32| Vec::from_iter((0..10).rev().filter(|label| set >> label & 1 == 1));
        for _ in 0..1000 {
            let (scale, leaves) = (1 << stream.below(6), stream.below(3));
            let mut sets: Vec<_> =
                (0..stream.below(4)).map(|_| 1 + stream.below(scale) as u32).collect();
            let lists: Vec<_> = sets.iter().map(|&set| labels(set)).collect();
            let found =
                least_visible(lists.iter().map(|list| &list[..]), leaves as u32, &mut 0, |_, _| {});
            sets.extend(vec![0; leaves]);
            assert_eq!(found, labels(enumerated(&sets, 0).unwrap()), "{sets:?}");
        }
    }
}
