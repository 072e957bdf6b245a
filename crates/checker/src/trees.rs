//! Positions as rooted trees. Each node stands for an ideal, and a query parts one branch from
//! the rest. Isomorphic trees are stored once, which merges their facts.

use crate::facts::Facts;
use crate::line::Line;
use crate::refusal::{Checked, Room, require};
use posetbench_poset::Poset;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::rc::Rc;

/// The index of a tree in [`Trees::all`], and how many copies of it grow from the root.
pub(crate) type Branch = (usize, u32);

pub(crate) struct Tree {
    /// Distinct, ascending, and all earlier than this tree.
    pub branches: Rc<[Branch]>,
    pub size: u32,
    pub facts: Facts,
    /// Whether the poset has been shown to be at least as hard as this tree.
    pub in_poset: bool,
}

pub(crate) struct Trees {
    pub all: Vec<Tree>,
    /// The index of the tree that each name stands for.
    pub names: Vec<usize>,
    /// What `rank` has worked out, by index.
    pub visible: Vec<Option<Box<[u32]>>>,
    pub room: Room,
    index: HashMap<Rc<[Branch]>, usize, BuildHasherDefault<Multiply>>,
    largest: u64,
}

impl Trees {
    pub fn new(poset: &Poset) -> Self {
        let (all, names, visible, index) = Default::default();
        Self { all, names, visible, room: Room::new(), index, largest: poset.len() as u64 + 1 }
    }

    /// Reads the name of a tree, and gives its index.
    pub fn name(&self, line: &mut Line) -> Checked<usize> {
        Ok(self.names[line.name('t', self.names.len())?])
    }

    /// The index of the tree with these branches, in any order and with any repeats.
    pub fn with_branches(&mut self, branches: &mut Vec<Branch>) -> Checked<usize> {
        branches.retain(|branch| branch.1 > 0);
        branches.sort_unstable();
        branches.dedup_by(|later, kept| {
            kept.1 = kept.1.saturating_add(if later.0 == kept.0 { later.1 } else { 0 });
            later.0 == kept.0
        });
        if let Some(&known) = self.index.get(&branches[..]) {
            return Ok(known);
        }
        let sizes = branches.iter().map(|&(at, n)| u64::from(self.all[at].size) * u64::from(n));
        let size = sizes.fold(1, u64::saturating_add);
        require!(size <= self.largest, "this tree has more nodes than the poset has ideals");
        self.room.take(16 * branches.len() + 192)?;
        let branches: Rc<[Branch]> = branches[..].into();
        self.index.insert(branches.clone(), self.all.len());
        let facts = Facts::default();
        self.all.push(Tree { branches, size: size as u32, facts, in_poset: false });
        Ok(self.all.len() - 1)
    }
}

/// The standard hasher is slow on short lists. This only picks a bucket; keys are compared in full.
#[derive(Default)]
pub(crate) struct Multiply(u64);

impl Hasher for Multiply {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    fn write_u32(&mut self, word: u32) {
        self.write_usize(word as usize);
    }

    fn write_u128(&mut self, word: u128) {
        [word as usize, (word >> 64) as usize].into_iter().for_each(|half| self.write_usize(half));
    }

    fn write_usize(&mut self, word: usize) {
        self.0 = (self.0 ^ word as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
