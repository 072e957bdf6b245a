//! A bound on the worst cost by Yao's principle: it is at least the mean, under any weights.
//! This looks for weights that make the bound of `layers` large, by multiplicative updates. An ideal
//! weighs more if it seems dear, which is judged by the entropy of its tree in each layer.
//!
//! Without it, the bound on a random binary tree of 800 nodes with costs from 1 to 5 and unlimited k falls from 22 to 15.

use super::layers::prove;
use crate::board::Board;
use crate::effort::Effort;
use crate::lagrangian::words;
use crate::method::Method;
use crate::priced::greedy::log2;
use crate::tuning::{ADVERSARY_RATE, ADVERSARY_UPDATES, MAX_PRICED_NODES};
use posetbench_checker::thresholds;
use posetbench_poset::{Node, Poset};

#[derive(Default)]
pub(crate) struct Adversary {
    /// For each layer: how thick it is, and the root of each ideal's tree.
    layers: Vec<(f64, Vec<Node>)>,
    weights: Vec<f64>,
    updates: u32,
}

impl Method<'_> for Adversary {
    fn applies(&self, board: &Board) -> bool {
        let differ = board
            .problem
            .costs
            .is_some_and(|costs| costs.nodes.iter().any(|&own| own != costs.nodes[0]));
        differ && board.problem.poset.len() <= MAX_PRICED_NODES && self.updates < ADVERSARY_UPDATES
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (poset, Some(costs)) = (board.problem.poset, board.problem.costs) else { return };
        if self.layers.is_empty() {
            let thresholds = thresholds(costs);
            let base = (thresholds[0] + costs.no) as f64
                + costs.round as f64 / f64::from(board.problem.batch);
            self.layers.push((base, vec![0; poset.len() + 1]));
            let layer = |pair: &[u64]| {
                ((pair[1] - pair[0]) as f64, roots(poset, |v| costs.nodes[v as usize] >= pair[1]))
            };
            self.layers.extend(thresholds.windows(2).map(layer));
            self.weights = vec![1.0; poset.len() + 1];
        }
        let thickness: f64 = self.layers.iter().map(|layer| layer.0).sum();
        while !effort.is_spent() && self.updates < ADVERSARY_UPDATES {
            self.updates += 1;
            let lengths = self.lengths();
            effort.spend(20 * poset.len() * self.layers.len());
            let mean = lengths.iter().zip(&self.weights).map(|(a, b)| a * b).sum::<f64>()
                / self.weights.iter().sum::<f64>();
            for (weight, length) in self.weights.iter_mut().zip(lengths) {
                *weight *= (1.0 + ADVERSARY_RATE * (length - mean) / thickness).clamp(0.5, 2.0);
            }
            let most = self.weights.iter().copied().fold(0.0, f64::max);
            self.weights.iter_mut().for_each(|own| *own = (*own / most).max(1e-30));
            if self.updates % 4 == 1 {
                let whole = Vec::from_iter(self.weights.iter().map(|own| (own * 65536.0) as u64));
                prove(board, &format!("adversary{}\n", words(&whole)), effort);
            }
        }
    }
}

impl Adversary {
    /// What each ideal seems to pay: in each layer, the queries of a code for its tree.
    fn lengths(&self) -> Vec<f64> {
        let mut lengths = vec![0.0; self.weights.len()];
        for (thickness, roots) in &self.layers {
            let mut masses = vec![0.0; lengths.len()];
            roots
                .iter()
                .zip(&self.weights)
                .for_each(|(&root, weight)| masses[root as usize] += weight);

            for ((length, &root), weight) in lengths.iter_mut().zip(roots).zip(&self.weights) {
                *length += thickness * log2(masses[root as usize] / weight);
            }
        }
        lengths
    }
}

/// Of each ideal's tree, where the kept nodes stay with their only lower cover.
fn roots(poset: &Poset, is_kept: impl Fn(Node) -> bool) -> Vec<Node> {
    let mut roots = Vec::from_iter(0..=poset.len() as Node);
    for v in poset.nodes().filter(|&v| is_kept(v) && poset.lower_covers(v).len() < 2) {
        roots[v as usize] =
            roots[poset.lower_covers(v).first().map_or(poset.len(), |&u| u as usize)];
    }
    roots
}
