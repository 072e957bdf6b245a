//! The nodes that one search has left, with the size of the upset of each.

use crate::effort::Effort;
use crate::hash::tie_break;
use posetbench_poset::{Node, Poset};
use posetbench_upsets::{Frontier, Role, Upsets};
use std::borrow::Cow;

/// A sub-poset of n nodes, which stands for n + 1 ideals: below it lies the last positive node.
#[derive(Clone)]
pub(crate) struct Region<'a> {
    poset: Cow<'a, Poset>,
    /// The number of each node in the whole poset, ascending.
    names: Vec<Node>,
    /// A node's size is 0 once it is removed.
    upsets: Upsets,
    left: u32,
    /// The weight of the ideal below all nodes, and that of all remaining ideals.
    base: u64,
    mass: u64,
}

impl<'a> Region<'a> {
    /// The whole poset, unless sizing its upsets takes more than `effort`. Any `weights` are
    /// positive, and the last is that of the empty ideal.
    pub fn new(poset: &'a Poset, weights: Option<&[u64]>, effort: &mut Effort) -> Option<Self> {
        let region = Self {
            poset: Cow::Borrowed(poset),
            names: poset.nodes().collect(),
            upsets: Upsets::new(poset.len(), weights),
            left: poset.len() as u32,
            base: weights.map_or(1, |weights| weights[poset.len()]),
            mass: weights.map_or(poset.len() as u64 + 1, |weights| weights.iter().sum()),
        };
        region.measured(effort)
    }

    fn measured(mut self, effort: &mut Effort) -> Option<Self> {
        let nodes = Vec::from_iter(self.poset.nodes());
        self.upsets.measure(&self.poset, &nodes, effort.steps())?;
        Some(self)
    }

    pub fn frontier(&self, salt: u32) -> Frontier {
        Frontier::salted(self.nodes().collect(), tie_break, salt)
    }

    /// The sizes as a [`Frontier`] takes them.
    pub fn sizes(&self) -> impl Fn(Node) -> Option<u64> {
        |v| Some(self.size(v).into()).filter(|&size| size > 0)
    }

    /// For a poset that is part of another, with the number of each node there.
    pub fn named(self, names: Vec<Node>) -> Self {
        Self { names, ..self }
    }

    /// With the nodes that have been removed.
    pub fn poset(&self) -> &Poset {
        &self.poset
    }

    pub fn is_weighed(&self) -> bool {
        !self.upsets.weights.is_empty()
    }

    /// The weight of the ideal of `v`.
    #[inline]
    pub fn weight(&self, v: Node) -> u64 {
        self.upsets.weight(v)
    }

    /// The weight of what a yes to `v` leaves.
    #[inline]
    pub fn mass(&self, v: Node) -> u64 {
        self.upsets.mass(v)
    }

    /// The weight of all remaining ideals.
    pub fn total_mass(&self) -> u64 {
        self.mass
    }

    /// The weight of the ideal below all nodes.
    pub fn weight_below(&self) -> u64 {
        self.base
    }

    pub fn ideals(&self) -> u32 {
        self.left + 1
    }

    pub fn nodes(&self) -> std::ops::Range<Node> {
        self.poset.nodes()
    }

    #[inline]
    pub fn size(&self, v: Node) -> u32 {
        self.upsets.sizes[v as usize]
    }

    pub fn name(&self, v: Node) -> Node {
        self.names[v as usize]
    }

    pub fn find(&self, name: Node) -> Option<Node> {
        self.names.binary_search(&name).ok().map(|v| v as Node).filter(|&v| self.size(v) > 0)
    }

