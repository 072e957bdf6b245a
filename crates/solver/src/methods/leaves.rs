//! A Lagrangian bound on the mean, from the order in which each node's leaves are asked. The checker's
//! `mean/leaves.rs` has the argument, and works it out.
//!
//! A code gives each weight a depth. Where a node and its leaves would then end out of order, they pool their
//! weights, and share them out to end one after another. That is the pool-adjacent-violators algorithm.
//! The new weights change the code, so it goes on with the mean of its shifts.
//!
//! Without it, bounds are 0.17% lower, and that for HPO under its annotations at k = 2 falls from 45.9 to 36.3.

use crate::board::Board;
use crate::effort::Effort;
use crate::lagrangian::words;
use crate::method::Method;
use crate::tuning::LEAVES_ROUNDS;
use posetbench_checker::{leaves, proven_bounds};
use posetbench_poset::{Node, capacity};

#[derive(Default)]
pub(crate) struct Leaves {
    rounds: u32,
    /// The mean so far of the shifted weights.
    weights: Vec<f64>,
}

impl Method<'_> for Leaves {
    fn applies(&self, _: &Board) -> bool {
        self.rounds < LEAVES_ROUNDS
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (poset, rules) = (board.problem.poset, &board.problem.rules());
        let given =
            Vec::from_iter((0..=poset.len() as Node).map(|ideal| rules.weight(ideal) as f64));
        let (leaves, sum) = (leaves(poset, rules), given.iter().sum::<f64>());
        let fans = || {
            leaves
                .chunk_by(|a, b| a.1 == b.1)
                .map(|fan| Vec::from_iter(fan.iter().map(|own| own.0).chain([fan[0].1])))
        };
        while !effort.is_spent() && self.rounds < LEAVES_ROUNDS {
            effort.spend(1200 * poset.len());
            // Huffman's code comes first, which does not depend on the other weights.
            let code = match self.rounds {
                0 => Code::new(
                    std::iter::successors(Some(sum), |own| Some(own / 2.0)).take(100).collect(),
                ),
                _ => Code::by_rank(&self.weights, rules.k),
            };
            let mut weights = given.clone();
            fans().for_each(|fan| code.pool(&fan, &mut weights));
            let part = 1.0 / f64::from(self.rounds.max(1)).sqrt();
            weights
                .iter_mut()
                .zip(&self.weights)
                .for_each(|(new, old)| *new = old + part * (*new - old));

            let (scale, mut shifts) = (((1u64 << 36) / sum as u64).max(1), Vec::new());
            fans().for_each(|fan| shifts.extend(shifts_of(&fan, &given, &weights, scale as f64)));
            let line = format!("leaves {scale}{}\n", words(&shifts));
            let total = proven_bounds(poset, rules, &line).ok().and_then(|own| own.total);
            board.raise_total(total.unwrap_or(0), Some(line));
            (self.weights, self.rounds) = (weights, self.rounds + 1);
        }
    }
}

/// The whole shifts that come nearest to these weights. The last of the fan is the ideal below its leaves.
fn shifts_of(fan: &[Node], given: &[f64], weights: &[f64], scale: f64) -> Vec<u64> {
    let (mut shifts, mut passed) = (vec![0; fan.len() - 1], 0);
    for (shift, giver) in shifts.iter_mut().zip(&fan[1..]).rev() {
        let [had, keeps] = [given, weights].map(|own| own[*giver as usize]);
        passed = (passed + had as u64 * scale as u64).saturating_sub((keeps * scale) as u64);
        *shift = passed;
    }
    shifts
}

/// The weight of an ideal that ends at each depth.
struct Code {
    /// From each depth on.
    sums: Vec<f64>,
}

impl Code {
    fn new(mut weights: Vec<f64>) -> Self {
        weights.push(0.0);
        (1..weights.len()).rev().for_each(|depth| weights[depth - 1] += weights[depth]);
        Self { sums: weights }
    }

    /// The code in which the heaviest ideals take the shortest searches that a chain has.
    fn by_rank(weights: &[f64], k: u32) -> Self {
        let mut sorted = weights.to_vec();
        sorted.sort_unstable_by(|a, b| b.total_cmp(a));
        let ranks = (0..).map(|depth| capacity(depth, k) as usize - 1);
        Self::new(ranks.map_while(|rank| sorted.get(rank).copied()).collect())
    }

    /// The weight of so many ideals that end one after another from a depth on.
    fn run(&self, depth: f64, ideals: usize) -> f64 {
        let sum = |at: usize| self.sums.get(at).copied().unwrap_or(0.0);
        let whole = |at: usize| sum(at) - sum(at + ideals);
        whole(depth as usize) * (1.0 - depth.fract()) + whole(depth as usize + 1) * depth.fract()
    }

    fn pool(&self, fan: &[Node], weights: &mut [f64]) {
        // The ideal below the leaves may end with the last of them.
        let time = |at: usize| at.min(fan.len() - 2);
        let weight = |start: usize, end: usize, depth: f64| {
            let steps = time(end - 1) - time(start);
            self.run(depth, steps + 1) + self.run(depth + steps as f64, end - start - steps - 1)
        };
        // Each has its first place in the fan, its weight, and the depth at which it begins.
        let mut pools = Vec::<(usize, f64, f64)>::new();
        for (at, &ideal) in fan.iter().enumerate() {
            let (mut start, mut sum) = (at, weights[ideal as usize]);
            loop {
                let (mut low, mut high) = (0.0, self.sums.len() as f64);
                while high - low > 0.02 {
                    let middle = f64::midpoint(low, high);
                    *(if weight(start, at + 1, middle) > sum { &mut low } else { &mut high }) =
                        middle;
                }
                match pools.pop_if(|last| last.2 + (time(start) - time(last.0)) as f64 > low) {
                    Some(last) => (start, sum) = (last.0, sum + last.1),
                    None => break pools.push((start, sum, low)),
                }
            }
        }
        let mut end = fan.len();
        for (start, sum, depth) in pools.into_iter().rev() {
            let all = weight(start, end, depth);
            for at in (start..end).filter(|_| all > 0.0) {
                weights[fan[at] as usize] =
                    sum / all * self.run(depth + (time(at) - time(start)) as f64, 1);
            }
            end = start;
        }
    }
}
