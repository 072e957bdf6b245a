//! `heads UNIT SLOTS TIER...`: a bound on the worst cost, where each TIER is a rate and a price for each slot.
//! With n tiers it holds up to k = n + 1. It is `prices` for queries of unequal length.
//!
//! # Slots
//!
//! Ask each round's nodes one by one. A query bears its own cost, the cheaper answer, and its part of a full round.
//! In units of `UNIT / batch`, rounded down, that is its *length*. A budget is a number of such *slots*.
//! Follow the answers no. Each query is the *head* of a piece, and uses up as many of the highest slots as it is
//! long. Its piece gets the slots below those, less what a yes costs more, and has one positive fewer.
//!
//! A node with one lower cover is asked about, as nothing else parts it from that cover. So it is in the
//! piece of that cover, or else it is a head.
//!
//! # Loads
//!
//! A tier starts from a *load* for each node and a *room* for each number of slots. They say that a piece can be
//! finished only if the loads of its nodes, without the lowest, fit in its room. With one positive each query takes
//! one ideal. So the first loads are the lengths, or the least length for a join, and the room is the slots.
//!
//! Now let each head pay the prices of its slots. Prices never fall, so it pays least on the lowest slots that leave
//! its piece room. All heads together pay at most the sum of the prices, which is the next room. Let S(v) be the least
//! that the pieces of the isolated subtree of v pay. The next load of v is S(v) less the sum of S over its branches.
//! No piece pays less than the new loads of its nodes, so these fit in the new room, with one more positive.
//! If the last loads of the whole poset do not, the slots are too few.
//!
//! # Joins
//!
//! We do not know which piece a join is in. So a join, with the nodes that stay with it, may *ride* in any piece, and pays
//! RATE / 2^20 for each unit of its load. Each head gets that back for all the room that riders could fill.
//! Before the last tier, a join as a head has the least length, and room for any rider, since a node below it may be asked in its place.
//! There no piece may pay less than nothing, so that no rider's load counts as negative in the next.

use super::ways::{Ways, combined};
use crate::refusal::{Checked, Refusal, require};
use posetbench_poset::{Node, Poset};
use posetbench_rules::Costs;

pub const MAX_SLOTS: usize = 4096;
pub const MAX_TIERS: usize = 5;
pub const RATE_BITS: u32 = 20;
/// No price is above it, so that no sum overflows.
pub const MAX_PRICE: u64 = 1 << 20;
const MAX_WORK: usize = 1 << 31;
/// Likewise for loads.
const MAX_LOAD: i64 = 1 << 36;

pub struct Tier {
    pub rate: u64,
    pub prices: Vec<u64>,
}

/// The costs of a game in slots.
pub struct Lengths {
    nodes: Vec<usize>,
    pub least: usize,
    /// What a yes adds.
    pub yes: usize,
    unit: u64,
    batch: u64,
}

impl Lengths {
    pub fn new(batch: u32, costs: &Costs, unit: u64) -> Self {
        let (batch, answer) = (u64::from(batch), costs.yes.min(costs.no));
        let length = |own: &u64| ((batch * (own + answer) + costs.round) / unit) as usize;
        let (nodes, yes) =
            (Vec::from_iter(costs.nodes.iter().map(length)), batch * (costs.yes - answer) / unit);
        Self {
            least: nodes.iter().copied().min().unwrap_or(0),
            nodes,
            yes: yes as usize,
            unit,
            batch,
        }
    }

    pub fn slots(&self, budget: u64) -> u64 {
        self.batch * budget / self.unit
    }

    /// The least budget that has more slots.
    pub fn budget_above(&self, slots: usize) -> u64 {
        (slots as u64 + 1).saturating_mul(self.unit).div_ceil(self.batch)
    }

    /// The last load of the whole poset, the last room, and the steps that it took.
    pub fn load_and_room(&self, poset: &Poset, tiers: &[Tier]) -> Checked<(i64, i64, usize)> {
        let slots = tiers.first().map_or(0, |tier| tier.prices.len());
        require!(slots > self.yes, "there must be more slots than a yes takes");
        let first = |v: Node| if is_join(poset, v) { self.least } else { self.nodes[v as usize] };
        let mut loads = Vec::from_iter(poset.nodes().map(|v| first(v).min(slots + 1) as i64));
        let mut rooms = Vec::from_iter((0..=slots).map(|own| own.saturating_sub(self.yes) as i64));
        let mut work = 0;
        for (at, tier) in tiers.iter().enumerate() {
            let mut sums = vec![0];
            tier.prices.iter().for_each(|&price| sums.push(sums[sums.len() - 1] + price as i64));
            let step = Step {
                lengths: self,
                rooms: &rooms,
                sums: &sums,
                rate: tier.rate,
                is_last: at + 1 == tiers.len(),
            };
            loads = step.next_loads(poset, &loads, &mut work)?;
            rooms = sums;
        }
        Ok((loads.iter().sum(), rooms[slots], work))
    }
}

