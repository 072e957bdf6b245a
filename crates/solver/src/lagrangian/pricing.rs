//! The pricing problem: the cheapest partition of a tree, by dynamic programming over capacities.
//!
//! It goes from the largest capacity down, since a higher piece has a larger one. Subtrees that are
//! alike are worked out once. A DAG is taken as its isolated subtrees, where the top piece above a
//! join is free. The small branches of one node take different capacities, as the checker's
//! `rules/distinct.rs` explains. Its `rules/partition.rs` finds the same costs in its own way.

use crate::effort::Effort;
use crate::tuning::{HUBS, MAX_RECORDS};
use posetbench_poset::{Node, Poset, capacity as cap};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

pub(super) const NEVER: u64 = u64::MAX / 4;

/// A query, and the number of queries that must be left for it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cut {
    pub node: Node,
    pub capacity: u32,
}

/// The least and the greatest capacity that the piece of `node` may have.
#[derive(Clone, Copy)]
pub(crate) struct Case {
    pub node: Node,
    pub range: (u32, u32),
}

/// A subtree, up to isomorphism.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Part {
    /// Earlier parts, smallest first.
    branches: Vec<u32>,
    range: (u32, u32),
    is_free: bool,
}

/// A way to cut inside a subtree: the nodes left in the piece of its root, and the cost of the cuts.
#[derive(Clone, Copy)]
struct Way {
    open: u32,
    cost: u64,
    record: u32,
}

/// How a way came about. Record 0 has no cuts.
#[derive(Clone, Copy)]
enum Record {
    /// An earlier way for the node, and one for its branch with this index.
    Joined(u32, u32, u32),
    /// The node is cut off at this capacity, after the cuts of an earlier record.
    Severed(u32, u32),
    /// Of the branches that this capacity holds, so many of the largest are cut off at the next ones.
    Pruned(u32, u32),
}

/// A node of the tree, whose branches are a range of sites in the order of its part.
#[derive(Clone)]
struct Site {
    node: Node,
    part: u32,
    branches: Vec<u32>,
}

pub(crate) struct Pricing {
    k: u32,
    sites: Vec<Site>,
    /// The subtrees that must each be cut off, grouped by part.
    blocks: Vec<Vec<u32>>,
    parts: Vec<Part>,
    /// By part: its nodes, and the least capacity that holds it whole.
    sizes: Vec<u32>,
    needs: Vec<u32>,
    /// The parts by descending need, with branches after their trees.
    by_need: Vec<u32>,
    /// `prices[c]` is that of capacity c.
    pub(super) prices: Vec<u64>,
    /// `paid[c]` is the sum of the prices up to that.
    paid: Vec<u64>,
    /// The next capacity to work on, or 0 between passes.
    capacity: u32,
    /// How many parts have their ways for it.
    found: usize,
    records: Vec<Record>,
    /// By part: the ways that no other beats, by ascending `open`, and the cheapest way to cut it off.
    ways: Vec<Vec<Way>>,
    severed: Vec<Way>,
    /// Scratch for merging, with the record of the branch's way beside each.
    merged: [Vec<(Way, u32)>; 2],
}

