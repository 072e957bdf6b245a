//! One run of the solver. It owns all that it needs, so that it can outlive its deadline.

use crate::effort::Effort;
use crate::incumbent::{Incumbent, Noticeboard, by_the_deadline};
use crate::methods::table;
use crate::portfolio::Portfolio;
use crate::problem::{Objective, Problem, Queries};
use crate::tuning::{LAST_PERCENT, PLANNING_PERCENT, UNTHREADED_NODES};
use posetbench_poset::Poset;
use posetbench_rules::Rules;
use std::time::{Duration, Instant};

pub(crate) struct Job {
    pub name: &'static str,
    pub rules: Rules,
    pub seed: u64,
    pub queries: Queries,
    pub objective: Objective,
    pub methods: String,
    pub steps: u64,
    /// From when it runs.
    pub time_limit: Option<(Instant, Duration)>,
}

/// What every query costs, if the game is the plain one in another unit.
pub(crate) fn query_price(rules: &Rules) -> Option<u64> {
    let Some(costs) = &rules.costs else { return Some(1) };
    let is_even = rules.batch == 1 && costs.yes == costs.no && costs.has_equal_nodes();
    Some(costs.nodes.first().unwrap_or(&0) + costs.no + costs.round)
        .filter(|&price| is_even && price > 0)
}

impl Job {
    pub fn solve(self, poset: &Poset) -> Incumbent {
        if poset.len() < UNTHREADED_NODES {
            let notices = Noticeboard::default();
            self.work(poset, &notices);
            return notices.lock().clone();
        }
        // A method may recurse once for each query.
        let (stack, poset) = ((8 << 20) + 2048 * poset.len().min(200_000), poset.clone());
        by_the_deadline(self.at(LAST_PERCENT), stack, move |notices| self.work(&poset, notices))
    }

    fn at(&self, percent: u32) -> Option<Instant> {
        self.time_limit.and_then(|(start, limit)| start.checked_add(limit / 100 * percent))
    }

    fn work(&self, poset: &Poset, notices: &Noticeboard) {
        let Self { ref rules, seed, queries, objective, ref methods, steps, .. } = *self;
        let (k, given) = (rules.k, rules.weights.as_deref());
        let (weights, tie_weights) =
            if objective == Objective::Worst { (None, given) } else { (given, None) };
        let (costs, batch) = (rules.costs.as_ref(), rules.batch);
        let mut problem = Problem {
            poset,
            weights,
            tie_weights,
            k,
            costs,
            batch,
            seed,
            queries,
            objective,
            methods,
        };
        if query_price(rules).is_some() && problem.has_method("plain-plan") {
            // That method would do all the work.
            problem.costs = None;
        }
        let mut portfolio = Portfolio::new(problem, table());
        (portfolio.board.notices, notices.lock().method) = (Some(notices), "top-down");
        let mut effort = Effort::budget(steps, self.at(PLANNING_PERCENT));
        portfolio.board.post();
        if problem.costs.is_some() {
            notices.lock().method = "counting";
            portfolio.board.count_costs(&mut effort);
        }
        portfolio.solve(steps, &mut effort);
        notices.lock().is_late |= effort.is_late();
        notices.lock().steps += portfolio.entries.iter().map(|entry| entry.steps).sum::<u64>();
        if std::env::var_os("POSETBENCH_SHOW_OUTPUT").is_some() {
            eprint!("{}", portfolio.account(self.name));
        }
    }
}
