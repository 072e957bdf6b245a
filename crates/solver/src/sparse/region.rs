//! The nodes that one search has left, with the size of the upset of each.

use super::probing::induced;
use super::sweep::Sweep;
use crate::effort::Effort;
use posetbench_poset::{Node, Poset};
use std::borrow::Cow;

/// A sub-poset of n nodes, which stands for n + 1 ideals: below it lies the last positive node.
#[derive(Clone)]
pub(crate) struct Region<'a> {
    poset: Cow<'a, Poset>,
    /// The number of each node in the whole poset, ascending.
    names: Vec<Node>,
    /// How many remaining nodes are at or above each node; 0 once it is removed.
    sizes: Vec<u32>,
    /// Scratch, all zero between calls.
    slots: Vec<u32>,
    left: u32,
    /// `None` if every ideal weighs 1.
    masses: Option<Masses>,
}

#[derive(Clone)]
struct Masses {
    own: Vec<u64>,
    /// The weight of the remaining nodes at or above each node.
    above: Vec<u64>,
    /// That of the ideal below all nodes.
    base: u64,
    /// That of all remaining ideals.
    all: u64,
}

impl<'a> Region<'a> {
    /// The whole poset, unless sizing its upsets takes more than `effort`.
    pub fn new(poset: &'a Poset, effort: &mut Effort) -> Option<Self> {
        Self::weighed(poset, None, effort)
    }

    /// The same with `weights`, which are positive; the last is that of the empty ideal.
    pub fn weighed(poset: &'a Poset, weights: Option<&[u64]>, effort: &mut Effort) -> Option<Self> {
        let nodes = poset.len();
        let masses = weights.map(|weights| Masses {
            own: weights[..nodes].to_vec(),
            above: Vec::new(),
            base: weights[nodes],
            all: weights.iter().sum(),
        });
        let region = Self {
            poset: Cow::Borrowed(poset),
            names: poset.nodes().collect(),
            sizes: Vec::new(),
            slots: vec![0; nodes],
            left: nodes as u32,
            masses,
        };
        region.measured(effort)
    }

    fn measured(mut self, effort: &mut Effort) -> Option<Self> {
        let mut above = self.masses.as_ref().map_or(Vec::new(), |masses| masses.own.clone());
        if self.poset.is_forest() {
            self.sizes = vec![1; self.poset.len()];
            for v in self.poset.nodes().rev() {
                for &u in self.poset.lower_covers(v) {
                    self.sizes[u as usize] += self.sizes[v as usize];
                    if !above.is_empty() {
                        above[u as usize] += above[v as usize];
                    }
                }
            }
        } else {
            let all: Vec<Node> = self.poset.nodes().collect();
            (self.sizes, above) = self.count_above(&all, &all, effort)?;
        }
        if let Some(masses) = &mut self.masses {
            masses.above = above;
        }
        Some(self)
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
        self.masses.is_some()
    }

    /// The weight of the ideal of `v`.
    #[inline]
    pub fn weight(&self, v: Node) -> u64 {
        self.masses.as_ref().map_or(1, |masses| masses.own[v as usize])
    }

    /// The weight of what a yes to `v` leaves.
    #[inline]
    pub fn mass(&self, v: Node) -> u64 {
        self.masses.as_ref().map_or_else(|| self.size(v).into(), |masses| masses.above[v as usize])
    }

    /// The weight of all remaining ideals.
    pub fn total_mass(&self) -> u64 {
        self.masses.as_ref().map_or(self.ideals().into(), |masses| masses.all)
    }

    pub fn ideals(&self) -> u32 {
        self.left + 1
    }

    pub fn nodes(&self) -> std::ops::Range<Node> {
        self.poset.nodes()
    }

