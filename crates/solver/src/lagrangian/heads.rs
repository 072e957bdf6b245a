//! The pricing problem where queries differ in length. The checker's `priced/heads.rs` has the terms.
//! Each slot of a head counts as one cut, and what lies on a join goes free.

use super::master::Pricer;
use super::pricing::Cut;
use crate::effort::Effort;
use crate::mean::{Forest, NO_CHUNK};
use posetbench_checker::Lengths;
use posetbench_poset::{Node, Poset};

pub(crate) struct Heads<'a> {
    poset: &'a Poset,
    pub lengths: Lengths,
    forest: Forest,
    prices: Vec<u64>,
    is_full: bool,
}

impl<'a> Heads<'a> {
    pub fn new(poset: &'a Poset, lengths: Lengths) -> Self {
        Self {
            poset,
            lengths,
            forest: Forest::of_branches(poset),
            prices: Vec::new(),
            is_full: false,
        }
    }
}

impl Pricer for Heads<'_> {
    fn blocks(&self) -> usize {
        1
    }

    fn begin(&mut self, prices: Vec<u64>) {
        self.prices = prices;
    }

    fn prices(&self) -> &[u64] {
        &self.prices
    }

    fn is_under_way(&self) -> bool {
        false
    }

    fn is_full(&self) -> bool {
        self.is_full
    }

    fn resume(&mut self, effort: &mut Effort) -> Option<Vec<(u64, Vec<Cut>)>> {
        let (Self { poset, lengths, .. }, mut sums) = (&*self, self.prices.clone());
        sums[0] = 0;
        (1..sums.len()).for_each(|slot| sums[slot] += sums[slot - 1]);
        let (poset, nodes, yes) = (*poset, lengths.nodes.clone(), lengths.yes as usize);
        let length = |v: Node| nodes[v as usize] as usize;
        // The slots of a head are those after the first, up to the second.
        let slots = |v: Node, tail: usize| {
            let tail = if tail > 0 { tail + yes } else { 0 };
            if poset.lower_covers(v).len() > 1 { (0, 0) } else { (tail, tail + length(v)) }
        };
        let price = |v, tail| {
            let (below, last) = slots(v, tail);
            sums.get(last).map_or(NO_CHUNK, |sum| (sum - sums[below]) as i32)
        };
        let found = self.forest.cut(sums.len() - 1, length, price, effort);
        self.is_full = found.is_none();
        let (cost, chunks) = found?;
        let cuts = chunks.into_iter().flat_map(|(node, tail)| {
            let (below, last) = slots(node, tail);
            (below + 1..=last).map(move |slot| Cut { node, capacity: slot as u32 })
        });
        Some(vec![(cost as u64, cuts.collect())])
    }
}
