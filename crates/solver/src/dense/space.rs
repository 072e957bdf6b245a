//! Bit sets of candidates as the states of the search.

use super::canonical::{canonical, members};
use crate::Queries;
use crate::effort::Effort;
use crate::hash::{Fingerprint, tie_break};
use crate::plan::{Link, Plan, Spine};
use crate::search::{Search, Space};
use posetbench_poset::{Node, Poset, after_positive};
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;

/// The matrix takes 32 MB at this size.
pub(crate) const MAX_DENSE_NODES: usize = 16_384;

const MAX_JOIN_TEST: usize = 100_000_000;

/// The words of a bit set that are not zero, with their indices. Bit N is the empty ideal.
type Words = Vec<(u32, u64)>;

pub(crate) struct Dense<'a> {
    poset: &'a Poset,
    queries: Queries,
    /// Whether nodes outside a set can be ignored: by the rules, or because the poset has joins.
    inner_only: bool,
    /// Word w of the upset of v is at `w * N + v`, so that one word of all upsets is contiguous.
    upsets: Vec<u64>,
    /// Nodes with the same lower covers share a number here.
    twins: Vec<u32>,
    /// Scratch, all zero between calls.
    sizes: Vec<u32>,
    /// The largest q refuted for each canonical form and k.
    refuted: FxHashMap<(Fingerprint, u32), u32>,
    /// Falls with each canonical form that is computed, and rises with each that pays off.
    credit: i64,
}

pub(crate) struct Set {
    words: Words,
    ideals: u32,
    key: Fingerprint,
    /// The queries that split the set, with the sizes of their positive sides.
    queries: Vec<(Node, u32)>,
}

/// A query in terms that hold for every set with the same key.
#[derive(Clone, Copy)]
pub(crate) enum Choice {
    /// The candidate with this many before it.
    Rank(u32),
    Outside(Node),
}

pub(crate) struct Moves {
    /// `(size, tie-break, node)`.
    queue: BinaryHeap<(u32, u32, Node)>,
    latest: Words,
    solved: Vec<Words>,
    tried_twins: Vec<u32>,
}

impl<'a> Dense<'a> {
    pub fn new(poset: &'a Poset, queries: Queries, effort: &mut Effort) -> (Self, Set) {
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
        let mut classes = FxHashMap::default();
        let twins =
            poset.nodes().map(|v| *classes.entry(poset.lower_covers(v)).or_insert(v)).collect();
        let (sizes, refuted) = (vec![0; nodes], FxHashMap::default());
        let mut dense =
            Self { poset, queries, inner_only: true, upsets, twins, sizes, refuted, credit: 2000 };

        dense.inner_only = queries == Queries::Remaining || dense.has_joins(effort);

        let full = |word: usize| (word as u32, u64::MAX >> (64 - (nodes + 1 - 64 * word).min(64)));
        let words: Words = (0..=nodes / 64).map(full).collect();
        let all: Vec<_> = poset.nodes().map(|v| (v, 0)).collect();
        let queries = poset.nodes().zip(dense.overlaps(&all, &words, effort)).collect();
        let all = Set::new(words, queries);
        (dense, all)
    }

