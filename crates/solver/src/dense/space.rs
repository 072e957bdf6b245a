//! Bit sets of candidates as the states of the search.
//!
//! Most sets are met only to be found in the memo. So a set has its key at once, by Zobrist hashing,
//! and works out its queries only when it is branched on.

use super::apart::{self, Fans};
use super::narrow::{MAX_NARROW, Narrow, Scratch, Side};
use super::set::{Words, bits_at, contains, nodes, without, words_of};
use super::upsets::Upsets;
use crate::effort::Effort;
use crate::hash::{Fingerprint, tie_break};
use crate::problem::Queries;
use crate::search::Space;
use crate::tuning::{FIRST_TRIES, NO_BIAS, TRIES_PER_SUCCESS};
use posetbench_poset::{Node, Poset};
use std::borrow::Cow;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;
use std::rc::Rc;

pub(crate) struct Dense<'a> {
    pub(super) poset: &'a Poset,
    queries: Queries,
    pub(super) upsets: Upsets<'a>,
    pub(super) keys: Vec<Fingerprint>,
    /// Scratch, all zero between calls.
    sizes: Vec<u32>,
    scratch: Scratch,
    /// Falls with each search for ideals that stay apart, and rises with each that pays off.
    apart_credit: i64,
    fans: Fans,
}

/// Queries with the sizes of their yes sides. One that holds a single ideal can always wait, and is left out.
type Listed = Rc<Vec<(Node, u32)>>;

pub(crate) struct Set {
    pub(super) ideals: u32,
    key: Fingerprint,
    form: Form,
}

enum Form {
    /// With the queries of the set that it came from, and the side that a no has taken from that.
    Wide(Words, Listed, Option<Words>),
    Narrow(Narrow),
}

impl Set {
    pub(super) fn words(&self) -> Cow<'_, Words> {
        match &self.form {
            Form::Wide(words, ..) => Cow::Borrowed(words),
            Form::Narrow(own) => Cow::Owned(words_of(own.ideals(own.bits))),
        }
    }
}

pub(crate) struct Moves {
    /// `(size, tie-break, place in the list)`.
    queue: BinaryHeap<(u32, u32, u32)>,
    sides: Sides,
}

/// The queries, the yes side of the latest, and those that were solved.
enum Sides {
    Wide(Listed, Words, Vec<Words>),
    Narrow(Narrow, u128, Vec<u128>),
}

impl<'a> Dense<'a> {
    pub fn new(poset: &'a Poset, queries: Queries, effort: &mut Effort) -> (Self, Set) {
        let nodes = poset.len();
        let dense = Self {
            poset,
            queries,
            upsets: Upsets::new(poset, effort),
            keys: (0..=nodes as u64).map(|v| Fingerprint::default().with(v)).collect(),
            sizes: vec![0; nodes],
            scratch: Scratch::new(nodes),
            apart_credit: FIRST_TRIES,
            fans: Fans::new(poset),
        };
        let all = dense.of_ideals(&Vec::from_iter(0..=nodes as Node), effort);
        (dense, all)
    }

    /// `ideals` are ascending.
    pub fn of_ideals(&self, ideals: &[Node], effort: &mut Effort) -> Set {
        self.inside(
            words_of(ideals.iter().copied()),
            Rc::new(self.poset.nodes().map(|v| (v, 0)).collect()),
            effort,
        )
    }

    pub(super) fn inside(&self, side: Words, listed: Listed, effort: &mut Effort) -> Set {
        let add =
            |(ideals, key): (u32, Fingerprint), v: Node| (ideals + 1, key ^ self.keys[v as usize]);
        let (ideals, key) = nodes(&side).fold(Default::default(), add);
        effort.spend(30 + 2 * ideals as usize);
        Set { ideals, key, form: Form::Wide(side, listed, None) }
    }

    pub(super) fn outside(
        &self,
        set: &Set,
        side: &Words,
        listed: Listed,
        effort: &mut Effort,
    ) -> Set {
        let lost = self.inside(side.clone(), listed.clone(), effort);
        let form = Form::Wide(without(&set.words(), side), listed, Some(side.clone()));
        Set { ideals: set.ideals - lost.ideals, key: set.key ^ lost.key, form }
    }

