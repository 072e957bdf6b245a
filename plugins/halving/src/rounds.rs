//! The round whose answers part the ideals most evenly.
//!
//! On a tree that is the min-max partition of Kundu and Misra. On a DAG, queries can also cross, so
//! a greedy choice of those is tried too, and the round with the smaller largest part is taken.

use posetbench_plugin::{Node, Poset, Search};
use std::cmp::Reverse;
use std::collections::HashMap;

/// How many nodes the greedy choice looks at: those that come nearest to halving.
const SHORTLIST: usize = 40;

pub fn most_even(poset: &Poset, search: &Search) -> Vec<Node> {
    let nodes = Vec::from_iter(search.candidates());
    let place = |v: &Node| nodes.partition_point(|node| node < v);
    let lower = |v: Node| poset.lower_covers(v).iter().filter(|&&u| search.is_candidate(u));
    // One more place is below all others.
    let parents =
        Vec::from_iter(nodes.iter().map(|&v| lower(v).next_back().map_or(nodes.len(), place)));
    let cuts = Tree::new(parents, search.empty_possible()).cuts(search.batch() as usize);
    let by_tree = Vec::from_iter(cuts.into_iter().map(|at| nodes[at]));
    if nodes.iter().all(|&v| lower(v).count() < 2) {
        return by_tree;
    }
    let ideals = search.ideals_left();
    let mut shortlist = nodes.clone();
    shortlist.sort_by_cached_key(|&v| (2 * search.positive_size(v)).abs_diff(ideals));
    shortlist.truncate(SHORTLIST);
    let sides = |round: &[Node]| {
        Vec::from_iter(
            round.iter().map(|&v| (v, Vec::from_iter(search.positive_side(v).iter().map(place)))),
        )
    };
    let (own, mut parts) = (sides(&by_tree), Parts::new(ideals));
    own.iter().for_each(|side| parts.split(&side.1));
    let (all, mut crossed, mut round) =
        ([sides(&shortlist), own].concat(), Parts::new(ideals), Vec::new());
    while round.len() < search.batch() as usize
        && let Some((1.., (v, side))) =
            all.iter().map(|own| (crossed.gain(&own.1), own)).min_by_key(|own| Reverse(own.0))
    {
        crossed.split(side);
        round.push(*v);
    }
    if crossed.unevenness() < parts.unevenness() { round } else { by_tree }
}

/// The ideals, by the answers that they give.
struct Parts {
    of: Vec<usize>,
    sizes: Vec<u64>,
}

impl Parts {
    fn new(ideals: u32) -> Self {
        Self { of: vec![0; ideals as usize], sizes: vec![ideals.into()] }
    }

    /// How many pairs of ideals a query with this yes side would part.
    fn gain(&self, side: &[usize]) -> u64 {
        let mut yeses = vec![0; self.sizes.len()];
        side.iter().for_each(|&at| yeses[self.of[at]] += 1);
        yeses.iter().zip(&self.sizes).map(|(yes, size)| yes * (size - yes)).sum()
    }

    fn split(&mut self, side: &[usize]) {
        let mut new = HashMap::new();
        for &at in side {
            self.sizes[self.of[at]] -= 1;
            self.of[at] = *new.entry(self.of[at]).or_insert_with(|| {
                self.sizes.push(0);
                self.sizes.len() - 1
            });
            self.sizes[self.of[at]] += 1;
        }
    }

    fn unevenness(&self) -> (Option<u64>, u64) {
        (self.sizes.iter().copied().max(), self.sizes.iter().map(|size| size * size).sum())
    }
}

/// Each place comes after its parent, but for the root, which is last.
struct Tree {
    parents: Vec<usize>,
    children: Vec<Vec<usize>>,
    is_root_an_ideal: bool,
}

impl Tree {
    fn new(parents: Vec<usize>, is_root_an_ideal: bool) -> Self {
        let mut children = vec![Vec::new(); parents.len() + 1];
        parents.iter().enumerate().for_each(|(at, &parent)| children[parent].push(at));
        Self { parents, children, is_root_an_ideal }
    }

    /// The fewest cuts that leave no part above `most`, and what each place then has at or above it in its part.
    fn cut_to(&self, most: usize, limit: usize) -> Option<(Vec<usize>, Vec<usize>)> {
        let (root, mut cuts) = (self.parents.len(), Vec::new());
        let mut sizes = vec![0; root + 1];
        for at in (0..root).rev().chain([root]) {
            sizes[at] = usize::from(at < root || self.is_root_an_ideal)
                + self.children[at].iter().map(|&child| sizes[child]).sum::<usize>();
            let mut heavy = if sizes[at] > most { self.children[at].clone() } else { Vec::new() };
            heavy.sort_by_key(|&child| sizes[child]);
            while sizes[at] > most {
                let child = heavy.pop().filter(|_| cuts.len() < limit)?;
                sizes[at] -= sizes[child];
                cuts.push(child);
            }
        }
        Some((cuts, sizes))
    }

    fn cuts(&self, batch: usize) -> Vec<usize> {
        let root = self.parents.len();
        let (mut low, mut high) = (root.div_ceil(batch + 1).max(1), root + 1);
        while low < high {
            let middle = (low + high) / 2;
            if self.cut_to(middle, batch).is_some() { high = middle } else { low = middle + 1 }
        }
        let (mut cuts, mut sizes) = self.cut_to(high, batch).unwrap_or_default();
        // A query that is to spare goes where it parts the most pairs.
        while cuts.len() < batch {
            let mut tops = vec![root; root + 1];
            cuts.iter().for_each(|&at| tops[at] = at);
            for at in 0..root {
                tops[at] = if tops[at] == at { at } else { tops[self.parents[at]] };
            }
            let gains = (0..root).map(|at| (sizes[at] * (sizes[tops[at]] - sizes[at]), at));
            let Some((1.., best)) = gains.max() else { break };
            let mut below = best;
            while below != tops[best] {
                below = self.parents[below];
                sizes[below] -= sizes[best];
            }
            cuts.push(best);
        }
        cuts
    }
}
