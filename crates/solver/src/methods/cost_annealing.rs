//! Local search for costs and rounds at k = 2, by simulated annealing. The pieces are put in Jackson's
//! order for the worst case, which is longest tail first, and in Horn's for the mean. Each then goes into
//! the first round that has room, after the pieces that must be gone by then.
//!
//! Without it, plans are 1.38% dearer.

use crate::anneal::{Energy, ample, anneal, best_start};
use crate::board::{Board, padded};
use crate::effort::Effort;
use crate::float::squared;
use crate::hash::Draws;
use crate::mean::priced_sequence;
use crate::method::Method;
use crate::pieces::Pieces;
use crate::plan::{Link, Spine};
use crate::priced::{Schedule, tail};
use crate::problem::Objective;
use crate::region::Region;
use crate::tuning::{COST_COLDNESS, MEAN_COLDNESS, PENALTY, SIZING_STEPS, STEEP_COST};
use posetbench_checker::Paid;
use posetbench_plugin::Costs;
use posetbench_poset::{Node, Poset};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct CostAnnealing {
    draws: Draws,
    is_done: bool,
}

impl Method<'_> for CostAnnealing {
    fn applies(&self, board: &Board) -> bool {
        board.problem.k == 2 && !self.is_done
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (problem, Some(costs)) = (board.problem, board.problem.costs) else { return };
        let (poset, batch) = (problem.poset, problem.batch as usize);
        self.is_done = effort.left() > 4 * ample(poset.len());
        // For the worst case a node weighs what it adds to a tail, so that a piece knows its load.
        let loads = poset
            .nodes()
            .map(|v| 1 + batch as u64 * costs.query(v, false) + costs.round)
            .chain([1]);
        let is_for_the_mean = problem.objective == Objective::Mean;
        let weights =
            if is_for_the_mean { problem.weights.map(padded) } else { Some(loads.collect()) };
        let region =
            effort.slice(SIZING_STEPS, |effort| Region::new(poset, weights.as_deref(), effort)).0;
        let Some(region) = region else { return };
        let near = (!is_for_the_mean).then_some(board.paid.worst.max(1) as f64);
        // Totals are scaled down, so that no temperature overflows.
        let shift = board.paid.worst.max(1).ilog2().saturating_sub(20);
        let (tails, paid, critical, places, rounds) = Default::default();
        let energy = &mut Rounds {
            costs,
            batch,
            near,
            squarings: 4,
            shift,
            tails,
            paid,
            critical,
            places,
            rounds,
        };
        let mut starts = [spine(board, poset)].into_iter();
        let Some(mut pieces) = best_start(&region, |_| starts.next(), energy, effort) else {
            return;
        };
        let heat = match near {
            Some(_) => u128::from(PENALTY) / COST_COLDNESS,
            None => {
                u128::from(region.total_mass()) * u128::from(board.paid.worst >> shift)
                    / (MEAN_COLDNESS * (pieces.order.len() as u128).pow(2))
            }
        };
        let (given, mut best) =
            (effort.left().max(1), (board.rank(Paid { total: u128::MAX, ..board.paid }), None));
        anneal(&mut pieces, energy, heat, &mut self.draws, effort, |pieces, energy, _, effort| {
            if board.rank(energy.paid) < best.0 {
                best = (board.rank(energy.paid), Some(pieces.queries()));
            }
            // The penalty grows steeper, until only the dearest searches count.
            let squarings = 7 - (4 * effort.left().min(given - 1) / given) as u32;
            let near = energy
                .near
                .filter(|_| squarings != energy.squarings)
                .map(|_| energy.paid.worst.max(1) as f64);
            (energy.squarings, energy.near) = (squarings, near.or(energy.near));
            Some(near.is_some())
        });
        if let Some(queries) = best.1.filter(|_| !effort.is_cut()) {
            let schedule = effort
                .overdraw(|effort| energy.schedule(Pieces::new(region, &queries, effort), effort));
            schedule.map(|own| board.offer_tree(&own.played(problem, effort)));
        }
    }
}

