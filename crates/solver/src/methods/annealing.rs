//! Local search for the worst case, by simulated annealing. The energy is an exponential penalty on
//! the length of each search, and above k = 2 a rollout tells what each piece needs.
//!
//! It runs at k = 2, and on trees for any k. Without it, two cells fewer are proven, and plans are 0.57% longer.

use crate::anneal::{Energy, ample, anneal, best_start};
use crate::board::Board;
use crate::effort::Effort;
use crate::hash::Draws;
use crate::method::Method;
use crate::pieces::{Piece, Pieces};
use crate::plan::{Cost, Link, Plan, Spine, top_down_total};
use crate::problem::Problem;
use crate::region::Region;
use crate::tree::Rollout;
use crate::tuning::{
    LEAST_WIDTH, PENALTY, RESTART_PERCENT, STEEP_WIDTHS, WIDTH_PART, WIDTH_STAGES, WORST_COLDNESS,
};
use posetbench_poset::{Node, after_positive, capacity, tau};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Annealing<'a> {
    excess: Option<Excess<'a>>,
    draws: Draws,
    /// Where the last run ended.
    last: Vec<Node>,
    is_done: bool,
}

impl<'a> Method<'a> for Annealing<'a> {
    fn applies(&self, board: &Board) -> bool {
        let Problem { poset, k, .. } = board.problem;
        // The last query of a tight packing is for `beam` to find, or for `search` to rule out.
        let is_packed = !poset.is_forest()
            && board.problem.has_method("beam")
            && board.upper() == tau(poset.len() as u32, k) + 1;
        k > 1 && (poset.is_forest() || k == 2) && !is_packed && !self.is_done && !board.is_too_large
    }

    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        self.is_done = effort.left() > ample(board.problem.poset.len());
        let Some(region) = board.region(effort) else { return };
        // The best plan may have a wide fan in the wrong place, which no small change mends. So a restart comes first.
        if !board.hint.is_empty() {
            let starts = vec![board.hint.clone()];
            effort.slice(effort.left() * RESTART_PERCENT / 100, |effort| {
                self.lower_worst(&region, starts, board, effort)
            });
        }
        let starts = vec![board.plan.spine(), board.hint.clone(), std::mem::take(&mut self.last)];
        self.lower_worst(&region, starts, board, effort);
    }
}

impl<'a> Annealing<'a> {
    fn lower_worst(
        &mut self,
        region: &Region,
        starts: Vec<Vec<Node>>,
        board: &mut Board<'a>,
        effort: &mut Effort,
    ) {
        let (Problem { poset, k, .. }, given) = (board.problem, effort.left().max(1));
        let energy = self.excess.get_or_insert_with(|| {
            let rollout = (k > 2).then(|| Rollout::new(poset, effort));
            Excess { k: after_positive(k), rollout, ..Excess::default() }
        });
        let mut stage = WIDTH_STAGES;
        energy.upper = board.upper();
        energy.narrow(board, stage, effort);
        let mut starts = starts.into_iter().filter(|_| board.is_open());
        let Some(mut pieces) = best_start(region, |_| starts.next(), energy, effort) else {
            return;
        };

        anneal(
            &mut pieces,
            energy,
            u128::from(PENALTY) / WORST_COLDNESS,
            &mut self.draws,
            effort,
            |pieces, energy, _, effort| {
                // Only at k = 2 is the total known.
                let total = if k == 2 { energy.cost.total } else { u64::MAX };
                if (energy.cost.worst, total) < (board.upper(), board.cost.total) {
                    board.offer(effort.overdraw(|effort| energy.plan(pieces, effort)));
                }
                let now = effort.left() / given.div_ceil(WIDTH_STAGES);
                let is_new = std::mem::replace(&mut stage, now) != now;
                if is_new {
                    energy.narrow(board, stage, effort);
                }
                board.is_open().then_some(is_new)
            },
        );
        self.last = pieces.queries();
    }
}

#[derive(Default)]
struct Excess<'a> {
    upper: u32,
    /// By the length of a search.
    penalties: Vec<u64>,
    /// The positives that are left inside a piece, and what finishes it if those are several.
    k: u32,
    rollout: Option<Rollout<'a>>,
    /// The capacities that pieces take by their hashes, and how far above τ the last was at each query.
    known: FxHashMap<u64, u32>,
    margins: FxHashMap<Node, u32>,
    /// Of the last order: its cost, and the capacity that each piece takes, and needs to come before others.
    cost: Cost,
    needs: Vec<(u32, u32)>,
    critical: Vec<u32>,
}

