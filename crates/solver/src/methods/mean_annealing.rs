//! Local search for the mean, by simulated annealing. The energy is the total, with each piece costed
//! by fair splitting, or by the best plan so far if that has it too. Each piece is then annealed in its turn.
//!
//! It has two turns. In the second it closes a run for the worst case, which then sets each piece a deadline.
//!
//! Without it, two cells fewer are proven, and averages are 1.29% higher.

use crate::anneal::{Energy, ample, anneal, best_start};
use crate::board::Board;
use crate::effort::Effort;
use crate::fair::{Style, first_queries, split};
use crate::hash::Draws;
use crate::mean::{sequence, top_down, within_deadlines};
use crate::method::Method;
use crate::pieces::Pieces;
use crate::plan::{Link, Plan, Spine, top_down_total};
use crate::problem::{Objective, Problem};
use crate::region::Region;
use crate::tuning::{
    BITS_PER_LEVEL, BLENDS, CLOSING_AMPLE_PERCENTS, DEADLINE_HEAT, MEAN_COLDNESS, START_PERCENTS,
    WASTED_PERCENT,
};
use posetbench_poset::{Node, after_positive, capacity};
use rustc_hash::FxHashMap;

/// Half of it is still more than any search takes.
const NO_LIMIT: u32 = 1 << 30;

#[derive(Default)]
pub(crate) struct MeanAnnealing {
    draws: Draws,
    is_done: bool,
}

impl Method<'_> for MeanAnnealing {
    fn applies(&self, board: &Board) -> bool {
        let is_due = board.problem.objective == Objective::Mean || board.is_closing;
        is_due && !self.is_done && !board.is_too_large
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let Problem { poset, objective, .. } = board.problem;
        if objective == Objective::Mean {
            self.is_done = effort.left() > ample(poset.len());
            let plan = self.lower(board, NO_LIMIT, effort);
            // A run that the budget has cut short could beat a whole one by luck.
            board.offer(plan.filter(|_| !effort.is_cut()).unwrap_or_default());
        } else if board.wastes(WASTED_PERCENT, effort) {
            let steps = ample(poset.len()) / 100
                * CLOSING_AMPLE_PERCENTS[usize::from(board.problem.weights.is_some())];
            let plan = effort.slice(steps, |effort| self.lower(board, board.upper(), effort)).0;
            board.offer(plan.unwrap_or_default());
        }
    }
}

impl MeanAnnealing {
    fn lower(&mut self, board: &mut Board, limit: u32, effort: &mut Effort) -> Option<Plan> {
        let (region, poset) = (board.region(effort)?, board.problem.poset);
        effort.spend(100 * poset.len());
        let (lengths, plan) = (board.plan.lengths(poset), Plan::clone(&board.plan));
        let mut run = Run { plan, lengths, draws: &mut self.draws };
        let old = Way::Old { link: run.plan.root, before: 0 };
        run.plan.root = run.lower(region, (board.problem.k, limit), old, effort)?;
        Some(run.plan)
    }
}

/// How a region is searched, until something better is found.
#[derive(Clone, Copy)]
enum Way {
    /// As in the best plan, which has asked that many queries by then.
    Old {
        link: Link,
        before: u32,
    },
    Fair(Style),
}

/// What one way to search a piece comes to.
#[derive(Clone, Copy)]
struct Estimate {
    way: Way,
    total: u128,
    worst: u32,
}

struct Run<'a> {
    /// The best plan, and the steps that are added to it.
    plan: Plan,
    /// The queries of each ideal in the best plan.
    lengths: Vec<u32>,
    draws: &'a mut Draws,
}

