//! The least weighted total by branch and bound, on sets of at most 128 ideals.

use super::floor::{Floors, Set};
use crate::effort::Effort;
use crate::plan::{Link, Plan, Step};
use crate::problem::Queries;
use crate::tuning::MAX_STATES;
use posetbench_poset::{Node, Poset, after_positive};
use rustc_hash::FxHashMap;

pub(crate) const MAX_NODES: usize = 127;
/// Above any total.
const NEVER: u64 = 1 << 61;

/// Where a bound comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reason {
    Floor,
    Parts,
    First,
}

#[derive(Clone, Copy)]
pub(super) struct Known {
    pub bound: u64,
    pub reason: Reason,
    is_exact: bool,
    /// The best first query so far, if both its sides are solved.
    query: Option<u8>,
}

pub(crate) struct Totals {
    pub all: Set,
    pub(super) floors: Floors,
    upsets: Vec<Set>,
    queries: Queries,
    memo: FxHashMap<(u64, u64, u8), Known>,
}

pub(super) fn key(set: Set, k: u32) -> (u64, u64, u8) {
    (set as u64, (set >> 64) as u64, k.min(set.count_ones()) as u8)
}

impl Totals {
    pub fn new(poset: &Poset, weights: Option<&[u64]>, queries: Queries) -> Self {
        let mut upsets = vec![0; poset.len()];
        for v in poset.nodes().rev() {
            let above = poset.upper_covers(v).iter();
            upsets[v as usize] = above.fold(1 << v, |set, &w| set | upsets[w as usize]);
        }
        let weights = weights.map_or(vec![1; poset.len() + 1], <[u64]>::to_vec);
        let (all, floors) = (Set::MAX >> (MAX_NODES - poset.len()), Floors::new(poset, weights));
        Self { all, floors, upsets, queries, memo: FxHashMap::default() }
    }

    pub fn is_full(&self) -> bool {
        self.memo.len() >= MAX_STATES
    }

    /// What is known without any search.
    pub(super) fn floor(&self, set: Set, k: u32) -> Known {
        let bound = match (set.count_ones(), k) {
            (0 | 1, _) => 0,
            (_, 0) => NEVER,
            _ => self.floors.total(set, k),
        };
        // Two ideals take one query, but with one positive their floor can be less than that.
        let is_exact =
            set.count_ones() < 2 || set.count_ones() == 2 && bound >= self.floors.weight(set);
        Known { bound, reason: Reason::Floor, is_exact, query: None }
    }

    pub(super) fn known(&self, set: Set, k: u32) -> Known {
        self.memo.get(&key(set, k)).copied().unwrap_or_else(|| self.floor(set, k))
    }

    /// Each query that is worth a try, and its yes side. Of twins, that is the heaviest.
    pub fn sides(&self, set: Set, k: u32) -> Vec<(Set, u8)> {
        let allowed = |v: u8| self.queries == Queries::Any || set >> v & 1 == 1;
        let sides = self.upsets.iter().map(|upset| upset & set).zip(0..);
        let mut sides: Vec<_> =
            sides.filter(|&(side, v)| side != 0 && side != set && allowed(v)).collect();
        sides.sort_unstable();
        sides.dedup_by_key(|side| side.0);
        let (lone, mut kept): (Vec<(Set, u8)>, Vec<_>) =
            sides.iter().partition(|side| side.0.is_power_of_two());
        let holders = |side: Set| {
            kept.iter().fold(0, |all: Set, wide| all << 1 | Set::from(wide.0 & side != 0))
        };
        let lone: Vec<_> = lone
            .iter()
            .map(|&(side, v)| ((self.floors.weight(side), side), holders(side), v))
            .collect();
        let stands_for = |theirs: Set, own: Set| theirs == own || k == 1 && own & !theirs == 0;
        let best = lone
            .iter()
            .filter(|own| !lone.iter().any(|other| other.0 > own.0 && stands_for(other.1, own.1)));
        kept.retain(|_| k > 1);
        kept.extend(best.map(|&((_, side), _, v)| (side, v)));
        kept
    }

