//! The value itself.

use crate::costs::Costs;
use crate::feature::Feature;
use posetbench_poset::Node;
use std::sync::Arc;

/// The answers of a round fit in one word.
pub const MAX_BATCH: u32 = 128;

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
    /// `None` if a query costs 1, and nothing else costs anything.
    pub costs: Option<Arc<Costs>>,
    /// The most queries in a round. More than one needs `costs`.
    pub batch: u32,
}

impl Rules {
    pub fn plain(k: u32) -> Self {
        Self { k, weights: None, root_known: false, costs: None, batch: 1 }
    }

    pub fn with_k(&self, k: u32) -> Self {
        Self { k, ..self.clone() }
    }

    /// Says what is wrong with these rules for a poset of that many nodes.
    pub fn validate(&self, nodes: usize) -> Result<(), String> {
        let Self { k, weights, root_known: _, costs, batch } = self;
        if !(1..=if costs.is_some() { MAX_BATCH } else { 1 }).contains(batch) {
            return Err(format!(
                "`batch` must be from 1 to {MAX_BATCH}, and more than 1 needs `costs`"
            ));
        }
        costs.iter().try_for_each(|costs| costs.validate(nodes))?;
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
        let Self { k, ref weights, root_known: _, ref costs, batch } = *self;
        let part = |all: &Costs| Costs {
            nodes: nodes.iter().map(|&v| all.nodes[v as usize]).collect(),
            ..*all
        };
        let kept = |all: &Arc<[u64]>| -> Arc<[u64]> {
            nodes.iter().chain([&empty]).map(|&ideal| all[ideal as usize]).collect()
        };
        // Where only ideals of no weight are left, none is likelier than another.
        let weights = weights.as_ref().map(kept).filter(|own| own.iter().any(|&weight| weight > 0));
        Self {
            k,
            weights,
            root_known: false,
            costs: costs.as_deref().map(|all| part(all).into()),
            batch,
        }
    }

    pub fn needs(&self) -> impl Iterator<Item = Feature> + use<> {
        let Self { k: _, weights, root_known: _, costs, batch } = self;
        let are_there = [weights.is_some(), costs.is_some(), *batch > 1];
        Feature::ALL.into_iter().zip(are_there).filter(|own| own.1).map(|own| own.0)
    }

    /// An amount of cost in the user's own terms.
    pub fn amount(&self, units: f64) -> f64 {
        units / self.costs.as_ref().map_or(1, |costs| costs.scale) as f64
    }

    /// What asking a node costs, in the user's own terms.
    pub fn cost(&self, v: Node) -> f64 {
        self.amount(
            self.costs
                .as_ref()
                .map_or(Some(1), |costs| costs.nodes.get(v as usize).copied())
                .unwrap_or(0) as f64,
        )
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
