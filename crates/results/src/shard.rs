//! One share of an experiment's cells.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const MAX_CELLS: usize = 10_000_000;
pub const MAX_SHARDS: usize = 1_000_000;

/// Share `index` of `count`, in an experiment of `cells` cells.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
    pub cells: usize,
}

/// What may differ between the machines that run shards, although they share all files.
#[derive(Serialize, Deserialize)]
pub struct Machine {
    /// Like `experiment`, without the interpreters.
    pub experiment_anywhere: String,
    /// By the label of a strategy, the program that runs it, such as `python3`.
    pub interpreters: BTreeMap<String, String>,
}

impl Shard {
    /// The positions in the plan of this shard's cells. Each run of `count` cells is dealt out from
    /// a scattered start, so that no shard gets all the cells of a slow strategy.
    pub fn positions(self) -> impl Iterator<Item = usize> {
        let position = move |round: usize| {
            let start = ((round as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize;
            round * self.count + (start + self.index) % self.count
        };
        (0..self.cells.div_ceil(self.count))
            .map(position)
            .filter(move |&position| position < self.cells)
    }
}