    /// Whether any two nodes with a common upper bound have a least one. Then asking about an
    /// outside node is asking about its join with the least candidate. It is enough to test pairs
    /// that cover one node, or are both minimal. Gives up where there are very many.
    fn has_joins(&self, effort: &mut Effort) -> bool {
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

    fn column(&self, word: u32) -> &[u64] {
        &self.upsets[word as usize * self.poset.len()..][..self.poset.len()]
    }

    fn side(&self, set: &Set, query: Node) -> Words {
        let cut = |&(word, bits): &(u32, u64)| (word, bits & self.column(word)[query as usize]);
        set.words.iter().map(cut).filter(|word| word.1 != 0).collect()
    }

    /// How much of `side` lies above each of `queries`.
    fn overlaps(&self, queries: &[(Node, u32)], side: &Words, effort: &mut Effort) -> Vec<u32> {
        let mut overlaps = vec![0; queries.len()];
        for &(word, bits) in side {
            let reach = queries.partition_point(|query| query.0 < 64 * word + 64);
            add_overlaps(&mut overlaps, &queries[..reach], self.column(word), bits);
            effort.spend(20 + reach / 2);
        }
        effort.spend(250 + 6 * queries.len());
        overlaps
    }

    fn inside(&mut self, set: &Set, side: &Words, effort: &mut Effort) -> Set {
        if self.inner_only {
            // All that is above a node of the side is in the side, so its size stays.
            let mut listed = set.queries.iter();
            let kept = nodes(side).filter_map(|v| listed.find(|query| query.0 == v).copied());
            let inside = Set::new(side.clone(), kept.collect());
            effort.spend(150 + set.queries.len() / 2 + 6 * inside.queries.len());
            return self.keyed_by_order(inside, effort);
        }
        let overlaps = self.overlaps(&set.queries, side, effort);
        let queries = set.queries.iter().zip(overlaps).map(|(query, size)| (query.0, size));
        let mut inside = Set::new(side.clone(), queries.collect());
        // A node with as much above it as one of its covers has is the same query again.
        let listed = inside.queries.clone();
        listed.iter().for_each(|&(v, size)| self.sizes[v as usize] = size);
        inside.queries.retain(|&(v, size)| {
            self.poset.upper_covers(v).iter().all(|&w| self.sizes[w as usize] != size)
        });
        listed.iter().for_each(|&(v, _)| self.sizes[v as usize] = 0);
        effort.spend(10 * listed.len());
        self.keyed_by_order(inside, effort)
    }

    /// Where only candidates are worth asking about, a set is described by its covers, with nodes
    /// numbered by rank. That key merges the copies of a shape, such as its shifts in a grid.
    fn keyed_by_order(&mut self, mut set: Set, effort: &mut Effort) -> Set {
        // With as many queries as that, all inside, the one candidate left out is the least.
        let is_inner = |query: &(Node, u32)| contains(&set.words, query.0);
        if set.queries.len() as u32 + 1 != set.ideals
            || contains(&set.words, self.poset.len() as Node)
            || !set.queries.iter().all(is_inner)
        {
            return set;
        }
        (1..).zip(&set.queries).for_each(|(rank, query)| self.sizes[query.0 as usize] = rank);
        set.key = Fingerprint::default().with(u64::MAX);
        for &(v, _) in &set.queries {
            // Ranks fit in 16 bits and are never 0, so a word holds four, and the last one ends in 0.
            let mut word = 0;
            for rank in self
                .poset
                .upper_covers(v)
                .iter()
                .map(|&w| self.sizes[w as usize])
                .filter(|&rank| rank > 0)
            {
                word = word << 16 | u64::from(rank);
                if word >> 48 != 0 {
                    set.key = set.key.with(std::mem::take(&mut word));
                }
            }
            set.key = set.key.with(word << 16);
        }
        set.queries.iter().for_each(|query| self.sizes[query.0 as usize] = 0);
        effort.spend(20 * set.queries.len());
        set
    }

    fn outside(&mut self, set: &Set, side: &Words, effort: &mut Effort) -> Set {
        let overlaps = self.overlaps(&set.queries, side, effort);
        let queries = set.queries.iter().zip(overlaps).map(|(&(v, size), lost)| (v, size - lost));
        let mut cut = side.iter().peekable();
        let rest = set.words.iter().map(|&(word, bits)| {
            (word, bits & !cut.next_if(|cut| cut.0 == word).map_or(0, |cut| cut.1))
        });
        let rest = Set::new(rest.filter(|word| word.1 != 0).collect(), queries.collect());
        self.keyed_by_order(rest, effort)
    }

    /// The canonical form of a small set, for as long as such forms keep saving work.
    fn form(&mut self, set: &Set, effort: &mut Effort) -> Option<Fingerprint> {
        if set.ideals > 128 || self.credit <= 0 {
            return None;
        }
        self.credit -= 1;
        let mut sides = vec![0u128; set.queries.len()];
        let mut position = 0;
        for &(word, bits) in &set.words {
            let column = self.column(word);
            for bit in members(bits.into()) {
                for (side, query) in sides.iter_mut().zip(&set.queries) {
                    *side |= u128::from(column[query.0 as usize] >> bit & 1) << position;
                }
                position += 1;
            }
        }
        effort.spend(2 * position * sides.len());
        sides.sort_unstable();
        sides.dedup();
        Some(canonical(u128::MAX >> (128 - position), &sides, effort))
    }
}

impl Set {
    fn choice(&self, v: Node) -> Choice {
        if !contains(&self.words, v) {
            return Choice::Outside(v);
        }
        let below = |&(word, bits): &(u32, u64)| {
            if word < v / 64 { bits } else { bits & !(u64::MAX << (v % 64)) }.count_ones()
        };
        Choice::Rank(self.words.iter().take_while(|word| word.0 <= v / 64).map(below).sum())
    }

    fn node(&self, choice: Choice) -> Node {
        match choice {
            Choice::Rank(rank) => {
                nodes(&self.words).nth(rank as usize).expect("sets with one key have one size")
            }
            Choice::Outside(v) => v,
        }
    }