impl Excess<'_> {
    /// A wide penalty makes every long search count. It narrows, until only the longest do.
    fn narrow(&mut self, board: &Board, stages_left: u64, effort: &mut Effort) {
        let gap = f64::from(board.upper() - board.lower());
        let width = (gap / WIDTH_PART * stages_left as f64 / WIDTH_STAGES as f64).max(LEAST_WIDTH);
        let (rise, steep) = (1.0 + 1.0 / width, (STEEP_WIDTHS * width) as u32);
        let top = (0..steep).fold(PENALTY as f64, |penalty, _| penalty * rise);
        let falling = std::iter::successors(Some(top), |penalty| Some(penalty / rise));
        self.penalties =
            falling.take((board.upper() + steep + 1) as usize).map(|own| own as u64).collect();
        self.penalties.reverse();
        effort.spend(5 * self.penalties.len());
    }

    #[inline]
    fn capacity(&mut self, pieces: &Pieces, piece: u32, effort: &mut Effort) -> Option<u32> {
        let (Piece { query, bulk, .. }, k) = (&pieces[piece], self.k);
        let Some(rollout) = &mut self.rollout else { return Some(bulk.size) };
        effort.spend(25);
        if let Some(&known) = self.known.get(&bulk.hash) {
            return Some(known);
        }
        let (counting, margin) = (tau(bulk.size - 1, k), self.margins.entry(*query).or_default());
        let holes = pieces.holes(piece, effort);
        let need = rollout.with(*query, &holes, effort, |own, effort| {
            own.need(*query, k, counting + *margin, effort)
        })?;
        *margin = need - counting;
        Some(*self.known.entry(bulk.hash).or_insert(need + 1))
    }

    fn plan(&mut self, pieces: &Pieces, effort: &mut Effort) -> Plan {
        let (mut plan, mut spine) = (Plan::default(), Spine::EMPTY);
        for &piece in pieces.order.iter().rev() {
            let (query, q) = (pieces[piece].query, self.needs[piece as usize].0 - 1);
            let positive = self.rollout.as_mut().and_then(|rollout| {
                let holes = pieces.holes(piece, effort);
                rollout.with(query, &holes, effort, |own, effort| {
                    own.plan(query, q, self.k, &mut plan, effort)
                })
            });
            spine.push(
                &mut plan,
                query,
                pieces[piece].bulk.size,
                positive.unwrap_or(Link::TOP_DOWN),
            );
        }
        plan.root = spine.first;
        plan
    }
}

impl Energy for Excess<'_> {
    fn critical(&self) -> &[u32] {
        &self.critical
    }

    fn largest(&self) -> u32 {
        capacity(self.upper - 1, self.k).min(u32::MAX.into()) as u32
    }

    fn order(
        &mut self,
        pieces: &mut Pieces,
        order: &mut [u32],
        effort: &mut Effort,
    ) -> Option<u128> {
        self.needs.resize(pieces.slots(), (0, 0));
        for at in 0..order.len() {
            let (piece, mut to) = (order[at], at);
            let (own, needs) = (self.capacity(pieces, piece, effort)?, &mut self.needs);
            let before = pieces[piece].later.iter().map(|link| needs[link.0 as usize].1 + 1);
            let need = before.fold(own, u32::max);
            while to > 0 && needs[order[to - 1] as usize].1 > need {
                (order[to], to) = (order[to - 1], to - 1);
            }
            (order[to], needs[piece as usize]) = (piece, (own, need));
        }
        let links: usize = order.iter().map(|&piece| pieces[piece].later.len()).sum();
        effort.spend((16 * order.len()).max(2 * links));
        let (mut excess, mut cost) = (0, Cost::default());
        for (before, &piece) in (0..).zip(order.iter().rev()) {
            let size = self.needs[piece as usize].0;
            let (length, last) = (before + size, self.penalties.len() as u32 - 1);
            let times = 1 + length.saturating_sub(last);
            excess += u128::from(self.penalties[length.min(last) as usize]) * u128::from(times);
            if length > cost.worst {
                self.critical.clear();
                cost.worst = length;
            }
            self.critical.extend((length == cost.worst).then_some(piece));
            cost.total += u64::from(before + 1) * u64::from(size) + top_down_total(size);
        }
        cost.total += order.len() as u64;
        self.cost = cost;
        Some(excess)
    }
}
