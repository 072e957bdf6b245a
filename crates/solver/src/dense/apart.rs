//! Ideals that an adversary keeps apart: with its answers fixed, no query rules out two of them.

use super::narrow::{Narrow, Side};
use super::set::{Words, contains, members, nodes};
use super::upsets::Upsets;
use crate::effort::Effort;
use crate::tuning::WIDEST;
use posetbench_poset::{Node, Poset};
use rustc_hash::FxHashMap;

/// Many of `among` with no conflict: each time, the one that has the fewest.
#[multiversion::multiversion(targets("x86_64+popcnt"))]
fn independent(all: u128, conflicts: &[u128]) -> u128 {
    let (mut among, mut chosen) = (all, 0);
    while among != 0 {
        let mut fewest = (u32::MAX, 0);
        for v in members(among) {
            fewest = fewest.min(((conflicts[v] & among).count_ones(), v));
        }
        let v = fewest.1;
        chosen |= 1 << v;
        among &= !(conflicts[v] | 1 << v);
    }
    chosen
}

/// Many of the ideals of a set, whose queries have been sifted.
pub(super) fn among(set: &Narrow, effort: &mut Effort) -> u128 {
    let (all, ideals) = (set.bits, set.bits.count_ones());
    effort.spend(ideals as usize * (2 * ideals as usize + set.sides.len()));
    let with_answers = |most_ruled_out: u32| {
        let mut conflicts: [u128; 128] = std::array::from_fn(|v| 1 << v);
        for &Side { bits: side, size, .. } in set.sides.iter() {
            let ruled_out = if size <= most_ruled_out { side } else { all & !side };
            members(ruled_out).for_each(|v| conflicts[v] |= ruled_out);
        }
        independent(all, &conflicts)
    };
    // The majority's answer, or always no.
    [ideals / 2, ideals]
        .map(with_answers)
        .into_iter()
        .max_by_key(|set| set.count_ones())
        .unwrap_or(0)
}

/// For sets of any size: a node, and covers of it that only queries at or below it hold together.
pub(super) struct Fans {
    /// For each d, the nodes with at least d covers, as a bit set.
    wide: Vec<Vec<u64>>,
    /// For each cover of a node, the others that some further query holds with it.
    conflicts: FxHashMap<Node, Vec<u128>>,
}

impl Fans {
    pub fn new(poset: &Poset) -> Self {
        let mut wide =
            vec![vec![0; poset.len() / 64 + 1]; (poset.degree() as usize).min(WIDEST) + 1];
        for v in poset.nodes() {
            for bits in wide.iter_mut().take(poset.upper_covers(v).len() + 1) {
                bits[v as usize / 64] |= 1 << (v % 64);
            }
        }
        Self { wide, conflicts: FxHashMap::default() }
    }

    /// Ideals of `set` that need more than `q` queries.
    pub fn beyond(
        &mut self,
        poset: &Poset,
        upsets: &Upsets,
        set: &Words,
        q: u32,
        effort: &mut Effort,
    ) -> Option<Vec<Node>> {
        let wide = self.wide.get(q as usize)?;
        let hubs: Words = set
            .iter()
            .map(|&(word, bits)| (word, bits & wide[word as usize]))
            .filter(|word| word.1 != 0)
            .collect();
        let empty = poset.len() as Node;
        let least = if contains(set, empty) { empty } else { nodes(set).next()? };
        effort.spend(20 + 2 * set.len());
        for hub in nodes(&hubs) {
            let covers = &poset.upper_covers(hub)[..poset.upper_covers(hub).len().min(WIDEST)];
            let left = covers
                .iter()
                .rev()
                .fold(0u128, |left, &w| left << 1 | u128::from(contains(set, w)));
            let below =
                (least == empty || least != hub && upsets.holds(least, hub)).then_some(least);
            let is_enough = |covers: u128| covers.count_ones() + u32::from(below.is_some()) > q;
            effort.spend(8 * covers.len());
            if !is_enough(left) {
                continue;
            }
            if effort.is_spent() && !self.conflicts.contains_key(&hub) {
                return None;
            }
            let conflicts = self.conflicts.entry(hub).or_insert_with(|| {
                effort.spend(2 * poset.len() * covers.len());
                let mut conflicts = vec![0; covers.len()];
                for query in poset.nodes().filter(|&query| !upsets.holds(query, hub)) {
                    let held = covers
                        .iter()
                        .rev()
                        .fold(0, |held, &w| held << 1 | u128::from(upsets.holds(query, w)));
                    members(held).for_each(|at| conflicts[at] |= held);
                }
                conflicts
            });
            effort.spend(2 * covers.len() * covers.len());
            let chosen = independent(left, conflicts);
            if is_enough(chosen) {
                return Some(
                    members(chosen).map(|at| covers[at]).chain([hub]).chain(below).collect(),
                );
            }
        }
        None
    }
}