    fn new(words: Words, mut queries: Vec<(Node, u32)>) -> Self {
        let ideals = words.iter().map(|word| word.1.count_ones()).sum();
        let hash =
            |hash: Fingerprint, &(word, bits): &(u32, u64)| hash.with(word.into()).with(bits);
        queries.retain(|query| 0 < query.1 && query.1 < ideals);
        Self { key: words.iter().fold(Fingerprint::default(), hash), words, ideals, queries }
    }
}

/// Most of the search's time goes here, and the default x86-64 target has no instruction to count bits.
#[multiversion::multiversion(targets("x86_64+popcnt"))]
fn add_overlaps(overlaps: &mut [u32], queries: &[(Node, u32)], column: &[u64], bits: u64) {
    for (overlap, &(v, _)) in overlaps.iter_mut().zip(queries) {
        *overlap += (column[v as usize] & bits).count_ones();
    }
}

fn nodes(set: &Words) -> impl Iterator<Item = Node> + '_ {
    set.iter()
        .flat_map(|&(word, bits)| members(bits.into()).map(move |bit| 64 * word + bit as Node))
}

fn bits_at(set: &Words, word: u32) -> u64 {
    set.binary_search_by_key(&word, |entry| entry.0).map_or(0, |at| set[at].1)
}

fn contains(set: &Words, v: Node) -> bool {
    bits_at(set, v / 64) >> (v % 64) & 1 == 1
}

impl Space for Dense<'_> {
    type State = Set;
    type Key = Fingerprint;
    type Move = Choice;
    type Moves = Moves;

    fn ideals(&self, set: &Set) -> u32 {
        set.ideals
    }

    fn key(&self, set: &Set) -> Fingerprint {
        set.key
    }

    fn moves(
        &mut self,
        set: &Set,
        sizes: RangeInclusive<u32>,
        salt: u32,
        effort: &mut Effort,
    ) -> Moves {
        effort.spend(100 + 4 * set.queries.len());
        let fitting = set.queries.iter().filter(|query| sizes.contains(&query.1));
        let queue = fitting.map(|&(v, size)| (size, tie_break(v, salt), v)).collect();
        Moves { queue, latest: Vec::new(), solved: Vec::new(), tried_twins: Vec::new() }
    }

    fn next(&mut self, set: &Set, moves: &mut Moves, effort: &mut Effort) -> Option<(Choice, u32)> {
        loop {
            let (size, _, v) = moves.queue.pop()?;
            moves.latest = self.side(set, v);
            effort.spend(70 + 6 * set.words.len() + 6 * moves.solved.len());
            let within = |solved: &Words| {
                moves.latest.iter().all(|&(w, bits)| bits & !bits_at(solved, w) == 0)
            };
            if moves.solved.iter().any(within) {
                continue;
            }
            if size == 1 && contains(&set.words, v) {
                let twins = self.twins[v as usize];
                if moves.tried_twins.contains(&twins) {
                    continue;
                }
                moves.tried_twins.push(twins);
            }
            return Some((set.choice(v), size));
        }
    }

    fn judge(&mut self, moves: &mut Moves, solved: bool, _: &mut Effort) {
        // With only remaining nodes to ask about, a smaller set can be the harder one.
        if solved && self.queries == Queries::Any {
            moves.solved.push(moves.latest.clone());
        }
    }

    fn positive(&mut self, set: &Set, moves: &Moves, effort: &mut Effort) -> Set {
        self.inside(set, &moves.latest, effort)
    }

    fn negative(&mut self, set: &Set, moves: &Moves, effort: &mut Effort) -> Set {
        self.outside(set, &moves.latest, effort)
    }

    fn refutes(&mut self, set: &Set, q: u32, k: u32, effort: &mut Effort) -> bool {
        let known = self.form(set, effort).and_then(|form| self.refuted.get(&(form, k)));
        let hit = known.is_some_and(|&refuted| refuted >= q);
        self.credit += 20 * i64::from(hit);
        hit
    }

    fn learn(&mut self, set: &Set, q: u32, k: u32, effort: &mut Effort) {
        if let Some(form) = self.form(set, effort).filter(|_| self.refuted.len() < 3_000_000) {
            self.refuted.insert((form, k), q);
        }
    }
}

/// Adds the best solution that `search` knows for `set` to the plan.
pub(crate) fn extract(search: &mut Search<Dense>, set: &Set, k: u32, plan: &mut Plan) -> Link {
    let effort = &mut Effort::new(0);
    let mut spine = Spine::EMPTY;
    let mut rest = None;
    while let set = rest.as_ref().unwrap_or(set)
        && let Some(node) = search.best_move(set, k).map(|choice| set.node(choice))
    {
        let side = search.space.side(set, node);
        let inside = search.space.inside(set, &side, effort);
        let positive = extract(search, &inside, after_positive(k), plan);
        spine.push(plan, node, inside.ideals, positive);
        rest = Some(search.space.outside(set, &side, effort));
    }
    spine.first
}
