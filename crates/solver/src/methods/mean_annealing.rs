//! Local search for the mean, by simulated annealing. The energy is the total, with each piece costed
//! by fair splitting. Each piece is then annealed in its turn.

use super::splitting::{first_queries, split};
use crate::anneal::{Energy, ample, anneal, best_start};
use crate::board::Board;
use crate::effort::Effort;
use crate::hash::Draws;
use crate::mean::sequence;
use crate::method::Method;
use crate::pieces::Pieces;
use crate::plan::{Link, Plan, Spine, top_down_total};
use crate::region::Region;
use crate::tuning::{BITS_PER_LEVEL, MEAN_COLDNESS, START_PERCENTS};
use posetbench_poset::{Node, after_positive};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct MeanAnnealing {
    draws: Draws,
    is_done: bool,
}

impl Method<'_> for MeanAnnealing {
    fn applies(&self, board: &Board) -> bool {
        board.problem.k > 1 && !self.is_done && !board.is_too_large
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        self.is_done = effort.left() > ample(board.problem.poset.len());
        let Some(region) = board.region(effort) else { return };
        let (k, start) = (board.problem.k, board.plan.spine());
        let plan = Plan::build(|plan| self.lower_mean(region, k, start, plan, effort));
        // A run that the budget has cut short could beat a whole one by luck.
        board.offer(plan.filter(|_| !effort.is_cut()).unwrap_or_default());
    }
}

impl MeanAnnealing {
    /// Plans all of `region`, for as long as the slice lasts. `None` if that is too short to start.
    fn lower_mean(
        &mut self,
        region: Region,
        k: u32,
        start: Vec<Node>,
        plan: &mut Plan,
        effort: &mut Effort,
    ) -> Option<Link> {
        let nodes = region.poset().len();
        // Each later level of positives needs its share too.
        let levels =
            (k - 1).min(region.poset().height()).min(nodes.ilog2() / BITS_PER_LEVEL).max(1);
        let steps = (effort.left() / u64::from(levels)).min(ample(nodes));
        let best = effort.slice(steps, |effort| self.best_queries(&region, k, start, effort)).0?;
        let mut pieces = Pieces::new(region, &best, effort);
        let (mut spine, mut left) = (Spine::EMPTY, pieces.region.total_mass());
        for piece in pieces.order.clone().into_iter().rev() {
            let (query, bulk, k) = (pieces[piece].query, pieces[piece].bulk, after_positive(k));
            let share = u128::from(effort.left()) * u128::from(bulk.mass) / u128::from(left);
            let mut positive = Link::TOP_DOWN;
            if bulk.size > 2 {
                let above = effort.overdraw(|effort| pieces.above(piece, effort))?;
                let anneal =
                    |effort: &mut _| self.lower_mean(above.clone(), k, Vec::new(), plan, effort);
                let annealed = (k > 1).then(|| effort.slice(share as u64, anneal).0).flatten();
                let rough = |effort: &mut _| Some(split(above, k, plan, effort)?.0);
                positive = annealed.or_else(|| effort.overdraw(rough))?;
            }
            spine.push(plan, pieces.region.name(query), bulk.size, positive);
            left -= bulk.mass;
        }
        Some(spine.first)
    }

    fn best_queries(
        &mut self,
        region: &Region,
        k: u32,
        start: Vec<Node>,
        effort: &mut Effort,
    ) -> Option<Vec<Node>> {
        let energy = &mut Total { k, costs: FxHashMap::default() };
        let (mut start, mut percents) =
            (Some(start).filter(|own| !own.is_empty()), START_PERCENTS.into_iter());
        let starts = |effort: &mut _| {
            start.take().or_else(|| first_queries(region.clone(), k, percents.next()?, effort))
        };
        let mut pieces = best_start(region, starts, energy, effort)?;
        let heat = u128::from(region.total_mass()) / (MEAN_COLDNESS * pieces.order.len() as u128);
        let mut best = (u128::MAX, pieces.queries());
        anneal(&mut pieces, energy, heat, &mut self.draws, effort, |pieces, _, total, _| {
            if total < best.0 {
                best = (total, pieces.queries());
            }
            Some(false)
        });
        Some(best.1)
    }
}

struct Total {
    k: u32,
    /// The total within a piece, by its hash. Only quality rests on that.
    costs: FxHashMap<u64, u128>,
}

impl Energy for Total {
    fn largest(&self) -> u32 {
        u32::MAX
    }

    fn order(
        &mut self,
        pieces: &mut Pieces,
        order: &mut [u32],
        effort: &mut Effort,
    ) -> Option<u128> {
        let (mut total, mut places) = (0, vec![0; pieces.slots()]);
        for (place, &piece) in (0..).zip(&*order) {
            let (bulk, k) = (pieces[piece].bulk, after_positive(self.k));
            places[piece as usize] = place;
            total += match self.costs.get(&bulk.hash) {
                Some(&cost) => cost,
                None if bulk.size == 1 || k == 1 && !pieces.region.is_weighed() => {
                    top_down_total(bulk.size).into()
                }
                None => {
                    let cost =
                        split(pieces.above(piece, effort)?, k, &mut Plan::default(), effort)?.1;
                    *self.costs.entry(bulk.hash).or_insert(cost)
                }
            };
        }
        let mut edges = Vec::new();
        for (place, &piece) in (0..).zip(&*order) {
            edges.extend(pieces[piece].later.iter().map(|link| (places[link.0 as usize], place)));
        }
        edges.sort_unstable();
        let masses = Vec::from_iter(order.iter().map(|&piece| pieces[piece].bulk.mass));
        let (mut left, before) = (pieces.region.total_mass(), order.to_vec());
        for (slot, at) in order.iter_mut().rev().zip(sequence(&masses, &edges, effort)) {
            (*slot, total) = (before[at as usize], total + u128::from(left));
            left -= masses[at as usize];
        }
        Some(total)
    }
}
