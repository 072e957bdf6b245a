//! Whether an edge is implied, by searching from both of its ends until the searches pass each other.

use crate::adjacency::Node;
use crate::poset::Poset;
use std::collections::BinaryHeap;

/// A longer search is left to the sweep, which serves 512 nodes at once.
const MAX_STEPS: usize = 4000;
/// Room for the nodes of both searches. A mark for every node would miss the caches each time.
const SLOT_BITS: u32 = 14;

pub(crate) struct Detours<'a> {
    graph: &'a Poset,
    /// A hash table of nodes, each with twice the search that reached it, plus one if from above.
    reached: Vec<(Node, u32)>,
    /// The first node of each height but the least, and then the end.
    level_ends: Vec<Node>,
    search: u32,
    /// The nodes to go on from, upwards and downwards. The first is inverted, to give its least.
    fronts: [BinaryHeap<Node>; 2],
}

impl<'a> Detours<'a> {
    /// `graph` is acyclic and numbered by height.
    pub fn new(graph: &'a Poset) -> Self {
        let level_ends = (1..=graph.height())
            .map(|level| graph.heights().partition_point(|&height| height <= level) as Node)
            .collect();
        Self {
            graph,
            reached: vec![(0, 0); 1 << SLOT_BITS],
            level_ends,
            search: 0,
            fronts: Default::default(),
        }
    }

    /// Whether a longer way leads from `u` to `v`. `None` if that takes too many steps to tell, or
    /// more than are left of the `allowance`.
    pub fn exists(&mut self, u: Node, v: Node, allowance: &mut usize) -> Option<bool> {
        let height = |w: Node| self.level_ends.partition_point(|&end| end <= w);
        if height(v) == height(u) + 1 {
            return Some(false);
        }
        self.search += 1;
        self.fronts.iter_mut().for_each(BinaryHeap::clear);
        self.fronts[0].push(!u);
        self.fronts[1].push(v);
        let mut steps = [0; 2];
        // A way that has not been found yet would lead from one front up to the other.
        while let (Some(low), Some(&high)) =
            (self.fronts[0].peek().map(|&low| !low), self.fronts[1].peek())
            && height(low) < height(high)
        {
            let onward = [self.graph.upper_covers(low), self.graph.lower_covers(high)];
            let side = usize::from(steps[1] + onward[1].len() <= steps[0] + onward[0].len());
            steps[side] += onward[side].len() + 1;
            *allowance = allowance
                .checked_sub(onward[side].len() + 1)
                .filter(|_| steps[side] < MAX_STEPS)?;
            let (from, far_end) = [(low, v), (high, u)][side];
            self.fronts[side].pop();
            for &w in onward[side] {
                if w == far_end && from != u && from != v {
                    return Some(true);
                }
                if u < w && w < v {
                    let own = 2 * self.search + side as u32;
                    let mut slot = (w.wrapping_mul(0x9E37_79B9) >> (32 - SLOT_BITS)) as usize;
                    while self.reached[slot].1 / 2 == self.search && self.reached[slot].0 != w {
                        slot = (slot + 1) % self.reached.len();
                    }
                    match std::mem::replace(&mut self.reached[slot], (w, own)).1 {
                        earlier if earlier == own => {}
                        earlier if earlier == own ^ 1 => return Some(true),
                        _ => self.fronts[side].push(if side == 0 { !w } else { w }),
                    }
                }
            }
        }
        Some(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adjacency::Adjacency;
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    #[test]
    fn a_detour_exists_exactly_where_another_way_leads_up() {
        let mut rng = ChaCha8Rng::seed_from_u64(2);
        for nodes in (2..60).cycle().take(600) {
            let parents = |v: Node| [(); 3].map(|()| (rng.next_u32() % v, v));
            let edges: Vec<_> = (1..nodes).flat_map(parents).collect();
            let built = Poset::from_edges(nodes as usize, edges.clone()).unwrap();
            let number = |v| built.original.iter().position(|&old| old == v).unwrap() as Node;
            let all: std::collections::BTreeSet<_> =
                edges.iter().map(|&(u, v)| (number(u), number(v))).collect();
            let graph = Poset::from_upper(Adjacency::new(nodes as usize, all.iter().copied()));
            let mut detours = Detours::new(&graph);
            for (u, v) in all {
                let expected = graph
                    .upper_covers(u)
                    .iter()
                    .any(|&w| w != v && graph.principal_upset(w).contains(&v));
                assert_eq!(detours.exists(u, v, &mut 1_000_000), Some(expected));
            }
        }
    }
}
