//! The bounds on cost that need no line of a proof.
//!
//! Ask the nodes of each round one by one, and leave out those whose answer is known by then. That is a
//! strategy of the plain game, with no more positives, in which no search asks a node twice. Its
//! queries are among those that were paid for, and q of them have taken at least ⌈q / batch⌉ rounds.

use super::capacities::Capacities;
use super::outcomes::Shape;
use super::paid::Paid;
use super::rebate;
use posetbench_poset::{Node, Poset};
use posetbench_rules::{Costs, Rules};

/// `plain` has bounds on the queries of the plain game.
pub(crate) fn bounds(poset: &Poset, rules: &Rules, costs: &Costs, plain: Paid) -> Paid {
    let (batch, answer) = (u64::from(rules.batch), costs.yes.min(costs.no));
    let mut cheapest = costs.nodes.clone();
    cheapest.sort_unstable();
    // Some search has that many queries, about as many different nodes.
    let nodes: u64 = cheapest.iter().take(plain.worst as usize).sum();
    let longest = nodes + plain.worst * answer + plain.worst.div_ceil(batch) * costs.round;

    // From here on a query bears its share of a full round, and all is counted in shares.
    let least = cheapest.first().copied().unwrap_or(0);
    let [yes, no] = [costs.yes, costs.no]
        .map(|own| u128::from(batch) * u128::from(least + own) + u128::from(costs.round));
    let budget =
        least_budget(poset.len() as u128 + 1, rules.k, yes, no).div_ceil(batch.into()) as u64;
    // Every ideal but the empty one gets a yes.
    let with_a_yes: u128 = poset.nodes().map(|v| u128::from(rules.weight(v))).sum();
    let total =
        (plain.total * yes.min(no) + with_a_yes * yes.saturating_sub(no)).div_ceil(batch.into());
    Paid { worst: longest.max(budget), total }
        .max(forced(poset, rules, costs))
        .max(by_capacity(poset, rules, costs))
}

/// All ideals must be told apart, and so must those of one longest chain, where a round says less.
fn by_capacity(poset: &Poset, rules: &Rules, costs: &Costs) -> Paid {
    let (height, empty) = (|v: &Node| poset.heights()[*v as usize], poset.len() as Node);
    let below = |v: &Node| poset.lower_covers(*v).iter().copied().max_by_key(height);
    let chain = Vec::from_iter(std::iter::successors(poset.nodes().max_by_key(height), below));
    let bounds = |shape, nodes: Vec<Node>| {
        let weights = Vec::from_iter(nodes.into_iter().chain([empty]).map(|v| rules.weight(v)));
        let capacities = Capacities::new(shape, weights.len() as u32, rules, costs);
        Paid {
            worst: capacities.map_or(0, |own| own.least),
            total: rebate::total(shape, weights, rules, costs),
        }
    };
    if chain.len() == poset.len() {
        return bounds(Shape::Chain, chain);
    }
    let fans = poset.nodes().map(|v| poset.upper_covers(v).len());
    let degree = fans.fold(poset.minimal_nodes().count(), usize::max) as u32;
    let shape = if poset.is_forest() { Shape::Forest { degree } } else { Shape::Any };
    bounds(Shape::Chain, chain).max(bounds(shape, poset.nodes().collect()))
}

/// The least t with G(t, k) ≥ `ideals`. A tree has one more leaf than it has queries, and there is
/// room for a query after y yeses and n noes only if y < k and both of its answers fit in t. There are
/// C(y + m + 1, y + 1) orders of y yeses and up to m noes.
fn least_budget(ideals: u128, k: u32, yes: u128, no: u128) -> u128 {
    let suffices = |t: u128| {
        let mut leaves = 1;
        for y in 0..u128::from(k) {
            let Some(rest) = t.checked_sub(y * yes + yes.max(no)).filter(|_| leaves < ideals)
            else {
                break;
            };
            let m = rest.checked_div(no).unwrap_or(ideals).min(ideals);
            // Each partial product is a binomial coefficient too, and they rise.
            leaves += (1..=m.min(y + 1))
                .try_fold(1, |so_far, i| {
                    Some(so_far * (m.max(y + 1) + i) / i).filter(|&own| own < ideals)
                })
                .unwrap_or(ideals);
        }
        leaves >= ideals
    };
    let (mut low, mut high) = (0, ideals * yes.max(no));
    while low < high {
        let middle = (low + high) / 2;
        if suffices(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

/// If w has the one lower cover v, only w itself parts their two ideals. So the search for w asks w,
/// and gets a yes, and that for v asks every such w, and gets a no. The empty ideal is below each minimal node.
fn forced(poset: &Poset, rules: &Rules, costs: &Costs) -> Paid {
    let mut asked = vec![(0, 0u64); poset.len() + 1];
    for w in poset.nodes().filter(|&w| poset.lower_covers(w).len() < 2) {
        let v = poset.lower_covers(w).first().copied().unwrap_or(poset.len() as Node);
        for (ideal, answer) in [(w, true), (v, false)] {
            let (cost, queries) = &mut asked[ideal as usize];
            (*cost, *queries) = (*cost + costs.query(w, answer), *queries + 1);
        }
    }
    let each = asked
        .into_iter()
        .map(|(cost, queries)| cost + queries.div_ceil(rules.batch.into()) * costs.round);
    (0..).zip(each).fold(Paid::default(), |so_far, (ideal, cost)| Paid {
        worst: so_far.worst.max(cost),
        total: so_far.total + u128::from(rules.weight(ideal)) * u128::from(cost),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn told_apart(t: u128, k: u32, yes: u128, no: u128) -> u128 {
        if k == 0 || t < yes.max(no) {
            1
        } else {
            told_apart(t - yes, k - 1, yes, no) + told_apart(t - no, k, yes, no)
        }
    }

    #[test]
    fn the_least_budget_is_that_of_the_recurrence() {
        for (yes, no, k) in
            (0..5).flat_map(|yes| (1..4).flat_map(move |no| [1, 2, 3, 9].map(|k| (yes, no, k))))
        {
            for ideals in 1..40 {
                assert_eq!(
                    Some(least_budget(ideals, k, yes, no)),
                    (0..).find(|&t| told_apart(t, k, yes, no) >= ideals)
                );
            }
        }
        assert_eq!([least_budget(99, 2, 7, 0), least_budget(99, 2, 0, 0)], [7, 0]);
    }
}
