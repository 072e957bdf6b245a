//! Lowers a plan's average without raising its worst case.

use super::{Region, Split, split_evenly};
use crate::effort::Effort;
use crate::plan::{Link, Plan, Spine};
use posetbench_poset::after_positive;

/// Replaces each part of the plan at `link` by fair splitting, where that fits in `q` and is cheaper.
///
/// `None` if the plan queries a node that is no candidate.
pub(crate) fn polish(
    region: &mut Region,
    mut link: Link,
    mut q: u32,
    k: u32,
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
            let fair = plan.attempt(|plan| {
                let fair =
                    split_evenly(&mut region.compacted(effort), k, Split::Fair, plan, effort)?;
                let new = plan.cost(fair, ideals);
                (new.worst <= q && new.total <= old.total).then_some(fair)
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
            polish(&mut above, step.positive, q, after_positive(k), plan, effort)?
        };
        spine.push(plan, step.node, step.size, positive);
        link = step.negative;
        if region.remove(&upset, effort).is_none() {
            break;
        }
    }
    spine.end_with(plan, link);
    Some(spine.first)
}
