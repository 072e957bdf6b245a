//! Simulated annealing on the queries before the first positive: the engine of two methods.
//!
//! A change adds, drops or moves one query. The pieces that the queries cut off are then put in their
//! best order, and a change for the worse passes with a chance that falls during each run.
//! See the documentation of the `rapid_solve` crate.

use crate::effort::Effort;
use crate::hash::Draws;
use crate::pieces::{Change, Pieces};
use crate::region::Region;
use crate::tuning::{AMPLE, CRITICAL_PART};
use posetbench_poset::Node;

/// More steps gain nothing on a poset of this size.
pub(crate) fn ample(nodes: usize) -> u64 {
    AMPLE * (nodes as u64).pow(2)
}

/// Puts pieces into their best order, last to first, and returns the energy of that.
pub(crate) trait Energy {
    /// No piece of more nodes is of any use.
    fn largest(&self) -> u32;
    /// The pieces of the last order that are most worth changing.
    fn critical(&self) -> &[u32] {
        &[]
    }
    fn order(
        &mut self,
        pieces: &mut Pieces,
        order: &mut [u32],
        effort: &mut Effort,
    ) -> Option<u128>;
}

/// One run, which cools from `heat` to nothing. `visit` sees each state that is taken, and its energy. It ends the
/// run with `None`, and returns true if it has changed the energy.
pub(crate) fn anneal<E: Energy>(
    pieces: &mut Pieces,
    energy: &mut E,
    heat: u128,
    draws: &mut Draws,
    effort: &mut Effort,
    mut visit: impl FnMut(&Pieces, &mut E, u128, &mut Effort) -> Option<bool>,
) -> Option<()> {
    let (given, mut now, mut order) = (u128::from(effort.left()), None, Vec::new());
    let mut critical = Vec::new();
    while !effort.is_spent() {
        effort.spend(100);
        let is_focused = !critical.is_empty() && draws.below(CRITICAL_PART) == 0;
        let among = if is_focused { &critical } else { &pieces.order };
        let change = if now.is_some() { pieces.propose(among, draws) } else { Some(Change::NONE) };
        let Some(change) = change else { continue };
        let is_made = pieces.change(change, energy.largest(), &mut order, effort);
        let tried = is_made.then(|| energy.order(pieces, &mut order, effort)).flatten();
        let slack = heat * u128::from(effort.left()) / given * draws.exponential() / 256;
        match tried.filter(|&tried| now.is_none_or(|now| tried <= now + slack)) {
            Some(tried) => {
                pieces.keep(&order);
                energy.critical().clone_into(&mut critical);
                now = (!visit(pieces, energy, tried, effort)?).then_some(tried);
            }
            None => pieces.undo(),
        }
    }
    Some(())
}

/// Of the starts that there is effort for, the one with the least energy.
pub(crate) fn best_start<'a>(
    region: &Region<'a>,
    mut starts: impl FnMut(&mut Effort) -> Option<Vec<Node>>,
    energy: &mut impl Energy,
    effort: &mut Effort,
) -> Option<Pieces<'a>> {
    let weighed = std::iter::from_fn(|| {
        let queries = starts(effort)?;
        let mut pieces =
            (!effort.is_spent()).then(|| Pieces::new(region.clone(), &queries, effort))?;
        let mut order = pieces.order.clone();
        let own = energy.order(&mut pieces, &mut order, effort)?;
        pieces.keep(&order);
        Some((own, pieces))
    });
    weighed.min_by_key(|start| start.0).map(|start| start.1)
}
