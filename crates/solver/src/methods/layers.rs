//! Bounds that see what each node costs. The checker's `priced/layers.rs` has the argument, and works them out.
//!
//! That bounds the mean under any weights, and so the worst case too. For that, the adversary looks for
//! weights that make the bound large, by multiplicative updates: an ideal weighs more if it seems dear.

use crate::board::Board;
use crate::effort::Effort;
use crate::lagrangian::words;
use crate::method::Method;
use crate::tuning::ADVERSARY_UPDATES;
use posetbench_checker::{proven_bounds, thresholds};
use posetbench_poset::{Node, Poset};

pub(crate) struct Layers;

fn prove(board: &mut Board, line: &str, effort: &mut Effort) -> u64 {
    let (poset, layers) =
        (board.problem.poset, board.problem.costs.map_or(0, |costs| thresholds(costs).len()));
    effort.spend(poset.len() * (400 + 200 * layers));
    let bounds = proven_bounds(poset, &board.problem.rules(), line)
        .map(|own| own.on_cost)
        .unwrap_or_default();
    board.raise_cost(bounds, line);
    bounds.worst
}

impl Method<'_> for Layers {
    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        prove(board, "layers\n", effort);
    }
}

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
        differ && self.updates < ADVERSARY_UPDATES
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (poset, Some(costs)) = (board.problem.poset, board.problem.costs) else { return };
        if self.layers.is_empty() {
            let thresholds = thresholds(costs);
            let base = crate::priced::tail::price(costs, 0, board.problem.batch as usize)
                - costs.nodes[0] as f64
                + thresholds[0] as f64;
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
            let lengths = self.lengths(poset, board.problem.k);
            effort.spend(20 * poset.len() * self.layers.len());
            let mean = lengths.iter().zip(&self.weights).map(|(a, b)| a * b).sum::<f64>()
                / self.weights.iter().sum::<f64>();
            for (weight, length) in self.weights.iter_mut().zip(lengths) {
                *weight *= (1.0 + 0.3 * (length - mean) / thickness).clamp(0.5, 2.0);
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
    fn lengths(&self, poset: &Poset, k: u32) -> Vec<f64> {
        let mut lengths = vec![0.0; self.weights.len()];
        for (thickness, roots) in &self.layers {
            let mut masses = vec![0.0; lengths.len()];
            roots
                .iter()
                .zip(&self.weights)
                .for_each(|(&root, weight)| masses[root as usize] += weight);
            let _ = (poset, k);
            for ((length, &root), weight) in lengths.iter_mut().zip(roots).zip(&self.weights) {
                *length += thickness * crate::priced::greedy::log2(masses[root as usize] / weight);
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
