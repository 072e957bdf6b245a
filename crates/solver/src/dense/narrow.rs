//! A set of at most 128 ideals, numbered anew so that it and each yes side are one word. The search
//! spends most of its time on such sets.

use super::set::{Words, members, nodes};
use crate::effort::Effort;
use crate::hash::Fingerprint;
use posetbench_poset::{Node, Poset};
use std::cmp::Reverse;
use std::rc::Rc;

pub(super) const MAX_NARROW: u32 = 128;

/// The numbering, which the subsets of a set share.
pub(super) struct Frame {
    ideals: Vec<Node>,
    keys: Vec<Fingerprint>,
    /// Each ideal with its covers and their number, widest first.
    fans: Vec<(u128, u128, u32)>,
    /// The bit of the empty ideal, or 0.
    empty: u128,
}

#[derive(Clone)]
pub(super) struct Narrow {
    pub bits: u128,
    pub frame: Rc<Frame>,
    /// The queries of this set or of a larger one, with their yes sides there.
    pub sides: Rc<Vec<Side>>,
}

#[derive(Clone, Copy)]
pub(super) struct Side {
    pub bits: u128,
    pub query: Node,
    pub size: u32,
}

/// All zero between calls.
pub(super) struct Scratch {
    /// For each node: its yes side, and the most ideals that one of its covers has.
    sides: Vec<(u128, u32)>,
    /// The nodes that wait for their turn, as a bit set.
    waiting: Vec<u64>,
}

impl Scratch {
    pub fn new(nodes: usize) -> Self {
        Self { sides: vec![(0, 0); nodes + 1], waiting: vec![0; nodes / 64 + 1] }
    }
}

impl Narrow {
    pub fn new(
        poset: &Poset,
        words: &Words,
        keys: &[Fingerprint],
        scratch: &mut Scratch,
        effort: &mut Effort,
    ) -> Self {
        let ideals = Vec::from_iter(nodes(words));
        let bits = u128::MAX >> (MAX_NARROW as usize - ideals.len());
        let real = || (0..).zip(&ideals).filter(|own| (*own.1 as usize) < poset.len());
        for (rank, &v) in real() {
            scratch.sides[v as usize].0 = 1 << rank;
            scratch.waiting[v as usize / 64] |= 1 << (v % 64);
        }
        let covers = |v: Node| {
            poset.upper_covers(v).iter().fold(0, |all, &w| all | scratch.sides[w as usize].0)
        };
        let fans = real().map(|(rank, &v)| (1 << rank, covers(v)));
        let fans = fans.filter(|fan: &(u128, u128)| fan.1 != 0);
        let mut fans = Vec::from_iter(fans.map(|(hub, covers)| (hub, covers, covers.count_ones())));
        fans.sort_unstable_by_key(|fan| Reverse(fan.2));
        let empty = u128::from(ideals.last() == Some(&(poset.len() as Node))) << (ideals.len() - 1);
        let (sides, work) = pass_down(poset, bits, scratch);
        effort.spend(200 + 25 * ideals.len() + 8 * work);
        let keys = ideals.iter().map(|&v| keys[v as usize]).collect();
        Self { bits, frame: Frame { ideals, keys, fans, empty }.into(), sides: sides.into() }
    }

    /// With only the queries that leave at least two of its own ideals, and not all.
    pub fn sifted(&self, effort: &mut Effort) -> Self {
        effort.spend(80 + 4 * self.sides.len());
        Self {
            sides: sift(&self.sides, self.bits).into(),
            bits: self.bits,
            frame: self.frame.clone(),
        }
    }

    pub fn key(&self, bits: u128) -> Fingerprint {
        members(bits).fold(Fingerprint::default(), |key, rank| key ^ self.frame.keys[rank])
    }

    pub fn ideals(&self, bits: u128) -> impl Iterator<Item = Node> {
        members(bits).map(|rank| self.frame.ideals[rank])
    }

    /// False if no node, with its covers and the lowest ideal, makes more than q + 1 ideals.
    pub fn has_fan_beyond(&self, q: u32) -> bool {
        let mut wide = self.frame.fans.iter().take_while(|fan| fan.2 >= q);
        wide.any(|&(hub, covers, _)| {
            let is_lowest = (hub - 1) & self.bits == 0 && self.bits & self.frame.empty == 0;
            hub & self.bits != 0 && (covers & self.bits).count_ones() + u32::from(!is_lowest) > q
        })
    }
}

#[multiversion::multiversion(targets("x86_64+popcnt"))]
fn sift(sides: &[Side], all: u128) -> Vec<Side> {
    let (mut own, mut count) = (sides.to_vec(), 0);
    for side in sides {
        let (bits, size) = (side.bits & all, (side.bits & all).count_ones());
        own[count] = Side { bits, size, ..*side };
        count += usize::from(size > 1 && bits != all);
    }
    own.truncate(count);
    own
}

/// The yes side of each node below the set, highest first, and the covers that this took.
#[multiversion::multiversion(targets("x86_64+popcnt"))]
fn pass_down(poset: &Poset, all: u128, scratch: &mut Scratch) -> (Vec<Side>, usize) {
    let Scratch { sides, waiting } = scratch;
    let (mut found, mut work) = (Vec::with_capacity(128), waiting.len() / 4);
    for word in (0..waiting.len()).rev() {
        while let Some(bit) = waiting[word].checked_ilog2() {
            waiting[word] ^= 1 << bit;
            let v = 64 * word as Node + bit;
            let (side, inherited) = std::mem::take(&mut sides[v as usize]);
            let size = side.count_ones();
            // A node with as much above it as one of its covers has is the same query again.
            if size > inherited.max(1) && side != all {
                found.push(Side { bits: side, query: v, size });
            }
            for &u in poset.lower_covers(v) {
                let own = &mut sides[u as usize];
                *own = (own.0 | side, own.1.max(size));
                waiting[u as usize / 64] |= 1 << (u % 64);
            }
            work += 1 + poset.lower_covers(v).len();
        }
    }
    (found, work)
}