/// The queries of the board's plan for as long as all answers are no.
fn spine(board: &Board, poset: &Poset) -> Vec<Node> {
    let (mut queries, mut is_gone, mut left) =
        (Vec::new(), vec![false; poset.len()], poset.len() as u32);
    for last in poset.nodes().rev() {
        while !is_gone[last as usize] {
            let mut climbing =
                board.plan.rounds.get(&(last, left + 1)).map_or(vec![last], |round| round.to_vec());
            queries.extend(&climbing);
            while let Some(v) = climbing.pop() {
                if !std::mem::replace(&mut is_gone[v as usize], true) {
                    climbing.extend(poset.upper_covers(v));
                    left -= 1;
                }
            }
        }
    }
    queries
}

struct Rounds<'a> {
    costs: &'a Costs,
    batch: usize,
    /// For the worst case: a cost near it, and how often each cost over that is squared.
    near: Option<f64>,
    squarings: u32,
    shift: u32,
    /// What the tails pay, by the hash of their piece.
    tails: FxHashMap<u64, Paid>,
    /// Of the last order: what it pays, the pieces that are dearest, and each piece's tail, need and round.
    paid: Paid,
    critical: Vec<u32>,
    places: Vec<(Paid, u64, usize)>,
    /// For each round: its queries, and what the noes have cost by its end.
    rounds: Vec<(usize, u64)>,
}

impl Rounds<'_> {
    fn asked(&self, above: &Region, effort: &mut Effort) -> Vec<(Node, bool)> {
        tail::schedule(above, self.costs, self.batch, self.near.is_none(), effort)
    }

    /// The mass of a piece's tail, where masses are loads.
    fn load(pieces: &Pieces, piece: u32) -> u64 {
        let own = &pieces[piece];
        own.bulk.mass - pieces.region.weight(own.query) - u64::from(own.bulk.size - 1)
    }

    fn tail(&mut self, pieces: &mut Pieces, piece: u32, effort: &mut Effort) -> Option<Paid> {
        let bulk = pieces[piece].bulk;
        if bulk.size == 1 {
            return Some(Paid::default());
        } else if self.batch == 1 && self.near.is_some() {
            let worst = Self::load(pieces, piece) + self.costs.yes.saturating_sub(self.costs.no);
            return Some(Paid { worst, total: u128::from(worst) * u128::from(bulk.mass) / 2 });
        } else if let Some(&known) = self.tails.get(&bulk.hash) {
            effort.spend(15);
            return Some(known);
        }
        let above = pieces.above(piece, effort)?;
        let paid = tail::paid(&above, self.costs, &self.asked(&above, effort));
        Some(*self.tails.entry(bulk.hash).or_insert(paid))
    }

    /// Sorts by *need*: the budget that a piece and those that must follow it take.
    fn by_need(&mut self, pieces: &Pieces, order: &mut [u32]) {
        for at in 0..order.len() {
            let (piece, mut to) = (order[at], at);
            let after = |link: &(u32, u32)| {
                self.places[link.0 as usize].1
                    + self.costs.round
                    + self.costs.query(pieces[link.0].query, false)
                    + 1
            };
            let need = pieces[piece]
                .later
                .iter()
                .map(after)
                .fold(self.places[piece as usize].0.worst, u64::max);
            while to > 0 && self.places[order[to - 1] as usize].1 > need {
                (order[to], to) = (order[to - 1], to - 1);
            }
            (order[to], self.places[piece as usize].1) = (piece, need);
        }
    }

    /// Puts the pieces into rounds.
    fn pack(&mut self, pieces: &Pieces, order: &[u32]) {
        self.rounds.clear();
        let mut open = 0;
        for &piece in order.iter().rev() {
            let mut at = self.places[piece as usize].2.max(open);
            while self.rounds.get(at).is_some_and(|round| round.0 == self.batch) {
                (open, at) = (open + usize::from(open == at), at + 1);
            }
            self.rounds.resize(self.rounds.len().max(at + 1), (0, self.costs.round));
            self.rounds[at].0 += 1;
            self.rounds[at].1 += self.costs.query(pieces[piece].query, false);
            self.places[piece as usize].2 = at;
            for link in &pieces[piece].later {
                self.places[link.0 as usize].2 = self.places[link.0 as usize].2.max(at + 1);
            }
        }
        (1..self.rounds.len()).for_each(|at| self.rounds[at].1 += self.rounds[at - 1].1);
    }

    fn schedule(&mut self, mut pieces: Pieces, effort: &mut Effort) -> Option<Schedule> {
        let (mut own, mut spine, mut order) =
            (Schedule::default(), Spine::EMPTY, pieces.order.clone());
        self.order(&mut pieces, &mut order, effort)?;
        order.sort_by_key(|&piece| self.places[piece as usize].2);
        for round in order.chunk_by(|&a, &b| self.places[a as usize].2 == self.places[b as usize].2)
        {
            for &piece in round {
                let (above, mut rest) = (pieces.above(piece, effort)?, Spine::EMPTY);
                for (v, is_joined) in self.asked(&above, effort) {
                    own.push(&mut rest, (above.name(v), 1, Link::TOP_DOWN), is_joined);
                }
                own.push(
                    &mut spine,
                    (pieces[piece].query, above.ideals(), rest.first),
                    piece != round[0],
                );
            }
        }
        own.plan.root = spine.first;
        Some(own)
    }
}

