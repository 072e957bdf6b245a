//! The best bound on the total of each set of ideals.

use super::set::{Set, members};
use super::{code, top_down};
use crate::refusal::{Checked, Refusal, Room};
use posetbench_poset::Poset;
use posetbench_rules::Rules;
use std::collections::HashMap;

/// For a set that no strategy can finish. It is above any total, and sums of it do not overflow.
const NEVER: u64 = 1 << 61;

pub(crate) struct Positions {
    pub all: Set,
    /// For each node, the ideals that answer yes to it.
    upsets: Vec<Set>,
    /// For each ideal, the others that it contains.
    within: Vec<Set>,
    pub weights: Vec<u64>,
    facts: HashMap<(Set, u32), u64>,
    room: Room,
}

impl Positions {
    pub fn new(poset: &Poset, rules: &Rules) -> Checked<Self> {
        let nodes = poset.len();
        if nodes > 127 {
            return Err(Refusal::TooLarge("a search of totals needs at most 127 nodes".into()));
        }
        let upset = |v| poset.principal_upset(v).iter().fold(0, |set, w| set | 1 << w);
        let upsets: Vec<Set> = poset.nodes().map(upset).collect();
        let lower =
            |v| (0..v).filter(|&u| upsets[u] >> v & 1 == 1).fold(1 << nodes, |s, u| s | 1 << u);
        Ok(Self {
            all: Set::MAX >> (127 - nodes),
            within: (0..nodes).map(lower).chain([0]).collect(),
            upsets,
            weights: (0..=nodes as u32).map(|ideal| rules.weight(ideal)).collect(),
            facts: HashMap::new(),
            room: Room::new(),
        })
    }

    pub fn weight(&self, set: Set) -> u64 {
        members(set).map(|ideal| self.weights[ideal]).sum()
    }

    /// What each query that parts `set` leaves after a yes.
    pub fn sides(&self, set: Set) -> Vec<Set> {
        let sides = self.upsets.iter().map(|upset| upset & set);
        sides.filter(|&side| side != 0 && side != set).collect()
    }

    /// A search has fewer positives than ideals, so a larger k makes no difference.
    fn key(set: Set, k: u32) -> (Set, u32) {
        (set, k.min(set.count_ones()))
    }

    pub fn total(&self, set: Set, k: u32) -> u64 {
        match (set.count_ones(), k, self.facts.get(&Self::key(set, k))) {
            (0 | 1, ..) => 0,
            (_, 0, _) => NEVER,
            (.., Some(&total)) => total,
            (_, 1, _) => top_down::total(set, &self.within, &self.weights),
            _ => code::total(&mut Vec::from_iter(members(set).map(|v| self.weights[v])), k) as u64,
        }
    }

    pub fn add(&mut self, set: Set, k: u32, total: u64) -> Checked {
        self.room.take(96)?;
        self.facts.insert(Self::key(set, k), total.max(self.total(set, k)));
        Ok(())
    }
}