impl Run<'_> {
    /// Plans all of `region` within `limit` queries, for as long as the slice lasts. `way` keeps to that limit.
    fn lower(
        &mut self,
        region: Region,
        (k, limit): (u32, u32),
        way: Way,
        effort: &mut Effort,
    ) -> Option<Link> {
        if k == 1 || region.ideals() <= 2 {
            return Some(top_down(&region, &mut self.plan, effort).0);
        }
        let nodes = region.poset().len();
        // Each later level of positives needs its share too.
        let levels =
            (k - 1).min(region.poset().height()).min(nodes.ilog2() / BITS_PER_LEVEL).max(1);
        let steps = (effort.left() / u64::from(levels)).min(ample(nodes));
        let found =
            effort.slice(steps, |effort| self.best_queries(&region, (k, limit), way, effort)).0;
        let Some((queries, ways)) = found else {
            return match way {
                Way::Old { link, .. } => Some(link),
                Way::Fair(style) => effort
                    .overdraw(|effort| split(region, style, &mut self.plan, effort))
                    .map(|own| own.0),
            };
        };
        let mut pieces = Pieces::new(region, &queries, effort);
        // The pieces are asked last first, and each gets a share of the steps by its weight.
        let (mut spine, mut left) = (Spine::EMPTY, pieces.region.total_mass());
        for ((place, piece), way) in (1..).zip(pieces.order.clone().into_iter().rev()).zip(ways) {
            let (query, bulk) = (pieces[piece].query, pieces[piece].bulk);
            let share = u128::from(effort.left()) * u128::from(bulk.mass) / u128::from(left);
            let mut positive = Link::TOP_DOWN;
            if bulk.size > 2 {
                let above = effort.overdraw(|effort| pieces.above(piece, effort))?;
                let terms = (after_positive(k), limit - place);
                positive =
                    effort.slice(share as u64, |effort| self.lower(above, terms, way, effort)).0?;
            }
            spine.push(&mut self.plan, pieces.region.name(query), bulk.size, positive);
            left -= bulk.mass;
        }
        Some(spine.first)
    }

    /// What the best plan pays for `region`, which it reaches at `link` after `before` queries.
    fn old_total(&self, region: &Region, link: Link, before: u32) -> u128 {
        let paid = |v: Node| {
            u128::from(region.weight(v))
                * u128::from(self.lengths[region.name(v) as usize] - before)
        };

        region.nodes().map(paid).sum::<u128>()
            + u128::from(region.weight_below())
                * u128::from(self.plan.all_noes(link, region.ideals()))
    }

    /// The queries up to the first positive, and the way to go on after each.
    fn best_queries(
        &mut self,
        region: &Region,
        (k, limit): (u32, u32),
        way: Way,
        effort: &mut Effort,
    ) -> Option<(Vec<Node>, Vec<Way>)> {
        (!effort.is_spent()).then_some(())?;

        let energy =
            &mut Total { k: after_positive(k), limit, estimates: FxHashMap::default(), ways: None };
        // Only a total of at most `bar` is an improvement.
        let (mut start, mut bar) = match way {
            Way::Old { link, before } => (
                energy.learn(region.clone(), &self.plan, link, (&self.lengths, before), effort),
                self.old_total(region, link, before),
            ),
            Way::Fair(style) => (first_queries(region.clone(), style, effort), u128::MAX),
        };
        let (mut percents, queries) =
            (START_PERCENTS.into_iter(), (limit < NO_LIMIT / 2).then_some(limit));
        let starts = |effort: &mut _| {
            start.take().or_else(|| {
                first_queries(
                    region.clone(),
                    Style { percent: percents.next()?, queries, ..Style::of(k) },
                    effort,
                )
            })
        };
        let mut pieces = best_start(region, starts, energy, effort)?;
        let heat = u128::from(region.total_mass()) / (MEAN_COLDNESS * pieces.order.len() as u128)
            * queries.map_or(1, |_| DEADLINE_HEAT);
        let (mut best, mut order) = (None, pieces.order.clone());
        let mut visit = |pieces: &Pieces, energy: &mut Total, total: u128, _: &mut Effort| {
            if let Some(ways) = energy.ways.take().filter(|_| total <= bar) {
                (best, bar) = (Some((pieces.queries(), ways)), total.saturating_sub(1));
            }
            Some(false)
        };
        let total = effort.overdraw(|effort| energy.order(&mut pieces, &mut order, effort))?;
        pieces.keep(&order);
        visit(&pieces, energy, total, effort);
        anneal(&mut pieces, energy, heat, self.draws, effort, visit);
        best
    }
}

/// The energy: the total of the pieces in their best order, and a penalty for each query past the limit.
struct Total {
    /// The positives within a piece.
    k: u32,
    limit: u32,
    /// The known ways to search a piece, by its hash.
    estimates: FxHashMap<u64, Vec<Estimate>>,
    /// Those of the last order, if it keeps to the limit.
    ways: Option<Vec<Way>>,
}

