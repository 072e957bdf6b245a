//! Branch and price, at k = 2.
//!
//! Prices let a wide fan be cut off early in one partition and late in another, which no plan can
//! do. Where the mix of partitions does so, the capacities of that fan's piece are parted in two
//! cases, and each case gets prices of its own, by column generation again.
//! See Lübbecke and Desrosiers, "Selected Topics in Column Generation".
//!
//! Without it, two cells fewer are proven, and bounds are 0.04% lower.

use crate::board::Board;
use crate::effort::Effort;
use crate::lagrangian::{Case, Master, Pricing, prices_line};
use crate::method::Method;
use crate::tuning::{FITTING_LOAD, MAX_CASE_DEPTH};

#[derive(Default)]
pub(crate) struct BranchAndPrice {
    /// How far past the bound the next attempt aims. It doubles on success, and halves on failure.
    stride: u32,
    /// The least number of queries that cases have failed to rule out.
    ceiling: Option<u32>,
    attempt: Option<Attempt>,
}

/// A depth-first walk of the cases, to rule out `q` queries.
struct Attempt {
    q: u32,
    proof: String,
    /// The cases that are still open, with the columns that they inherit. The next is last.
    open: Vec<(Vec<Case>, Master)>,
    pricing: Option<Pricing>,
    slices: u32,
}

impl Method<'_> for BranchAndPrice {
    fn applies(&self, board: &Board) -> bool {
        board.master.is_some() && self.ceiling.is_none_or(|ceiling| ceiling > board.lower())
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (lower, upper) = (board.lower(), board.upper());
        self.attempt.take_if(|own| !(lower..upper).contains(&own.q));
        if self.attempt.take_if(|own| own.slices > 1 && own.q > lower).is_some() {
            self.stride /= 4;
        }
        while board.is_open() && self.applies(board) {
            let attempt = self.attempt.get_or_insert_with(|| Attempt {
                q: (board.lower() + self.stride).min(upper.min(self.ceiling.unwrap_or(upper)) - 1),
                proof: String::new(),
                open: Vec::from_iter(board.master.clone().map(|master| (Vec::new(), master))),
                pricing: None,
                slices: 0,
            });
            attempt.slices += 1;
            match attempt.walk(board, effort) {
                None => return,
                Some(true) => {
                    board
                        .raise(attempt.q + 1, effort, |_| Some(std::mem::take(&mut attempt.proof)));
                    self.stride = 2 * self.stride + 1;
                }
                Some(false) => (self.ceiling, self.stride) = (Some(attempt.q), self.stride / 4),
            }
            self.attempt = None;
        }
    }
}

impl Attempt {
    /// Whether every case is ruled out. `None` if effort runs out.
    fn walk(&mut self, board: &mut Board, effort: &mut Effort) -> Option<bool> {
        let poset = board.problem.poset;
        while let Some((cases, master)) = self.open.last_mut() {
            let pricing = self.pricing.get_or_insert_with(|| {
                Pricing::new(poset, poset.len() as u32, 2, cases, &mut |_, _| 0, effort)
            });
            let round = master.generate(pricing, self.q, FITTING_LOAD, effort)?;
            let mut halves = Vec::new();
            if round.prices.len() as u32 == self.q {
                self.proof += &prices_line(&round.prices);
            } else if round.fits {
                if poset.is_forest() {
                    board.hint = master.likeliest_queries();
                }
                let mixed = master.most_mixed(poset, &pricing.hubs(), effort);
                let Some((node, middle)) = mixed.filter(|_| cases.len() < MAX_CASE_DEPTH) else {
                    return Some(false);
                };
                self.proof += &format!("case {node} {middle}\n");
                for range in [(middle + 1, u32::MAX), (0, middle)] {
                    let case = Case { node, range };
                    halves.push(([cases, &[case][..]].concat(), master.within(poset, case)));
                }
            } else {
                continue;
            }
            self.open.pop();
            self.open.extend(halves);
            self.pricing = None;
        }
        Some(true)
    }
}
