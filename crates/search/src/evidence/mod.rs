//! What the runs of a test that may err say about the hidden ideal.
//!
//! A run *misses* if it says no to a positive node, and raises a *false alarm* if it says yes to a
//! negative one. Each happens with a chance of its own, which is not known. Bayes' rule then gives
//! a posterior over pairs of an ideal and an error model.

mod choice;
mod errors;
mod grounds;
mod posterior;
mod sums;

pub use choice::most_telling;
pub use grounds::{alike, grounds, truths};
pub use posterior::Posterior;

use posetbench_poset::Node;

/// The runs on one node.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Tally {
    pub yeses: u32,
    pub noes: u32,
}

impl Tally {
    pub fn of(self, answer: bool) -> u32 {
        if answer { self.yeses } else { self.noes }
    }

    pub fn add(&mut self, answer: bool) {
        *(if answer { &mut self.yeses } else { &mut self.noes }) += 1;
    }
}

/// What a test may be answering about.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Hypothesis {
    /// The ideal with this greatest node.
    Ideal(Node),
    Nowhere,
    /// Every node is positive, as under a test that is broken.
    Everywhere,
}
