//! The children of a search's root, and the heavy path above it.

use crate::sparse::Region;
use posetbench_poset::Node;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// By the size of what remains above each, which may be out of date, and then by number.
pub(super) struct Children(BinaryHeap<(u32, Reverse<Node>)>);

impl Children {
    pub fn new(region: &Region) -> Self {
        Self(region.poset().minimal_nodes().map(|v| (region.size(v), Reverse(v))).collect())
    }

    /// The largest that remains.
    pub fn largest(&mut self, region: &Region) -> Option<Node> {
        loop {
            let &(seen, Reverse(v)) = self.0.peek()?;
            if seen == region.size(v) {
                return Some(v);
            }
            self.0.pop();
            self.0.extend((region.size(v) > 0).then(|| (region.size(v), Reverse(v))));
        }
    }

    /// The largest child, its largest child, and so on.
    pub fn heavy_path<'a>(&mut self, region: &'a Region) -> impl Iterator<Item = Node> + use<'a> {
        std::iter::successors(self.largest(region), |&v| {
            let covers = region.poset().upper_covers(v).iter().copied();
            covers.max_by_key(|&w| (region.size(w), Reverse(w)))
        })
    }
}
