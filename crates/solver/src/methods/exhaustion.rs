//! Dynamic programming over every set of ideals that answers can leave, with every round from each.
//! It prunes nothing, so that the checker's `exhaust`, which does the same, proves what it finds.
//!
//! It always finishes on up to 16 nodes, or 12 with a batch of up to 3. Without it, eight cells fewer
//! are proven, and bounds are 3.46% lower.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::Method;
use crate::priced::{Follower, played};
use crate::problem::Objective;
use crate::tuning::{MAX_EXHAUSTED_WIDTH, PROMISED_NODES};
use posetbench_checker::{MAX_EXHAUSTED_NODES, MAX_EXHAUSTED_POSITIONS, Paid};
use posetbench_plugin::Search;
use posetbench_poset::{Node, Poset, after_positive};
use posetbench_rules::{Costs, Rules};
use rustc_hash::FxHashMap;

type Set = u128;
/// The objective, the other figure, and the nodes of the round that gives them.
type Best = (u128, u128, Set);
/// Ideals with the same answers, the positives that those leave, and what they cost.
type Part = (Set, u32, u64);

const NEVER: Best = (1 << 115, 1 << 115, 0);

#[derive(Clone, Copy)]
struct Terms<'a> {
    rules: &'a Rules,
    costs: &'a Costs,
    is_for_the_mean: bool,
}

#[derive(Default)]
pub(crate) struct Exhaustion {
    upsets: Vec<Set>,
    /// The best round, and the weight of the set.
    known: FxHashMap<(Set, u32), (Best, u64)>,
}

fn members(set: Set) -> impl Iterator<Item = Node> {
    let rest = std::iter::successors(Some(set), |&rest| Some(rest & rest.wrapping_sub(1)));
    rest.take_while(|&rest| rest != 0).map(Set::trailing_zeros)
}

impl Method<'_> for Exhaustion {
    fn applies(&self, board: &Board) -> bool {
        let poset = board.problem.poset;
        let maximal = poset.nodes().filter(|&v| poset.upper_covers(v).is_empty());
        poset.len() <= MAX_EXHAUSTED_NODES
            && maximal.count() <= MAX_EXHAUSTED_WIDTH
            && self.known.len() < MAX_EXHAUSTED_POSITIONS
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (problem, rules) = (board.problem, &board.problem.rules());
        let (poset, k, Some(costs)) = (problem.poset, problem.k, problem.costs) else { return };
        let terms = Terms { rules, costs, is_for_the_mean: problem.objective == Objective::Mean };
        self.learn_upsets(poset);
        let all = Set::MAX >> (MAX_EXHAUSTED_NODES - poset.len());
        let is_promised = PROMISED_NODES
            .iter()
            .any(|&(nodes, batch)| poset.len() <= nodes && terms.rules.batch <= batch);
        let found = match is_promised {
            true => effort.overdraw(|effort| self.least(terms, all, k, effort)),
            false => self.least(terms, all, k, effort),
        };
        if found.is_some() {
            let round = |search: &Search| {
                let set = search
                    .candidates()
                    .fold(Set::from(search.empty_possible()) << poset.len(), |set, v| set | 1 << v);
                members(self.known[&(set, search.positives_left())].0.2).collect()
            };
            board.offer_tree(&played(problem, Follower(round), (), effort));
            let Paid { worst, total } = board.paid;
            let least = if terms.is_for_the_mean {
                Paid { worst: 0, total }
            } else {
                Paid { worst, total: 0 }
            };
            board.raise_cost(least, "exhaust\n");
        }
    }
}

impl Exhaustion {
    fn learn_upsets(&mut self, poset: &Poset) {
        self.upsets = poset
            .nodes()
            .map(|v| poset.principal_upset(v).iter().fold(0, |set, w| set | 1 << w))
            .collect();
    }

    /// The least worst cost of some of the ideals, and a round that reaches it.
    pub fn best_round(
        &mut self,
        poset: &Poset,
        rules: &Rules,
        ideals: &[Node],
        k: u32,
        effort: &mut Effort,
    ) -> Option<(u64, Vec<Node>)> {
        self.learn_upsets(poset);
        let terms = Terms { rules, costs: rules.costs.as_ref()?, is_for_the_mean: false };
        let ((least, _, round), _) =
            self.least(terms, ideals.iter().fold(0, |set, v| set | 1 << v), k, effort)?;
        Some((least as u64, members(round).collect()))
    }

    /// `None` if effort or room runs out. What is finished by then is kept.
    fn least(
        &mut self,
        terms: Terms,
        set: Set,
        k: u32,
        effort: &mut Effort,
    ) -> Option<(Best, u64)> {
        if set.is_power_of_two() {
            return Some(((0, 0, 0), terms.rules.weight(set.trailing_zeros())));
        } else if k == 0 {
            return Some((NEVER, 0));
        } else if let Some(&known) = self.known.get(&(set, k)) {
            return Some(known);
        } else if effort.is_spent() || self.known.len() >= MAX_EXHAUSTED_POSITIONS {
            return None;
        }
        let parting = (0..)
            .zip(&self.upsets)
            .filter(|own| own.1 & set != 0 && own.1 & set != set)
            .fold(0, |all, own| all | 1 << own.0);
        let mut best = NEVER;
        self.extend(terms, &[(set, k, terms.costs.round)], (0, parting), &mut best, effort)?;
        let found = (best, members(set).map(|ideal| terms.rules.weight(ideal)).sum());
        self.known.insert((set, k), found);
        Some(found)
    }

    /// Tries each round that adds some of the `open` nodes to those that are `asked`.
    fn extend(
        &mut self,
        terms: Terms,
        parts: &[Part],
        (asked, open): (Set, Set),
        best: &mut Best,
        effort: &mut Effort,
    ) -> Option<()> {
        let mut next = Vec::with_capacity(2 * parts.len());
        for v in members(open) {
            let (upset, asked) = (self.upsets[v as usize], asked | 1 << v);
            effort.spend(60 * parts.len());
            if parts.iter().any(|part| part.1 == 0 && part.0 & upset != 0) {
                continue;
            }
            let side = |&(set, k, cost): &Part, is_yes: bool| {
                let (set, k) =
                    if is_yes { (set & upset, after_positive(k)) } else { (set & !upset, k) };
                (set != 0).then(|| (set, k, cost + terms.costs.query(v, is_yes)))
            };
            next.clear();
            next.extend(
                parts
                    .iter()
                    .flat_map(|part| [true, false].map(|is_yes| side(part, is_yes)))
                    .flatten(),
            );
            let (mut worst, mut total) = (0, 0);
            for &(set, k, cost) in &next {
                let ((first, second, _), weight) = self.least(terms, set, k, effort)?;
                let after = if terms.is_for_the_mean { (second, first) } else { (first, second) };
                (worst, total) = (
                    worst.max(u128::from(cost) + after.0),
                    total + u128::from(cost) * u128::from(weight) + after.1,
                );
            }
            *best = (*best).min(if terms.is_for_the_mean {
                (total, worst, asked)
            } else {
                (worst, total, asked)
            });
            if asked.count_ones() < terms.rules.batch {
                (!effort.is_spent()).then_some(())?;
                self.extend(terms, &next, (asked, open >> v >> 1 << v << 1), best, effort)?;
            }
        }
        Some(())
    }
}
