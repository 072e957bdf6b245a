//! Every node's upset as a bit matrix.

use super::set::Words;
use crate::effort::Effort;
use posetbench_poset::{Node, Poset};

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

    pub(super) fn column(&self, word: u32) -> &[u64] {
        &self.upsets[word as usize * self.poset.len()..][..self.poset.len()]
    }

    /// Whether the ideal of `v` answers yes to `query`.
    pub(super) fn holds(&self, query: Node, v: Node) -> bool {
        self.column(v / 64)[query as usize] >> (v % 64) & 1 == 1
    }

    pub(super) fn side(&self, set: &Words, query: Node) -> Words {
        let cut = |&(word, bits): &(u32, u64)| (word, bits & self.column(word)[query as usize]);
        set.iter().map(cut).filter(|word| word.1 != 0).collect()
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

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::{Stream, arbitrary_poset};

    #[test]
    fn overlaps_are_those_of_their_definition() {
        let (mut stream, effort) = (Stream::new(9, "upsets"), &mut crate::tests::ample());
        for round in 0..600 {
            let nodes = 1 + stream.below(if round % 30 == 0 { 140 } else { 12 });
            let poset = arbitrary_poset(nodes, &mut stream);
            let above: Vec<_> = poset.nodes().map(|v| poset.principal_upset(v)).collect();
            let common = |a: &[Node], b: &[Node]| {
                Vec::from_iter(a.iter().copied().filter(|v| b.contains(v)))
            };
            let upsets = Upsets::new(&poset, effort);

            let words: Words = (0..=nodes as u32 / 64).map(|word| (word, stream.word())).collect();
            let chosen: Vec<_> = crate::dense::set::nodes(&words).collect();
            let queries: Vec<_> = poset.nodes().map(|v| (v, 0)).collect();
            let expected: Vec<_> =
                above.iter().map(|upset| common(upset, &chosen).len() as u32).collect();
            assert_eq!(upsets.overlaps(&queries, &words, effort), expected);
        }
    }
}
