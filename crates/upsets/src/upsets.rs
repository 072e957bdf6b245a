//! The size and the weight of each node's upset, within a set of nodes that shrinks.
//!
//! Work is counted off `steps`. A call that would run out of them returns `None`, and leaves figures
//! that must not be used.

use super::sweep::Sweep;
use posetbench_poset::{Node, Poset};

/// What a node is to the set from which an upset is removed.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Its figures are wanted.
    Member,
    /// It was in the set at the time, but its figures are another's by now.
    Former,
    Outside,
}

#[derive(Clone)]
pub struct Upsets {
    pub sizes: Vec<u32>,
    /// The weight of each node and of its upset. Both are empty if all weigh 1.
    pub weights: Vec<u64>,
    pub masses: Vec<u64>,
    /// Scratch, all zero between calls.
    pub slots: Vec<u32>,
}

impl Upsets {
    /// With nothing measured yet.
    pub fn new(nodes: usize, weights: Option<&[u64]>) -> Self {
        let weights = weights.map_or(Vec::new(), |weights| weights[..nodes].to_vec());
        Self {
            sizes: vec![0; nodes],
            masses: vec![0; weights.len()],
            weights,
            slots: vec![0; nodes],
        }
    }

    #[inline]
    pub fn weight(&self, v: Node) -> u64 {
        self.weights.get(v as usize).copied().unwrap_or(1)
    }

    #[inline]
    pub fn mass(&self, v: Node) -> u64 {
        self.masses.get(v as usize).copied().unwrap_or_else(|| self.sizes[v as usize].into())
    }

    fn set(&mut self, v: Node, size: u32, mass: u64) {
        self.sizes[v as usize] = size;
        if let Some(own) = self.masses.get_mut(v as usize) {
            *own = mass;
        }
    }

    fn lower(&mut self, v: Node, size: u32, mass: u64) {
        self.set(v, self.sizes[v as usize] - size, self.mass(v).wrapping_sub(mass));
    }

    /// Measures within `nodes`, which ascend and hold all that lies between them.
    pub fn measure(&mut self, poset: &Poset, nodes: &[Node], steps: &mut u64) -> Option<()> {
        self.number(nodes);
        *steps = steps.saturating_sub(20 * nodes.len() as u64);
        let inside = |own: &Self, v: Node| {
            let mut lower = poset.lower_covers(v).iter().filter(|&&u| own.slots[u as usize] > 0);
            (lower.next().copied(), lower.next().is_some())
        };
        let mut is_done = true;
        if nodes.iter().any(|&v| inside(self, v).1) {
            is_done = self.sweep(poset, nodes, nodes, steps, Self::set).is_some();
        } else {
            nodes.iter().for_each(|&v| self.set(v, 1, self.weight(v)));
            for &v in nodes.iter().rev() {
                if let (Some(u), _) = inside(self, v) {
                    self.set(
                        u,
                        self.sizes[u as usize] + self.sizes[v as usize],
                        self.mass(u) + self.mass(v),
                    );
                }
            }
        }
        self.clear(nodes);
        is_done.then_some(())
    }

    /// Takes the ascending nodes of `removed` out of the figures of the members below them.
    /// `is_principal` says that they are the upset of their first.
    pub fn subtract(
        &mut self,
        poset: &Poset,
        removed: &[Node],
        is_principal: bool,
        role: impl Fn(Node) -> Role,
        steps: &mut u64,
    ) -> Option<()> {
        // Nodes below the query lose the whole upset; those beside it lose the part that is above them.
        let (query, rest) = removed.split_at(usize::from(is_principal));
        self.number(removed);
        let below = self.mark_below(poset, query, &role);
        let mut beside = self.mark_below(poset, rest, &role);
        *steps =
            steps.saturating_sub((8 * (removed.len() + below.len()) + 40 * beside.len()) as u64);
        let mass = removed.iter().map(|&v| self.weight(v)).sum();
        for &u in below.iter().filter(|&&u| role(u) == Role::Member) {
            self.lower(u, removed.len() as u32, mass);
        }
        self.clear(&below);
        let mut is_done = true;
        if !beside.is_empty() {
            beside.extend(removed);
            beside.sort_unstable();
            self.number(&beside);
            let lower = |own: &mut Self, u, size, mass| {
                if role(u) == Role::Member {
                    own.lower(u, size, mass);
                }
            };
            is_done = self.sweep(poset, removed, &beside, steps, lower).is_some();
            self.clear(&beside);
        }
        self.clear(removed);
        is_done.then_some(())
    }

    /// The unmarked nodes below `from`, which it marks.
    pub fn mark_below(
        &mut self,
        poset: &Poset,
        from: &[Node],
        role: impl Fn(Node) -> Role,
    ) -> Vec<Node> {
        let (mut found, mut done, mut from) = (Vec::new(), 0, from.iter());
        while let Some(&v) = from.next().or_else(|| found.get(done).inspect(|_| done += 1)) {
            for &u in poset.lower_covers(v) {
                if self.slots[u as usize] == 0 && role(u) != Role::Outside {
                    self.slots[u as usize] = 1;
                    found.push(u);
                }
            }
        }
        found
    }

    /// Tells each of the numbered nodes `among` how many `targets` are at or above it, and their weight.
    fn sweep(
        &mut self,
        poset: &Poset,
        targets: &[Node],
        among: &[Node],
        steps: &mut u64,
        tell: impl Fn(&mut Self, Node, u32, u64),
    ) -> Option<()> {
        let weights = Some(&self.weights[..]).filter(|weights| !weights.is_empty());
        let (counts, masses) =
            Sweep { poset, slots: &self.slots, weights, targets, among }.run(steps)?;
        for (at, (&v, count)) in among.iter().zip(counts).enumerate() {
            tell(self, v, count, masses.get(at).copied().unwrap_or(0));
        }
        Some(())
    }

    fn number(&mut self, nodes: &[Node]) {
        (1..).zip(nodes).for_each(|(slot, &v)| self.slots[v as usize] = slot);
    }

    pub fn clear(&mut self, nodes: &[Node]) {
        nodes.iter().for_each(|&v| self.slots[v as usize] = 0);
    }
}
