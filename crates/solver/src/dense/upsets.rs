//! Every node's upset as a bit matrix.

use super::set::{Set, Words};
use crate::effort::Effort;
use posetbench_poset::{Node, Poset};

const MAX_JOIN_TEST: usize = 100_000_000;

pub(super) struct Upsets<'a> {
    poset: &'a Poset,
    /// Word w of the upset of v is at `w * N + v`, so that one word of all upsets is contiguous.
    upsets: Vec<u64>,
}

impl<'a> Upsets<'a> {
    pub fn new(poset: &'a Poset, effort: &mut Effort) -> Self {
        let nodes = poset.len();
        let mut upsets = vec![0u64; (nodes / 64 + 1) * nodes];
        for (word, column) in upsets.chunks_mut(nodes).enumerate() {
            for v in (0..nodes.min(64 * word + 64)).rev() {
                let own = u64::from(v / 64 == word) << (v % 64);
                let above = poset.upper_covers(v as Node).iter();
                column[v] = above.fold(own, |bits, &w| bits | column[w as usize]);
            }
        }
        effort.spend(nodes / 64 * (nodes + poset.cover_count()));
        Self { poset, upsets }
    }

    /// Whether any two nodes with a common upper bound have a least one. Then asking about an
    /// outside node is asking about its join with the least candidate. It is enough to test pairs
    /// that cover one node, or are both minimal. Gives up where there are very many.
    pub(super) fn has_joins(&self, effort: &mut Effort) -> bool {
        let minimal: Vec<Node> = self.poset.minimal_nodes().collect();
        let fans = || self.poset.nodes().map(|v| self.poset.upper_covers(v)).chain([&minimal[..]]);
        let words = 0..(self.poset.len() / 64 + 1) as u32;
        let work = fans().map(|fan| fan.len() * fan.len()).sum::<usize>() * words.len();
        let has_join = |a: Node, b: Node| {
            let common = |word| self.column(word)[a as usize] & self.column(word)[b as usize];
            let Some(first) = words.clone().find(|&word| common(word) != 0) else { return true };
            let least = 64 * first + common(first).trailing_zeros();
            words.clone().all(|word| common(word) == self.column(word)[least as usize])
        };
        let all_pairs = |fan: &[Node]| {
            (0..fan.len()).all(|i| fan[..i].iter().all(|&other| has_join(fan[i], other)))
        };
        effort.spend(work.min(MAX_JOIN_TEST));
        work <= MAX_JOIN_TEST && fans().all(all_pairs)
    }

    pub(super) fn column(&self, word: u32) -> &[u64] {
        &self.upsets[word as usize * self.poset.len()..][..self.poset.len()]
    }

    pub(super) fn side(&self, set: &Set, query: Node) -> Words {
        let cut = |&(word, bits): &(u32, u64)| (word, bits & self.column(word)[query as usize]);
        set.words.iter().map(cut).filter(|word| word.1 != 0).collect()
    }

    /// The first candidate at or above a query that splits the set.
    pub(super) fn first_above(&self, set: &Set, query: Node) -> Node {
        let first = set.words.iter().find_map(|&(word, bits)| {
            let above = bits & self.column(word)[query as usize];
            (above != 0).then(|| 64 * word + above.trailing_zeros())
        });
        first.expect("the query splits the set")
    }

    /// How much of `side` lies above each of `queries`.
    pub(super) fn overlaps(
        &self,
        queries: &[(Node, u32)],
        side: &Words,
        effort: &mut Effort,
    ) -> Vec<u32> {
        let mut overlaps = vec![0; queries.len()];
        for &(word, bits) in side {
            let reach = queries.partition_point(|query| query.0 < 64 * word + 64);
            add_overlaps(&mut overlaps, &queries[..reach], self.column(word), bits);
            effort.spend(20 + reach / 2);
        }
        effort.spend(250 + 6 * queries.len());
        overlaps
    }
}

/// Most of the search's time goes here, and the default x86-64 target has no instruction to count bits.
#[multiversion::multiversion(targets("x86_64+popcnt"))]
fn add_overlaps(overlaps: &mut [u32], queries: &[(Node, u32)], column: &[u64], bits: u64) {
    for (overlap, &(v, _)) in overlaps.iter_mut().zip(queries) {
        *overlap += (column[v as usize] & bits).count_ones();
    }
}