impl Total {
    /// Notes how the best plan searches its pieces, and returns their queries. `None` if one is no candidate.
    fn learn(
        &mut self,
        mut region: Region,
        plan: &Plan,
        mut link: Link,
        (lengths, mut before): (&[u32], u32),
        effort: &mut Effort,
    ) -> Option<Vec<Node>> {
        let mut queries = Vec::new();
        while let Some(step) = plan.step(link) {
            let upset = region.upset(region.find(step.node)?, effort);
            before += 1;
            let mut estimate =
                Estimate { way: Way::Old { link: step.positive, before }, total: 0, worst: 0 };
            for &v in &upset {
                let length = lengths[region.name(v) as usize] - before;
                estimate.total += u128::from(region.weight(v)) * u128::from(length);
                estimate.worst = estimate.worst.max(length);
            }
            self.estimates.insert(Pieces::hash_of(&upset), vec![estimate]);
            queries.push(upset[0]);
            region.remove(&upset, effort);
            link = step.negative;
        }
        queries.extend(region.nodes().rev().filter(|&v| region.size(v) > 0));
        Some(queries)
    }

    /// For each piece, the last query that can begin it, if it is then searched in the shortest known way.
    fn deadlines(
        &mut self,
        pieces: &mut Pieces,
        order: &[u32],
        effort: &mut Effort,
    ) -> Option<Vec<u32>> {
        let limit = self.limit;
        let deadline = |(at, &piece): (usize, &u32)| {
            let room = limit.saturating_sub((order.len() - at) as u32);
            Some(
                limit.saturating_sub(
                    self.estimates(pieces, piece, room, effort)?
                        .iter()
                        .map(|estimate| estimate.worst)
                        .min()?,
                ),
            )
        };
        order.iter().enumerate().map(deadline).collect()
    }

    /// The ways to search a piece: fair splitting, with more even weights until one fits in `room`.
    fn estimates(
        &mut self,
        pieces: &mut Pieces,
        piece: u32,
        room: u32,
        effort: &mut Effort,
    ) -> Option<&[Estimate]> {
        let (bulk, is_weighed) = (pieces[piece].bulk, pieces.region.is_weighed());
        let estimates = self.estimates.entry(bulk.hash).or_default();
        loop {
            let tried = estimates.iter().filter(|known| matches!(known.way, Way::Fair(_)));
            let is_enough = |known: &Estimate| known.worst <= room || !is_weighed || self.k == 1;
            let Some(&(blend, spare)) =
                BLENDS.get(tried.clone().count()).filter(|_| !tried.clone().any(is_enough))
            else {
                return Some(estimates);
            };
            let queries = (self.limit < NO_LIMIT / 2).then(|| room.saturating_sub(spare));
            let style = Style { blend, queries, ..Style::of(self.k) };
            let (total, worst) = if bulk.size == 1 || self.k == 1 && !is_weighed {
                (top_down_total(bulk.size).into(), bulk.size - 1)
            } else {
                let mut plan = Plan::default();
                let (link, total) = split(pieces.above(piece, effort)?, style, &mut plan, effort)?;
                (total, plan.cost(link, bulk.size).worst)
            };
            estimates.push(Estimate { way: Way::Fair(style), total, worst });
        }
    }
}

impl Energy for Total {
    fn largest(&self) -> u32 {
        if self.limit < NO_LIMIT / 2 {
            capacity(self.limit - 1, self.k).min(u32::MAX.into()) as u32
        } else {
            u32::MAX
        }
    }

    fn order(
        &mut self,
        pieces: &mut Pieces,
        order: &mut [u32],
        effort: &mut Effort,
    ) -> Option<u128> {
        let (limit, masses) =
            (self.limit, Vec::from_iter(order.iter().map(|&piece| pieces[piece].bulk.mass)));
        let (deadlines, edges) =
            (self.deadlines(pieces, order, effort)?, pieces.precedences(order));
        let wanted =
            within_deadlines(sequence(&masses, &edges, effort), &deadlines, &edges, effort);
        let (whole, before) = (pieces.region.total_mass(), order.to_vec());
        let (mut total, mut left, mut lateness, mut ways) =
            (0, whole, 0, Vec::with_capacity(order.len()));
        for ((place, slot), at) in (1u32..).zip(order.iter_mut().rev()).zip(wanted) {
            *slot = before[at as usize];
            let late = |known: &Estimate| (place + known.worst).saturating_sub(limit);
            let best = self.estimates[&pieces[*slot].bulk.hash]
                .iter()
                .min_by_key(|known| (late(known), known.total))?;
            (total, lateness) =
                (total + u128::from(left) + best.total, lateness + u128::from(late(best)));
            left -= masses[at as usize];
            ways.push(best.way);
        }
        self.ways = (lateness == 0).then_some(ways);
        Some(total + lateness * u128::from(whole))
    }
}