    /// The remaining covers of `v` that cover nothing else. Telling them apart takes a query each.
    pub fn fan(&self, v: Node) -> impl Iterator<Item = Node> + '_ {
        let private = |&w: &Node| self.size(w) > 0 && self.poset.lower_covers(w).len() == 1;
        self.poset.upper_covers(v).iter().copied().filter(private)
    }

    pub fn has_fan_of(&self, v: Node, width: u32, effort: &mut Effort) -> bool {
        let covers = self.poset.upper_covers(v).len();
        covers >= width as usize && {
            effort.spend(2 * covers);
            self.fan(v).count() >= width as usize
        }
    }

    /// `v` and the nodes below it.
    pub fn downset(&mut self, v: Node) -> Vec<Node> {
        let mut below = self.upsets.mark_below(&self.poset, &[v], |_| Role::Member);
        self.upsets.clear(&below);
        below.push(v);
        below
    }

    /// The nodes outside `upset` that are below some of it.
    pub fn below(&mut self, upset: &[Node], effort: &mut Effort) -> Vec<Node> {
        upset.iter().for_each(|&v| self.upsets.slots[v as usize] = 1);
        let below = self.upsets.mark_below(&self.poset, upset, |_| Role::Member);
        self.upsets.clear(&below);
        self.upsets.clear(upset);
        effort.spend(10 * (upset.len() + below.len()));
        below
    }

    /// The remaining nodes at or above `v`, ascending, so `v` is the first.
    pub fn upset(&mut self, v: Node, effort: &mut Effort) -> Vec<Node> {
        let mut upset = Vec::with_capacity(self.size(v) as usize);
        upset.push(v);
        let mut done = 0;
        while upset.len() < self.size(v) as usize {
            for &w in self.poset.upper_covers(upset[done]) {
                if self.upsets.sizes[w as usize] > 0 && self.upsets.slots[w as usize] == 0 {
                    self.upsets.slots[w as usize] = 1;
                    upset.push(w);
                }
            }
            done += 1;
        }
        self.upsets.clear(&upset);
        upset.sort_unstable();
        effort.spend(40 + 40 * upset.len());
        upset
    }

    /// The region after a positive answer to the first node of `upset`.
    pub fn above(&mut self, upset: &[Node], effort: &mut Effort) -> Region<'static> {
        self.restricted(&upset[1..], self.weight(upset[0]), effort)
    }

    /// Like [`Region::above`], for what negative answers have left of an upset.
    pub fn piece(&mut self, nodes: &[Node], effort: &mut Effort) -> Option<Region<'static>> {
        self.above(nodes, effort).measured(effort)
    }

    /// A copy that holds the remaining nodes alone.
    pub fn compacted(&mut self, effort: &mut Effort) -> Region<'static> {
        let nodes: Vec<Node> = self.nodes().filter(|&v| self.size(v) > 0).collect();
        self.restricted(&nodes, self.base, effort)
    }

    /// `nodes` is closed upwards among the remaining nodes, so sizes carry over.
    fn restricted(&mut self, nodes: &[Node], base: u64, effort: &mut Effort) -> Region<'static> {
        let poset = induced(&self.poset, nodes, &mut self.upsets.slots);
        effort.spend(400 + 30 * (nodes.len() + poset.cover_count()));
        fn kept<T: Copy>(all: &[T], nodes: &[Node]) -> Vec<T> {
            if all.is_empty() {
                Vec::new()
            } else {
                nodes.iter().map(|&v| all[v as usize]).collect()
            }
        }
        let Upsets { sizes, weights, masses, .. } = &self.upsets;
        let (sizes, weights, masses) =
            (kept(sizes, nodes), kept(weights, nodes), kept(masses, nodes));
        Region {
            poset: Cow::Owned(poset),
            names: kept(&self.names, nodes),
            upsets: Upsets { sizes, weights, masses, slots: vec![0; nodes.len()] },
            left: nodes.len() as u32,
            base,
            mass: base + nodes.iter().map(|&v| self.weight(v)).sum::<u64>(),
        }
    }

    /// Takes in a negative answer to the first node of `upset`.
    pub fn remove(&mut self, upset: &[Node], effort: &mut Effort) {
        self.left -= upset.len() as u32;
        self.mass -= self.mass(upset[0]);
        // Stopping midway would spoil the sizes, and this takes no longer than finding them did.
        let mut steps = u64::MAX;
        self.upsets.subtract(&self.poset, upset, true, |_| Role::Member, &mut steps);
        effort.spend((u64::MAX - steps) as usize);
        upset.iter().for_each(|&v| self.upsets.sizes[v as usize] = 0);
    }
}

/// The poset on `nodes`, which ascend and hold all that lies between them. `slots` stays all zero.
pub(crate) fn induced(poset: &Poset, nodes: &[Node], slots: &mut [u32]) -> Poset {
    (1..).zip(nodes).for_each(|(slot, &v)| slots[v as usize] = slot);
    let (mut starts, mut covers) =
        (Vec::with_capacity(nodes.len() + 1), Vec::with_capacity(nodes.len()));
    starts.push(0);
    for &v in nodes {
        covers
            .extend(poset.upper_covers(v).iter().filter_map(|&w| slots[w as usize].checked_sub(1)));
        starts.push(covers.len() as u32);
    }
    nodes.iter().for_each(|&v| slots[v as usize] = 0);
    Poset::from_upper_arrays(starts, covers)
}
