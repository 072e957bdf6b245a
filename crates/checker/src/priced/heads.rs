//! `heads UNIT SLOTS BANDS TIER...`: a bound on the worst cost, where each TIER is a rate and a price for each slot.
//! With n tiers it holds up to k = n + 1. It is `prices` for queries of unequal length.
//!
//! # Pieces
//!
//! Count in the slots of `lengths.rs`, and follow the answers no. Each query is the *head* of a piece.
//! Its piece gets the slots that a yes leaves, and has one positive fewer.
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
//! # Bands
//!
//! A head with one lower cover is asked before the head of that cover's piece, which would else take it along.
//! The last tier keeps to this order. It parts the slots into at most BANDS equal *bands*, and works out S(v) once
//! for each: with all heads at or above that band's first slot.
//!
//! # Joins
//!
//! We do not know which piece a join is in. So a join, with the nodes that stay with it, may *ride* in any piece, and pays
//! RATE / 2^20 for each unit of its load. Each head gets that back for all the room that riders could fill.
//! Before the last tier, a join as a head has the least length, and room for any rider, since a node below it may be asked in its place.
//! There no piece may pay less than nothing, so that no rider's load counts as negative in the next.

use super::lengths::Lengths;
use super::ways::{Ways, combined};
use crate::refusal::{Checked, Refusal, require};
use posetbench_poset::{Node, Poset};

pub const MAX_SLOTS: usize = 4096;
pub const MAX_BANDS: usize = 64;
/// For the nodes times the bands, where those are several.
pub const MAX_BANDED_NODES: usize = 400_000;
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

/// The last load of the whole poset, the last room, and the steps that it took.
pub fn load_and_room(
    poset: &Poset,
    lengths: &Lengths,
    tiers: &[Tier],
    bands: usize,
) -> Checked<(i64, i64, usize)> {
    let slots = tiers.first().map_or(0, |tier| tier.prices.len());
    if bands > 1 && bands * poset.len() > MAX_BANDED_NODES {
        return Err(Refusal::TooLarge(format!(
            "the nodes times the bands must be at most {MAX_BANDED_NODES}"
        )));
    }
    require!(slots > lengths.yes, "there must be more slots than a yes takes");
    let first = |v: Node| if is_join(poset, v) { lengths.least } else { lengths.nodes[v as usize] };
    let mut loads = Vec::from_iter(poset.nodes().map(|v| first(v).min(slots + 1) as i64));
    let mut rooms = Vec::from_iter((0..=slots).map(|own| own.saturating_sub(lengths.yes) as i64));
    let mut work = 0;
    for (at, tier) in tiers.iter().enumerate() {
        let mut sums = vec![0];
        tier.prices.iter().for_each(|&price| sums.push(sums[sums.len() - 1] + price as i64));
        let is_last = at + 1 == tiers.len();
        let width = (slots + 1).div_ceil(if is_last { bands } else { 1 });
        let step = Step { lengths, rooms: &rooms, sums: &sums, rate: tier.rate, is_last, width };
        loads = step.next_loads(poset, &loads, &mut work)?;
        rooms = sums;
    }
    Ok((loads.iter().sum(), rooms[slots], work))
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
    /// Of a band.
    width: usize,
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
        // For each node and band, once a branch has been joined to it.
        let (mut ways, mut next) = (vec![Vec::new(); poset.len()], vec![0; poset.len()]);
        let uncut = vec![vec![(0, 0)]; self.sums.len().div_ceil(self.width)];
        // For each node, no more load than this lies above it: on the joins, and in all.
        let mut above = vec![(0, 0); poset.len()];
        for v in poset.nodes().rev() {
            let (own, load) = (std::mem::take(&mut ways[v as usize]), loads[v as usize]);
            let own = if own.is_empty() { &uncut } else { &own };
            let (riders, all) = above[v as usize];
            let is_join = is_join(poset, v);
            let heads = match is_join && !self.is_last {
                true => self.as_head(own, self.lengths.least, MAX_LOAD)?,
                false => self.as_head(own, self.lengths.nodes[v as usize], riders)?,
            };
            let mut least = heads[0];
            if is_join {
                least = own[0]
                    .iter()
                    .map(|way| way.1 + self.fare((way.0 + load).max(0)))
                    .fold(least, i64::min);
            }
            require!(least > -MAX_LOAD, "a rate is too high");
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
                let so_far =
                    Some(&ways[u as usize]).filter(|own| !own.is_empty()).unwrap_or(&uncut);
                let joined = so_far.iter().zip(own).zip(heads).map(|((so_far, own), head)| {
                    let kept = own.iter().map(|way| (way.0 + load, way.1 - least));
                    combined(so_far, &kept.chain([(0, head - least)]).collect(), cap, work)
                });
                ways[u as usize] = joined.collect();
            }
            if *work > MAX_WORK {
                return Err(Refusal::TooLarge("`heads` passes its limit of 2^31 steps".into()));
            }
        }
        Ok(next)
    }

    /// For each band: the least that a head from there on pays with what is cut off above it, where riders can add that much to its load.
    fn as_head(&self, ways: &[Ways], length: usize, riders: i64) -> Checked<Vec<i64>> {
        let length = length.min(self.sums.len() - 1 - self.lengths.yes);
        // The price of a head whose piece gets that many slots.
        let price = |slots: usize| {
            let below = slots + self.lengths.yes;
            Some(self.sums.get(below + length)? - self.sums[below])
        };
        // For at least that many slots in their band: the least price, less the fares of a full room.
        let filled = (0..).map_while(|slots| Some(price(slots)? + self.fare(-self.rooms[slots])));
        let mut filled = (riders > 0 && self.rate > 0).then(|| Vec::from_iter(filled));
        filled.iter_mut().flat_map(|own| own.chunks_mut(self.width)).for_each(take_later_if_less);
        require!(
            self.is_last || filled.iter().flatten().all(|&least| least >= 0),
            "a rate is too high"
        );
        let in_band = |band: usize| {
            let first = band * self.width;
            let ways = &ways[((first + length) / self.width).min(ways.len() - 1)];
            // Those that fit in the band, with the slots that they need.
            let need = |load: i64| self.rooms.partition_point(|&room| room < load).max(first);
            let fitting = || {
                ways.iter().map(|way| (need(way.0), way)).filter(|own| own.0 < first + self.width)
            };
            let alone = fitting().filter_map(|(slots, way)| Some(way.1 + price(slots)?));
            let alone = alone.fold(MAX_LOAD, i64::min);
            let Some(filled) = &filled else { return alone };
            let full = fitting()
                .filter_map(|(slots, way)| Some(way.1 + self.fare(way.0) + filled.get(slots)?));
            full.fold(MAX_LOAD, i64::min).max(alone + self.fare(-riders))
        };
        let mut least = Vec::from_iter((0..ways.len()).map(in_band));
        take_later_if_less(&mut least);
        Ok(least)
    }
}

fn take_later_if_less(values: &mut [i64]) {
    (1..values.len()).rev().for_each(|at| values[at - 1] = values[at - 1].min(values[at]));
}
