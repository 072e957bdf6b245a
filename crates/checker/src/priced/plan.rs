//! The upper end: a plan in rounds that tells every ideal apart.

use super::paid::Paid;
use crate::refusal::{Refusal, require};
use posetbench_poset::{Node, Poset};
use posetbench_rules::Rules;
use std::collections::BTreeMap;

/// One search that the plan has yet to finish.
#[derive(Clone, Copy)]
struct Unfinished {
    id: usize,
    ideals: usize,
    cost: u64,
    positives: u32,
}

/// What a plan pays. A plan is a round of nodes, and then the plan after each sequence of answers
/// that some ideal gives, with yes before no; or an empty round, to stop.
pub fn round_figures(poset: &Poset, rules: &Rules, plan: &[Vec<Node>]) -> Result<Paid, Refusal> {
    let Rules { k, weights: _, root_known: _, ref costs, batch } = *rules;
    let costs =
        costs.as_deref().ok_or_else(|| Refusal::Wrong("a plan in rounds needs `costs`".into()))?;
    // The search that each ideal is in, what each search has paid by its end, and the last walk to reach each node.
    let (mut owners, mut paid, mut reached) =
        (vec![0; poset.len() + 1], vec![0], vec![(0, 0); poset.len()]);
    let mut pending = vec![Unfinished { id: 0, ideals: poset.len() + 1, cost: 0, positives: 0 }];
    for (place, round) in (1..).zip(plan) {
        let Some(search) = pending.pop() else {
            return Err(Refusal::Wrong(format!("step {place} comes after every search has ended")));
        };
        if round.is_empty() {
            require!(search.ideals == 1, "step {place} stops with {} ideals left", search.ideals);
            paid[search.id] = search.cost;
            continue;
        }
        require!(round.len() <= batch as usize, "step {place} asks more than a batch of {batch}");
        require!(
            round.iter().all(|&v| (v as usize) < poset.len()),
            "step {place} asks about a number that is no node"
        );
        require!(search.positives < k, "step {place} asks after the last of {k} positives");
        require!(search.cost < 1 << 54, "step {place} comes after costs of over 2^54");
        // For each ideal that says yes at all, its answers, with the first in the highest bit.
        let mut answers: BTreeMap<Node, u128> = BTreeMap::new();
        for (at, &query) in round.iter().enumerate() {
            // As in the plain game, a walk from a node of the search need not leave it.
            let (is_inside, mut climbing) = (owners[query as usize] == search.id, vec![query]);
            while let Some(v) = climbing.pop() {
                let is_owned = owners[v as usize] == search.id;
                if std::mem::replace(&mut reached[v as usize], (place, at)) != (place, at)
                    && (is_owned || !is_inside)
                {
                    climbing.extend(poset.upper_covers(v));
                    if is_owned {
                        *answers.entry(v).or_default() |= 1 << (127 - at);
                    }
                }
            }
        }
        let mut parts = BTreeMap::from_iter(
            (search.ideals > answers.len())
                .then(|| (0, (search.id, search.ideals - answers.len()))),
        );
        for (ideal, answers) in answers {
            let (id, ideals) = parts.entry(answers).or_insert((paid.len(), 0));
            paid.resize(paid.len().max(*id + 1), 0);
            (owners[ideal as usize], *ideals) = (*id, *ideals + 1);
        }
        for (answers, (id, ideals)) in parts {
            let positives = search.positives + answers.count_ones();
            require!(positives <= k, "step {place} can get more than {k} positives in all");
            let queries: u64 = round
                .iter()
                .enumerate()
                .map(|(at, &v)| costs.query(v, answers >> (127 - at) & 1 == 1))
                .sum();
            pending.push(Unfinished {
                id,
                ideals,
                cost: search.cost + costs.round + queries,
                positives,
            });
        }
    }
    require!(pending.is_empty(), "it ends before every search has");
    let total = (0..)
        .zip(&owners)
        .map(|(ideal, &id)| u128::from(rules.weight(ideal)) * u128::from(paid[id]))
        .sum();
    Ok(Paid { worst: paid.into_iter().max().unwrap_or(0), total })
}
