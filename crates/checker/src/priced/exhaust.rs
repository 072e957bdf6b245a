//! `exhaust`: the least worst cost and the least total, by a recursion that prunes nothing.
//!
//! For a set of ideals it tries every round of up to `batch` nodes that each part the set. A round is
//! legal if no ideal gives it more positives than are left. Its answers leave smaller sets.

use super::paid::Paid;
use crate::mean::{Set, members};
use crate::refusal::{Checked, Refusal};
use crate::trees::Multiply;
use posetbench_poset::{Node, Poset, after_positive};
use posetbench_rules::{Costs, Rules};
use std::collections::HashMap;
use std::hash::BuildHasherDefault;

pub const MAX_EXHAUSTED_NODES: usize = 127;
pub const MAX_EXHAUSTED_POSITIONS: usize = 2_000_000;
const MAX_ROUNDS: u64 = 1_000_000_000;

/// For a set that no strategy can finish. It is above any cost, and sums of it do not overflow.
const NEVER: Paid = Paid { worst: 1 << 60, total: 1 << 115 };

/// The ideals that have given the same answers in a round, the positives that they leave, and what the answers cost.
type Part = (Set, u32, u64);

struct Exhaustion<'a> {
    rules: &'a Rules,
    costs: &'a Costs,
    upsets: Vec<Set>,
    known: HashMap<(Set, u32), Paid, BuildHasherDefault<Multiply>>,
    rounds: u64,
}

pub(crate) fn optimum(poset: &Poset, rules: &Rules, costs: &Costs) -> Checked<Paid> {
    if poset.len() > MAX_EXHAUSTED_NODES {
        return Err(Refusal::TooLarge(format!(
            "`exhaust` needs at most {MAX_EXHAUSTED_NODES} nodes"
        )));
    }
    let upsets = poset
        .nodes()
        .map(|v| poset.principal_upset(v).iter().fold(0, |set, w| set | 1 << w))
        .collect();
    Exhaustion { rules, costs, upsets, known: HashMap::default(), rounds: 0 }
        .least(Set::MAX >> (127 - poset.len()), rules.k)
}

impl Exhaustion<'_> {
    fn least(&mut self, set: Set, k: u32) -> Checked<Paid> {
        if set.count_ones() == 1 || k == 0 {
            return Ok(if set.count_ones() == 1 { Paid::default() } else { NEVER });
        }
        if let Some(&known) = self.known.get(&(set, k)) {
            return Ok(known);
        }
        let parting = (0..).zip(&self.upsets).filter(|own| own.1 & set != 0 && own.1 & set != set);
        let least = self.extend(
            &[(set, k, self.costs.round)],
            &Vec::from_iter(parting.map(|own| own.0)),
            self.rules.batch,
        )?;
        self.known.insert((set, k), least);
        Ok(least)
    }

    /// The least over all rounds that go on from `parts` with from 1 to `room` of `nodes`.
    fn extend(&mut self, parts: &[Part], nodes: &[Node], room: u32) -> Checked<Paid> {
        let (mut least, mut next) = (NEVER, Vec::with_capacity(2 * parts.len()));
        for (at, &v) in nodes.iter().enumerate() {
            self.rounds += 1;
            if self.rounds > MAX_ROUNDS || self.known.len() > MAX_EXHAUSTED_POSITIONS {
                return Err(Refusal::TooLarge(
                    "`exhaust` passes its limit of 2 million positions or a billion rounds".into(),
                ));
            }
            let upset = self.upsets[v as usize];
            if parts.iter().any(|&(set, k, _)| set & upset != 0 && k == 0) {
                continue;
            }
            next.clear();
            for &(set, k, cost) in parts {
                let sides = [
                    (set & upset, after_positive(k), cost + self.costs.query(v, true)),
                    (set & !upset, k, cost + self.costs.query(v, false)),
                ];
                next.extend(sides.into_iter().filter(|side| side.0 != 0));
            }
            let mut own = Paid::default();
            for &(set, k, cost) in &next {
                let (after, weight) = (
                    self.least(set, k)?,
                    members(set).map(|ideal| self.rules.weight(ideal as Node)).sum::<u64>(),
                );
                own = Paid {
                    worst: own.worst.max(cost + after.worst),
                    total: own.total + u128::from(weight) * u128::from(cost) + after.total,
                };
            }
            let longer =
                if room > 1 { self.extend(&next, &nodes[at + 1..], room - 1)? } else { NEVER };
            least = Paid {
                worst: least.worst.min(own.worst).min(longer.worst),
                total: least.total.min(own.total).min(longer.total),
            };
        }
        Ok(least)
    }
}
