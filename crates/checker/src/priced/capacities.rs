//! How many ideals a budget can tell apart, when queries come in rounds.
//!
//! Let G(t, k) be the most ideals whose searches cost at most t and take at most k positives. A search
//! that has ended tells one. Otherwise it begins with a round of some j queries, and each way in which
//! they can be answered leaves less of both t and k. So G(t, k) is at most the largest, over j, of the sum of
//! G over those outcomes. Every node is taken for the cheapest, and the shape says which outcomes there are.

use super::outcomes::{MAX_TERMS, Outcomes, Shape, rounds};
use posetbench_poset::UNLIMITED;
use posetbench_rules::{Costs, Rules};
use std::collections::BTreeSet;

/// G, capped at the number of ideals, for each budget at which it rises.
pub struct Capacities {
    shape: Shape,
    /// For each number of queries in a round.
    rounds: Vec<Vec<Outcomes>>,
    budgets: Vec<u64>,
    /// For each budget, G with no limit on positives.
    free: Vec<u32>,
    /// For each budget, G from k = 1 until it meets `free`. `ends` parts them.
    limited: Vec<u32>,
    ends: Vec<usize>,
    /// No smaller budget tells all ideals apart.
    pub(super) least: u64,
}

impl Capacities {
    /// `None` if a round can be free, since the recursion then has no end.
    pub fn new(shape: Shape, ideals: u32, rules: &Rules, costs: &Costs) -> Option<Self> {
        let rounds = rounds(shape, rules, costs)?;
        let steps = BTreeSet::from_iter(rounds.iter().flatten().map(|outcomes| outcomes.cost));

        let terms_of_a_sum = rounds.iter().flatten().count();
        let mut table = Self {
            shape,
            rounds,
            budgets: Vec::new(),
            free: Vec::new(),
            limited: Vec::new(),
            ends: vec![0],
            least: 0,
        };
        // G can rise only one round's cost above a budget at which it rose.
        let (mut pending, mut terms, mut row) = (BTreeSet::from([0]), 0, Vec::new());
        while let Some(budget) = pending.pop_first() {
            table.least = budget;
            if terms > MAX_TERMS {
                break;
            }
            let bound = |k| table.sums(budget, k).fold(1, u64::max).min(ideals.into()) as u32;
            let free = bound(UNLIMITED);
            row.clear();
            if rules.k != UNLIMITED {
                row.extend((1..=rules.k).map(bound).take_while(|&count| count < free));
            }
            terms += (row.len() + 2) * terms_of_a_sum;
            if table.free.last() != Some(&free) || table.row(table.free.len() - 1) != row {
                table.budgets.push(budget);
                table.free.push(free);
                table.limited.extend(&row);
                table.ends.push(table.limited.len());
                pending.extend(steps.iter().map(|step| budget + step));
            }
            if table.told_apart(budget, rules.k) == ideals {
                break;
            }
        }
        Some(table)
    }

    fn row(&self, index: usize) -> &[u32] {
        &self.limited[self.ends[index]..self.ends[index + 1]]
    }

    fn entry(&self, index: usize, k: u32) -> u32 {
        k.checked_sub(1)
            .map_or(1, |column| *self.row(index).get(column as usize).unwrap_or(&self.free[index]))
    }

    fn told_apart(&self, budget: u64, k: u32) -> u32 {
        self.entry(self.budgets.partition_point(|&known| known <= budget) - 1, k)
    }

    /// The ideals that each kind of outcome of a round can hold. Where k is unlimited, so is all that is left of it.
    fn holds<'a>(
        &'a self,
        round: &'a [Outcomes],
        budget: u64,
        k: u32,
    ) -> impl Iterator<Item = u64> + 'a {
        let each = move |outcomes: &Outcomes| match (
            budget.checked_sub(outcomes.cost),
            k.checked_sub(outcomes.positives),
        ) {
            (Some(budget), Some(k)) => u64::from(self.told_apart(budget, k)),
            _ => 0,
        };
        let nested = match self.shape {
            Shape::Forest { degree } => {
                round[1].count.saturating_sub(u64::from(degree - 1) * each(&round[0]) + 1)
            }
            _ => 0,
        };
        round.iter().enumerate().map(move |(at, outcomes)| {
            let count = outcomes.count - nested * u64::from(at == 1) + nested * u64::from(at == 2);
            count.saturating_mul(each(outcomes))
        })
    }

    fn sums(&self, budget: u64, k: u32) -> impl Iterator<Item = u64> + '_ {
        self.rounds
            .iter()
            .map(move |round| self.holds(round, budget, k).fold(0, u64::saturating_add))
    }

    /// The first budget in the table that tells so many ideals apart.
    fn budget_for(&self, ideals: u32, k: u32) -> Option<u64> {
        let (mut low, mut high) = (0, self.budgets.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.entry(middle, k) < ideals { low = middle + 1 } else { high = middle }
        }
        self.budgets.get(low).copied()
    }

    /// What each outcome can hold, in the largest round that begins a cheapest search of so many ideals.
    pub fn first_round(&self, ideals: u32, k: u32) -> Option<Vec<u64>> {
        let budget = self.budget_for(ideals, k)?;
        let mut rounds =
            self.rounds.iter().rev().map(|round| Vec::from_iter(self.holds(round, budget, k)));
        rounds.find(|runs| runs.iter().copied().fold(0, u64::saturating_add) >= ideals.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn least(shape: Shape, ideals: u32, k: u32, batch: u32, costs: &Costs) -> u64 {
        Capacities::new(shape, ideals, &Rules { batch, ..Rules::plain(k) }, costs).unwrap().least
    }

    #[test]
    fn a_chain_of_a_thousand_takes_its_known_rounds() {
        let days = Costs::new(vec![0], 0, 0, 1);
        assert_eq!(
            [2, 3, 4, 6, UNLIMITED].map(|k| least(Shape::Chain, 1001, k, 5, &days)),
            [44, 17, 10, 7, 4]
        );
    }

    #[test]
    fn rounds_alone_meet_their_closed_forms() {
        let days = Costs::new(vec![0], 0, 0, 1);
        for (ideals, k, batch) in
            (2..300).flat_map(|n| [(1, 3), (2, 2), (3, 4), (UNLIMITED, 3)].map(|(k, b)| (n, k, b)))
        {
            // As many as if every query had its own round, and as many as b yeses in each of k rounds.
            assert_eq!(
                least(Shape::Any, ideals, k, batch, &days),
                posetbench_poset::tau(ideals - 1, k).div_ceil(batch).into()
            );
            let forest = |r: u64| {
                let terms = (1..=r.min(k.into())).scan(1, |term, i| {
                    *term = *term * u64::from(batch) * (r + 1 - i) / i;
                    Some(*term)
                });
                1 + terms.sum::<u64>()
            };
            assert_eq!(
                Some(least(Shape::Forest { degree: batch }, ideals, k, batch, &days)),
                (0..).find(|&r| forest(r) >= ideals.into())
            );
        }
    }
}
