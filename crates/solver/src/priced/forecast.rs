//! What a search has yet to pay, as far as its ideals and positives tell: the value function of greedy rounds.

use super::tail::price;
use crate::float::{exp2, log2};
use crate::problem::Problem;
use crate::tuning::{FORCED_QUERIES, POOLED_PART, STEEPNESS};
use posetbench_plugin::Costs;
use posetbench_poset::{UNLIMITED, capacity};

/// By k, up to the most that matters, and then by the number of ideals.
pub(crate) struct Table(Vec<Vec<f32>>);

impl Table {
    fn new<I: Iterator<Item = f64>>(ideals: u32, k: u32, row: impl Fn(u32) -> I) -> Self {
        let rows = (1..=k.min(ideals.ilog2() + 1)).map(|k| row(k).map(|own| own as f32).collect());
        Self(rows.collect())
    }

    pub fn get(&self, ideals: u32, k: u32) -> f64 {
        self.0[(k as usize).clamp(1, self.0.len()) - 1][ideals as usize].into()
    }

    /// The queries that the limit on positives adds to a mean search of a chain.
    pub fn penalties(ideals: u32, k: u32) -> Self {
        // One more ideal adds a query to those that it needs.
        let totals = |k| {
            queries(ideals, k).scan(0.0, |total, own| {
                *total += own.ceil() + f64::from(own > 0.0);
                Some(*total)
            })
        };
        let mean = |(n, (limited, free)): (u32, (f64, f64))| (limited - free) / f64::from(n.max(1));
        Self::new(ideals, k, |k| (0..).zip(totals(k).zip(totals(UNLIMITED))).map(mean))
    }

    /// The mean of 2^(rate · cost) over a search's ideals. For each k, its logarithm is fitted by least squares to
    /// the queries of a chain. A sample has ideals, positives, and that mean in some plan.
    pub fn potentials(ideals: u32, k: u32, samples: &[(u32, u32, f64)]) -> Self {
        let chain = Self::new(ideals, k, |k| queries(ideals, k));
        Self::new(ideals, k, |k| {
            let mut sums = [0.0; 5];
            for &(n, own, mean) in samples {
                let (x, y) = (chain.get(n, own), log2(mean));
                let is_own = own.min(chain.0.len() as u32) == k;
                let weight = f64::from(n) * if is_own { POOLED_PART } else { 1.0 };
                sums.iter_mut()
                    .zip([1.0, x, y, x * x, x * y])
                    .for_each(|(sum, term)| *sum += weight * term);
            }
            let [all, x, y, xx, xy] = sums;
            let slope = ((all * xy - x * y) / (all * xx - x * x).max(1e-9)).max(1e-6);
            let line = move |own: f64| (y - slope * x) / all + slope * own;
            queries(ideals, k).map(move |own| {
                if own > 0.0 {
                    exp2(line(own).clamp(slope / 2.0, 3.0 * STEEPNESS.max(slope)))
                } else {
                    1.0
                }
            })
        })
    }
}

/// For each ideal, the queries that no plan can spare it, counted in mean prices. Only those near
/// the most count, since care for the rest would raise the mean for nothing.
pub(crate) fn forced(problem: Problem, costs: &Costs) -> Vec<f64> {
    let (poset, price) = (problem.poset, |v| price(costs, v, problem.batch as usize));
    let (mut forced, mean) =
        (vec![0.0; poset.len() + 1], poset.nodes().map(price).sum::<f64>() / poset.len() as f64);
    for (v, w) in poset.covers().filter(|cover| poset.lower_covers(cover.1).len() == 1) {
        [v, w].into_iter().for_each(|ideal| forced[ideal as usize] += price(w) / mean);
    }
    let spared = (forced.iter().copied().fold(0.0, f64::max) - FORCED_QUERIES).max(0.0);
    forced.into_iter().map(|own| (own - spared).max(0.0)).collect()
}

/// The worst case of a chain for each number of ideals from 0 on, smoothed between its steps.
fn queries(ideals: u32, k: u32) -> impl Iterator<Item = f64> {
    let (mut whole, mut ends) = (0, [0, 1]);
    (0..=u64::from(ideals)).map(move |n| {
        if n > ends[1] {
            (whole, ends) = (whole + 1, [ends[1], capacity(whole + 1, k)]);
        }
        f64::from(whole) - (ends[1] - n.max(1)) as f64 / (ends[1] - ends[0]) as f64
    })
}
