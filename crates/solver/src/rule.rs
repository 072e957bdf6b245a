//! Planning by a rule that picks one query at a time.

use crate::effort::Effort;
use crate::mean::top_down;
use crate::plan::{Link, Plan, Spine};
use crate::sparse::Region;
use posetbench_poset::{Node, after_positive};

/// A rule from one positive answer to the next.
pub(crate) trait Rule: Sized {
    /// What it remembers across a positive answer.
    type Memory;

    /// Whether the weights decide the order on the last positive. Otherwise it goes top-down.
    const WEIGHS_THE_LAST: bool = false;

    fn new(region: &Region, k: u32, memory: Self::Memory) -> Self;

    /// A remaining node, and what to remember after a yes. If it is called again, the answer was no.
    fn ask(&mut self, region: &Region, effort: &mut Effort) -> Option<(Node, Self::Memory)>;
}

/// Plans all of `region`. Returns the first step and, if the rule weighs the last positive, the
/// weighted total; or `None` if effort runs out.
pub(crate) fn follow<R: Rule>(
    region: Region,
    k: u32,
    memory: R::Memory,
    plan: &mut Plan,
    effort: &mut Effort,
) -> Option<(Link, u128)> {
    let (mut first, mut total) = (Link::TOP_DOWN, 0);
    // Regions that wait share no node, so a deep plan takes no more memory than a shallow one.
    let mut pending = vec![(region, k, memory, None)];
    while let Some((mut region, k, memory, after)) = pending.pop() {
        let mut spine = Spine::EMPTY;
        if k > 1 {
            let mut rule = R::new(&region, k, memory);
            while region.ideals() > 1 {
                let (v, memory) = rule.ask(&region, effort)?;
                let upset = region.upset(v, effort);
                total += u128::from(region.total_mass());
                spine.push(plan, region.name(v), upset.len() as u32, Link::TOP_DOWN);
                if upset.len() == 2 {
                    total += u128::from(region.mass(v));
                } else if k == 2 && !(R::WEIGHS_THE_LAST && region.is_weighed()) {
                    total += u128::from(crate::plan::top_down_total(upset.len() as u32));
                } else if upset.len() > 2 {
                    let above = region.above(&upset, effort);
                    pending.push((above, after_positive(k), memory, Some(spine.last)));
                }
                region.remove(&upset, effort)?;
                effort.spend(100);
                if effort.is_spent() {
                    return None;
                }
            }
        } else if R::WEIGHS_THE_LAST {
            let (link, own) = top_down(&region, plan, effort);
            (spine.first, total) = (link, total + own);
        }
        match after {
            Some(step) => plan.attach(step, spine.first),
            None => first = spine.first,
        }
    }
    Some((first, total))
}
