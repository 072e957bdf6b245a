//! Choosing one partition for each block so that all fit together, by simulated annealing.

use super::partition::Cut;
use super::pool::{Pool, normalise, whole_prices};
use crate::effort::Effort;
use crate::hash::mix;

impl Pool {
    /// Looks for one column per block that together need fewer than `upper` queries. `found` hears
    /// each such packing, and returns the new `upper`.
    pub(super) fn pack(
        &mut self,
        lower: u32,
        mut upper: u32,
        effort: &mut Effort,
        mut found: impl FnMut(Vec<Cut>, &mut Effort) -> u32,
    ) {
        let (mut turn, mut stalled) = (0, 0);
        let mut chosen = vec![0; self.columns.len()];
        while lower < upper && stalled < 30 {
            let q = upper as usize - 1;
            let Some(excess) = self.anneal(&mut chosen, q, &mut turn, effort) else { return };
            if excess.iter().all(|&over| over <= 0) {
                let cuts = self.columns.iter().zip(&chosen).flat_map(|(block, &i)| &block[i].cuts);
                upper = found(cuts.copied().collect(), effort).min(q as u32);
                stalled = 0;
                continue;
            }
            // New columns, priced by where this packing is tight and where every packing is.
            let (mut steps, _) = self.solve_game(q, effort);
            normalise(&mut steps[1..]);
            let mut local: Vec<f64> =
                excess.iter().map(|&over| penalty(over + 1) - penalty(over)).collect();
            normalise(&mut local[1..]);
            let share = f64::from(stalled % 4) / 5.0;
            (1..=q).for_each(|c| steps[c] += share * (local[c] - steps[c]));
            let prices = whole_prices(&steps);
            for block in 0..self.columns.len() {
                self.generate(block, &prices, effort);
            }
            stalled += 1;
        }
    }

    /// Swaps columns to bring down the excess at each capacity, which is returned.
    fn anneal(
        &self,
        chosen: &mut [usize],
        q: usize,
        turn: &mut u64,
        effort: &mut Effort,
    ) -> Option<Vec<i64>> {
        let fitting: Vec<Vec<usize>> = (self.columns.iter())
            .map(|block| (0..block.len()).filter(|&i| block[i].fits(q)).collect())
            .collect();
        let mut pieces = vec![0i64; q + 1];
        let add = |pieces: &mut [i64], block: usize, column: usize, sign: i64| {
            self.columns[block][column]
                .uses
                .iter()
                .for_each(|&(c, n)| pieces[c] += sign * i64::from(n));
        };
        for (block, column) in chosen.iter_mut().enumerate() {
            if !fitting[block].contains(column) {
                *column = *fitting[block].last()?;
            }
            add(&mut pieces, block, *column, 1);
        }
        let moves: Vec<_> = (fitting.iter().enumerate())
            .filter(|(_, columns)| columns.len() > 1)
            .flat_map(|(block, columns)| columns.iter().map(move |&column| (block, column)))
            .collect();
        let strain = |pieces: &[i64]| excesses(pieces).map(penalty).sum::<f64>();
        let mut current = strain(&pieces);
        let rounds = 40 * moves.len();
        for round in 0..rounds {
            if effort.is_spent() || excesses(&pieces).all(|over| over <= 0) {
                break;
            }
            *turn += 1;
            let (block, column) = moves[mix(*turn) as usize % moves.len()];
            add(&mut pieces, block, chosen[block], -1);
            add(&mut pieces, block, column, 1);
            let tried = strain(&pieces);
            let heat =
                (rounds - round) as f64 / rounds as f64 * (mix(!*turn) % 1000) as f64 / 1000.0;
            if tried <= current * (1.0 + heat * heat) {
                (current, chosen[block]) = (tried, column);
            } else {
                add(&mut pieces, block, column, -1);
                add(&mut pieces, block, chosen[block], 1);
            }
            effort.spend(50 + 3 * q);
        }
        let mut excess: Vec<i64> = excesses(&pieces).chain([0]).collect();
        excess.reverse();
        (!effort.is_spent()).then_some(excess)
    }
}

/// From the top capacity down: the pieces that need it or more, less the queries that offer that.
fn excesses(pieces: &[i64]) -> impl Iterator<Item = i64> + '_ {
    pieces[1..].iter().rev().scan(0, |excess, count| {
        *excess += count - 1;
        Some(*excess)
    })
}

fn penalty(excess: i64) -> f64 {
    let over = (excess + 1).max(0) as f64;
    over * over * over
}
