//! The plan of the plain game at these prices: as it is, and with its queries bundled into rounds.
//!
//! A query shares a round with those that follow its no, as far as their yes sides are disjoint or
//! positives are to spare.
//!
//! Without it, one cell fewer is proven, and plans are 1.14% dearer.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::Method;
use crate::plan::{Link, Plan};
use crate::priced::{CostBoard, Schedule};
use posetbench_plugin::Node;
use rustc_hash::FxHashSet;

pub(crate) struct PlainPlan;

impl Method<'_> for PlainPlan {
    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let Some(cost_board) = &mut board.cost_board else { return };
        let plan = Plan::clone(&cost_board.plain);
        let root = (plan.root, false);
        cost_board.play(
            Schedule { plan: plan.clone(), joined: FxHashSet::default(), is_one_by_one: true },
            root,
            effort,
        );
        if cost_board.rules.batch > 1 {
            let joined = bundled(cost_board, &plan, effort);
            cost_board.play(Schedule { plan, joined, is_one_by_one: false }, root, effort);
        }
    }
}

/// The steps that join the round of the step before.
fn bundled(cost_board: &CostBoard, plan: &Plan, effort: &mut Effort) -> FxHashSet<Link> {
    let (poset, batch) = (cost_board.poset, cost_board.rules.batch as usize);
    // The search that each ideal is in, which goes by the count of steps so far.
    let (mut owners, mut searches, mut joined) = (vec![0; poset.len()], 0, FxHashSet::default());
    let mut pending = vec![(plan.root, 0, cost_board.rules.k)];
    while let Some((mut link, id, k)) = pending.pop() {
        // Each side of this round: its first step, its search, the positives that it has, and those that it needs.
        let mut round: Vec<(Link, u32, u32, u32)> = Vec::new();
        while let Some(step) = plan.step(link) {
            let first = round.first().map_or(u32::MAX, |side| side.1);
            let (side, touched) =
                climb(cost_board, step.node, &owners, id, first..=searches, effort);
            let is_spared =
                |own: &(Link, u32, u32, u32)| own.2 > own.3 || !touched.contains(&own.1);
            if round.is_empty() || round.len() == batch || !round.iter().all(is_spared) {
                pending.extend(round.drain(..).map(|side| (side.0, side.1, side.2)));
            } else {
                round
                    .iter_mut()
                    .filter(|own| touched.contains(&own.1))
                    .for_each(|own| own.2 = posetbench_poset::after_positive(own.2));
                joined.insert(link);
            }
            searches += 1;
            side.iter().for_each(|&v| owners[v as usize] = searches);
            round.push((
                step.positive,
                searches,
                posetbench_poset::after_positive(k),
                plan.cost(step.positive, step.size).positives,
            ));
            link = step.negative;
        }
        pending.extend(round.into_iter().map(|side| (side.0, side.1, side.2)));
    }
    joined
}

/// The yes side of `query` in the search `id`, and which of the searches of the `round` it says yes in too.
fn climb(
    cost_board: &CostBoard,
    query: Node,
    owners: &[u32],
    id: u32,
    round: std::ops::RangeInclusive<u32>,
    effort: &mut Effort,
) -> (Vec<Node>, FxHashSet<u32>) {
    let is_ours = |v: Node| owners[v as usize] == id || round.contains(&owners[v as usize]);
    let (mut reached, mut seen, mut done) = (vec![query], FxHashSet::default(), 0);
    while let Some(&v) = reached.get(done) {
        done += 1;
        reached.extend(
            cost_board
                .poset
                .upper_covers(v)
                .iter()
                .filter(|&&w| (is_ours(w) || !is_ours(query)) && seen.insert(w)),
        );
    }
    effort.spend(100 + 40 * reached.len());
    let touched =
        reached.iter().map(|&v| owners[v as usize]).filter(|owner| round.contains(owner)).collect();
    reached.retain(|&v| owners[v as usize] == id);
    (reached, touched)
}
