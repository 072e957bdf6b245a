//! What is known of one position, and the counting rule, which every step may use.
//!
//! With at most k positives, q queries have cap(q, k) sequences of answers, so they cannot tell
//! more ideals apart. And a strategy for k is one for k + 1, so a bound holds for any smaller k.

use posetbench_poset::capacity;

/// Telling the ideals of a position apart with at most `k` positives takes `queries` or more.
#[derive(Clone, Copy)]
pub(crate) struct Fact {
    pub k: u32,
    pub queries: u32,
}

impl Fact {
    /// The fewest ideals for which this follows by counting.
    pub fn by_counting(self) -> u64 {
        self.queries.checked_sub(1).map_or(0, |fewer| capacity(fewer, self.k).saturating_add(1))
    }

    /// What must hold after a yes, or else after a no, for each first query.
    pub fn after_a_query(self) -> (Self, Self) {
        let queries = self.queries.saturating_sub(1);
        (Self { k: posetbench_poset::after_positive(self.k), queries }, Self { k: self.k, queries })
    }
}

#[derive(Clone, Default)]
pub(crate) struct Facts(Vec<Fact>);

impl Facts {
    pub fn add(&mut self, fact: Fact) {
        if !self.give(fact) {
            self.0.push(fact);
        }
    }

    pub fn add_all(&mut self, other: Self) {
        other.0.into_iter().for_each(|fact| self.add(fact));
    }

    pub fn bound(&self, k: u32) -> u32 {
        self.0.iter().filter(|fact| fact.k >= k).map(|fact| fact.queries).max().unwrap_or(0)
    }

    pub fn give(&self, wanted: Fact) -> bool {
        self.bound(wanted.k) >= wanted.queries
    }
}
