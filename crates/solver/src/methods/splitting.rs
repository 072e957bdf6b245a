//! Fair splitting: generalised binary search, with the share of the egg-drop puzzle in place of a half.
//!
//! Each query takes the share of the weight that would be best on a chain, for the worst case and
//! the mean at once. It never looks ahead. The paper (arXiv:2505.07604) solves the chain.

use crate::board::Board;
use crate::effort::Effort;
use crate::mean::top_down;
use crate::method::Method;
use crate::plan::{Link, Plan, Spine, top_down_total};
use crate::region::Region;
use crate::tuning::{PASS_STEPS, SIZING_STEPS};
use posetbench_poset::{Node, after_positive, capacity, tau};
use posetbench_upsets::Frontier;

pub(crate) struct Splitting;

impl Method<'_> for Splitting {
    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let region = effort.slice(SIZING_STEPS, |effort| board.region(effort)).0;
        let pass = |effort: &mut Effort| {
            Plan::build(|plan| Some(split(region?, board.problem.k, plan, effort)?.0))
        };
        match effort.slice(PASS_STEPS, pass).0 {
            Some(plan) => board.offer(plan),
            None => board.is_too_large = true,
        }
    }
}

/// Twice the best size of a positive side on a chain, which needs all but one of the queries left, or all.
pub(super) fn doubled_share(ideals: u32, k: u32) -> u64 {
    let (q, ideals) = (tau(ideals - 1, k), u64::from(ideals));
    let (below, fewer) = (q.saturating_sub(2), after_positive(k));
    let least = capacity(below, fewer).max(ideals.saturating_sub(capacity(q - 1, k)));
    let most = capacity(q - 1, fewer).min(ideals - capacity(below, k));
    least + most
}

/// The yes side that is nearest to `percent` of the fair share. `None` if effort is spent.
fn fair_side(
    region: &mut Region,
    frontier: &mut Frontier,
    k: u32,
    percent: u64,
    effort: &mut Effort,
) -> Option<Vec<Node>> {
    let (ideals, mass) = (region.ideals(), u128::from(region.total_mass()));
    let share = u128::from(doubled_share(ideals, k) * percent);
    let doubled = (mass * share / u128::from(100 * u64::from(ideals))).min(mass);
    effort.spend(200);
    let v = frontier.nearest(region.masses(), doubled as u64, effort.steps())?;
    (!effort.is_spent()).then(|| region.upset(v, effort))
}

/// The queries up to the first positive, each with `percent` of the fair share.
pub(super) fn first_queries(
    mut region: Region,
    k: u32,
    percent: u64,
    effort: &mut Effort,
) -> Option<Vec<Node>> {
    let (mut queries, mut frontier) = (Vec::new(), region.frontier(0));
    while region.ideals() > 1 {
        let upset = fair_side(&mut region, &mut frontier, k, percent, effort)?;
        queries.push(upset[0]);
        region.remove(&upset, effort);
    }
    Some(queries)
}

/// Plans all of `region`. Returns the first step and the total, or `None` if effort runs out.
pub(super) fn split(
    region: Region,
    k: u32,
    plan: &mut Plan,
    effort: &mut Effort,
) -> Option<(Link, u128)> {
    let (mut first, mut total, is_weighed) = (Link::TOP_DOWN, 0, region.is_weighed());
    // Whether every order from the top down is as good as any plan.
    let is_plain = |ideals: u32, k: u32| !is_weighed && (k == 1 || ideals <= 3);
    // Regions that wait share no node, so a deep plan takes no more memory than a shallow one.
    let mut pending = vec![(region, k, None)];
    while let Some((mut region, k, after)) = pending.pop() {
        let (mut spine, mut frontier) = (Spine::EMPTY, region.frontier(0));
        while k > 1 && region.ideals() > 1 && !is_plain(region.ideals(), k) {
            let upset = fair_side(&mut region, &mut frontier, k, 100, effort)?;
            let v = upset[0];
            let size = upset.len() as u32;
            spine.push(plan, region.name(v), size, Link::TOP_DOWN);
            total += u128::from(region.total_mass());
            if size <= 2 {
                total += u128::from(region.mass(v) * u64::from(size - 1));
            } else if is_plain(size, k - 1) {
                total += u128::from(top_down_total(size));
            } else {
                let above = region.above(&upset, effort);
                pending.push((above, after_positive(k), Some(spine.last)));
            }
            region.remove(&upset, effort);
        }
        if region.ideals() > 1 {
            let (link, own) = top_down(&region, plan, effort);
            spine.end_with(plan, link);
            total += own;
        }
        match after {
            Some(step) => plan.attach(step, spine.first),
            None => first = spine.first,
        }
    }
    Some((first, total))
}
