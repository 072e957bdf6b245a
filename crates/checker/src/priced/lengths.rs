//! Costs as lengths in slots, for the bounds that ask each round's nodes one by one.
//!
//! A query then bears its own cost, the cheaper answer, and its part of a full round. In units of `UNIT / batch`,
//! rounded down, that is its *length*. A budget is a number of such *slots*. Each query uses up as many of the highest
//! slots as it is long. After a yes, the search loses the slots that a yes costs more.

use super::rebate::gcd;
use posetbench_rules::Costs;

pub struct Lengths {
    pub(super) nodes: Vec<usize>,
    pub least: usize,
    /// What a yes adds.
    pub yes: usize,
    pub unit: u64,
    batch: u64,
}

impl Lengths {
    pub fn new(batch: u32, costs: &Costs, unit: u64) -> Self {
        let (batch, answer) = (u64::from(batch), costs.yes.min(costs.no));
        let length = |own: &u64| ((batch * (own + answer) + costs.round) / unit) as usize;
        let (nodes, yes) =
            (Vec::from_iter(costs.nodes.iter().map(length)), batch * (costs.yes - answer) / unit);
        Self {
            least: nodes.iter().copied().min().unwrap_or(0),
            nodes,
            yes: yes as usize,
            unit,
            batch,
        }
    }

    /// In the least unit that leaves a budget at most that many slots, and is a multiple of one that loses nothing.
    pub fn within(batch: u32, costs: &Costs, budget: u64, slots: u64) -> Self {
        let amounts =
            costs.nodes.iter().chain([&costs.yes, &costs.no]).map(|own| u64::from(batch) * own);
        let common = amounts.fold(costs.round, gcd).max(1);
        Self::new(
            batch,
            costs,
            common * (u64::from(batch) * budget / common).div_ceil(slots).max(1),
        )
    }

    pub fn slots(&self, budget: u64) -> u64 {
        self.batch * budget / self.unit
    }

    /// The least budget that has more slots.
    pub fn budget_above(&self, slots: usize) -> u64 {
        (slots as u64 + 1).saturating_mul(self.unit).div_ceil(self.batch)
    }
}