impl Pricing {
    /// For the subtree above `root`, where node N is the whole poset. `need` gives a capacity below
    /// which the subtree of a node is known not to fit.
    pub fn new(
        poset: &Poset,
        root: Node,
        k: u32,
        cases: &[Case],
        need: &mut dyn FnMut(Node, &mut Effort) -> u32,
        effort: &mut Effort,
    ) -> Self {
        let is_join = |v: Node| poset.lower_covers(v).len() > 1;
        let above = |v: Node| poset.upper_covers(v).iter().copied().filter(|&w| !is_join(w));
        let is_whole = root as usize == poset.len();
        let mut roots: Vec<Node> =
            if is_whole { poset.minimal_nodes().collect() } else { above(root).collect() };
        // A sole branch may as well be asked about last and alone, which frees its own branches.
        let stem = Some(roots[..].first().copied()).flatten().filter(|_| roots.len() == 1);
        roots.extend(stem.into_iter().flat_map(above));
        roots.extend(poset.nodes().filter(|&v| is_whole && is_join(v)));
        let site = |node| Site { node, part: 0, branches: Vec::new() };
        let (mut sites, mut done) = (Vec::from_iter(roots.iter().copied().map(site)), 0);
        while let Some(&Site { node, .. }) = sites.get(done) {
            let start = sites.len() as u32;
            sites.extend(above(node).filter(|_| Some(node) != stem).map(site));
            sites[done].branches = (start..sites.len() as u32).collect();
            done += 1;
        }
        let (mut parts, mut known) = (Vec::new(), FxHashMap::default());
        let (mut sizes, mut needs) = (Vec::<u32>::new(), Vec::<u32>::new());
        for at in (0..sites.len()).rev() {
            let (node, mut order) = (sites[at].node, std::mem::take(&mut sites[at].branches));
            order
                .sort_by_key(|&w| (sizes[sites[w as usize].part as usize], sites[w as usize].part));
            let about = cases.iter().filter(|case| case.node == node).map(|case| case.range);
            let range = about.fold((0, u32::MAX), |a, b| (a.0.max(b.0), a.1.min(b.1)));
            let branches = order.iter().map(|&w| sites[w as usize].part).collect();
            let part = Part { branches, range, is_free: is_join(node) };
            sites[at].branches = order;
            sites[at].part = *known.entry(part).or_insert_with_key(|part| {
                // A tree that a case is about is never taken as a whole.
                let own = if range == (0, u32::MAX) { 1 } else { u32::MAX };
                let size =
                    part.branches.iter().map(|&w| sizes[w as usize]).fold(own, u32::saturating_add);
                let own = if k == 2 || size == 1 { size } else { need(node, effort) };
                needs.push(part.branches.iter().map(|&w| needs[w as usize]).fold(own, u32::max));
                sizes.push(size);
                parts.push(part.clone());
                parts.len() as u32 - 1
            });
        }
        effort.spend(2000 + 120 * sites.len() + 200 * parts.len());
        let (mut blocks, mut places) = (Vec::<Vec<u32>>::new(), FxHashMap::default());
        for (at, Site { part, .. }) in (0..).zip(&sites[..roots.len()]) {
            // No strategy takes fewer than √N queries, so a smaller subtree fits in its free piece.
            if !parts[*part as usize].is_free
                || sizes[*part as usize] as usize > poset.len().isqrt()
            {
                let place = *places.entry(part).or_insert(blocks.len());
                blocks.resize(blocks.len().max(place + 1), Vec::new());
                blocks[place].push(at);
            }
        }
        let mut by_need = Vec::from_iter(0..parts.len() as u32);
        by_need.sort_by_key(|&part| Reverse((needs[part as usize], part)));
        let (ways, (prices, records, severed, merged)) =
            (vec![Vec::new(); parts.len()], Default::default());
        Self {
            k,
            sites,
            blocks,
            parts,
            sizes,
            needs,
            by_need,
            prices,
            paid: Vec::new(),
            capacity: 0,
            found: 0,
            records,
            ways,
            severed,
            merged,
        }
    }

    pub(super) fn blocks(&self) -> usize {
        self.blocks.len()
    }

    /// The nodes that a case may be about, with their numbers of branches: those with the most.
    pub fn hubs(&self) -> Vec<(Node, usize)> {
        let is_own = |at: &&u32| !self.parts[self.sites[**at as usize].part as usize].is_free;
        let lone = self.blocks.iter().filter(|copies| copies.len() == 1).flatten().filter(is_own);
        let (mut hubs, mut pending) = (Vec::new(), Vec::from_iter(lone));
        while let Some(Site { node, branches, .. }) =
            pending.pop().map(|&at| &self.sites[at as usize])
        {
            hubs.extend((!branches.is_empty()).then_some((*node, branches.len())));
            pending.extend(branches);
        }
        hubs.sort_unstable_by_key(|&(node, fan)| (Reverse(fan), node));
        hubs.truncate(HUBS);
        hubs
    }

