//! Local search for the mean, by simulated annealing. The energy is the total, with each piece costed
//! by fair splitting, or by the best plan so far if that has it too. Each piece is then annealed in its turn.
//!
//! It has two turns. In the second it closes a run for the worst case, which then sets each piece a deadline.

use crate::anneal::{Energy, ample, anneal, best_start};
use crate::board::{Board, Objective, Problem};
use crate::effort::Effort;
use crate::fair::{Style, first_queries, split};
use crate::hash::Draws;
use crate::mean::{sequence, top_down, within_deadlines};
use crate::method::Method;
use crate::pieces::Pieces;
use crate::plan::{Link, Plan, Spine, top_down_total};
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
            board.offer_as_long(plan.unwrap_or_default());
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

#[derive(Clone, Copy)]
struct Quote {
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

    /// The queries up to the first positive, and the way to go on after each.
    fn best_queries(
        &mut self,
        region: &Region,
        (k, limit): (u32, u32),
        way: Way,
        effort: &mut Effort,
    ) -> Option<(Vec<Node>, Vec<Way>)> {
        (!effort.is_spent()).then_some(())?;
        let lengths = &self.lengths;
        let energy =
            &mut Total { k: after_positive(k), limit, quotes: FxHashMap::default(), ways: None };
        let (mut start, mut bar);
        match way {
            Way::Old { link, before } => {
                start = energy.learn(region.clone(), &self.plan, link, (lengths, before), effort);
                let costs = region.nodes().map(|v| {
                    u128::from(region.weight(v))
                        * u128::from(lengths[region.name(v) as usize] - before)
                });
                let lowest =
                    region.total_mass() - region.nodes().map(|v| region.weight(v)).sum::<u64>();
                bar = costs.sum::<u128>()
                    + u128::from(lowest) * u128::from(self.plan.all_noes(link, region.ideals()));
            }
            Way::Fair(style) => {
                (start, bar) = (first_queries(region.clone(), style, effort), u128::MAX)
            }
        }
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

struct Total {
    /// The positives within a piece.
    k: u32,
    limit: u32,
    /// The known ways to search a piece, by its hash.
    quotes: FxHashMap<u64, Vec<Quote>>,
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
            let mut quote =
                Quote { way: Way::Old { link: step.positive, before }, total: 0, worst: 0 };
            for &v in &upset {
                let length = lengths[region.name(v) as usize] - before;
                quote.total += u128::from(region.weight(v)) * u128::from(length);
                quote.worst = quote.worst.max(length);
            }
            self.quotes.insert(Pieces::hash_of(&upset), vec![quote]);
            queries.push(upset[0]);
            region.remove(&upset, effort);
            link = step.negative;
        }
        queries.extend(region.nodes().rev().filter(|&v| region.size(v) > 0));
        Some(queries)
    }

    /// The ways to search a piece: fair splitting, with more even weights until one fits in `room`.
    fn quotes(
        &mut self,
        pieces: &mut Pieces,
        piece: u32,
        room: u32,
        effort: &mut Effort,
    ) -> Option<&[Quote]> {
        let (bulk, is_weighed) = (pieces[piece].bulk, pieces.region.is_weighed());
        let quotes = self.quotes.entry(bulk.hash).or_default();
        loop {
            let tried = quotes.iter().filter(|own| matches!(own.way, Way::Fair(_)));
            let is_enough = |own: &Quote| own.worst <= room || !is_weighed || self.k == 1;
            let Some(&(blend, spare)) =
                BLENDS.get(tried.clone().count()).filter(|_| !tried.clone().any(is_enough))
            else {
                return Some(quotes);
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
            quotes.push(Quote { way: Way::Fair(style), total, worst });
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
        let (limit, mut places, mut deadlines) = (self.limit, vec![0; pieces.slots()], Vec::new());
        for (at, &piece) in order.iter().enumerate() {
            places[piece as usize] = at as u32;
            let quotes = self.quotes(
                pieces,
                piece,
                limit.saturating_sub((order.len() - at) as u32),
                effort,
            )?;
            deadlines.push(limit.saturating_sub(quotes.iter().map(|own| own.worst).min()?));
        }
        let mut edges = Vec::new();
        for (place, &piece) in (0..).zip(&*order) {
            edges.extend(pieces[piece].later.iter().map(|link| (places[link.0 as usize], place)));
        }
        edges.sort_unstable();
        let masses = Vec::from_iter(order.iter().map(|&piece| pieces[piece].bulk.mass));
        let wanted =
            within_deadlines(sequence(&masses, &edges, effort), &deadlines, &edges, effort);
        let (whole, before) = (pieces.region.total_mass(), order.to_vec());
        let (mut total, mut left, mut lateness, mut ways) =
            (0, whole, 0, Vec::with_capacity(order.len()));
        for ((place, slot), at) in (1u32..).zip(order.iter_mut().rev()).zip(wanted) {
            *slot = before[at as usize];
            let late = |own: &Quote| (place + own.worst).saturating_sub(limit);
            let best = self.quotes[&pieces[*slot].bulk.hash]
                .iter()
                .min_by_key(|own| (late(own), own.total))?;
            (total, lateness) =
                (total + u128::from(left) + best.total, lateness + u128::from(late(best)));
            left -= masses[at as usize];
            ways.push(best.way);
        }
        self.ways = (lateness == 0).then_some(ways);
        Some(total + lateness * u128::from(whole))
    }
}
