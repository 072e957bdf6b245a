//! What each query of a search gave away, beside the best play from its position.
//!
//! The regret of a round is the worst of what its answers cost and leave, less the value of the position
//! before it. So each position on the way needs a value, and so does each that a round could have led to.

use super::Step;
use anyhow::Result;
use posetbench_formats::Labelled;
use posetbench_plugin::{Branch, DecisionTree};
use posetbench_poset::after_positive;
use posetbench_rules::Rules;
use posetbench_solver::{Value, Valuer};
use posetbench_text::check_cancelled;

/// In millions of steps, which all positions share.
pub const EFFORT: u64 = 1000;
/// What it takes to list one ideal of a position.
const STEPS_PER_IDEAL: u64 = 100;

/// A position that a round can lead to.
struct Outcome {
    branch: Branch,
    /// The positives left.
    k: u32,
    /// Of the round, in units.
    cost: u64,
}

struct Analysis<'a> {
    labelled: &'a Labelled,
    rules: &'a Rules,
    tree: &'a DecisionTree,
}

/// `path` has the index of each query in the tree, and its answer.
pub fn steps(
    labelled: &Labelled,
    rules: &Rules,
    tree: &DecisionTree,
    path: &[(u32, bool)],
    effort: u64,
) -> Result<Vec<Step>> {
    let (analysis, label) =
        (Analysis { labelled, rules, tree }, |v| labelled.labels.get(v).to_owned());
    let rounds = Vec::from_iter(path.chunk_by(|_, next| tree.is_joined(next.0)));
    // The first position, and then the outcomes of each round. `places` has where each round starts and what it leads to.
    let (mut positions, mut places, mut at) =
        (vec![Outcome { branch: tree.root, k: rules.k, cost: 0 }], Vec::new(), 0);
    for round in &rounds {
        let (first, (last, answer)) = (positions.len(), round[round.len() - 1]);
        positions.extend(analysis.outcomes(round[0].0, positions[at].k));
        places.push((at, first..positions.len()));
        let reached = tree.queries[last as usize].branch(answer);
        at = (first..positions.len())
            .find(|&at| positions[at].branch == reached)
            .expect("the round has this outcome");
    }
    let (mut values, mut steps) = (analysis.values(&positions, effort)?, Vec::new());
    // From the end, since a better plan for a later position is one for an earlier position too.
    for (number, (round, (at, outcomes))) in rounds.iter().zip(places).enumerate().rev() {
        let after = |end: fn(&Value) -> u64| {
            outcomes.clone().map(|at| positions[at].cost + end(&values[at])).max().unwrap_or(0)
        };
        let (lower, upper) =
            (after(|value| value.lower).max(values[at].lower), after(|value| value.upper));
        let value = &mut values[at];
        value.upper = value.upper.min(upper);
        let (regret, proven) = (upper - value.upper, lower == upper && value.lower == value.upper);
        let better = Vec::from_iter(value.first.iter().filter(|_| regret > 0).copied().map(label));
        for (place, &(index, positive)) in round.iter().enumerate().rev() {
            let better = if place == 0 { better.clone() } else { Vec::new() };
            steps.push(Step {
                node: label(tree.queries[index as usize].node),
                round: number + 1,
                positive,
                optimum: rules.amount(value.upper as f64),
                regret: if place == 0 { rules.amount(regret as f64) } else { 0.0 },
                better: better.first().cloned(),
                better_round: better,
                proven,
            });
        }
    }
    steps.reverse();
    Ok(steps)
}

