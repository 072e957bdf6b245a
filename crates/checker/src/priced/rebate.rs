//! A bound on the total cost from the outcomes that a round can have.
//!
//! Pay each search a *rebate* of t less its cost, and let U(t, k) be the most that any ideals of one plan can
//! collect. A search that has ended collects t, and otherwise each outcome of its round collects U of what
//! it leaves, or nothing. So any i ideals cost at least i·t − U(t, k) together, whatever t is.
//! That holds for the i heaviest, for every i, and the weights are a sum of such layers.

use super::outcomes::{MAX_TERMS, Outcomes, Shape, rounds};
use posetbench_poset::UNLIMITED;
use posetbench_rules::{Costs, Rules};

/// Costs are rounded down to a grid that has at most this many steps to the cheapest round.
const FINENESS: u64 = 64;

pub(super) fn total(shape: Shape, mut weights: Vec<u64>, rules: &Rules, costs: &Costs) -> u128 {
    let Some(rounds) = rounds(shape, rules, costs) else { return 0 };
    let all = || rounds.iter().flatten().map(|outcomes| outcomes.cost);
    let unit = all().fold(0, gcd).max(all().min().unwrap_or(0) / FINENESS);
    // For each t: U from k = 1 until it meets U with no limit, which comes last.
    let mut table: Vec<Vec<u64>> = vec![vec![0]];
    let entry = |row: &[u64], t: u64, k: u32| match k {
        0 => t,
        k => row[(k as usize).min(row.len()) - 1],
    };
    weights.sort_unstable();
    let (mut total, mut placed, mut terms, each) = (0, 0, 0, all().count());
    while !weights.is_empty() {
        let t = table.len() as u64;
        let collected = |outcomes: &Outcomes, k: u32| {
            let t = t.checked_sub(outcomes.cost / unit)?;
            let after = entry(&table[t as usize], t, k.checked_sub(outcomes.positives)?);
            Some(outcomes.count.saturating_mul(after))
        };
        let sum = |round: &[Outcomes], k| {
            round.iter().filter_map(|own| collected(own, k)).fold(0, u64::saturating_add)
        };
        let most = |k| rounds.iter().map(|round| sum(round, k)).fold(t, u64::max);
        let (free, limited) = (most(UNLIMITED), if rules.k == UNLIMITED { 0 } else { rules.k });
        let row =
            Vec::from_iter((1..=limited).map(most).take_while(|&own| own < free).chain([free]));
        terms += (row.len() + 1) * each;
        // U is convex. Up to as many ideals as it rises by, t − 1 is the best rebate, and what one more ideal costs.
        let rise = entry(&row, t, rules.k) - entry(&table[t as usize - 1], t - 1, rules.k);
        let is_last = terms > MAX_TERMS / 10 || entry(&row, t, rules.k) == u64::MAX;
        while (placed < rise || is_last)
            && let Some(weight) = weights.pop()
        {
            total += u128::from(weight) * u128::from((t - 1) * unit);
            placed += 1;
        }
        table.push(row);
    }
    total
}

pub(super) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn with_one_query_a_round_it_is_the_least_total_of_a_chain() {
        for (ideals, k) in (1..300).zip([1, 2, 3, 9, UNLIMITED].into_iter().cycle()) {
            let total = total(
                Shape::Any,
                vec![1; ideals as usize],
                &Rules::plain(k),
                &Costs::new(vec![3], 0, 0, 4),
            );
            assert_eq!(total, 7 * u128::from(posetbench_poset::least_total(ideals, k)));
        }
    }
}