impl Energy for Rounds<'_> {
    fn critical(&self) -> &[u32] {
        &self.critical
    }

    fn largest(&self) -> u32 {
        u32::MAX
    }

    fn order(
        &mut self,
        pieces: &mut Pieces,
        order: &mut [u32],
        effort: &mut Effort,
    ) -> Option<u128> {
        self.places.resize(pieces.slots(), Default::default());
        for &piece in &*order {
            self.places[piece as usize] = (self.tail(pieces, piece, effort)?, 0, 0);
        }
        effort.spend(
            35 * order.len()
                + 4 * order.iter().map(|&piece| pieces[piece].later.len()).sum::<usize>(),
        );
        if self.near.is_some() {
            self.by_need(pieces, order);
        } else {
            let job = |&piece: &u32| {
                (pieces[piece].bulk.mass, tail::price(self.costs, pieces[piece].query, self.batch))
            };
            let (jobs, before) = (Vec::from_iter(order.iter().map(job)), order.to_vec());
            let wanted = priced_sequence(&jobs, &pieces.precedences(order), effort);
            order.iter_mut().rev().zip(wanted).for_each(|(slot, at)| *slot = before[at as usize]);
        }
        self.pack(pieces, order);
        let noes = self.rounds.last().map_or(0, |round| round.1);
        let mut paid = Paid {
            worst: noes,
            total: u128::from(pieces.region.weight_below()) * u128::from(noes),
        };
        let mut excess = 0.0;
        self.critical.clear();
        for &piece in &*order {
            let (tail, _, round) = self.places[piece as usize];
            let start = self.rounds[round].1 + self.costs.yes - self.costs.no;
            paid.total += u128::from(pieces[piece].bulk.mass) * u128::from(start) + tail.total;
            let Some(near) = self.near else { continue };
            if start + tail.worst > paid.worst {
                self.critical.clear();
                paid.worst = start + tail.worst;
            }
            self.critical.extend((start + tail.worst == paid.worst).then_some(piece));
            // The load shows how far a tail is from losing or gaining a round.
            let smooth =
                (3 * tail.worst) as f64 + Self::load(pieces, piece) as f64 / self.batch as f64;
            let length = (start as f64 + smooth / 4.0) / near;
            // Far past the best plan, the penalty goes on in a straight line.
            let steep = squared(length.min(STEEP_COST), self.squarings);
            excess += steep * (length / STEEP_COST).max(1.0);
        }
        self.paid = paid;
        Some(if self.near.is_some() {
            (excess * PENALTY as f64) as u128
        } else {
            paid.total >> self.shift
        })
    }
}
