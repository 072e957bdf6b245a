//! The partitions found so far, and the search for prices over them.
//!
//! Pieces fit into q queries exactly when, for each c, at most q − c + 1 of them need capacity c
//! or more. Floats here use only + − × ÷, so they give the same bits on every machine.

use super::partition::{Cut, NEVER, Partition};
use crate::effort::Effort;

/// What the dearest capacity costs.
const SCALE: f64 = (1u64 << 32) as f64;
const REGRET_ROUNDS: u32 = 300;

/// One partition of one block.
#[derive(Clone)]
pub(super) struct Column {
    pub(super) cuts: Vec<Cut>,
    /// `(capacity, pieces)`, ascending.
    pub(super) uses: Vec<(usize, u32)>,
    regret: f64,
    /// Its part in the last mix, up to a factor.
    pub(super) share: f64,
}

impl Column {
    pub(super) fn fits(&self, q: usize) -> bool {
        self.uses.last().is_none_or(|top| top.0 <= q)
    }

    fn cost(&self, prices: &[f64]) -> f64 {
        self.uses.iter().map(|&(capacity, pieces)| prices[capacity] * f64::from(pieces)).sum()
    }
}

/// A search for the cheapest partition of each of some blocks.
pub(crate) trait Pricing {
    fn blocks(&self) -> usize;

    /// Integer prices from the steps between them.
    fn prices(steps: &[f64]) -> Vec<u64> {
        whole_prices(steps)
    }

    /// The least cost of a block and its cuts, where `prices[c]` ascends with the capacity c.
    /// The cost is [`NEVER`] if there is no partition. `None` if effort ran out.
    fn cheapest(
        &mut self,
        block: usize,
        prices: &[u64],
        effort: &mut Effort,
    ) -> Option<(u64, Vec<Cut>)>;
}

#[derive(Clone)]
pub(crate) struct Pool<P = Partition> {
    pub(super) partition: P,
    pub(super) columns: Vec<Vec<Column>>,
    /// For each capacity c, the regret of not having pressed on the limit at c.
    regrets: Vec<f64>,
}

fn running_sum(steps: &[f64]) -> Vec<f64> {
    let sum = |total: &mut f64, step: &f64| {
        *total += step;
        Some(*total)
    };
    steps.iter().scan(0.0, sum).collect()
}

impl Pool {
    pub(super) fn new(mut partition: Partition) -> Self {
        partition.hasty = true;
        Self::of(partition)
    }

    /// Prices for the capacities 1 to q that show q to be too few, for the largest q from `low`
    /// to below `high` that bisection finds. Empty if it finds none.
    pub fn refute(&mut self, low: u32, high: u32, steps: u64, effort: &mut Effort) -> Vec<u64> {
        let mut prices = effort.slice(steps, |effort| self.propose(low, high, effort));
        self.partition.hasty = false;
        if !prices.is_empty() && !self.holds(&prices) {
            // On steps of its own, so that the plans that come next lose none.
            prices = self.propose(low, high, &mut Effort::new(steps / 2));
        }
        self.partition.hasty = true;
        prices
    }

    /// Whether the cheapest partition costs more than all these prices. This one pass is free.
    fn holds(&mut self, prices: &[u64]) -> bool {
        let (by_capacity, effort) = ([&[0], prices].concat(), &mut Effort::new(u64::MAX));
        let costs = (0..self.columns.len())
            .map(|block| self.partition.cheapest(block, &by_capacity, effort));
        let cost = costs.flatten().fold(0, |sum: u64, part| sum.saturating_add(part.0));
        cost > prices.iter().sum()
    }
}

impl<P: Pricing> Pool<P> {
    pub(super) fn of(partition: P) -> Self {
        let columns = (0..partition.blocks()).map(|_| Vec::new()).collect();
        Self { partition, columns, regrets: Vec::new() }
    }

    /// Generates columns in search of such prices. They are a proof unless the partition is hasty.
    pub fn propose(&mut self, mut low: u32, mut high: u32, effort: &mut Effort) -> Vec<u64> {
        let mut proof = Vec::new();
        // The steps that came nearest to a proof, and how near.
        let mut centre: Option<(f64, Vec<f64>)> = None;
        let mut idle = 0;
        while low < high {
            let q = (low + (high - low) / 2) as usize;
            let (mut steps, load) = self.solve_game(q, effort);
            if load <= 1.0 || idle > 4 {
                (high, idle) = (q as u32, 0);
                centre.iter_mut().for_each(|centre| centre.0 = 0.0);
                continue;
            }
            // Staying near the best prices so far damps the swings of a small pool.
            if let Some((_, best)) = centre.as_ref().filter(|_| idle == 0) {
                steps.iter_mut().zip(best).for_each(|(step, best)| *step = (*step + best) / 2.0);
            }
            let prices = P::prices(&steps);
            let before = self.size();
            let mut cost = 0u64;
            for block in 0..self.columns.len() {
                let Some(part) = self.generate(block, &prices, effort) else { return proof };
                cost = cost.saturating_add(part);
            }
            let paid = |q: usize| prices[..=q].iter().sum::<u64>();
            while low as usize <= q && cost > paid(low as usize) {
                proof = prices[1..=low as usize].to_vec();
                low += 1;
            }
            idle = if self.size() == before && low as usize <= q { idle + 1 } else { 0 };
            let ratio = if low as usize > q { 0.0 } else { cost as f64 / paid(q) as f64 };
            if centre.as_ref().is_none_or(|best| ratio > best.0 || low as usize > q) {
                centre = Some((ratio, steps));
            }
        }
        proof
    }

