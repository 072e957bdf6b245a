//! A Lagrangian bound on the worst cost, where nodes differ in cost or a yes costs more. The checker's
//! `priced/heads.rs` has the argument, and works it out. Each tier's prices are a sum of a few smooth curves, and
//! a coordinate search looks for the sum that overloads the room the most.
//!
//! Without it, bounds are 6.55% lower.

use crate::board::Board;
use crate::effort::Effort;
use crate::lagrangian::words;
use crate::method::Method;
use crate::tuning::{FIRST_CURVES, MOST_SLOTS, STRIDES};
use posetbench_checker::{
    Lengths, MAX_BANDED_NODES, MAX_PRICE, MAX_TIERS, Paid, RATE_BITS, Tier, load_and_room,
};

/// For one tier: the weights of 1, √x, x and x², and the fare of a join.
type Curve = [f64; 5];

#[derive(Default)]
pub(crate) struct Heads {
    curves: Vec<Curve>,
    /// The slots that the curves are judged on, and their load over the room there.
    judged: Option<(u64, f64)>,
    /// The moves so far, and how many in a row have failed.
    moves: usize,
    failed: usize,
    stride: usize,
}

impl Method<'_> for Heads {
    fn applies(&self, board: &Board) -> bool {
        (2..=MAX_TIERS + 1).contains(&(board.problem.k as usize))
            && board.problem.has_lengths()
            && self.stride < STRIDES.len()
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (problem, Some(costs)) = (board.problem, board.problem.costs) else { return };
        if self.curves.is_empty() {
            self.curves = (1..problem.k).map(|tier| FIRST_CURVES[usize::from(tier > 1)]).collect();
        }
        while !effort.is_spent() && board.is_open() && self.applies(board) {
            let budget = board.cost_bound.value.worst.max(1);
            let lengths = Lengths::within(problem.batch, costs, budget, MOST_SLOTS);
            let bands = STRIDES[self.stride].1.min(MAX_BANDED_NODES / problem.poset.len());
            let mut judge = |curves: &[Curve], budget: u64, effort: &mut Effort| {
                let slots = lengths.slots(budget).clamp(1, 2 * MOST_SLOTS) as usize;
                let tiers = tiers(curves, &lengths, slots);
                let (load, room, work) =
                    load_and_room(problem.poset, &lengths, &tiers, bands).unwrap_or((0, 1, 0));
                effort.spend(2 * work + 150 * problem.poset.len() * (tiers.len() + bands));
                if load > room {
                    let tiers = String::from_iter(
                        tiers.iter().map(|tier| format!(" {}{}", tier.rate, words(&tier.prices))),
                    );
                    let bound = Paid { worst: lengths.budget_above(slots), total: 0 };
                    board.raise_cost(
                        bound,
                        &format!("heads {} {slots} {bands}{tiers}\n", lengths.unit),
                    );
                }
                load as f64 / room.max(1) as f64
            };
            match self.judged.filter(|judged| judged.0 == budget) {
                Some((_, best)) => {
                    let tried = self.moved(!problem.poset.is_forest());
                    let ratio = judge(&tried, budget, effort);
                    self.learn(tried, budget, ratio, best);
                }
                None => {
                    let ratio = judge(&self.curves, budget, effort);
                    self.judged = Some((budget, ratio));
                    // The room grows as the k-th power of the slots.
                    let leap =
                        (budget as f64 * (ratio - 1.0).min(1.0) / f64::from(problem.k + 1)) as u64;
                    if leap > 1 {
                        judge(&self.curves, budget + leap, effort);
                    }
                }
            }
        }
    }
}

impl Heads {
    /// The curves with one weight raised or lowered.
    fn moved(&mut self, has_joins: bool) -> Vec<Curve> {
        if !has_joins && self.moves / 2 % 5 == 4 {
            (self.moves, self.failed) = (self.moves + 2, self.failed + 2);
        }
        let (mut curves, stride) = (self.curves.clone(), STRIDES[self.stride].0);
        let tier = curves.len() - 1 - self.moves / 10 % curves.len();
        curves[tier][4 - (self.moves / 2 + 1) % 5] *=
            if self.moves.is_multiple_of(2) { stride } else { 1.0 / stride };
        curves
    }

    /// A move that gains is made again.
    fn learn(&mut self, tried: Vec<Curve>, budget: u64, ratio: f64, best: f64) {
        if ratio > best + best.abs() / 2000.0 {
            (self.curves, self.judged, self.failed) = (tried, Some((budget, ratio)), 0);
        } else {
            (self.moves, self.failed) = (self.moves + 1, self.failed + 1);
        }
        if self.failed >= 10 * self.curves.len() {
            (self.stride, self.failed, self.judged) = (self.stride + 1, 0, None);
        }
    }
}

fn tiers(curves: &[Curve], lengths: &Lengths, slots: usize) -> Vec<Tier> {
    let (yes, mut room) = (lengths.yes, slots as f64);
    let tier = |&[flat, root, linear, square, fare]: &Curve| {
        let scale = MAX_PRICE as f64 / (flat + root + linear + square);
        // No head has the slots that a yes needs.
        let price = |slot: usize| {
            let x = slot.saturating_sub(yes) as f64 / slots.saturating_sub(yes).max(1) as f64;
            if slot > yes {
                MAX_PRICE
                    .min((scale * (flat + root * x.sqrt() + linear * x + square * x * x)) as u64)
            } else {
                0
            }
        };
        let prices = Vec::from_iter((1..=slots).map(price));
        let rate = fare * lengths.least as f64 * (MAX_PRICE << RATE_BITS) as f64 / room;
        room = prices.iter().sum::<u64>().max(1) as f64;
        Tier { rate: rate as u64, prices }
    };
    curves.iter().map(tier).collect()
}
