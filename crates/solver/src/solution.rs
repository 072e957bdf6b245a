//! The best plan so far, and how far from the optimum it can be.

use crate::plan::{Cost, Plan};
use posetbench_poset::{Poset, tau};

/// A plan, and a lower bound on the worst case.
pub struct Solution {
    /// The best plan found.
    pub plan: Plan,
    /// Its cost.
    pub cost: Cost,
    /// No plan has a smaller worst case.
    pub lower: u32,
    /// The proof of `lower`, for the checker; `None` if it is too large to write.
    pub proof: Option<String>,
    /// Whether the poset was too large for one pass with exact sizes, and so for any search.
    pub too_large: bool,
    /// Whether probes did not get through it either.
    pub is_fallback: bool,
    /// A worst case that a search found to be possible, if its plan came out worse: a fault.
    pub lost: Option<u32>,
    pub(crate) k: u32,
    pub(crate) ideals: u32,
}

impl Solution {
    pub(crate) fn top_down(poset: &Poset, k: u32) -> Self {
        let (plan, ideals) = (Plan::default(), poset.len() as u32 + 1);
        Self {
            cost: plan.cost(plan.root, ideals),
            plan,
            lower: tau(ideals - 1, k),
            proof: Some(String::new()),
            too_large: false,
            is_fallback: false,
            lost: None,
            k,
            ideals,
        }
    }

    /// Takes `plan` if it keeps to k positives and costs less.
    pub fn offer(&mut self, plan: Plan) {
        let cost = plan.cost(plan.root, self.ideals);
        if cost.positives <= self.k && cost < self.cost {
            (self.plan, self.cost) = (plan, cost);
        }
    }

    /// Offers the plan of a search whose verdict was that `verdict` queries suffice.
    pub(crate) fn offer_found(&mut self, plan: Plan, verdict: u32) {
        self.offer(plan);
        if self.cost.worst > verdict {
            self.lost = Some(verdict);
        }
    }

    /// The k whose plan may be better and so is worth a try: one fewer, and at most 6.
    pub fn fewer_positives(&self) -> Option<u32> {
        let may_be_better =
            |&k: &u32| k > 1 && !self.is_optimal() && tau(self.ideals - 1, k) < self.cost.worst;
        Some((self.k - 1).min(6)).filter(may_be_better)
    }

    /// Whether the worst case meets the bound.
    pub fn is_optimal(&self) -> bool {
        self.cost.worst <= self.lower
    }

    pub(crate) fn raise(&mut self, lower: u32, proof: impl FnOnce() -> Option<String>) {
        if lower > self.lower {
            (self.lower, self.proof) = (lower, proof());
        }
    }
}
