//! The nodes that one search has left, with the size of the upset of each.

use crate::effort::Effort;
use posetbench_poset::{Node, Poset};
use std::borrow::Cow;

const WORDS: usize = 8;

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
}

impl<'a> Region<'a> {
    /// The whole poset, unless sizing its upsets takes more than `effort`.
    pub fn new(poset: &'a Poset, effort: &mut Effort) -> Option<Self> {
        let nodes = poset.len();
        let (names, left) = (poset.nodes().collect::<Vec<_>>(), nodes as u32);
        let mut region = Self {
            poset: Cow::Borrowed(poset),
            names,
            sizes: vec![1; nodes],
            slots: vec![0; nodes],
            left,
        };
        if poset.is_forest() {
            for v in poset.nodes().rev() {
                for &u in poset.lower_covers(v) {
                    region.sizes[u as usize] += region.sizes[v as usize];
                }
            }
        } else {
            let all: Vec<Node> = poset.nodes().collect();
            region.sizes = region.count_above(&all, &all, effort)?;
        }
        Some(region)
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
        self.restricted(&upset[1..], effort)
    }

    /// A copy that holds the remaining nodes alone.
    pub fn compacted(&mut self, effort: &mut Effort) -> Region<'static> {
        let nodes: Vec<Node> = self.nodes().filter(|&v| self.size(v) > 0).collect();
        self.restricted(&nodes, effort)
    }

    /// `nodes` is closed upwards among the remaining nodes, so sizes carry over.
    fn restricted(&mut self, nodes: &[Node], effort: &mut Effort) -> Region<'static> {
        self.number_slots(nodes);
        let mut starts = Vec::with_capacity(nodes.len() + 1);
        let mut covers = Vec::with_capacity(nodes.len());
        starts.push(0);
        for &v in nodes {
            let slots = self.poset.upper_covers(v).iter().map(|&w| self.slots[w as usize]);
            covers.extend(slots.filter_map(|slot| slot.checked_sub(1)));
            starts.push(covers.len() as u32);
        }
        self.clear_slots(nodes);
        effort.spend(400 + 30 * (nodes.len() + covers.len()));
        Region {
            poset: Cow::Owned(Poset::from_upper_arrays(starts, covers)),
            names: nodes.iter().map(|&v| self.name(v)).collect(),
            sizes: nodes.iter().map(|&v| self.size(v)).collect(),
            slots: vec![0; nodes.len()],
            left: nodes.len() as u32,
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
        if !beside.is_empty() {
            beside.extend(upset);
            beside.sort_unstable();
            let lost = self.count_above(upset, &beside, effort)?;
            for (&u, lost) in beside.iter().zip(lost) {
                self.sizes[u as usize] = self.sizes[u as usize].saturating_sub(lost);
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

    /// For each node of `among`, how many `targets` are at or above it, by passing bit masks down.
    /// Both lists ascend, and `among` holds every node on the way from one of its nodes to a target.
    fn count_above(
        &mut self,
        targets: &[Node],
        among: &[Node],
        effort: &mut Effort,
    ) -> Option<Vec<u32>> {
        self.number_slots(among);
        let counts = if targets.len() <= 128 {
            self.sweep::<2>(targets, among, effort)
        } else {
            self.sweep::<WORDS>(targets, among, effort)
        };
        self.clear_slots(among);
        counts
    }

    fn sweep<const W: usize>(
        &self,
        targets: &[Node],
        among: &[Node],
        effort: &mut Effort,
    ) -> Option<Vec<u32>> {
        // Slot 0 takes what is passed to nodes outside `among`.
        let mut masks = vec![[0u64; W]; among.len() + 1];
        let mut reached = vec![false; among.len() + 1];
        let mut counts = vec![0; among.len()];
        // Past the size of the caches, each edge waits for memory.
        let per_edge = (4 + W) * (among.len() / 150_000).clamp(1, 8);
        for block in targets.chunks(64 * W) {
            let mut top = 0;
            for (bit, &v) in block.iter().enumerate() {
                top = self.slots[v as usize] as usize;
                masks[top][bit / 64] |= 1 << (bit % 64);
                reached[top] = true;
            }
            let mut work = top;
            for slot in (1..=top).rev() {
                if !std::mem::take(&mut reached[slot]) {
                    continue;
                }
                let mask = std::mem::replace(&mut masks[slot], [0; W]);
                counts[slot - 1] += mask.iter().map(|word| word.count_ones()).sum::<u32>();
                for &u in self.poset.lower_covers(among[slot - 1]) {
                    let slot = self.slots[u as usize] as usize;
                    masks[slot].iter_mut().zip(mask).for_each(|(word, bits)| *word |= bits);
                    reached[slot] = true;
                    work += per_edge;
                }
            }
            effort.spend(work);
            if effort.is_spent() {
                return None;
            }
        }
        Some(counts)
    }

    fn number_slots(&mut self, nodes: &[Node]) {
        (1..).zip(nodes).for_each(|(slot, &v)| self.slots[v as usize] = slot);
    }

    fn clear_slots(&mut self, nodes: &[Node]) {
        nodes.iter().for_each(|&v| self.slots[v as usize] = 0);
    }
}