    /// The groups of ideals that no query holds together, and the ideal that none holds.
    pub fn parts(&self, set: Set) -> (Vec<Set>, Set) {
        let mut parts: Vec<Set> = Vec::new();
        for side in
            self.upsets.iter().map(|upset| upset & set).filter(|&side| side != 0 && side != set)
        {
            let joined =
                parts.extract_if(.., |part| *part & side != 0).fold(side, |all, part| all | part);
            parts.push(joined);
        }
        let root = parts.iter().fold(set, |rest, part| rest & !part);
        (parts, root)
    }

    /// The least total if that is below `limit`, and otherwise a bound of at least `limit`.
    /// `None` if effort runs out.
    pub fn least(&mut self, set: Set, k: u32, limit: u64, effort: &mut Effort) -> Option<u64> {
        let mut known = self.known(set, k);
        if known.is_exact || known.bound >= limit {
            return Some(known.bound);
        }
        if effort.is_spent() || self.is_full() {
            return None;
        }
        effort.spend(600 + 12 * self.upsets.len());
        if known.reason == Reason::Floor && k > 1 {
            let bound = self.by_parts(set, k, effort)?;
            if bound > known.bound {
                (known.bound, known.reason) = (bound, Reason::Parts);
            }
        }
        let finished = if known.bound < limit {
            self.branch(set, k, limit, &mut known, effort)
        } else {
            Some(())
        };
        self.memo.insert(key(set, k), known);
        finished.map(|()| known.bound)
    }

    fn by_parts(&mut self, set: Set, k: u32, effort: &mut Effort) -> Option<u64> {
        let (parts, root) = self.parts(set);
        let mut weights: Vec<u64> = parts.iter().map(|&part| self.floors.weight(part)).collect();
        weights.sort_unstable();
        let mut total =
            (0..).zip(weights.iter().rev()).map(|(before, weight)| before * weight).sum();
        for &part in parts.iter().filter(|_| parts.len() > 1) {
            total += self.least(part | root, k, NEVER, effort)?;
        }
        Some(total)
    }

    fn branch(
        &mut self,
        set: Set,
        k: u32,
        limit: u64,
        known: &mut Known,
        effort: &mut Effort,
    ) -> Option<()> {
        let (weight, fewer) = (self.floors.weight(set), after_positive(k));
        let option = |(side, v): (Set, u8)| {
            let rest = self.known(set & !side, k).bound;
            (weight + self.known(side, fewer).bound + rest, rest, side, v)
        };
        let sides = self.sides(set, k).into_iter();
        let mut options: Vec<_> = sides.map(option).collect();
        let ideals = set.count_ones() as usize;
        effort.spend(options.len() * (250 + ideals * if k == 1 { 2 * ideals } else { 14 }));
        options.sort_unstable();
        let mut least = u64::MAX;
        for (floor, rest, side, v) in options {
            let goal = least.min(limit);
            if floor >= goal || least <= known.bound {
                least = least.min(floor.max(known.bound));
                break;
            }
            let spent = weight + self.least(side, fewer, goal - weight - rest, effort)?;
            let rest = if spent + rest < goal {
                self.least(set & !side, k, goal - spent, effort)?
            } else {
                rest
            };
            if spent + rest < goal {
                known.query = Some(v);
            }
            least = least.min(spent + rest);
        }
        if least > known.bound {
            (known.bound, known.reason) = (least, Reason::First);
        }
        known.is_exact = least < limit;
        Some(())
    }

    /// `None` if the search has found no plan for `set`.
    pub fn extract(&self, set: Set, k: u32, plan: &mut Plan) -> Option<Link> {
        if set.count_ones() <= 2 {
            return Some(Link::TOP_DOWN);
        }
        let node = Node::from(self.known(set, k).query?);
        let side = set & self.upsets[node as usize];
        let positive = self.extract(side, after_positive(k), plan)?;
        let negative = self.extract(set & !side, k, plan)?;
        Some(plan.add(Step { node, size: side.count_ones(), positive, negative }))
    }
}
