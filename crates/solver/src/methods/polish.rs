//! Lexicographic optimisation: it lowers a plan's average, and keeps its worst case. Each part of the
//! plan gives way to fair splitting where that fits. See "Multiobjective optimization" in CPLEX's manual.
//!
//! Its second turn also *steers*, as a fortified rollout. A single query then gives way to that of fair
//! splitting if the greedy rule can finish both sides in time.
//!
//! Without the first turn the plans' averages rise by 0.3%, and without the second by 0.1%.

use super::greedy::within;
use crate::board::Board;
use crate::effort::Effort;
use crate::fair::{Style, first_side, split_if};
use crate::mean::top_down;
use crate::method::Method;
use crate::plan::{Cost, Link, Plan, Spine, Step};
use crate::region::Region;
use crate::tuning::{STEERING_BLENDS, WASTED_PERCENT};
use posetbench_poset::after_positive;

#[derive(Default)]
pub(crate) struct Polish {
    steers: bool,
    /// Whether a part that takes all the queries left must still do so.
    stays_long: bool,
    /// The cost of the last plan that it got through.
    done: Cost,
}

impl Method<'_> for Polish {
    fn applies(&self, board: &Board) -> bool {
        let least =
            posetbench_poset::least_total(board.problem.poset.len() as u32 + 1, board.problem.k);
        let is_new = !self.steers && board.cost.total > least && board.cost != self.done;
        let is_due = board.is_closing && (self.steers || board.problem.tie_weights.is_some());
        !board.is_too_large && (is_new || is_due)
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        if !self.steers || board.wastes(WASTED_PERCENT, effort) {
            self.pass(board, effort);
        }
        if !effort.is_spent() {
            self.done = board.cost;
        }
    }
}

impl Polish {
    pub fn steering() -> Self {
        Self { steers: true, ..Self::default() }
    }

    fn pass(&mut self, board: &mut Board, effort: &mut Effort) {
        let (q, k) = (board.upper(), board.problem.k);
        for stays_long in [false, true] {
            let (mut plan, Some(region)) = (Plan::clone(&board.plan), board.region(effort)) else {
                return;
            };
            self.stays_long = stays_long;
            plan.root =
                self.lower(region, plan.root, (q, k), &mut plan, effort).unwrap_or(plan.root);
            let is_shorter = plan.cost(plan.root, board.problem.poset.len() as u32 + 1).worst < q;
            // Once the budget has cut a slice short, a lucky gain could make less effort beat more.
            if !is_shorter || !board.is_closing && !effort.is_cut() {
                return board.offer(plan);
            }
        }
    }

    /// `link` finishes `region` in `q` queries. `None` if it asks a node that is no candidate, or steering runs out of effort.
    fn lower(
        &self,
        mut region: Region,
        mut link: Link,
        (mut q, k): (u32, u32),
        plan: &mut Plan,
        effort: &mut Effort,
    ) -> Option<Link> {
        if self.steers && (k == 1 || region.ideals() <= 2) {
            return Some(top_down(&region, plan, effort).0);
        }
        let (mut spine, mut tried_at) = (Spine::EMPTY, u32::MAX);
        while k > 1 && region.ideals() > if self.steers { 1 } else { 3 } {
            // Trying only after the region has halved keeps the cost linear.
            if self.steers || region.ideals() <= tried_at / 2 || link == Link::TOP_DOWN {
                tried_at = region.ideals();
                if let Some(fair) = self.fair_rest(&mut region, link, (q, k), plan, effort) {
                    link = fair;
                    break;
                }
            }
            // A plan that is steered halfway is a poorer start for annealing than the old one.
            (!self.steers || !effort.is_spent()).then_some(())?;
            let held = plan.step(link).filter(|_| !effort.is_spent());
            let step = self.steers.then(|| fairer(&region, held, (q, k), plan, effort)).flatten();
            let Some(step) = step.or(held) else { break };
            let upset = region.upset(region.find(step.node)?, effort);
            q -= 1;
            let positive = match !self.steers && (k == 2 || upset.len() <= 3) {
                true => step.positive,
                false => self.lower(
                    region.above(&upset, effort),
                    step.positive,
                    (q, after_positive(k)),
                    plan,
                    effort,
                )?,
            };
            spine.push(plan, step.node, step.size, positive);
            link = step.negative;
            region.remove(&upset, effort);
        }
        spine.end_with(plan, link);
        Some(spine.first)
    }

    /// Fair splitting for all that is left, if it fits in `q` and, with equal weights, is cheaper than `link`.
    fn fair_rest(
        &self,
        region: &mut Region,
        link: Link,
        (q, k): (u32, u32),
        plan: &mut Plan,
        effort: &mut Effort,
    ) -> Option<Link> {
        if self.steers {
            // Costing the old plan at every query would use up the slice.
            return split_if(region, k, plan, effort, |new| new.worst <= q);
        }
        let (old, is_weighed) = (plan.cost(link, region.ideals()), region.is_weighed());
        effort.spend(30 * region.ideals() as usize);
        split_if(region, k, plan, effort, |new| {
            let is_as_long =
                new.worst == q || new.worst < q && !(self.stays_long && old.worst == q);
            is_as_long && (is_weighed || new.total <= old.total)
        })
    }
}

/// The first of the fair queries, by ever more even weights, whose sides can be finished.
fn fairer(
    region: &Region,
    held: Option<Step>,
    (q, k): (u32, u32),
    plan: &mut Plan,
    effort: &mut Effort,
) -> Option<Step> {
    let mut tried = Vec::new();
    for blend in STEERING_BLENDS.into_iter().filter(|&blend| blend == 0 || region.is_weighed()) {
        effort.spend(10 * region.poset().len());
        let style = Style { blend, queries: Some(q), ..Style::of(k) };
        let upset = first_side(region.clone(), style, effort)?;
        let (node, size) = (region.name(upset[0]), upset.len() as u32);
        if held.is_some_and(|held| held.node == node) {
            return None;
        } else if tried.contains(&node) {
            continue;
        }
        tried.push(node);
        let mut rest = region.clone();
        let Some(positive) =
            within(rest.above(&upset, effort), (q - 1, after_positive(k)), plan, effort)
        else {
            continue;
        };
        rest.remove(&upset, effort);
        if let Some(negative) = within(rest, (q - 1, k), plan, effort) {
            return Some(Step { node, size, positive, negative });
        }
    }
    None
}
