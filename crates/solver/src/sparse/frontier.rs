//! The nodes of a region by the size of their upsets, kept lazily as sizes only shrink.

use super::Region;
use crate::effort::Effort;
use crate::hash::tie_break;
use posetbench_poset::Node;
use std::collections::BinaryHeap;

pub(super) struct Frontier {
    /// `(size, tie-break, node)`, with sizes that may be out of date.
    light: BinaryHeap<(u32, u32, Node)>,
    /// Nodes that were too large when last seen.
    heavy: Vec<Node>,
    salt: u32,
}

impl Frontier {
    pub fn new(region: &Region, salt: u32) -> Self {
        Self { light: BinaryHeap::new(), heavy: region.nodes().collect(), salt }
    }

    /// Makes every node that has shrunk to `limit` available to [`Frontier::pop`].
    pub fn admit(&mut self, region: &Region, limit: u32, effort: &mut Effort) {
        effort.spend(2 * self.heavy.len());
        let admitted = self.heavy.extract_if(.., |&mut v| region.size(v) <= limit);
        let entries = admitted.map(|v| (region.size(v), tie_break(v, self.salt), v));
        self.light.extend(entries.filter(|entry| entry.0 > 0));
    }

    /// Takes out the node with the largest upset of at most `limit` nodes.
    pub fn pop(&mut self, region: &Region, limit: u32, effort: &mut Effort) -> Option<Node> {
        loop {
            effort.spend(40);
            let (seen, order, v) = self.light.pop()?;
            match region.size(v) {
                0 => {}
                size if size > limit => self.heavy.push(v),
                size if size < seen => self.light.push((size, order, v)),
                _ => return Some(v),
            }
        }
    }

    /// Returns a node that [`Frontier::pop`] gave out.
    pub fn put_back(&mut self, v: Node) {
        self.heavy.push(v);
    }

    /// The smallest of the nodes that [`Frontier::pop`] found too large.
    pub fn lightest_heavy(&self, region: &Region) -> Option<Node> {
        self.heavy.iter().copied().min_by_key(|&v| region.size(v))
    }
}
