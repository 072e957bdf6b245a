//! Positions as sets of ideals. Bit v is the ideal of node v, and bit N the empty ideal.

use crate::facts::Facts;
use crate::line::Line;
use crate::refusal::{Checked, Refusal, Room};
use posetbench_poset::{Node, Poset};

/// The upsets of this many nodes take 128 MiB.
const MAX_NODES: usize = 32_768;

pub(crate) struct Set {
    pub bits: Vec<u64>,
    pub facts: Facts,
}

pub(crate) struct Sets {
    /// By name. `s0` has every ideal.
    pub all: Vec<Set>,
    /// For each node, the ideals that answer yes to it. Filled in when a set is first named.
    pub upsets: Vec<Vec<u64>>,
    room: Room,
}

impl Sets {
    pub fn new(poset: &Poset) -> Self {
        let everything =
            Set { bits: bits(poset, 0..=poset.len() as Node), facts: Facts::default() };
        Self { all: vec![everything], upsets: Vec::new(), room: Room::new() }
    }

    /// Reads the name of a set.
    pub fn name(&mut self, line: &mut Line, poset: &Poset) -> Checked<usize> {
        if poset.len() > MAX_NODES {
            return Err(Refusal::TooLarge(format!(
                "sets need a poset of at most {MAX_NODES} nodes"
            )));
        }
        if self.upsets.len() < poset.len() {
            self.upsets = poset.nodes().map(|v| bits(poset, [v])).collect();
            for v in poset.nodes().rev() {
                let (lower, higher) = self.upsets.split_at_mut(v as usize + 1);
                for &w in poset.upper_covers(v) {
                    include(&mut lower[v as usize], &higher[(w - v - 1) as usize]);
                }
            }
        }
        line.name('s', self.all.len())
    }

    pub fn push(&mut self, bits: Vec<u64>) -> Checked {
        self.room.take(8 * bits.len() + 128)?;
        self.all.push(Set { bits, facts: Facts::default() });
        Ok(())
    }
}

pub(crate) fn bits(poset: &Poset, ideals: impl IntoIterator<Item = Node>) -> Vec<u64> {
    let mut bits = vec![0; poset.len() / 64 + 1];
    ideals.into_iter().for_each(|v| bits[v as usize / 64] |= 1 << (v % 64));
    bits
}

pub(crate) fn include(bits: &mut [u64], other: &[u64]) {
    bits.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

pub(crate) fn contains(bits: &[u64], v: Node) -> bool {
    bits[v as usize / 64] >> (v % 64) & 1 == 1
}

pub(crate) fn count(bits: impl IntoIterator<Item = u64>) -> u64 {
    bits.into_iter().map(|word| u64::from(word.count_ones())).sum()
}

/// Ascending.
pub(crate) fn members(bits: impl IntoIterator<Item = u64>) -> impl Iterator<Item = Node> {
    let words = (0..).zip(bits).filter(|(_, word)| *word != 0);
    words.flat_map(|(at, word): (Node, _)| {
        (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 64 * at + bit)
    })
}