    fn listed(
        &mut self,
        words: &Words,
        earlier: &[(Node, u32)],
        lost: &Option<Words>,
        effort: &mut Effort,
    ) -> Vec<(Node, u32)> {
        let overlaps = self.upsets.overlaps(earlier, lost.as_ref().unwrap_or(words), effort);
        let size =
            |before: u32, overlap: u32| if lost.is_some() { before - overlap } else { overlap };
        let ideals: u32 = words.iter().map(|word| word.1.count_ones()).sum();
        let mut own = Vec::with_capacity(earlier.len());
        let sized =
            earlier.iter().zip(overlaps).map(|(&(v, before), overlap)| (v, size(before, overlap)));
        own.extend(sized.filter(|query| 1 < query.1 && query.1 < ideals));
        if lost.is_none() && self.queries == Queries::Remaining {
            own.retain(|query| contains(words, query.0));
        } else if lost.is_none() {
            // A node with as much above it as one of its covers has is the same query again.
            own.iter().for_each(|&(v, size)| self.sizes[v as usize] = size);
            effort.spend(10 * own.len());
            own.retain(|&(v, size)| {
                self.sizes[v as usize] = 0;
                self.poset.upper_covers(v).iter().all(|&w| self.sizes[w as usize] != size)
            });
        }
        own
    }
}