    pub(super) fn is_under_way(&self) -> bool {
        self.capacity > 0
    }

    /// Begins a pass. The prices are positive from capacity 1 on, and never fall.
    pub(super) fn begin(&mut self, prices: Vec<u64>) {
        self.found = 0;
        self.paid = prices.clone();
        (1..prices.len()).for_each(|c| self.paid[c] += self.paid[c - 1]);
        (self.capacity, self.prices) = (prices.len() as u32 - 1, prices);
        self.records.clear();
        self.records.push(Record::Pruned(0, 0));
        self.severed = vec![Way { open: 0, cost: NEVER, record: 0 }; self.parts.len()];
    }

    /// Whether the pass has outgrown its memory, and cannot go on.
    pub(super) fn is_full(&self) -> bool {
        self.records.len() > MAX_RECORDS
    }

    /// Goes on with the pass. Returns the least cost of each block and its cuts, once it is through.
    /// The cost is [`NEVER`] if there is no partition.
    pub(super) fn resume(&mut self, effort: &mut Effort) -> Option<Vec<(u64, Vec<Cut>)>> {
        while self.capacity > 0 {
            if effort.is_spent() || self.is_full() {
                return None;
            }
            let capacity = self.capacity;
            let count =
                |least| self.by_need.partition_point(|&at| self.needs[at as usize] >= least);
            let (heavy, all) = (count(capacity + 1), count(capacity));
            let room = cap(capacity - 1, self.k - 1).min(u32::MAX.into()) as u32;
            while self.found < heavy {
                if effort.is_spent() || self.is_full() {
                    return None;
                }
                self.found += 1;
                self.find_ways(self.by_need[heavy - self.found] as usize, room, effort);
            }
            for (at, part) in self.by_need[..all].iter().map(|&part| part as usize).enumerate() {
                let whole = Way { open: 0, cost: 0, record: 0 };
                let Some(inside) = (if at < heavy { self.ways[part].last() } else { Some(&whole) })
                else {
                    continue;
                };
                let cost = inside.cost
                    + if self.parts[part].is_free { 0 } else { self.prices[capacity as usize] };
                // Of equal costs, the smaller capacity makes the better column.
                if cost <= self.severed[part].cost {
                    self.severed[part] = Way { open: 0, cost, record: self.records.len() as u32 };
                    self.records.push(Record::Severed(capacity, inside.record));
                }
            }
            effort.spend(100 + 10 * all);
            (self.capacity, self.found) = (self.capacity - 1, 0);
        }
        Some(self.blocks.iter().map(|copies| self.cheapest(copies, effort)).collect())
    }

