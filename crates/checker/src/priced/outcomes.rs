//! The ways in which a round can be answered, where every node is taken for the cheapest.

use posetbench_rules::{Costs, Rules};

/// Past this many terms a table over them ends early, which only weakens its bounds.
pub(super) const MAX_TERMS: usize = 20_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// The ideals are nested, so their answers to a round are too, whichever nodes it asks. No two
    /// outcomes then have the same number of positives.
    Chain,
    /// Two yes sides are nested or disjoint. So an outcome with a positive is known by the smallest side
    /// that says yes, and j queries have at most j such outcomes. No ideal lies directly below more than
    /// `degree` others. If R ideals say no to all, at most (degree − 1)·R + 1 sides border on them, and the rest are nested.
    Forest { degree: u32 },
    /// At most C(j, i) outcomes have i positives.
    Any,
}

/// At most `count` outcomes of a round, each with at least these positives and this cost.
pub(super) struct Outcomes {
    pub count: u64,
    pub positives: u32,
    pub cost: u64,
}

/// For each number of queries in a round. `None` if a round can be free, since no recursion over them then ends.
pub(super) fn rounds(shape: Shape, rules: &Rules, costs: &Costs) -> Option<Vec<Vec<Outcomes>>> {
    let cheapest = *costs.nodes.iter().min()?;
    // On a chain, queries past the k-th add only outcomes with too many positives.
    let most = if shape == Shape::Chain { rules.batch.min(rules.k) } else { rules.batch };
    let rounds = Vec::from_iter((1..=most).map(|j| outcomes(shape, j, costs, cheapest)));
    rounds.iter().flatten().all(|outcomes| outcomes.cost > 0).then_some(rounds)
}

fn outcomes(shape: Shape, queries: u32, costs: &Costs, cheapest: u64) -> Vec<Outcomes> {
    let j = u64::from(queries);
    let of = |count, positives: u32, others: u64| {
        let yeses = u64::from(positives);
        Outcomes {
            count,
            positives,
            cost: costs.round + j * cheapest + yeses * costs.yes + (j - yeses) * others,
        }
    };
    match shape {
        Shape::Chain => (0..=queries).map(|i| of(1, i, costs.no)).collect(),
        Shape::Forest { .. } => {
            let answer = costs.yes.min(costs.no);
            // `Capacities` moves the nested sides to the last of these.
            vec![of(1, 0, costs.no), of(j, 1, answer), of(0, queries.min(2), answer)]
        }
        Shape::Any => {
            let mut binomials = vec![1u64; queries as usize + 1];
            for last in 2..binomials.len() {
                (1..last)
                    .rev()
                    .for_each(|i| binomials[i] = binomials[i].saturating_add(binomials[i - 1]));
            }
            (0..).zip(binomials).map(|(i, count)| of(count, i, costs.no)).collect()
        }
    }
}
