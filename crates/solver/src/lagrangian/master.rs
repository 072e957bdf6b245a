//! The master problem: the partitions found so far, as columns, and the search for prices over them.
//!
//! Pieces fit into q queries exactly when, for each c, at most q − c + 1 of them need capacity c or
//! more. Regret matching solves that linear programme as a game, and dual smoothing damps the swings
//! of its prices: see Pessoa, Sadykov, Uchoa and Vanderbeck, "In-Out Separation and Column Generation
//! Stabilization by Dual Price Smoothing". Floats here use only + − × ÷, so all machines agree.

use super::pricing::{Case, Cut, NEVER, Pricing};
use crate::effort::Effort;
use crate::tuning::{
    COLUMN_LIFE, IDLE_ROUNDS, LEAST_SPREAD, REFINEMENT, REGRET_ROUNDS, SMOOTHING, TOP_PRICE,
};
use posetbench_poset::{Node, Poset};
use std::rc::Rc;

/// One partition of one block.
#[derive(Clone)]
struct Column {
    /// By node.
    cuts: Rc<[Cut]>,
    /// `(capacity, pieces)`, ascending.
    uses: Rc<[(usize, f64)]>,
    regret: f64,
    /// Its part in the last mix, up to a factor, and how many mixes ago it last had one.
    share: f64,
    age: u32,
}

impl Column {
    /// The capacity of the piece that holds `v`, if that is in this block.
    fn capacity(&self, poset: &Poset, v: Node) -> Option<u32> {
        // A block of one piece of one node holds no hub, though it may lie below it.
        self.cuts.iter().find(|cut| cut.capacity > 1 || cut.node == v)?;
        let mut below = std::iter::successors(Some(v), |&v| poset.lower_covers(v).first().copied());
        let at = below.find_map(|u| self.cuts.binary_search_by_key(&u, |cut| cut.node).ok())?;
        Some(self.cuts[at].capacity)
    }
}

#[derive(Clone)]
pub(crate) struct Master {
    columns: Vec<Vec<Column>>,
    /// For each capacity c, the regret of not having pressed on the limit at c.
    regrets: Vec<f64>,
    /// The rises from price to price that came nearest to a proof, and how near.
    centre: (f64, Vec<f64>),
    /// The rises on trial.
    rises: Vec<f64>,
    idle: u32,
    /// 1 at first, and [`REFINEMENT`] once coarse prices have done what they can.
    precision: u32,
}

/// What one round of column generation has shown.
pub(crate) struct Round {
    /// The number of queries that it was about.
    pub q: u32,
    /// Whether a mix of partitions seems to fit in that many, so that no prices rule it out.
    pub fits: bool,
    /// Prices that rule out as many queries as there are prices.
    pub prices: Vec<u64>,
}

impl Master {
    pub fn new(pricing: &Pricing) -> Self {
        let (regrets, centre, rises) = Default::default();
        Self {
            columns: vec![Vec::new(); pricing.blocks()],
            regrets,
            centre,
            rises,
            idle: 0,
            precision: 1,
        }
    }

    /// Starts from the prices of a similar problem.
    pub fn warm_started(self, similar: Option<Self>) -> Self {
        let Some(Self { regrets, centre, .. }) = similar else { return self };
        Self { regrets, centre: (0.0, centre.1), ..self }
    }

    /// Goes on with finer prices and longer mixes. Returns false if it does so already.
    pub fn refine(&mut self) -> bool {
        self.idle = 0;
        std::mem::replace(&mut self.precision, REFINEMENT) < REFINEMENT
    }

