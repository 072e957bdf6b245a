//! The value of a position: the least worst cost of telling some ideals apart, where any node may be asked.
//!
//! The portfolio plays the poset on those ideals. That is the position itself unless it has a yes behind
//! it and the poset has joins, for then a node outside may part the ideals as none inside does. Such a
//! position goes on to the search on bit sets, or with costs to `exhaustion`, which try every node.

use crate::dense::Dense;
use crate::effort::Effort;
use crate::incumbent::{Incumbent, Posted};
use crate::job::{Job, query_price};
use crate::methods::{ALL, Exhaustion};
use crate::problem::{Objective, Queries};
use crate::search::{Explorer, Verdict};
use crate::tuning::{OPENING_STEPS_PER_COVER, VALUED_DENSE_NODES};
use posetbench_checker::MAX_EXHAUSTED_NODES;
use posetbench_poset::{Node, Poset, tau};
use posetbench_rules::{Costs, Rules};

/// They cannot lower the worst case of the plain game by much, or are slow to start.
const LEFT_OUT: [&str; 4] = ["rivals", "polish", "mean-annealing", "fewer-positives"];

/// An interval for the least worst cost, in the units of the rules.
#[derive(Clone, Debug)]
pub struct Value {
    pub lower: u64,
    /// It is `u64::MAX` if the steps were too few to find a plan.
    pub upper: u64,
    /// The first round of a plan that costs `upper`.
    pub first: Vec<Node>,
}

pub struct Valuer<'a> {
    poset: &'a Poset,
    rules: &'a Rules,
    /// The least cost of a node.
    cheapest: u64,
    /// What these two learn serves every position.
    search: Option<Explorer<Dense<'a>>>,
    exhaustion: Exhaustion,
}

impl<'a> Valuer<'a> {
    pub fn new(poset: &'a Poset, rules: &'a Rules) -> Self {
        let cheapest =
            rules.costs.iter().flat_map(|costs| &costs.nodes).copied().min().unwrap_or(0);
        Self { poset, rules, cheapest, search: None, exhaustion: Exhaustion::default() }
    }

    /// `ideals` are ascending, with the number of nodes for the empty one. They must be those that some answers
    /// leave. It takes about the `steps` at most, and returns how many it took.
    pub fn value(&mut self, ideals: &[Node], k: u32, steps: u64) -> (Value, u64) {
        let has_empty = ideals.last() == Some(&(self.poset.len() as Node));
        let nodes = &ideals[..ideals.len() - usize::from(has_empty)];
        let mut value = self.unsolved(ideals.len() as u32, k);
        if ideals.len() == 1 {
            return (value, 0);
        } else if k == 1 && self.rules.costs.is_none() {
            return (
                Value { upper: value.lower, first: Vec::from_iter(nodes.last().copied()), ..value },
                0,
            );
        }
        // Whether no node outside the ideals parts them.
        let is_closed = has_empty || self.poset.is_forest();
        let mut effort = Effort::budget(steps, None);
        let inner_steps = if is_closed { steps } else { steps / 2 };
        let spent = self.by_portfolio(nodes, has_empty, (k, inner_steps), is_closed, &mut value);
        effort.spend(spent as usize);
        let ((), more) = effort.slice(u64::MAX, |effort| match &self.rules.costs {
            _ if value.lower == value.upper || is_closed => {}
            None => self.by_search(ideals, k, &mut value, effort),
            Some(_) => self.by_exhaustion(ideals, k, &mut value, effort),
        });
        (value, spent + more)
    }

    /// What counting alone says of that many ideals.
    pub fn unsolved(&self, ideals: u32, k: u32) -> Value {
        let queries = u64::from(if ideals > 1 { tau(ideals - 1, k) } else { 0 });
        let lower = self.rules.costs.as_ref().map_or(queries, |costs| {
            queries * (self.cheapest + costs.yes.min(costs.no))
                + queries.div_ceil(self.rules.batch.into()) * costs.round
        });
        Value { lower, upper: if ideals > 1 { u64::MAX } else { 0 }, first: Vec::new() }
    }

    fn by_portfolio(
        &self,
        nodes: &[Node],
        has_empty: bool,
        (k, steps): (u32, u64),
        is_closed: bool,
        value: &mut Value,
    ) -> u64 {
        let is_above_another =
            |v: &Node| self.poset.lower_covers(*v).iter().any(|u| nodes.binary_search(u).is_ok());
        // The least ideal takes the place of the empty one.
        let nodes = &nodes[usize::from(!has_empty && nodes[1..].iter().all(is_above_another))..];
        let covers: usize = nodes.iter().map(|&v| self.poset.upper_covers(v).len()).sum();
        let sizing = if self.poset.is_forest() { 0 } else { nodes.len().pow(2) / 8 };
        let opening = ((nodes.len() + covers) * OPENING_STEPS_PER_COVER + sizing) as u64;
        let Some(steps) = steps.checked_sub(opening) else { return 0 };

        let costs = self.rules.costs.as_deref().map(|costs| {
            Costs::new(
                nodes.iter().map(|&v| costs.nodes[v as usize]).collect(),
                costs.yes,
                costs.no,
                costs.round,
            )
            .into()
        });
        let rules = Rules { costs, batch: self.rules.batch, ..Rules::plain(k) };
        let methods =
            Vec::from_iter(ALL.split(',').filter(|name| !LEFT_OUT.contains(name))).join(",");
        let price = query_price(&rules).unwrap_or(1);
        let job = Job {
            name: "explain",
            rules,
            seed: 1,
            queries: Queries::Any,
            objective: Objective::Worst,
            methods,
            steps,
            time_limit: None,
        };
        let Incumbent { posted, steps, .. } = job.solve(&self.poset.induced(nodes));
        if let Some(Posted { best, interval: (lower, upper), .. }) = posted {
            let (last, lower) =
                (nodes.len() as Node - 1, if best.is_settled { upper } else { lower });
            let query = [best.plan.step(best.plan.root).map_or(last, |step| step.node)];
            let first = best.plan.rounds.get(&(last, last + 2)).map_or(&query[..], |round| round);
            (value.upper, value.first) =
                (upper as u64 * price, first.iter().map(|&v| nodes[v as usize]).collect());
            value.lower = value.lower.max(if is_closed { lower as u64 * price } else { 0 });
        }
        opening + steps
    }

    fn by_search(&mut self, ideals: &[Node], k: u32, value: &mut Value, effort: &mut Effort) {
        if self.poset.len() > VALUED_DENSE_NODES || value.upper == u64::MAX {
            return;
        }
        let search = self.search.get_or_insert_with(|| {
            Explorer::new(effort.overdraw(|effort| Dense::new(self.poset, Queries::Any, effort)).0)
        });
        let set = search.space.of_ideals(ideals, effort);
        while value.lower < value.upper {
            search.next_round(u32::MAX, 0);
            match search.solve_fully(&set, value.upper as u32 - 1, k, effort) {
                Verdict::Solved => {
                    (value.upper, value.first) = (
                        value.upper - 1,
                        vec![search.best_move(&set, k).unwrap_or(ideals[ideals.len() - 1])],
                    )
                }
                Verdict::Refuted(_) => value.lower = value.upper,
                Verdict::Unknown => return,
            }
        }
    }

    fn by_exhaustion(&mut self, ideals: &[Node], k: u32, value: &mut Value, effort: &mut Effort) {
        if self.poset.len() <= MAX_EXHAUSTED_NODES
            && let Some((least, first)) =
                self.exhaustion.best_round(self.poset, self.rules, ideals, k, effort)
        {
            *value = Value { lower: least, upper: least, first };
        }
    }
}
