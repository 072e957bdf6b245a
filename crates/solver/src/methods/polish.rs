//! Lexicographic optimisation: it lowers a plan's average, and keeps its worst case. Each part of the
//! plan gives way to fair splitting where that fits. See "Multiobjective optimization" in CPLEX's manual.
//!
//! Without it, the plans' averages rise by 0.3%.

use crate::board::Board;
use crate::effort::Effort;
use crate::fair::split_if;
use crate::method::Method;
use crate::plan::{Cost, Link, Plan, Spine};
use crate::region::Region;
use posetbench_poset::after_positive;

#[derive(Default)]
pub(crate) struct Polish {
    /// The cost of the last plan that it got through.
    done: Cost,
}

impl Method<'_> for Polish {
    fn applies(&self, board: &Board) -> bool {
        let least =
            posetbench_poset::least_total(board.problem.poset.len() as u32 + 1, board.problem.k);
        let is_new = board.cost.total > least && board.cost != self.done;
        !board.is_too_large && (is_new || board.is_closing && board.problem.tie_weights.is_some())
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        pass(board, effort);
        if !effort.is_spent() {
            self.done = board.cost;
        }
    }
}

fn pass(board: &mut Board, effort: &mut Effort) {
    let (q, k) = (board.upper(), board.problem.k);
    for stays_long in [false, true] {
        let (mut plan, Some(mut region)) = (Plan::clone(&board.plan), board.region(effort)) else {
            return;
        };
        let root = polish(&mut region, plan.root, (q, k, stays_long), &mut plan, effort);
        plan.root = root.unwrap_or(plan.root);
        let is_shorter = plan.cost(plan.root, board.problem.poset.len() as u32 + 1).worst < q;
        // Once the budget has cut a slice short, a lucky gain could make less effort beat more.
        if !is_shorter || !board.is_closing && !effort.is_cut() {
            return board.offer(plan);
        }
    }
}

/// Replaces each part of the plan at `link` by fair splitting, where that fits in `q` and, with
/// equal weights, is cheaper.
/// With `stays_long`, a part that takes all of `q` must still do so.
///
/// `None` if the plan queries a node that is no candidate.
fn polish(
    region: &mut Region,
    mut link: Link,
    (mut q, k, stays_long): (u32, u32, bool),
    plan: &mut Plan,
    effort: &mut Effort,
) -> Option<Link> {
    let mut spine = Spine::EMPTY;
    let mut tried_at = u32::MAX;
    while k > 1 && region.ideals() > 3 {
        let ideals = region.ideals();
        // Trying only after the region has halved keeps the cost linear.
        if ideals <= tried_at / 2 || link == Link::TOP_DOWN {
            tried_at = ideals;
            let old = plan.cost(link, ideals);
            effort.spend(30 * ideals as usize);
            let is_weighed = region.is_weighed();
            let fair = split_if(region, k, plan, effort, |new| {
                let is_as_long = new.worst == q || new.worst < q && !(stays_long && old.worst == q);
                is_as_long && (is_weighed || new.total <= old.total)
            });
            if let Some(fair) = fair {
                link = fair;
                break;
            }
        }
        let Some(step) = plan.step(link).filter(|_| !effort.is_spent()) else { break };
        let upset = region.upset(region.find(step.node)?, effort);
        q -= 1;
        let positive = if k == 2 || upset.len() <= 3 {
            step.positive
        } else {
            let mut above = region.above(&upset, effort);
            polish(&mut above, step.positive, (q, after_positive(k), stays_long), plan, effort)?
        };
        spine.push(plan, step.node, step.size, positive);
        link = step.negative;
        region.remove(&upset, effort);
    }
    spine.end_with(plan, link);
    Some(spine.first)
}