    /// One round for `q` queries, or the rest of a round that is under way. `None` if effort runs out.
    pub fn generate(
        &mut self,
        pricing: &mut Pricing,
        q: u32,
        fitting_load: f64,
        effort: &mut Effort,
    ) -> Option<Round> {
        if !pricing.is_under_way() {
            if effort.is_spent() {
                return None;
            }
            if self.rises.len() != q as usize + 1 {
                (self.centre.0, self.idle) = (0.0, 0);
            }
            let load = self.mix(q as usize, effort);
            if load <= fitting_load || self.idle > IDLE_ROUNDS {
                return Some(Round { q, fits: true, prices: Vec::new() });
            }
            if self.idle == 0 {
                self.rises
                    .iter_mut()
                    .zip(&self.centre.1)
                    .for_each(|(own, best)| *own += (best - *own) * SMOOTHING);
            }
            let (prices, top) =
                (running_sum(&self.rises), TOP_PRICE * f64::from(self.precision.pow(3)));
            let whole = |price: &f64| (price / prices[q as usize] * top) as u64 + 1;
            pricing.begin(prices.iter().map(whole).collect());
        }
        let q = pricing.prices.len() as u32 - 1;
        let Some(found) = pricing.resume(effort) else {
            return pricing.is_full().then_some(Round { q: 0, fits: true, prices: Vec::new() });
        };
        let cost = found.iter().fold(0, |sum, block| NEVER.min(sum + block.0));
        self.idle += 1;
        for (columns, (_, mut cuts)) in
            self.columns.iter_mut().zip(found).filter(|own| own.1.0 < NEVER)
        {
            cuts.sort_unstable_by_key(|cut| cut.capacity);
            let groups = cuts.chunk_by(|a, b| a.capacity == b.capacity);
            let uses: Rc<[_]> =
                groups.map(|same| (same[0].capacity as usize, same.len() as f64)).collect();
            if columns.iter().all(|column| column.uses != uses) {
                cuts.sort_unstable();
                columns.push(Column { cuts: cuts.into(), uses, regret: 0.0, share: 0.0, age: 0 });
                self.idle = 0;
            }
        }
        // With fewer capacities no partition is cheaper, so the first of these prices may rule those out.
        let (mut prices, mut paid) =
            (pricing.prices[1..].to_vec(), pricing.prices[1..].iter().sum::<u64>());
        if cost as f64 / paid as f64 > self.centre.0 {
            self.centre = (cost as f64 / paid as f64, self.rises.clone());
        }
        while paid >= cost
            && let Some(last) = prices.pop()
        {
            paid -= last;
        }
        Some(Round { q, fits: false, prices })
    }

    /// Regret matching between a mix of columns and a mix of limits. Sets the rises between prices,
    /// and returns the highest load, as a share of its limit, that the mix of columns leaves.
    fn mix(&mut self, q: usize, effort: &mut Effort) -> f64 {
        let room = |c: usize| (q + 1 - c) as f64;
        self.regrets.resize(q + 1, 0.0);
        self.columns.iter_mut().for_each(|block| block.retain(|column| column.age < COLUMN_LIFE));
        let fits = |column: &&mut Column| column.uses.last().is_none_or(|top| top.0 <= q);
        let mut blocks: Vec<Vec<&mut Column>> =
            self.columns.iter_mut().map(|block| block.iter_mut().filter(fits).collect()).collect();
        if blocks.iter().any(Vec::is_empty) {
            // At first a capacity costs in proportion to what it holds at k = 2.
            self.rises = (0..=q).map(|c| if c == 0 { 0.0 } else { 2.0 / (q * q) as f64 }).collect();
            return f64::MAX;
        }
        blocks
            .iter_mut()
            .flatten()
            .for_each(|column| (column.share, column.age) = (0.0, column.age + 1));
        self.rises = vec![0.0; q + 1];
        let (mut mean_loads, mut total_weight) = (vec![0.0; q + 1], 0.0);
        let (mut costs, mut shares) = (Vec::new(), Vec::new());
        for round in 1..=REGRET_ROUNDS * self.precision {
            let (mut weights, weight) = (self.regrets.clone(), f64::from(round * round));
            normalise(&mut weights[1..]);
            let rises: Vec<f64> = (0..=q).map(|c| weights[c] / room(c)).collect();
            let (prices, mut loads) = (running_sum(&rises), vec![0.0; q + 2]);
            for block in &mut blocks {
                let cost = |column: &Column| {
                    column.uses.iter().map(|&(c, pieces)| prices[c] * pieces).sum::<f64>()
                };
                costs.clear();
                costs.extend(block.iter().map(|column| cost(column)));
                shares.clear();
                shares.extend(block.iter().map(|column| column.regret));
                normalise(&mut shares);
                let mean: f64 = shares.iter().zip(&costs).map(|(share, cost)| share * cost).sum();
                for ((column, cost), share) in block.iter_mut().zip(&costs).zip(&mut shares) {
                    column.regret = (column.regret + mean - cost).max(0.0);
                    *share = column.regret;
                    effort.spend(15 + 2 * column.uses.len());
                }
                normalise(&mut shares);
                for (column, &share) in block.iter_mut().zip(&shares).filter(|pair| *pair.1 > 0.0) {
                    (column.share, column.age) = (column.share + weight * share, 0);
                    column.uses.iter().for_each(|&(c, pieces)| loads[c] += share * pieces);
                }
                effort.spend(30);
            }
            (1..=q).rev().for_each(|c| loads[c] += loads[c + 1]);
            (1..=q).for_each(|c| loads[c] /= room(c));
            let mean: f64 = weights.iter().zip(&loads).map(|(weight, load)| weight * load).sum();
            total_weight += weight;
            for c in 1..=q {
                self.regrets[c] = (self.regrets[c] + loads[c] - mean).max(0.0);
                self.rises[c] += weight * rises[c];
                mean_loads[c] += weight * loads[c];
            }
            effort.spend(200 + 20 * q);
        }
        self.rises.iter_mut().for_each(|rise| *rise /= total_weight);
        mean_loads.into_iter().fold(0.0, f64::max) / total_weight
    }