    #[inline]
    pub fn size(&self, v: Node) -> u32 {
        self.sizes[v as usize]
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

    /// `v` and the nodes below it.
    pub fn downset(&mut self, v: Node) -> Vec<Node> {
        let mut below = Vec::new();
        self.collect_below(&[v], &mut below);
        self.clear_slots(&below);
        below.push(v);
        below
    }

    /// The remaining nodes at or above `v`, ascending, so `v` is the first.
    pub fn upset(&mut self, v: Node, effort: &mut Effort) -> Vec<Node> {
        let mut upset = Vec::with_capacity(self.size(v) as usize);
        upset.push(v);
        let mut done = 0;
        while upset.len() < self.size(v) as usize {
            for &w in self.poset.upper_covers(upset[done]) {
                if self.sizes[w as usize] > 0 && self.slots[w as usize] == 0 {
                    self.slots[w as usize] = 1;
                    upset.push(w);
                }
            }
            done += 1;
        }
        self.clear_slots(&upset);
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
        self.restricted(&nodes, self.masses.as_ref().map_or(1, |masses| masses.base), effort)
    }

    /// `nodes` is closed upwards among the remaining nodes, so sizes carry over.
    fn restricted(&mut self, nodes: &[Node], base: u64, effort: &mut Effort) -> Region<'static> {
        let poset = induced(&self.poset, nodes, &mut self.slots);
        effort.spend(400 + 30 * (nodes.len() + poset.cover_count()));
        Region {
            poset: Cow::Owned(poset),
            names: nodes.iter().map(|&v| self.name(v)).collect(),
            sizes: nodes.iter().map(|&v| self.size(v)).collect(),
            slots: vec![0; nodes.len()],
            left: nodes.len() as u32,
            masses: self.masses.as_ref().map(|masses| {
                let kept = |all: &[u64]| Vec::from_iter(nodes.iter().map(|&v| all[v as usize]));
                let own = kept(&masses.own);
                Masses {
                    all: base + own.iter().sum::<u64>(),
                    own,
                    above: kept(&masses.above),
                    base,
                }
            }),
        }
    }

    /// Takes in a negative answer to the first node of `upset`. `None` if effort ran out midway.
    pub fn remove(&mut self, upset: &[Node], effort: &mut Effort) -> Option<()> {
        let size = upset.len() as u32;
        self.left -= size;
        self.number_slots(upset);
        // Nodes below the query lose the whole upset; others lose the part that is above them.
        let mut below = Vec::new();
        self.collect_below(&upset[..1], &mut below);
        let mut beside = Vec::new();
        self.collect_below(&upset[1..], &mut beside);
        effort.spend(6 * (upset.len() + below.len()) + 40 * beside.len());
        for &u in &below {
            self.sizes[u as usize] -= size;
            self.slots[u as usize] = 0;
        }
        for &v in upset {
            self.sizes[v as usize] = 0;
            self.slots[v as usize] = 0;
        }
        if let Some(masses) = &mut self.masses {
            let mass = masses.above[upset[0] as usize];
            masses.all -= mass;
            below.iter().for_each(|&u| masses.above[u as usize] -= mass);
            upset.iter().for_each(|&v| masses.above[v as usize] = 0);
        }
        if !beside.is_empty() {
            beside.extend(upset);
            beside.sort_unstable();
            let (lost, lost_mass) = self.count_above(upset, &beside, effort)?;
            for (&u, lost) in beside.iter().zip(lost) {
                self.sizes[u as usize] = self.sizes[u as usize].saturating_sub(lost);
            }
            if let Some(Masses { above, .. }) = &mut self.masses {
                for (&u, lost) in beside.iter().zip(lost_mass) {
                    above[u as usize] = above[u as usize].saturating_sub(lost);
                }
            }
        }
        Some(())
    }

    /// Appends and marks the unmarked nodes below `from`.
    fn collect_below(&mut self, from: &[Node], found: &mut Vec<Node>) {
        let mut done = 0;
        let mut from = from.iter();
        while let Some(&v) = from.next().or_else(|| found.get(done).inspect(|_| done += 1)) {
            for &u in self.poset.lower_covers(v) {
                if std::mem::replace(&mut self.slots[u as usize], 1) == 0 {
                    found.push(u);
                }
            }
        }
    }

    /// For each node of `among`, how many `targets` are at or above it, and any weight of them.
    /// Both lists ascend, and `among` holds every node on the way from one of its nodes to a target.
    fn count_above(
        &mut self,
        targets: &[Node],
        among: &[Node],
        effort: &mut Effort,
    ) -> Option<(Vec<u32>, Vec<u64>)> {
        self.number_slots(among);
        let weights = self.masses.as_ref().map(|masses| &masses.own[..]);
        let counts =
            Sweep { poset: &self.poset, slots: &self.slots, weights, targets, among }.run(effort);
        self.clear_slots(among);
        counts
    }

    fn number_slots(&mut self, nodes: &[Node]) {
        (1..).zip(nodes).for_each(|(slot, &v)| self.slots[v as usize] = slot);
    }

    fn clear_slots(&mut self, nodes: &[Node]) {
        nodes.iter().for_each(|&v| self.slots[v as usize] = 0);
    }
}
