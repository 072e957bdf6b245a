//! Which game is played on a poset: its weights, its costs, and whether its root is known.

use crate::digest::digest;
use posetbench_families::{Draw, Stream};
use posetbench_poset::{Poset, UNLIMITED};
use posetbench_rules::{Costs, Rules, digest_of_numbers};
use std::sync::Arc;

#[derive(Clone, Default, PartialEq)]
pub struct Variant {
    /// Only for a pointed poset.
    pub root_known: bool,
    pub weights: Weights,
    pub pricing: Option<Arc<Pricing>>,
    /// Whether the nodes are numbered at random.
    pub is_renumbered: bool,
}

/// Costs and a batch, for a poset of any size. Each amount is in units, of which `scale` make 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Pricing {
    pub nodes: NodeCosts,
    pub yes: u64,
    pub no: u64,
    pub round: u64,
    pub scale: u64,
    pub batch: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum NodeCosts {
    Each(u64),
    /// Whole numbers from 1. Without a seed of its own, it follows the master seed.
    Uniform {
        most: u64,
        seed: Option<u64>,
    },
    Given(Vec<u64>),
}

impl Pricing {
    /// No amount is greater.
    pub fn largest(&self) -> u64 {
        let node = match &self.nodes {
            NodeCosts::Each(each) => *each,
            NodeCosts::Uniform { most, .. } => most * self.scale,
            NodeCosts::Given(nodes) => nodes.iter().copied().max().unwrap_or(0),
        };
        [self.yes, self.no, self.round].into_iter().fold(node, u64::max)
    }

    fn costs(&self, whole: &Poset, root_known: bool, master: u64) -> Costs {
        let mut nodes = match self.nodes {
            NodeCosts::Each(each) => vec![each; whole.len()],
            NodeCosts::Given(ref nodes) => nodes.clone(),
            NodeCosts::Uniform { most, seed } => {
                // The text is part of the promise that a seed keeps its costs.
                let mut stream =
                    Stream::new(seed.unwrap_or(master), &format!("costs {}", digest(whole)));
                whole
                    .nodes()
                    .map(|_| (1 + stream.below(most as usize) as u64) * self.scale)
                    .collect()
            }
        };
        nodes.drain(..usize::from(root_known));
        let mut costs = Costs::new(nodes, self.yes, self.no, self.round);
        costs.scale = self.scale;
        costs
    }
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
        let (root_known, pricing) = (self.root_known, self.pricing.as_deref());
        let costs = pricing.map(|pricing| pricing.costs(whole, root_known, master).into());
        Rules {
            k: UNLIMITED,
            weights,
            root_known,
            costs,
            batch: pricing.map_or(1, |pricing| pricing.batch),
        }
    }

    /// Its part in the identity of an experiment.
    pub fn identity(&self) -> String {
        let Self { root_known, weights, pricing, is_renumbered } = self;
        let weights = match weights {
            Weights::Equal => String::new(),
            Weights::Maximal => " maximal".into(),
            Weights::Drawn { draw, seed, .. } => format!(" {draw:?} {seed:?}"),
            Weights::Given(weights) => digest_of_numbers(weights),
        };
        let pricing = pricing.as_ref().map(|pricing| format!(" {pricing:?}")).unwrap_or_default();
        weights
            + if *root_known { " root" } else { "" }
            + &pricing
            + if *is_renumbered { " renumbered" } else { "" }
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
