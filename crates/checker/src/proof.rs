//! All that the lines so far have established.

use crate::cases::Cases;
use crate::mean::Mean;
use crate::priced::Paid;
use crate::sets::Sets;
use crate::trees::Trees;
use posetbench_poset::{Poset, tau};

pub(crate) struct Proof<'a> {
    pub poset: &'a Poset,
    pub sets: Sets,
    pub trees: Trees,
    pub cases: Cases,
    pub mean: Mean<'a>,
    pub on_cost: Paid,
    /// The rules about costs that it has used. Each is slow, and a second use would gain nothing.
    pub used: Vec<&'static str>,
}

impl<'a> Proof<'a> {
    pub fn new(poset: &'a Poset, mean: Mean<'a>) -> Self {
        Self {
            poset,
            sets: Sets::new(poset),
            trees: Trees::new(poset),
            cases: Cases::default(),
            mean,
            on_cost: Paid::default(),
            used: Vec::new(),
        }
    }

    /// The subset rule. Any node may be queried, so a strategy for all ideals also tells any of
    /// them apart, and a bound for a part of the poset holds for the whole.
    pub fn bound(&self, k: u32) -> u32 {
        let sets = self.sets.all.iter().map(|set| &set.facts);
        let trees = self.trees.all.iter().filter(|tree| tree.in_poset).map(|tree| &tree.facts);
        sets.chain(trees)
            .map(|facts| facts.bound(k))
            .fold(tau(self.poset.len() as u32, k), u32::max)
    }
}
