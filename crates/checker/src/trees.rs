//! Positions as rooted trees. Each node stands for an ideal, and a query parts one branch from
//! the rest. Isomorphic trees are stored once, which merges their facts.

use crate::facts::Facts;
use crate::line::Line;
use crate::refusal::{Checked, Room, require};
use posetbench_poset::Poset;
use std::collections::HashMap;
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
    /// What `rank` has worked out, for the first trees of `all`.
    pub visible: Vec<Vec<u32>>,
    pub room: Room,
    index: HashMap<Rc<[Branch]>, usize>,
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
    pub fn with_branches(&mut self, mut branches: Vec<Branch>) -> Checked<usize> {
        let sizes = branches.iter().map(|&(at, n)| u64::from(self.all[at].size) * u64::from(n));
        let size = sizes.fold(1, u64::saturating_add);
        require!(size <= self.largest, "this tree has more nodes than the poset has ideals");
        branches.retain(|branch| branch.1 > 0);
        branches.sort_unstable();
        branches.dedup_by(|later, kept| {
            kept.1 += if later.0 == kept.0 { later.1 } else { 0 };
            later.0 == kept.0
        });
        if let Some(&known) = self.index.get(&branches[..]) {
            return Ok(known);
        }
        self.room.take(16 * branches.len() + 192)?;
        let branches: Rc<[Branch]> = branches.into();
        self.index.insert(branches.clone(), self.all.len());
        let facts = Facts::default();
        self.all.push(Tree { branches, size: size as u32, facts, in_poset: false });
        Ok(self.all.len() - 1)
    }
}
