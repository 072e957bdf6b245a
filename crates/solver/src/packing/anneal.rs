//! Annealing the order of queries on the poset itself, so that a join counts once.
//!
//! Slot c holds the query that is asked when c are left. A node belongs to the highest slot that holds
//! it or a node below it. The energy is the number of nodes beyond the capacity of their slot.

use super::partition::Cut;
use crate::effort::Effort;
use crate::hash::mix;
use posetbench_poset::{Node, Poset};

const NONE: Node = Node::MAX;

pub(super) struct Slots<'a> {
    poset: &'a Poset,
    /// By slot. Slot 0 has no query, and the nodes that none reaches.
    queries: Vec<Node>,
    sizes: Vec<u32>,
    /// By node: the slot that holds it, or 0, and the slot that it belongs to.
    held: Vec<u32>,
    owners: Vec<u32>,
    excess: u32,
    /// The owners that the present move has changed.
    journal: Vec<(Node, u32)>,
    pending: Vec<Node>,
    draws: u64,
}

impl<'a> Slots<'a> {
    /// `queries` are first to last, and take no more than `q` slots.
    pub fn new(poset: &'a Poset, queries: &[Node], q: u32) -> Self {
        let mut slots = vec![NONE; q as usize + 1];
        slots[1..].iter_mut().rev().zip(queries).for_each(|(slot, &v)| *slot = v);
        let (sizes, held, owners, journal, pending) = Default::default();
        let mut own = Self {
            poset,
            queries: slots,
            sizes,
            held,
            owners,
            excess: 0,
            journal,
            pending,
            draws: 0,
        };
        own.count();
        own
    }

    fn count(&mut self) {
        (self.held, self.sizes) = (vec![0; self.poset.len()], vec![0; self.queries.len()]);
        (0..)
            .zip(&self.queries)
            .filter(|slot| *slot.1 != NONE)
            .for_each(|(c, &v)| self.held[v as usize] = c);
        self.owners = self.held.clone();
        for v in self.poset.nodes() {
            self.owners[v as usize] = self.owner(v);
            self.sizes[self.owners[v as usize] as usize] += 1;
        }
        self.excess = (0..).zip(&self.sizes).map(|(c, size)| size.saturating_sub(c)).sum();
    }

    /// Gives up the slot whose loss adds the least.
    pub fn tighten(&mut self) {
        let mut full = 0;
        let cost = |c: usize| {
            let own = self.sizes[c] + full;
            full += u32::from(self.sizes[c] as usize >= c);
            (own, c)
        };
        let cheapest = (1..self.queries.len()).rev().map(cost).min().map_or(0, |best| best.1);
        self.queries.remove(cheapest);
        self.count();
    }

    pub fn cuts(&self) -> Vec<Cut> {
        let cuts = (0..).zip(&self.queries).map(|(capacity, &node)| Cut { capacity, node });
        cuts.filter(|cut| cut.node != NONE).collect()
    }

    fn owner(&self, v: Node) -> u32 {
        let lower = self.poset.lower_covers(v).iter().map(|&u| self.owners[u as usize]);
        lower.fold(self.held[v as usize], u32::max)
    }

    /// Returns the slot that `v` belonged to.
    fn give(&mut self, v: Node, to: u32) -> u32 {
        let from = std::mem::replace(&mut self.owners[v as usize], to);
        self.excess -= u32::from(self.sizes[from as usize] > from);
        self.sizes[from as usize] -= 1;
        self.sizes[to as usize] += 1;
        self.excess += u32::from(self.sizes[to as usize] > to);
        from
    }

    /// Puts `v` into slot `c`. If another slot has it, the two trade. Returns the node that was there.
    fn put(&mut self, c: u32, v: Node) -> Node {
        let old = std::mem::replace(&mut self.queries[c as usize], v);
        let other = if v == NONE { 0 } else { std::mem::replace(&mut self.held[v as usize], c) };
        if other > 0 {
            self.queries[other as usize] = old;
        }
        if old != NONE {
            self.held[old as usize] = other;
        }
        old
    }

