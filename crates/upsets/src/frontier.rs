//! Nodes by the weight of their upsets, kept lazily, as those weights only fall.

use posetbench_poset::Node;
use std::collections::BinaryHeap;

/// Each call takes `mass`, which gives the weight of a node's upset, or `None` once it is gone.
pub struct Frontier {
    /// `(mass, tie-break, node)`, with masses that may be out of date.
    light: BinaryHeap<(u64, u32, Node)>,
    /// Nodes that were too heavy when last seen, and those that were put back.
    heavy: Vec<Node>,
    /// Of equal nodes, the one with the greater `tie_break(node, salt)` comes first.
    tie_break: fn(Node, u32) -> u32,
    salt: u32,
}

impl Frontier {
    pub fn new(nodes: Vec<Node>) -> Self {
        Self::salted(nodes, |v, _| v, 0)
    }

    pub fn salted(nodes: Vec<Node>, tie_break: fn(Node, u32) -> u32, salt: u32) -> Self {
        Self { light: BinaryHeap::new(), heavy: nodes, tie_break, salt }
    }

    /// Makes every node that has shrunk to `limit` available to [`Frontier::pop`].
    pub fn admit(&mut self, mass: impl Fn(Node) -> Option<u64>, limit: u64, steps: &mut u64) {
        *steps = steps.saturating_sub(3 * self.heavy.len() as u64);
        let admitted = self.heavy.extract_if(.., |&mut v| mass(v) <= Some(limit));
        self.light
            .extend(admitted.filter_map(|v| Some((mass(v)?, (self.tie_break)(v, self.salt), v))));
    }

    /// Takes out the node with the heaviest upset of at most `limit`.
    pub fn pop(
        &mut self,
        mass: impl Fn(Node) -> Option<u64>,
        limit: u64,
        steps: &mut u64,
    ) -> Option<Node> {
        loop {
            *steps = steps.saturating_sub(50);
            let (seen, order, v) = self.light.pop()?;
            match mass(v) {
                None => {}
                Some(mass) if mass > limit => self.heavy.push(v),
                Some(mass) if mass < seen => self.light.push((mass, order, v)),
                Some(_) => return Some(v),
            }
        }
    }

    /// Returns a node that [`Frontier::pop`] gave out.
    pub fn put_back(&mut self, v: Node) {
        self.heavy.push(v);
    }

    /// The node with the heaviest upset of at most `limit`, and that with the lightest above it.
    pub fn around(
        &mut self,
        mass: impl Fn(Node) -> Option<u64>,
        limit: u64,
        steps: &mut u64,
    ) -> [Option<Node>; 2] {
        self.admit(&mass, limit, steps);
        let light = self.pop(&mass, limit, steps);
        let heavy = self.heavy.iter().copied().min_by_key(|&v| mass(v));
        self.heavy.extend(light);
        [light, heavy]
    }

    /// The node whose upset is nearest to half of `doubled`, and the lighter of two.
    pub fn nearest(
        &mut self,
        mass: impl Fn(Node) -> Option<u64>,
        doubled: u64,
        steps: &mut u64,
    ) -> Option<Node> {
        let both = self.around(&mass, doubled / 2, steps).into_iter().flatten();
        both.min_by_key(|&v| mass(v).map(|mass| doubled.abs_diff(2 * mass)))
    }
}
