//! The poset type and its measures.

use crate::adjacency::{Adjacency, Node};

/// The most nodes that a poset may have.
pub const MAX_NODES: usize = 20_000_000;

/// The most edges that a poset may be built from.
pub const MAX_EDGES: usize = 100_000_000;

/// A finite poset. Memory is linear in the number of covers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Poset {
    upper: Adjacency,
    lower: Adjacency,
    heights: Vec<u32>,
}

impl Poset {
    pub(crate) fn from_upper(upper: Adjacency) -> Self {
        let lower = upper.transposed();
        let mut heights = vec![0; upper.len()];
        for v in 0..upper.len() {
            let below = lower.of(v as Node).iter().map(|&u| heights[u as usize]);
            heights[v] = below.max().unwrap_or(0) + 1;
        }
        Self { upper, lower, heights }
    }

    /// Rebuilds a poset from the `starts` and `covers` of [`Poset::upper_arrays`], which it trusts.
    pub fn from_upper_arrays(starts: Vec<u32>, covers: Vec<Node>) -> Self {
        Self::from_upper(Adjacency { starts, targets: covers })
    }

    /// From `(lower, upper)` pairs in ascending order, which it trusts.
    #[doc(hidden)]
    pub fn from_sorted_covers(
        nodes: usize,
        covers: impl IntoIterator<Item = (Node, Node)>,
    ) -> Self {
        let (mut starts, mut targets) = (Vec::with_capacity(nodes + 1), Vec::with_capacity(nodes));
        for (lower, upper) in covers {
            starts.resize(lower as usize + 1, targets.len() as u32);
            targets.push(upper);
        }
        starts.resize(nodes + 1, targets.len() as u32);
        Self::from_upper_arrays(starts, targets)
    }

    /// The order on some ascending nodes, among which is whatever lies between two of them.
    #[doc(hidden)]
    pub fn induced(&self, nodes: &[Node]) -> Self {
        let place = |u: &Node| Some(nodes.binary_search(u).ok()? as Node);
        let lower = |(at, &v)| self.lower_covers(v).iter().filter_map(place).map(move |u| (u, at));
        let mut covers = Vec::from_iter((0..).zip(nodes).flat_map(lower));
        covers.sort_unstable();
        Self::from_sorted_covers(nodes.len(), covers)
    }

    /// `(starts, covers)`: the upper covers of `v` are `covers[starts[v]..starts[v + 1]]`.
    pub fn upper_arrays(&self) -> (&[u32], &[Node]) {
        (&self.upper.starts, &self.upper.targets)
    }

    /// Like [`Poset::upper_arrays`], for lower covers.
    #[doc(hidden)]
    pub fn lower_arrays(&self) -> (&[u32], &[Node]) {
        (&self.lower.starts, &self.lower.targets)
    }

    /// A pointed poset without its node 0. Each other node's number falls by one.
    #[doc(hidden)]
    pub fn without_root(&self) -> Self {
        let (starts, covers) = self.upper_arrays();
        Self::from_upper_arrays(
            starts[1..].iter().map(|start| start - starts[1]).collect(),
            covers[starts[1] as usize..].iter().map(|v| v - 1).collect(),
        )
    }

    /// The number of nodes, N.
    pub fn len(&self) -> usize {
        self.heights.len()
    }

    /// Whether there is no node.
    pub fn is_empty(&self) -> bool {
        self.heights.is_empty()
    }

    /// All nodes, lower ones first.
    pub fn nodes(&self) -> std::ops::Range<Node> {
        0..self.len() as Node
    }

    /// The nodes directly above `v`, ascending.
    #[inline]
    pub fn upper_covers(&self, v: Node) -> &[Node] {
        self.upper.of(v)
    }

    /// The nodes directly below `v`, ascending.
    #[inline]
    pub fn lower_covers(&self, v: Node) -> &[Node] {
        self.lower.of(v)
    }

    /// Every cover relation as `(lower, upper)`.
    pub fn covers(&self) -> impl Iterator<Item = (Node, Node)> + Clone + '_ {
        self.upper.pairs()
    }

    /// The number of cover relations.
    pub fn cover_count(&self) -> usize {
        self.upper.targets.len()
    }

    /// For each node, the number of nodes in a longest chain that ends there.
    pub fn heights(&self) -> &[u32] {
        &self.heights
    }

    /// The number of nodes in a longest chain, n.
    pub fn height(&self) -> u32 {
        self.heights.iter().copied().max().unwrap_or(0)
    }

    /// The most upper covers of any node, ℓ.
    pub fn degree(&self) -> u32 {
        self.nodes().map(|v| self.upper_covers(v).len() as u32).max().unwrap_or(0)
    }

    /// The nodes with nothing below them.
    pub fn minimal_nodes(&self) -> impl Iterator<Item = Node> + '_ {
        self.nodes().filter(|&v| self.lower_covers(v).is_empty())
    }

    /// Whether there is exactly one minimal node.
    pub fn is_pointed(&self) -> bool {
        self.minimal_nodes().count() == 1
    }

    /// Whether no node has two lower covers.
    pub fn is_forest(&self) -> bool {
        self.nodes().all(|v| self.lower_covers(v).len() <= 1)
    }

    /// `v` and everything above it, ascending. Takes time linear in N.
    pub fn principal_upset(&self, v: Node) -> Vec<Node> {
        let mut above = vec![false; self.len()];
        above[v as usize] = true;
        let mut upset = Vec::new();
        for u in v..self.len() as Node {
            if above[u as usize] {
                upset.push(u);
                for &w in self.upper_covers(u) {
                    above[w as usize] = true;
                }
            }
        }
        upset
    }
}
