//! The Lagrangian bound on the worst cost at k = 2, where nodes differ in cost or a yes costs more.
//! The checker's `priced/heads.rs` has the argument. Prices that rise evenly come first, since they
//! also count the joins of a DAG. Column generation then finds better ones, as in `lagrangian.rs`.

use crate::board::Board;
use crate::effort::Effort;
use crate::lagrangian::{Heads, Master, words};
use crate::method::Method;
use crate::tuning::{MAX_HEADS_NODES, MOST_SLOTS, PRICED_PART};
use posetbench_checker::{Lengths, proven_bounds};

#[derive(Default)]
pub(crate) struct CostLagrangian<'a> {
    bisection: Option<Bisection<'a>>,
    is_done: bool,
}

struct Bisection<'a> {
    unit: u64,
    heads: Heads<'a>,
    /// `None` while the prices rise evenly.
    master: Option<Master>,
    /// Slots that are not ruled out, and slots that these prices cannot rule out.
    low: u32,
    high: u32,
    /// Those that rule out the most so far, until the checker has seen them.
    prices: Vec<u64>,
}

impl<'a> Method<'a> for CostLagrangian<'a> {
    fn applies(&self, board: &Board) -> bool {
        board.problem.k == 2 && board.problem.poset.len() <= MAX_HEADS_NODES && !self.is_done
    }

    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        let (poset, batch, Some(costs)) =
            (board.problem.poset, board.problem.batch, board.problem.costs)
        else {
            return;
        };
        // The first plans may be far too dear to choose the unit by.
        if effort.left() < MOST_SLOTS * poset.len() as u64 {
            return;
        }
        let own = self.bisection.get_or_insert_with(|| {
            let exact = Lengths::new(batch, costs, 1);
            let common =
                exact.nodes.iter().copied().fold(exact.yes, posetbench_checker::gcd).max(1);
            let unit =
                common * (exact.slots(board.paid.worst) / common).div_ceil(MOST_SLOTS).max(1);
            let heads = Heads::new(poset, Lengths::new(batch, costs, unit));
            Bisection { unit, heads, master: None, low: 0, high: u32::MAX, prices: Vec::new() }
        });
        let slots = |own: &Bisection, budget| own.heads.lengths.slots(budget) as u32;
        while !effort.is_spent() && !self.is_done {
            let longest = own.heads.lengths.nodes.iter().copied().fold(1, u64::max) as u32;
            own.low = own.low.max(slots(own, board.cost_bound.value.worst)).max(longest);
            own.high = own.high.min(slots(own, board.paid.worst));
            let gap = own.high.saturating_sub(own.low);
            match &mut own.master {
                None if gap == 0 => {
                    (own.master, own.high) = (Some(Master::new(&own.heads)), u32::MAX)
                }
                None => {
                    let q = own.low + gap / 2;
                    own.prices = (1..=q.into()).collect();
                    if own.prove(board, effort) { own.low = q + 1 } else { own.high = q }
                }
                Some(master) if gap == 0 => {
                    self.is_done = !master.refine();
                    own.high = own.low + own.low / 32;
                }
                Some(master) => match master.generate(
                    &mut own.heads,
                    own.low + gap.min(own.low) / PRICED_PART,
                    1.0,
                    effort,
                ) {
                    Some(round) if round.fits => own.high = round.q,
                    Some(round) if round.prices.len() as u32 >= own.low => {
                        (own.low, own.prices) = (round.prices.len() as u32 + 1, round.prices);
                    }
                    _ => {}
                },
            }
        }
        if !own.prices.is_empty() && !effort.is_cut() {
            own.prove(board, effort);
        }
    }
}

impl Bisection<'_> {
    /// Whether the checker takes the prices.
    fn prove(&mut self, board: &mut Board, effort: &mut Effort) -> bool {
        let (poset, prices) = (board.problem.poset, std::mem::take(&mut self.prices));
        effort.spend(poset.len() * (300 + prices.len()));
        let line = format!("heads {}{}\n", self.unit, words(&prices));
        let bounds = proven_bounds(poset, &board.problem.rules(), &line);
        bounds.map(|bounds| board.raise_cost(bounds.on_cost, &line)).is_ok()
    }
}
