//! The ideals that a search has left, with every query that parts them.
//!
//! Unlike a region, it has the nodes that are no candidates, and it can follow a round whose queries cross.

use crate::effort::Effort;
use crate::hash::mix;
use crate::plan::Key;
use crate::tuning::MAX_MEMBERS;
use posetbench_plugin::Costs;
use posetbench_poset::{Node, Poset, after_positive};

/// A node, and where its yes side is in `members`.
#[derive(Clone, Copy)]
pub(crate) struct Side {
    pub node: Node,
    start: u32,
    end: u32,
}

#[derive(Clone)]
pub(crate) struct Position {
    /// Ascending, so the empty ideal is last.
    pub ideals: Vec<Node>,
    pub k: u32,
    /// What the search has paid so far.
    pub paid: u64,
    /// Of the queries with the same side, only the cheapest.
    pub sides: Vec<Side>,
    /// Places in `ideals`.
    members: Vec<u32>,
}

impl Position {
    /// That before the first query, but for its k. `None` if the sides have too many members together.
    pub fn first(poset: &Poset, effort: &mut Effort) -> Option<Self> {
        let (mut sides, mut members, mut reached) =
            (Vec::new(), Vec::new(), vec![Node::MAX; poset.len()]);
        for node in poset.nodes() {
            let (start, mut done) = (members.len(), members.len());
            members.push(node);
            while let Some(&v) = members.get(done) {
                done += 1;
                let is_new =
                    |w: &&Node| std::mem::replace(&mut reached[**w as usize], node) != node;
                members.extend(poset.upper_covers(v).iter().filter(is_new));
                effort.spend(20 + 2 * poset.upper_covers(v).len());
            }
            (members.len() <= MAX_MEMBERS && !effort.is_late()).then_some(())?;
            members[start..].sort_unstable();
            sides.push(Side { node, start: start as u32, end: members.len() as u32 });
        }
        Some(Self { ideals: (0..=poset.len() as Node).collect(), k: 0, paid: 0, sides, members })
    }

    pub fn with_k(&self, k: u32, effort: &mut Effort) -> Self {
        effort.spend(self.members.len() + 4 * self.sides.len());
        Self { k, ..self.clone() }
    }

    /// The members of all sides together.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    pub fn members(&self, side: Side) -> &[u32] {
        &self.members[side.start as usize..side.end as usize]
    }

    pub fn key(&self, empty: Node) -> Key {
        let last = self.ideals.iter().rfind(|&&ideal| ideal != empty);
        (last.copied().unwrap_or(0), self.ideals.len() as u32)
    }

    /// What each outcome of the round leaves. `first` is the position before any query.
    pub fn after(
        &self,
        round: &[Node],
        first: &Self,
        costs: &Costs,
        effort: &mut Effort,
    ) -> Vec<Self> {
        let mut answers = vec![0u128; self.ideals.len()];
        for (at, &v) in round.iter().enumerate() {
            match self.sides.iter().find(|side| side.node == v) {
                Some(&side) => {
                    self.members(side).iter().for_each(|&own| answers[own as usize] |= 1 << at)
                }
                None => {
                    let upset = first.members(first.sides[v as usize]);
                    let yeses = self.ideals.iter().map(|ideal| upset.binary_search(ideal).is_ok());
                    answers
                        .iter_mut()
                        .zip(yeses)
                        .for_each(|(own, is_yes)| *own |= u128::from(is_yes) << at);
                }
            }
        }
        let (mut kinds, mut next) = (Vec::new(), Vec::<Self>::new());
        // For each ideal: its outcome, and its place there.
        let mut places = Vec::with_capacity(answers.len());
        for (&ideal, answers) in self.ideals.iter().zip(answers) {
            let kind = kinds.iter().position(|&own| own == answers).unwrap_or(kinds.len());
            if kind == kinds.len() {
                let queries =
                    (0..).zip(round).map(|(at, &v)| costs.query(v, answers >> at & 1 == 1));
                let (k, paid) = (
                    (0..answers.count_ones()).fold(self.k, |k, _| after_positive(k)),
                    self.paid + costs.round + queries.sum::<u64>(),
                );
                kinds.push(answers);
                next.push(Self {
                    ideals: Vec::new(),
                    k,
                    paid,
                    sides: Vec::new(),
                    members: Vec::new(),
                });
            }
            places.push((kind as u32, next[kind].ideals.len() as u32));
            next[kind].ideals.push(ideal);
        }
        self.share_out(&places, &mut next);
        next.iter_mut().for_each(|own| own.drop_copies(costs, effort));
        effort.spend(
            250 * next.len()
                + (10 + kinds.len()) * places.len()
                + 15 * self.sides.len()
                + 4 * self.members.len(),
        );
        next
    }

    /// Gives each outcome its part of each side, unless that is all or none of it.
    fn share_out(&self, places: &[(u32, u32)], next: &mut [Self]) {
        let (mut touched, mut starts) = (Vec::new(), vec![0; next.len()]);
        for &side in &self.sides {
            for &(kind, place) in self.members(side).iter().map(|&own| &places[own as usize]) {
                let Self { ideals, members, .. } = &mut next[kind as usize];
                if ideals.len() > 1 {
                    touched
                        .extend((members.len() == starts[kind as usize]).then_some(kind as usize));
                    members.push(place);
                }
            }
            for kind in touched.drain(..) {
                let (own, start) = (&mut next[kind], starts[kind]);
                if own.members.len() - start == own.ideals.len() {
                    own.members.truncate(start);
                } else {
                    own.sides.push(Side {
                        node: side.node,
                        start: start as u32,
                        end: own.members.len() as u32,
                    });
                    starts[kind] = own.members.len();
                }
            }
        }
    }

    fn drop_copies(&mut self, costs: &Costs, effort: &mut Effort) {
        // In a forest there are none, and one side fewer than ideals.
        if self.sides.len() >= self.ideals.len() {
            effort.spend(100 + 30 * self.sides.len() + 2 * self.members.len());
            let hash = |side| {
                self.members(side).iter().map(|&own| mix(own.into())).fold(0, u64::wrapping_add)
            };
            let mut keyed = Vec::from_iter(
                self.sides.iter().map(|&side| (hash(side), costs.nodes[side.node as usize], side)),
            );
            keyed.sort_unstable_by_key(|own| (own.0, own.1, own.2.node));
            keyed.dedup_by_key(|own| own.0);
            self.sides.clear();
            self.sides.extend(keyed.iter().map(|own| own.2));
        }
    }
}
