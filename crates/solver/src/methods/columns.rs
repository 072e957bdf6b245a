//! A Lagrangian bound on the mean with equal weights, by the Frank–Wolfe method.
//!
//! `checker/src/mean/columns.rs` has the terms and the argument. This keeps a mix of partitions, and
//! prices each column at what one more ideal in it would cost that mix. The cheapest partition at
//! those prices gives a bound, and is then stirred into the mix.
//!
//! Without it, bounds are 0.22% lower.

use crate::board::Board;
use crate::effort::Effort;
use crate::mean::Forest;
use crate::method::Method;
use crate::problem::Problem;
use crate::tuning::{COLUMN_PRECISION, COLUMN_ROUNDS, MAX_COLUMNS};
use posetbench_checker::{MAX_COLUMN_WORK, proven_bounds};
use posetbench_poset::{Node, Poset, UNLIMITED, capacity, tau};
use posetbench_rules::Rules;

/// The parts of a query in which prices are worked out. The proof has whole ones.
const SCALE: f64 = 16.0;

#[derive(Default)]
pub(crate) struct Columns {
    market: Option<Market>,
    rounds: u32,
    /// The best estimate so far, and its prices until they have been proven.
    best: (f64, Vec<f64>),
}

struct Market {
    forest: Forest,
    /// For the first column and the others: the pieces of depth t or less.
    room: [Vec<f64>; 2],
    /// For each limit L, the queries past it.
    past: Vec<f64>,
    /// The ideals in each column.
    mix: Vec<f64>,
}

impl Method<'_> for Columns {
    fn applies(&self, board: &Board) -> bool {
        let Problem { weights, k, .. } = board.problem;
        weights.is_none() && (2..UNLIMITED).contains(&k) && self.rounds < COLUMN_ROUNDS
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let Problem { poset, k, .. } = board.problem;
        let market = self.market.get_or_insert_with(|| Market::new(poset, k, effort));
        while !effort.is_spent() && self.rounds < COLUMN_ROUNDS {
            let prices = market.prices();
            let Some((bound, gap)) = market.stir(poset, &prices, self.rounds == 0, effort) else {
                self.rounds = COLUMN_ROUNDS;
                break;
            };
            if bound > self.best.0 {
                self.best = (bound, prices);
            }
            let most = bound + gap;
            let is_over = self.rounds > 0
                && most
                    < self.best.0.max(board.total_bound.value as f64)
                        * (1.0 + 1.0 / COLUMN_PRECISION);
            self.rounds = if is_over { COLUMN_ROUNDS } else { self.rounds + 1 };
        }
        let prices = std::mem::take(&mut self.best.1);
        if !prices.is_empty() && self.best.0 > board.total_bound.value as f64 && !effort.is_cut() {
            let line = prices
                .iter()
                .fold("columns".to_owned(), |line, price| format!("{line} {}", price.round()));
            effort.spend(poset.len() * (200 + prices.len() / 2));
            let total =
                proven_bounds(poset, &Rules::plain(k), &line).ok().and_then(|own| own.total);
            board.raise_total(total.unwrap_or(0), Some(line + "\n"));
        }
    }
}

impl Market {
    fn new(poset: &Poset, k: u32, effort: &mut Effort) -> Self {
        let parent =
            |v| Some(poset.lower_covers(v)).filter(|lower| lower.len() == 1).map(|lower| lower[0]);
        let forest = Forest::new(&Vec::from_iter(poset.nodes().map(parent)));
        let columns = (poset.len() + 2).min(MAX_COLUMNS).min(MAX_COLUMN_WORK / (poset.len() + 1));
        effort.spend(300 * poset.len() + 100 * columns);
        let pieces = |t: usize, k| capacity(t as u32, k).min(1 << 50) as f64;
        let room = [
            (0..columns).map(|t| pieces(t, k - 1)).collect(),
            (0..columns)
                .map(|t| {
                    if pieces(t, k - 1) > 1e15 { 1e15 } else { pieces(t, k - 1) - pieces(t, k - 2) }
                })
                .collect(),
        ];
        let mut minimal = Vec::from_iter(poset.minimal_nodes());
        minimal.sort_by_key(|&v| forest.sizes[v as usize]);
        let mut ranked = vec![0.0; poset.len() + columns + 1];
        for branches in poset.nodes().map(|v| forest.children(v)).chain([&minimal[..]]) {
            branches
                .iter()
                .rev()
                .zip(&mut ranked)
                .for_each(|(&v, sum)| *sum += f64::from(forest.sizes[v as usize]));
        }
        let (mut past, mut beyond) = (vec![0.0; ranked.len()], 0.0);
        for limit in (0..ranked.len() - 1).rev() {
            beyond += ranked[limit + 1];
            past[limit] = past[limit + 1] + beyond;
        }
        // It starts from the columns of a chain.
        let q = tau(poset.len() as u32, k) as usize;
        let mix = (1..=columns).map(|i| if i < q { pieces(q - i, k - 1) } else { 0.0 }).collect();
        Self { forest, room, past, mix }
    }