    /// The queries of the column with the largest share in each block, first to last.
    pub fn likeliest_queries(&self) -> Vec<Node> {
        let likeliest = self
            .columns
            .iter()
            .filter_map(|block| block.iter().max_by(|a, b| a.share.total_cmp(&b.share)));
        let mut cuts = Vec::from_iter(likeliest.flat_map(|column| &*column.cuts));
        cuts.sort_unstable_by_key(|cut| std::cmp::Reverse((cut.capacity, cut.node)));
        cuts.into_iter().map(|cut| cut.node).collect()
    }

    /// The hub whose capacity varies most in the mix, and the mean of that capacity.
    pub fn most_mixed(
        &self,
        poset: &Poset,
        hubs: &[(Node, usize)],
        effort: &mut Effort,
    ) -> Option<(Node, u32)> {
        let used =
            Vec::from_iter(self.columns.iter().flatten().filter(|column| column.share > 0.0));
        effort.spend(100 * hubs.len() * used.len());
        let spread = |&(node, fan): &(Node, usize)| {
            let part =
                |column: &&Column| Some((column.share, f64::from(column.capacity(poset, node)?)));
            let mix = Vec::from_iter(used.iter().filter_map(part));
            let all: f64 = mix.iter().map(|part| part.0).sum();
            let mean = mix.iter().map(|part| part.0 * part.1).sum::<f64>() / all;
            let spread = mix.iter().map(|part| part.0 * (part.1 - mean).abs()).sum::<f64>() / all;
            (spread > LEAST_SPREAD).then_some((spread * fan as f64, (node, mean as u32)))
        };
        hubs.iter().filter_map(spread).max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    /// A copy with the columns of the mix that keep to a case.
    pub fn within(&self, poset: &Poset, Case { node, range }: Case) -> Self {
        let mut half = Self { rises: Vec::new(), ..self.clone() };
        let is_within = |capacity| (range.0..=range.1).contains(&capacity);
        for block in &mut half.columns {
            block.retain(|column| {
                column.share > 0.0 && column.capacity(poset, node).is_none_or(is_within)
            });
        }
        half
    }
}

fn running_sum(rises: &[f64]) -> Vec<f64> {
    let sum = |total: &mut f64, rise: &f64| {
        *total += rise;
        Some(*total)
    };
    rises.iter().scan(0.0, sum).collect()
}

fn normalise(weights: &mut [f64]) {
    let (sum, count): (f64, _) = (weights.iter().sum(), weights.len() as f64);
    weights
        .iter_mut()
        .for_each(|weight| *weight = if sum > 0.0 { *weight / sum } else { 1.0 / count });
}