    /// Makes a move, and takes it back if the energy rises by more than `allowed`.
    fn attempt(&mut self, c: u32, v: Node, allowed: u32, effort: &mut Effort) {
        let (limit, other) = (self.excess + allowed, self.held[v as usize]);
        let old = self.put(c, v);
        self.pending.extend([old, v].into_iter().filter(|&v| v != NONE));
        self.journal.clear();
        let mut work = 0;
        while self.journal.len() < 3 * self.queries.len()
            && let Some(v) = self.pending.pop()
        {
            let owner = self.owner(v);
            if owner != self.owners[v as usize] {
                let from = self.give(v, owner);
                self.journal.push((v, from));
                self.pending.extend(self.poset.upper_covers(v));
            }
            work += 1;
        }
        effort.spend(60 + 14 * work);
        if self.excess > limit || !self.pending.is_empty() {
            self.pending.clear();
            if other > 0 {
                self.put(other, v)
            } else {
                self.put(c, old)
            };
            while let Some((v, from)) = self.journal.pop() {
                self.give(v, from);
            }
        }
    }

    fn draw(&mut self, below: usize) -> usize {
        self.draws += 1;
        ((u128::from(mix(self.draws)) * below as u128) >> 64) as usize
    }

    fn pick(&mut self, nodes: &[Node]) -> Option<Node> {
        nodes.get(self.draw(nodes.len())).copied()
    }

    /// A slot and a node for it.
    fn propose(&mut self) -> Option<(u32, Node)> {
        let (poset, q) = (self.poset, self.queries.len() - 1);
        let c = 1 + self.draw(q);
        let query = Some(self.queries[c]).filter(|&v| v != NONE);
        let lower = |own: &mut Self| own.pick(poset.lower_covers(query?));
        let v = match self.draw(8) {
            0 => lower(self)?,
            1 => self.pick(poset.upper_covers(query?))?,
            2 => {
                let parent = lower(self)?;
                self.pick(poset.upper_covers(parent))?
            }
            3 | 4 => {
                let reach = [2, 6, q][self.draw(3)];
                let other = c + 1 + self.draw(reach);
                *self.queries.get(other)?
            }
            _ => {
                // A part of a later piece, and most often of one that is too large.
                let later = |own: &mut Self| own.draw(c);
                let mut from = later(self);
                for _ in 0..20 {
                    from = if self.sizes[from] as usize > from { break } else { later(self) };
                }
                let mut v = self.queries[from];
                if v == NONE {
                    return Some((c as u32, self.draw(poset.len()) as Node))
                        .filter(|&(_, v)| v != self.queries[c]);
                }
                for _ in 0..=self.draw(4) {
                    let step = self
                        .pick(poset.upper_covers(v))
                        .filter(|&w| self.owners[w as usize] as usize == from);
                    v = step.unwrap_or(v);
                }
                v
            }
        };
        (v != NONE && Some(v) != query).then_some((c as u32, v))
    }

    /// Returns whether every piece fits, before the effort runs out.
    pub fn anneal(&mut self, effort: &mut Effort) -> bool {
        // Each round cools from hot to cold, and is longer than the last.
        let hot: usize = std::env::var("HOT").map_or(300, |s| s.parse().unwrap());
        let mut moves = 200 * self.queries.len();
        loop {
            for done in 0..moves {
                if self.excess == 0 || effort.is_spent() {
                    return self.excess == 0;
                }
                // Each further unit of energy passes with this chance, in thousandths.
                let chance = hot * (moves - done) / moves * (moves - done) / moves;
                let mut allowed = 0;
                while self.draw(1000) < chance {
                    allowed += 1;
                }
                effort.spend(50);
                if let Some((c, v)) = self.propose() {
                    self.attempt(c, v, allowed, effort);
                }
            }
            moves += moves / 2;
        }
    }
}
