//! The value itself.

use crate::feature::Feature;
use posetbench_poset::Node;
use std::sync::Arc;

/// All that defines a game, apart from its poset. An ideal goes by its greatest node, and the empty
/// one by the number of nodes.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "stored", derive(serde::Serialize, serde::Deserialize))]
pub struct Rules {
    /// The most positives that a search may receive.
    pub k: u32,
    /// For each ideal; `None` if all are 1.
    pub weights: Option<Arc<[u64]>>,
    /// Whether the poset has lost its root, for which the empty ideal then stands.
    pub root_known: bool,
}

impl Rules {
    pub fn plain(k: u32) -> Self {
        Self { k, weights: None, root_known: false }
    }

    pub fn with_k(&self, k: u32) -> Self {
        Self { k, ..self.clone() }
    }

    /// Says what is wrong with these rules for a poset of that many nodes.
    pub fn validate(&self, nodes: usize) -> Result<(), String> {
        let Self { k, weights, root_known: _ } = self;
        if *k == 0 {
            return Err("`k` must be at least 1, or null for unlimited".into());
        }
        if let Some(weights) = weights {
            let sum: u128 = weights.iter().copied().map(u128::from).sum();
            if weights.len() != nodes + 1 || !(1..=1 << 53).contains(&sum) {
                return Err("`weights` must have one more entry than there are nodes, and sum to between 1 and 2^53".into());
            }
        }
        Ok(())
    }

    /// The rules for a part of the poset, whose empty ideal stands for the ideal `empty`.
    pub fn restricted(&self, nodes: &[Node], empty: Node) -> Self {
        let Self { k, ref weights, root_known: _ } = *self;
        let kept = |all: &Arc<[u64]>| -> Arc<[u64]> {
            nodes.iter().chain([&empty]).map(|&ideal| all[ideal as usize]).collect()
        };
        // Where only ideals of no weight are left, none is likelier than another.
        let weights = weights.as_ref().map(kept).filter(|own| own.iter().any(|&weight| weight > 0));
        Self { k, weights, root_known: false }
    }

    pub fn needs(&self) -> impl Iterator<Item = Feature> + use<> {
        let Self { k: _, weights, root_known: _ } = self;
        weights.is_some().then_some(Feature::Weights).into_iter()
    }

    pub fn weight(&self, ideal: Node) -> u64 {
        self.weights.as_ref().map_or(1, |weights| weights[ideal as usize])
    }

    /// A sum of weight times some figure, as a mean over the ideals of a poset of that many nodes.
    pub fn mean(&self, total: u128, nodes: usize) -> f64 {
        let sum = self.weights.as_ref().map_or(nodes as u64 + 1, |weights| weights.iter().sum());
        total as f64 / sum as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_keeps_its_weights_unless_all_are_zero() {
        let rules = Rules { weights: Some([0, 5, 0, 7].into()), ..Rules::plain(2) };
        assert_eq!(rules.restricted(&[1, 2], 3).weights, Some([5, 0, 7].into()));
        assert_eq!(rules.restricted(&[2], 0), Rules::plain(2));
        assert!(rules.validate(3).is_ok() && rules.validate(4).is_err());
        assert!(rules.with_k(0).validate(3).is_err());
    }
}