    /// For a part that the capacity does not hold whole. All its cuts have larger capacities.
    fn find_ways(&mut self, part: usize, room: u32, effort: &mut Effort) {
        let Self {
            parts,
            sizes,
            needs,
            capacity,
            records,
            ways,
            severed,
            merged: [sum, spare],
            ..
        } = self;
        let (Part { branches, range, .. }, capacity) = (&parts[part], *capacity);
        let (ways, [own, ..]) = ways.split_at_mut(part) else { return };
        let is_heavy = |at: u32| needs[at as usize] > capacity;
        let floor = |at: u32| {
            ways[at as usize].last().map_or(NEVER, |way| way.cost).min(severed[at as usize].cost)
        };
        // A way is of no use once it must cost more than cutting off the whole does.
        let (mut limit, mut light) = (severed[part].cost, 0);
        for &at in branches {
            if is_heavy(at) { limit = limit.saturating_sub(floor(at)) } else { light += 1 }
        }
        own.clear();
        effort.spend(40 + 8 * branches.len());
        if !(range.0..=range.1).contains(&capacity) {
            return;
        }
        // What light branches cost depends on their number alone, so the smallest are the ones to keep.
        let paid = &self.paid[capacity as usize..];
        let (mut open, mut kept) = (1, branches.iter().filter(|&&at| !is_heavy(at)));
        while open <= room.min(sizes[part] - 1) {
            let cost = paid.get(light).map_or(NEVER, |all| all - paid[0]);
            if cost < limit {
                own.push(Way { open, cost, record: records.len() as u32 });
                records.push(Record::Pruned(capacity, light as u32));
            }
            let Some(&next) = kept.next() else { break };
            (open, light) = (open + sizes[next as usize], light - 1);
        }
        for (index, &at) in (0..).zip(branches).filter(|pair| is_heavy(*pair.1)) {
            if own.is_empty() {
                return;
            }
            limit += floor(at);
            let whole = [severed[at as usize]];
            sum.clear();
            for option in
                whole.iter().chain(ways[at as usize].iter().filter(|way| way.cost < whole[0].cost))
            {
                let first = own.partition_point(|way| way.cost + option.cost >= limit);
                let fitting = own[first..].iter().take_while(|way| way.open + option.open <= room);
                let shift = |way: &Way| Way {
                    open: way.open + option.open,
                    cost: way.cost + option.cost,
                    ..*way
                };
                merge(sum, fitting.map(|way| (shift(way), option.record)), spare);
                effort.spend(25 + 4 * (sum.len() + own.len() - first));
            }
            own.clear();
            for &(way, branch) in &*sum {
                own.push(Way { record: records.len() as u32, ..way });
                records.push(Record::Joined(way.record, branch, index));
            }
            effort.spend(30 + 12 * own.len());
        }
    }

    fn cheapest(&self, copies: &[u32], effort: &mut Effort) -> (u64, Vec<Cut>) {
        let Way { cost, record, .. } = self.severed[self.sites[copies[0] as usize].part as usize];
        let (mut cuts, mut pending) =
            (Vec::new(), Vec::from_iter(copies.iter().map(|&at| (at, record))));
        while let Some((at, record)) = pending.pop() {
            let Site { node, part, branches } = &self.sites[at as usize];
            effort.spend(60);
            match self.records[record as usize] {
                Record::Joined(own, theirs, index) => {
                    pending.extend([(at, own), (branches[index as usize], theirs)])
                }
                Record::Severed(capacity, inside) => {
                    cuts.extend(
                        (!self.parts[*part as usize].is_free)
                            .then_some(Cut { node: *node, capacity }),
                    );
                    pending.push((at, inside));
                }
                Record::Pruned(capacity, count) => {
                    let largest = branches.iter().rev().map(|&at| &self.sites[at as usize]);
                    let light = largest.filter(|site| self.needs[site.part as usize] <= capacity);
                    cuts.extend(
                        light
                            .take(count as usize)
                            .zip((capacity + 1..=capacity + count).rev())
                            .map(|(site, capacity)| Cut { node: site.node, capacity }),
                    );
                }
            }
        }
        effort.spend(60 * cuts.len());
        (cost.saturating_mul(copies.len() as u64).min(NEVER), cuts)
    }
}

/// Adds more ways to `sum`, and keeps those that no other beats. Both ascend in `open`.
fn merge(
    sum: &mut Vec<(Way, u32)>,
    more: impl Iterator<Item = (Way, u32)>,
    spare: &mut Vec<(Way, u32)>,
) {
    spare.clear();
    let (mut least, mut earlier) = (NEVER, &sum[..]);
    let mut take = |entry: (Way, u32)| {
        if entry.0.cost < least {
            least = entry.0.cost;
            spare.push(entry);
        }
    };
    for entry in more {
        while let [first, rest @ ..] = earlier
            && (first.0.open, first.0.cost) <= (entry.0.open, entry.0.cost)
        {
            take(*first);
            earlier = rest;
        }
        take(entry);
    }
    earlier.iter().copied().for_each(take);
    std::mem::swap(sum, spare);
}

#[cfg(test)]
mod tests;
