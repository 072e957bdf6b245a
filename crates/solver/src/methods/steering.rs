//! A fortified rollout: it lowers a plan's average from the first query on, and keeps its worst case.
//!
//! It always holds a plan that fits. A query gives way to that of fair splitting if the greedy rule can
//! then finish both sides in time. `polish` cannot do that, as it only replaces whole parts of a plan.
//!
//! Without it, the plans' averages rise by 0.1%.

use super::greedy::within;
use crate::board::Board;
use crate::effort::Effort;
use crate::fair::{Style, first_side, split_if};
use crate::mean::top_down;
use crate::method::Method;
use crate::plan::{Link, Plan, Spine, Step};
use crate::region::Region;
use crate::tuning::{STEERING_BLENDS, WASTED_PERCENT};
use posetbench_poset::after_positive;

pub(crate) struct Steering;

impl Method<'_> for Steering {
    fn applies(&self, board: &Board) -> bool {
        board.is_closing && !board.is_too_large
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let is_due = board.wastes(WASTED_PERCENT, effort);
        let Some(region) = is_due.then(|| board.region(effort)).flatten() else { return };
        let (mut plan, terms) = (Plan::clone(&board.plan), (board.upper(), board.problem.k));
        if let Some(root) = steer(region, plan.root, terms, &mut plan, effort) {
            plan.root = root;
            board.offer_as_long(plan);
        }
    }
}

/// `link` finishes `region` in `q` queries. `None` if effort runs out, or it asks a node that is no candidate.
fn steer(
    mut region: Region,
    mut link: Link,
    (mut q, k): (u32, u32),
    plan: &mut Plan,
    effort: &mut Effort,
) -> Option<Link> {
    if k == 1 || region.ideals() <= 2 {
        return Some(top_down(&region, plan, effort).0);
    }
    let mut spine = Spine::EMPTY;
    while region.ideals() > 1 {
        if let Some(fair) = split_if(&mut region, k, plan, effort, |cost| cost.worst <= q) {
            link = fair;
            break;
        }
        (!effort.is_spent()).then_some(())?;
        let held = plan.step(link);
        let Some(step) = fairer(&region, held, (q, k), plan, effort).or(held) else { break };
        let upset = region.upset(region.find(step.node)?, effort);
        q -= 1;
        let above = region.above(&upset, effort);
        let positive = steer(above, step.positive, (q, after_positive(k)), plan, effort)?;
        spine.push(plan, step.node, step.size, positive);
        link = step.negative;
        region.remove(&upset, effort);
    }
    spine.end_with(plan, link);
    Some(spine.first)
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
