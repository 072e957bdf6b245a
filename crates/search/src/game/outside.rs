//! Where no suspect can be asked, a node below some of them may still part them.
//!
//! This keeps the yes side of each such node sized from one no to the next, so that a step takes time for what it rules out.

use posetbench_poset::{Node, Poset};
use posetbench_upsets::{Role, Upsets};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone)]
pub struct Outside {
    /// Those at or below a suspect, and below no yes, ascending. The other fields go by the places in this.
    nodes: Vec<Node>,
    order: Poset,
    /// Each suspect weighs 1.
    upsets: Upsets,
    sites: Vec<Node>,
}

impl Outside {
    pub fn new(
        poset: &Poset,
        suspects: &[Node],
        yeses: impl Iterator<Item = Node>,
        can_ask: impl Fn(Node) -> bool,
    ) -> Self {
        // The walk goes down by number, and ends once all that waits is below a yes.
        let mut waiting = BTreeMap::from_iter(suspects.iter().map(|&v| (v, false)));
        waiting.extend(yeses.map(|v| (v, true)));
        let (mut open, mut nodes) =
            (waiting.values().filter(|&&is_known| !is_known).count(), Vec::new());
        while open > 0
            && let Some((v, is_known)) = waiting.pop_last()
        {
            open -= usize::from(!is_known);
            nodes.extend((!is_known).then_some(v));
            for &u in poset.lower_covers(v) {
                let own = waiting.entry(u).or_insert_with(|| {
                    open += 1;
                    false
                });
                open -= usize::from(is_known && !*own);
                *own |= is_known;
            }
        }
        nodes.reverse();
        let order = poset.induced(&nodes);
        let counts =
            Vec::from_iter(nodes.iter().map(|v| u64::from(suspects.binary_search(v).is_ok())));
        let mut upsets = Upsets::new(order.len(), Some(&counts));
        upsets.measure(&order, &Vec::from_iter(order.nodes()), &mut { u64::MAX });
        let sites = order.nodes().filter(|&at| can_ask(nodes[at as usize])).collect();
        Self { nodes, order, upsets, sites }
    }

    /// The node that parts `all` suspects most evenly, or on the last positive the one with the fewest above it.
    pub fn best(&self, all: u64, k: u32, can_ask: impl Fn(Node) -> bool) -> Option<Node> {
        let sized = self.sites.iter().map(|&at| (self.upsets.mass(at), self.nodes[at as usize]));
        let parting = sized.filter(|&(yeses, v)| (1..all).contains(&yeses) && can_ask(v));
        parting
            .min_by_key(|&(yeses, _)| if k == 1 { yeses } else { all.abs_diff(2 * yeses) })
            .map(|own| own.1)
    }

    /// Whether `query` parts `all` suspects.
    pub fn parts(&self, query: Node, all: u64) -> bool {
        self.nodes
            .binary_search(&query)
            .is_ok_and(|at| (1..all).contains(&self.upsets.mass(at as Node)))
    }

    /// The suspects that say yes to `query`, ascending. `None` if it is none of these nodes.
    pub fn side(&self, query: Node) -> Option<Vec<Node>> {
        let mut waiting = BTreeSet::from([self.nodes.binary_search(&query).ok()? as Node]);
        let mut side = Vec::new();
        while let Some(at) = waiting.pop_first() {
            side.extend((self.upsets.weight(at) > 0).then(|| self.nodes[at as usize]));
            waiting
                .extend(self.order.upper_covers(at).iter().filter(|&&w| self.upsets.mass(w) > 0));
        }
        Some(side)
    }

    /// Takes in a no that has ruled out these suspects.
    pub fn remove(&mut self, side: &[Node]) {
        let places = Vec::from_iter(
            side.iter().filter_map(|v| Some(self.nodes.binary_search(v).ok()? as Node)),
        );
        self.upsets.subtract(&self.order, &places, false, |_| Role::Member, &mut { u64::MAX });
        for at in places.into_iter().map(|at| at as usize) {
            (self.upsets.weights[at], self.upsets.masses[at]) = (0, 0);
        }
    }
}