impl Space for Dense<'_> {
    type State = Set;
    type Key = Fingerprint;
    type Move = Node;
    type Moves = Moves;
    type Case = (Node, bool);
    const NO_BIAS: f64 = NO_BIAS;

    fn case(chosen: Node, positive: bool, _: &Set) -> Self::Case {
        (chosen, positive)
    }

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
        let sides = match &set.form {
            Form::Narrow(own) => Sides::Narrow(own.sifted(effort), 0, Vec::new()),
            Form::Wide(words, ..) if set.ideals <= MAX_NARROW && self.queries == Queries::Any => {
                Sides::Narrow(
                    Narrow::new(self.poset, words, &self.keys, &mut self.scratch, effort),
                    0,
                    Vec::new(),
                )
            }
            Form::Wide(words, earlier, lost) => Sides::Wide(
                self.listed(words, earlier, lost, effort).into(),
                Vec::new(),
                Vec::new(),
            ),
        };
        let mut queue = Vec::with_capacity(32);
        let mut offer = |at: u32, v: Node, size: u32| {
            queue.extend(sizes.contains(&size).then(|| (size, tie_break(v, salt), at)))
        };
        match &sides {
            Sides::Wide(listed, ..) => {
                (0..).zip(listed.iter()).for_each(|(at, own)| offer(at, own.0, own.1))
            }
            Sides::Narrow(set, ..) => {
                (0..).zip(set.sides.iter()).for_each(|(at, own)| offer(at, own.query, own.size))
            }
        }
        effort.spend(120 + 12 * queue.len());
        Moves { queue: queue.into(), sides }
    }

    fn next(&mut self, set: &Set, moves: &mut Moves, effort: &mut Effort) -> Option<(Node, u32)> {
        loop {
            let (size, _, at) = moves.queue.pop()?;
            let (v, is_new) = match &mut moves.sides {
                Sides::Narrow(own, latest, solved) => {
                    let Side { bits: side, query: v, .. } = own.sides[at as usize];
                    effort.spend(45 + solved.len());
                    *latest = side;
                    (v, solved.iter().all(|solved| side & !solved != 0))
                }
                Sides::Wide(listed, latest, solved) => {
                    let (v, words) = (listed[at as usize].0, set.words());
                    effort.spend(70 + 6 * words.len() + 6 * solved.len());
                    *latest = self.upsets.side(&words, v);
                    let within = |solved: &Words| {
                        latest.iter().all(|&(w, bits)| bits & !bits_at(solved, w) == 0)
                    };
                    (v, !solved.iter().any(within))
                }
            };
            if is_new {
                return Some((v, size));
            }
        }
    }

    fn judge(&mut self, moves: &mut Moves, is_solved: bool, _: &mut Effort) {
        match &mut moves.sides {
            // With only remaining nodes to ask about, a smaller set can be the harder one.
            _ if !is_solved || self.queries == Queries::Remaining => {}
            Sides::Wide(_, latest, solved) => solved.push(latest.clone()),
            Sides::Narrow(_, latest, solved) => solved.push(*latest),
        }
    }

    fn positive(&mut self, _: &Set, moves: &Moves, effort: &mut Effort) -> Set {
        match moves.sides {
            Sides::Wide(ref listed, ref latest, _) => {
                self.inside(latest.clone(), listed.clone(), effort)
            }
            Sides::Narrow(ref own, bits, _) => {
                effort.spend(10 + 2 * bits.count_ones() as usize);
                Set {
                    ideals: bits.count_ones(),
                    key: own.key(bits),
                    form: Form::Narrow(Narrow { bits, ..own.clone() }),
                }
            }
        }
    }

    fn negative(&mut self, set: &Set, moves: &Moves, effort: &mut Effort) -> Set {
        match moves.sides {
            Sides::Wide(ref listed, ref latest, _) => {
                self.outside(set, latest, listed.clone(), effort)
            }
            Sides::Narrow(ref own, lost, _) => {
                effort.spend(10 + 2 * lost.count_ones() as usize);
                let form = Form::Narrow(Narrow { bits: own.bits & !lost, ..own.clone() });
                Set { ideals: set.ideals - lost.count_ones(), key: set.key ^ own.key(lost), form }
            }
        }
    }

    fn refutes_quickly(&mut self, set: &Set, q: u32, effort: &mut Effort) -> bool {
        !matches!(&set.form, Form::Narrow(own) if !own.has_fan_beyond(q))
            && self.fans.beyond(self.poset, &self.upsets, &set.words(), q, effort).is_some()
    }

    fn refutes(&mut self, moves: &Moves, q: u32, effort: &mut Effort) -> bool {
        let Sides::Narrow(set, ..) = &moves.sides else { return false };
        if self.apart_credit <= 0 {
            return false;
        }
        let apart = apart::among(set, effort).count_ones();
        self.apart_credit += if apart > q + 1 { TRIES_PER_SUCCESS } else { -1 };
        apart > q + 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::{Stream, arbitrary_poset};
    use std::collections::{BTreeSet, HashMap};

    #[test]
    fn a_set_has_one_key_and_every_query_however_it_is_reached() {
        let (mut stream, effort) = (Stream::new(5, "keys"), &mut crate::tests::ample());
        for round in 0..200 {
            let poset = arbitrary_poset(
                6 + stream.below(14) + if round % 10 == 0 { 150 } else { 0 },
                &mut stream,
            );
            let (mut space, all) = Dense::new(&poset, Queries::Any, effort);
            let (mut keys, mut pending) = (HashMap::new(), vec![all]);
            while keys.len() < 200 && !pending.is_empty() {
                let set = pending.swap_remove(stream.below(pending.len()));
                let words = set.words().into_owned();
                assert_eq!(set.ideals as usize, nodes(&words).count());
                assert_eq!(*keys.entry(words.clone()).or_insert(set.key), set.key);
                let sides = poset.nodes().map(|v| space.upsets.side(&words, v));
                let wanted = BTreeSet::from_iter(
                    sides.filter(|side| nodes(side).count() > 1 && *side != words),
                );
                let (mut moves, mut found) =
                    (space.moves(&set, 0..=u32::MAX, 0, effort), BTreeSet::new());
                while let Some((v, size)) = space.next(&set, &mut moves, effort) {
                    let sides = [
                        space.positive(&set, &moves, effort),
                        space.negative(&set, &moves, effort),
                    ];
                    assert_eq!(
                        (size, &*sides[0].words()),
                        (sides[0].ideals, &space.upsets.side(&words, v))
                    );
                    found.insert(sides[0].words().into_owned());
                    pending.extend(sides);
                }
                assert_eq!(found, wanted);
            }
        }
    }
}