impl Analysis<'_> {
    /// In units, with that of its round if it begins one.
    fn cost(&self, index: u32, answer: bool) -> u64 {
        let node = self.tree.queries[index as usize].node;
        self.rules.costs.as_ref().map_or(1, |costs| {
            costs.query(node, answer) + if self.tree.is_joined(index) { 0 } else { costs.round }
        })
    }

    /// Of the round that begins with the query at `first`.
    fn outcomes(&self, first: u32, k: u32) -> Vec<Outcome> {
        let (mut open, mut outcomes) = (vec![(first, k, 0)], Vec::new());
        while let Some((index, k, so_far)) = open.pop() {
            for answer in [true, false] {
                let (k, cost) = (
                    if answer && k > 0 { after_positive(k) } else { k },
                    so_far + self.cost(index, answer),
                );
                match self.tree.queries[index as usize].branch(answer) {
                    Branch::Query(next) if self.tree.is_joined(next) => open.push((next, k, cost)),
                    Branch::Impossible => {}
                    branch => outcomes.push(Outcome { branch, k, cost }),
                }
            }
        }
        outcomes
    }

    /// For each query, the most that the strategy itself pays from there on.
    fn as_played(&self) -> Vec<u64> {
        let mut worst = vec![0; self.tree.queries.len()];
        for (index, query) in self.tree.queries.iter().enumerate().rev() {
            let side = |answer| match query.branch(answer) {
                Branch::Impossible => 0,
                Branch::Query(next) => self.cost(index as u32, answer) + worst[next as usize],
                _ => self.cost(index as u32, answer),
            };
            worst[index] = side(true).max(side(false));
        }
        worst
    }

    /// The small positions go first, and leave what they do not need to the large ones.
    fn values(&self, positions: &[Outcome], effort: u64) -> Result<Vec<Value>> {
        let (poset, sizes, as_played) =
            (&self.labelled.poset, self.tree.ideals_below(), self.as_played());
        let (mut valuer, mut left) =
            (Valuer::new(poset, self.rules), effort.saturating_mul(1_000_000));
        let mut values = Vec::from_iter(
            positions
                .iter()
                .map(|position| valuer.unsolved(position.branch.ideals(&sizes), position.k)),
        );
        let mut order = Vec::from_iter(0..positions.len());
        order.sort_by_key(|&at| positions[at].branch.ideals(&sizes));
        for (done, &at) in order.iter().enumerate() {
            let Outcome { branch, k, .. } = positions[at];
            let played =
                if let Branch::Query(index) = branch { as_played[index as usize] } else { 0 };
            let (size, share) =
                (u64::from(branch.ideals(&sizes)), left / (order.len() - done) as u64);
            if played > values[at].lower && share >= size * STEPS_PER_IDEAL {
                check_cancelled()?;
                let mut ideals = Vec::new();
                self.tree
                    .for_each_ideal(branch, |ideal, _, _| ideals.push(ideal.number(poset.len())));
                ideals.sort_unstable();
                let (value, spent) = valuer.value(&ideals, k, share);
                (values[at], left) = (value, left.saturating_sub(spent + size * STEPS_PER_IDEAL));
            }
            values[at].upper = values[at].upper.min(played);
        }
        Ok(values)
    }
}

/// The index of the first query with the greatest regret, if any has some.
pub fn costliest(steps: &[Step]) -> Option<usize> {
    (0..steps.len())
        .rev()
        .filter(|&at| steps[at].regret > 0.0)
        .max_by(|&a, &b| steps[a].regret.total_cmp(&steps[b].regret))
}

/// The sentence that an explanation ends with.
pub fn conclusion(steps: &[Step]) -> String {
    let Some(at) = costliest(steps) else {
        return match steps.iter().all(|step| step.proven) {
            true => "No query of this search gives anything away.".into(),
            false => "No query of this search gives anything away to the best plans known.".into(),
        };
    };
    let Step { regret, better_round, proven, .. } = &steps[at];
    let advice = match &better_round[..] {
        [] => "the search could have ended".into(),
        nodes => format!("ask {} instead", posetbench_text::listed(nodes, nodes.len())),
    };
    format!(
        "Query {} loses {regret}{}: {advice}.",
        at + 1,
        if *proven { "" } else { " against the best plan known" }
    )
}