fn is_join(poset: &Poset, v: Node) -> bool {
    poset.lower_covers(v).len() > 1
}

/// From the loads of one tier to those of the next.
struct Step<'a> {
    lengths: &'a Lengths,
    rooms: &'a [i64],
    /// Of the prices up to each slot.
    sums: &'a [i64],
    rate: u64,
    is_last: bool,
}

impl Step<'_> {
    /// Rounded down.
    fn fare(&self, load: i64) -> i64 {
        ((i128::from(load) * i128::from(self.rate)) >> RATE_BITS).clamp(-(1 << 60), 1 << 60) as i64
    }

    fn next_loads(&self, poset: &Poset, loads: &[i64], work: &mut usize) -> Checked<Vec<i64>> {
        let room = self.rooms[self.rooms.len() - 1];
        // A load that is too large may fit again once the nodes below have added theirs.
        let cap = if loads.iter().any(|&load| load < 0) { 3 * room } else { room } + 1;
        let (mut ways, mut next) = (vec![vec![(0, 0)]; poset.len()], vec![0; poset.len()]);
        // For each node, no more load than this lies above it: on the joins, and in all.
        let mut above = vec![(0, 0); poset.len()];
        for v in poset.nodes().rev() {
            let (own, load) = (std::mem::take(&mut ways[v as usize]), loads[v as usize]);
            let (riders, all) = above[v as usize];
            let is_join = is_join(poset, v);
            let mut least = match is_join && !self.is_last {
                true => self.as_head(&own, self.lengths.least, MAX_LOAD)?,
                false => self.as_head(&own, self.lengths.nodes[v as usize], riders)?,
            };
            if is_join {
                least = own
                    .iter()
                    .map(|way| way.1 + self.fare((way.0 + load).max(0)))
                    .fold(least, i64::min);
            }
            require!(least.abs() < MAX_LOAD, "a rate is too high");
            next[v as usize] = least;
            for &u in poset.lower_covers(v) {
                let (sums, all) = (&mut above[u as usize], all + load.max(0));
                *sums = (
                    (sums.0 + if is_join { all } else { riders }).min(MAX_LOAD),
                    (sums.1 + all).min(MAX_LOAD),
                );
            }
            *work += if (is_join || riders > 0) && self.rate > 0 { self.sums.len() } else { 0 };
            if let &[u] = poset.lower_covers(v) {
                let kept = own.iter().map(|way| (way.0 + load, way.1 - least));
                let options = Ways::from_iter(kept.chain([(0, 0)]));
                ways[u as usize] = combined(&ways[u as usize], &options, cap, work);
            }
            if *work > MAX_WORK {
                return Err(Refusal::TooLarge("`heads` passes its limit of 2^31 steps".into()));
            }
        }
        Ok(next)
    }

    /// The least that a head and what is cut off above it pay, where riders can add that much to its load.
    fn as_head(&self, ways: &Ways, length: usize, riders: i64) -> Checked<i64> {
        let length = length.min(self.sums.len() - 1 - self.lengths.yes);
        // The price of a head whose piece gets that many slots.
        let price = |slots: usize| {
            let below = slots + self.lengths.yes;
            Some(self.sums.get(below + length)? - self.sums[below])
        };
        let need = |load: i64| self.rooms.partition_point(|&room| room < load);
        let alone = ways
            .iter()
            .filter_map(|way| Some(way.1 + price(need(way.0))?))
            .fold(MAX_LOAD, i64::min);
        if riders == 0 || self.rate == 0 {
            return Ok(alone);
        }
        // For at least that many slots: the least price, less the fares of a full room.
        let mut filled = Vec::from_iter(
            (0..).map_while(|slots| Some(price(slots)? + self.fare(-self.rooms[slots]))),
        );
        (1..filled.len())
            .rev()
            .for_each(|slots| filled[slots - 1] = filled[slots - 1].min(filled[slots]));
        require!(
            self.is_last || filled.first().is_none_or(|&least| least >= 0),
            "a rate is too high"
        );
        let full =
            ways.iter().filter_map(|way| Some(way.1 + self.fare(way.0) + filled.get(need(way.0))?));
        Ok(full.fold(MAX_LOAD, i64::min).max(alone + self.fare(-riders)))
    }
}