    pub(super) fn size(&self) -> usize {
        self.columns.iter().map(Vec::len).sum()
    }

    /// Adds the cheapest column of a block to the pool, and returns its cost.
    pub(super) fn generate(
        &mut self,
        block: usize,
        prices: &[u64],
        effort: &mut Effort,
    ) -> Option<u64> {
        let (cost, mut cuts) = self.partition.cheapest(block, prices, effort)?;
        cuts.sort_unstable();
        let groups = cuts.chunk_by(|a, b| a.capacity == b.capacity);
        let mut uses: Vec<_> =
            groups.map(|same| (same[0].capacity as usize, same.len() as u32)).collect();
        // Where there is no partition, the column fits no number of queries.
        uses.extend((cost >= NEVER).then_some((usize::MAX, 1)));
        let columns = &mut self.columns[block];
        if columns.iter().all(|column| column.uses != uses) {
            columns.push(Column { cuts, uses, regret: 0.0, share: 0.0 });
        }
        Some(cost)
    }

    /// Regret matching between a mix of columns and a mix of limits. Returns the steps between
    /// prices, and the highest load, as a share of its limit, that the mix of columns leaves.
    pub(super) fn solve_game(&mut self, q: usize, effort: &mut Effort) -> (Vec<f64>, f64) {
        let room = |c: usize| (q + 1 - c) as f64;
        self.regrets.resize(q + 1, 0.0);
        if !self.columns.iter().all(|block| block.iter().any(|column| column.fits(q))) {
            return (
                (0..=q).map(|c| if c == 0 { 0.0 } else { 2.0 / (q * q) as f64 }).collect(),
                f64::MAX,
            );
        }
        let (mut mean_steps, mut mean_loads) = (vec![0.0; q + 1], vec![0.0; q + 1]);
        let mut weights = vec![0.0; q + 1];
        weights[1..].copy_from_slice(&self.regrets[1..]);
        let mut total_weight = 0.0;
        self.columns.iter_mut().flatten().for_each(|column| column.share = 0.0);
        let mut costs = Vec::new();
        for round in 1..=REGRET_ROUNDS {
            normalise(&mut weights[1..]);
            let steps: Vec<f64> = (0..=q).map(|c| weights[c] / room(c)).collect();
            let prices = running_sum(&steps);
            let mut loads = vec![0.0; q + 2];
            for block in &mut self.columns {
                let mut fitting: Vec<_> =
                    block.iter_mut().filter(|column| column.fits(q)).collect();
                costs.clear();
                costs.extend(fitting.iter().map(|column| column.cost(&prices)));
                let mut shares: Vec<f64> = fitting.iter().map(|column| column.regret).collect();
                normalise(&mut shares);
                let mean: f64 = shares.iter().zip(&costs).map(|(share, cost)| share * cost).sum();
                for ((column, cost), share) in fitting.iter_mut().zip(&costs).zip(&mut shares) {
                    column.regret = (column.regret + mean - cost).max(0.0);
                    *share = column.regret;
                    effort.spend(10 + column.uses.len());
                }
                normalise(&mut shares);
                for (column, share) in fitting.iter_mut().zip(shares).filter(|pair| pair.1 > 0.0) {
                    column.share += f64::from(round * round) * share;
                    column
                        .uses
                        .iter()
                        .for_each(|&(c, pieces)| loads[c] += share * f64::from(pieces));
                }
                effort.spend(60);
            }
            (1..=q).rev().for_each(|c| loads[c] += loads[c + 1]);
            (1..=q).for_each(|c| loads[c] /= room(c));
            let mean: f64 = weights.iter().zip(&loads).map(|(weight, load)| weight * load).sum();
            let weight = f64::from(round * round);
            total_weight += weight;
            for c in 1..=q {
                self.regrets[c] = (self.regrets[c] + loads[c] - mean).max(0.0);
                weights[c] = self.regrets[c];
                mean_steps[c] += weight * steps[c];
                mean_loads[c] += weight * loads[c];
            }
            effort.spend(10 * q);
        }
        mean_steps.iter_mut().for_each(|step| *step /= total_weight);
        (mean_steps, mean_loads.into_iter().fold(0.0, f64::max) / total_weight)
    }
}

pub(super) fn normalise(weights: &mut [f64]) {
    let (sum, count): (f64, _) = (weights.iter().sum(), weights.len() as f64);
    weights
        .iter_mut()
        .for_each(|weight| *weight = if sum > 0.0 { *weight / sum } else { 1.0 / count });
}

/// Integer prices that rise strictly, so that each piece takes the least capacity that holds it.
pub(super) fn whole_prices(steps: &[f64]) -> Vec<u64> {
    let prices = running_sum(steps);
    let top = prices[prices.len() - 1];
    (0..)
        .zip(prices)
        .map(|(capacity, price)| (price / top * SCALE) as u64 + 64 * capacity)
        .collect()
}
