//! Which game is played on a poset: how its ideals are weighted, and whether its root is known.

use crate::digest::digest;
use posetbench_families::{Draw, Stream};
use posetbench_poset::{Poset, UNLIMITED};
use posetbench_rules::{Rules, digest_of_numbers};
use std::sync::Arc;

#[derive(Clone, Default, PartialEq)]
pub struct Variant {
    /// Only for a pointed poset.
    pub root_known: bool,
    pub weights: Weights,
}

#[derive(Clone, Default, PartialEq)]
pub enum Weights {
    #[default]
    Equal,
    /// Only for a poset with a node.
    Maximal,
    /// Likewise. Without a seed of its own, it follows the master seed.
    Drawn { draw: Draw, seed: Option<u64>, sample: u64 },
    /// For each node.
    Given(Arc<[u64]>),
}

impl Variant {
    /// The rules on `whole`, with no limit on positives yet.
    pub(crate) fn rules(&self, whole: &Poset, master: u64) -> Rules {
        let weights = self.weights(whole, master).map(Into::into);
        Rules { k: UNLIMITED, weights, root_known: self.root_known }
    }

    /// Its part in the identity of an experiment.
    pub fn identity(&self) -> String {
        let Self { root_known, weights } = self;
        let weights = match weights {
            Weights::Equal => String::new(),
            Weights::Maximal => " maximal".into(),
            Weights::Drawn { draw, seed, .. } => format!(" {draw:?} {seed:?}"),
            Weights::Given(weights) => digest_of_numbers(weights),
        };
        weights + if *root_known { " root" } else { "" }
    }

    /// The weights of the game's ideals in lowest terms, with the empty ideal last; `None` if equal.
    fn weights(&self, whole: &Poset, master: u64) -> Option<Vec<u64>> {
        let mut weights: Vec<u64> = match &self.weights {
            Weights::Equal => return None,
            Weights::Maximal => {
                whole.nodes().map(|v| whole.upper_covers(v).is_empty().into()).collect()
            }
            Weights::Given(weights) => weights.to_vec(),
            Weights::Drawn { draw, seed, sample } => {
                // The text is part of the promise that a seed keeps its weights.
                let purpose = format!("weights {} {sample}", digest(whole));
                let stream = &mut Stream::new(seed.unwrap_or(master), &purpose);
                whole.nodes().map(|_| draw.weight(stream)).collect()
            }
        };
        if self.root_known {
            weights.rotate_left(1)
        } else {
            weights.push(0)
        }
        let divisor = weights.iter().copied().fold(0, greatest_common_divisor);
        weights.iter_mut().for_each(|weight| *weight /= divisor);
        Some(weights).filter(|weights| weights.iter().any(|&weight| weight != 1))
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if a == 0 { b } else { greatest_common_divisor(b % a, a) }
}
