//! Branching on when the widest fans are cut off.
//!
//! Prices let a fan be cut early in one partition and late in another, which no plan can do. Where
//! the mix of partitions does so, the capacities of that fan's piece are parted in two, and each half
//! gets prices of its own.

use super::partition::{Case, NEVER};
use super::pool::{Column, Pool, whole_prices};
use super::prices_line;
use crate::effort::Effort;
use posetbench_poset::{Node, Poset};

const HUBS: usize = 48;
const MAX_DEPTH: u32 = 60;

/// The capacity of the piece that holds `v`.
fn capacity(poset: &Poset, column: &Column, v: Node) -> u32 {
    let mut below = std::iter::successors(Some(v), |&v| poset.lower_covers(v).first().copied());
    below.find_map(|v| column.cuts.iter().find(|cut| cut.node == v)).map_or(0, |cut| cut.capacity)
}

impl Pool {
    /// Lines that show `q` queries to be too few.
    pub fn refute_by_cases(
        &mut self,
        poset: &Poset,
        q: u32,
        effort: &mut Effort,
    ) -> Option<String> {
        let mut proof = String::new();
        self.partition.hasty = false;
        let hubs = self.partition.hubs(HUBS);
        self.branch(poset, &hubs, q as usize, 0, &mut proof, effort).map(|()| proof)
    }

    fn branch(
        &mut self,
        poset: &Poset,
        hubs: &[(Node, usize)],
        q: usize,
        depth: u32,
        proof: &mut String,
        effort: &mut Effort,
    ) -> Option<()> {
        if let Some(prices) = self.price(q, effort)? {
            *proof += &prices_line(&prices[1..]);
            return Some(());
        }
        let (node, block, middle) =
            self.most_mixed(poset, hubs, effort).filter(|_| depth < MAX_DEPTH)?;
        *proof += &format!("case {node} {middle}\n");
        self.partition.forget();
        for (least, most) in [(0, middle), (middle + 1, u32::MAX)] {
            effort.spend(60 * poset.len());
            let mut half = self.clone();
            half.partition.assume(poset, block, Case { node, least, most });
            half.columns[block]
                .retain(|column| (least..=most).contains(&capacity(poset, column, node)));
            half.columns.iter_mut().for_each(|columns| columns.retain(|column| column.share > 0.0));
            half.branch(poset, hubs, q, depth + 1, proof, effort)?;
        }
        Some(())
    }

    /// Prices that rule out `q`, or `Some(None)` if a mix of partitions seems to fit.
    fn price(&mut self, q: usize, effort: &mut Effort) -> Option<Option<Vec<u64>>> {
        let mut centre: Option<(f64, Vec<f64>)> = None;
        let mut idle = 0;
        loop {
            let (mut steps, load) = self.solve_game(q, effort);
            // Near a load of 1, closing the last of the gap costs more than another case does.
            if load <= 1.004 || idle > 2 {
                return Some(None);
            }
            if let Some((_, best)) = centre.as_ref().filter(|_| idle == 0) {
                steps.iter_mut().zip(best).for_each(|(step, best)| *step = (*step + best) / 2.0);
            }
            let (prices, before) = (whole_prices(&steps), self.size());
            let mut cost = 0u64;
            for block in 0..self.columns.len() {
                cost = cost.saturating_add(self.generate(block, &prices, effort)?).min(NEVER);
            }
            let paid: u64 = prices.iter().sum();
            if cost > paid {
                return Some(Some(prices));
            }
            idle = if self.size() == before { idle + 1 } else { 0 };
            let ratio = cost as f64 / paid as f64;
            if centre.as_ref().is_none_or(|best| ratio > best.0) {
                centre = Some((ratio, steps));
            }
        }
    }

    /// The hub whose capacity varies most in the mix, its block, and the mean of that capacity.
    fn most_mixed(
        &self,
        poset: &Poset,
        hubs: &[(Node, usize)],
        effort: &mut Effort,
    ) -> Option<(Node, usize, u32)> {
        let spread = |&(node, block): &(Node, usize)| {
            let used = self.columns[block].iter().filter(|column| column.share > 0.0);
            effort.spend(used.clone().map(|column| 4 * column.cuts.len()).sum());
            let mix: Vec<_> = used
                .map(|column| (column.share, f64::from(capacity(poset, column, node))))
                .collect();
            let all: f64 = mix.iter().map(|part| part.0).sum();
            let mean = mix.iter().map(|part| part.0 * part.1).sum::<f64>() / all;
            let spread = mix.iter().map(|part| part.0 * (part.1 - mean).abs()).sum::<f64>() / all;
            (spread > 0.01)
                .then(|| (spread * self.partition.fan(node) as f64, (node, block, mean as u32)))
        };
        hubs.iter().filter_map(spread).max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }
}