    /// What one more ideal costs in column `at + 1` if it has that many.
    fn marginal(&self, at: usize, ideals: f64) -> f64 {
        let room = &self.room[usize::from(at > 0)];
        let t = room.partition_point(|&pieces| pieces <= ideals).min(room.len() - 1);
        let below = t.checked_sub(1).map_or(0.0, |t| room[t]);
        (at + t) as f64 + 0.5 + (ideals - below) / (room[t] - below).max(1.0)
    }

    /// The refunds of column `at + 1` are these sums, up to its price.
    fn refund(&self, at: usize, price: f64) -> f64 {
        let (room, reach) = (&self.room[usize::from(at > 0)], (price - 1.0 - at as f64).max(0.0));
        room[..reach as usize].iter().sum::<f64>() + reach.fract() * room[reach as usize]
    }

    /// The marginal costs of the mix, up to the limit that gives it the best bound.
    fn prices(&self) -> Vec<f64> {
        let marginals =
            Vec::from_iter(self.mix.iter().enumerate().map(|(at, &own)| self.marginal(at, own)));
        let gain = |limit: usize| {
            let capped = (0..self.mix.len()).filter(|&at| marginals[at] > limit as f64 + 0.5);
            let room = |at: usize| {
                limit.checked_sub(at + 1).map_or(0.0, |t| self.room[usize::from(at > 0)][t])
            };
            capped.map(|at| self.mix[at] - room(at)).sum::<f64>() + self.past[limit + 1]
                - self.past[limit]
        };
        let limit =
            1 + Vec::from_iter(1..self.mix.len()).partition_point(|&limit| gain(limit) > 0.0);
        marginals[..limit].iter().map(|price| price.clamp(1.0, limit as f64)).collect()
    }

    /// Returns the bound at these prices, and how far the best bound can be above it.
    fn stir(
        &mut self,
        poset: &Poset,
        prices: &[f64],
        is_first: bool,
        effort: &mut Effort,
    ) -> Option<(f64, f64)> {
        let limit = prices.len();
        let mut cheapest = Vec::from_iter(0..limit);
        cheapest.sort_by(|&a, &b| prices[a].total_cmp(&prices[b]));
        let orders = [Vec::from_iter(0..limit), cheapest];
        let sums = orders.each_ref().map(|order| {
            Vec::from_iter(order.iter().scan(-1.0, |sum, &at| {
                *sum += prices[at];
                Some((*sum * SCALE).round() as i32)
            }))
        });
        let kind = |v: Node| usize::from(poset.lower_covers(v).len() > 1);
        let (cost, chunks) = self.forest.cut(limit, |v| &sums[kind(v)], effort)?;
        effort.spend(limit * limit / 2 + 600 * self.mix.len());
        let (mut counts, mut columns) =
            ([vec![0.0; limit], vec![0.0; limit]], vec![0.0; self.mix.len()]);
        chunks.iter().for_each(|&(v, size)| counts[kind(v)][size - 1] += 1.0);
        for (counts, order) in counts.iter().zip(&orders) {
            let mut larger = 0.0;
            for (count, &at) in counts.iter().zip(order).rev() {
                larger += count;
                columns[at] += larger;
            }
        }
        let refunds: f64 =
            prices.iter().enumerate().map(|(at, &price)| self.refund(at, price)).sum();
        let bound = cost as f64 / SCALE + prices[0] - 1.0 - refunds + self.past[limit];

        // The slope of the cost of the mix, after this part of it has given way.
        let slope = |part: f64| {
            let change = |(at, (old, new)): (usize, (&f64, &f64))| {
                let price = self.marginal(at, old + part * (new - old)).min(limit as f64);
                (new - old) * (price - f64::from(u8::from(at == 0)))
            };
            let pairs = self.mix.iter().zip(&columns).enumerate();
            pairs.filter(|own| own.1.0 != own.1.1).map(change).sum::<f64>()
        };
        let part = (1..12)
            .fold(0.5, |part, halvings| part - slope(part).signum() / f64::from(2 << halvings));
        let gap = -slope(0.0);
        let part = if is_first { 1.0 } else { part };
        self.mix.iter_mut().zip(columns).for_each(|(old, new)| *old += part * (new - *old));
        Some((bound, gap))
    }
}
