//! The nodes of a region by the weight of their upsets, kept lazily as those only shrink.

use super::Region;
use crate::effort::Effort;
use crate::hash::tie_break;
use posetbench_poset::Node;
use std::collections::BinaryHeap;

pub(crate) struct Frontier {
    /// `(mass, tie-break, node)`, with masses that may be out of date.
    light: BinaryHeap<(u64, u32, Node)>,
    /// Nodes that were too large when last seen.
    heavy: Vec<Node>,
    salt: u32,
}

impl Frontier {
    pub fn new(region: &Region, salt: u32) -> Self {
        Self { light: BinaryHeap::new(), heavy: region.nodes().collect(), salt }
    }

    /// Makes every node that has shrunk to `limit` available to [`Frontier::pop`].
    pub fn admit(&mut self, region: &Region, limit: u64, effort: &mut Effort) {
        effort.spend(2 * self.heavy.len());
        let admitted = self.heavy.extract_if(.., |&mut v| region.mass(v) <= limit);
        let entries = admitted.map(|v| (region.mass(v), tie_break(v, self.salt), v));
        self.light.extend(entries.filter(|entry| entry.0 > 0));
    }

    /// Takes out the node with the heaviest upset of at most `limit`.
    pub fn pop(&mut self, region: &Region, limit: u64, effort: &mut Effort) -> Option<Node> {
        loop {
            effort.spend(40);
            let (seen, order, v) = self.light.pop()?;
            match region.mass(v) {
                0 => {}
                mass if mass > limit => self.heavy.push(v),
                mass if mass < seen => self.light.push((mass, order, v)),
                _ => return Some(v),
            }
        }
    }

    /// Returns a node that [`Frontier::pop`] gave out.
    pub fn put_back(&mut self, v: Node) {
        self.heavy.push(v);
    }

    /// The node whose upset is nearest to half of `doubled`, the lighter of two. It is to be removed.
    pub fn nearest(&mut self, region: &Region, doubled: u64, effort: &mut Effort) -> Option<Node> {
        let limit = (doubled / 2).max(1);
        self.admit(region, limit, effort);
        let light = self.pop(region, limit, effort);
        let distance = |v| doubled.abs_diff(2 * region.mass(v));
        match self.heavy.iter().copied().min_by_key(|&v| region.mass(v)) {
            Some(heavy) if light.is_none_or(|light| distance(heavy) < distance(light)) => {
                self.heavy.extend(light);
                Some(heavy)
            }
            _ => light,
        }
    }

    /// The nodes that were above the last limit, among some that were put back.
    pub fn heavy(&self) -> &[Node] {
        &self.heavy
    }
}
