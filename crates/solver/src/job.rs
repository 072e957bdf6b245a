//! One run of the solver. It owns all that it needs, so that it can outlive its deadline.

use crate::board::{Objective, Problem, Queries};
use crate::effort::Effort;
use crate::incumbent::{Incumbent, Noticeboard, by_the_deadline};
use crate::methods::table;
use crate::portfolio::Portfolio;
use crate::priced::CostBoard;
use crate::tuning::{
    LAST_PERCENT, PLANNING_PERCENT, PRICED_BUDGET_PART, PRICED_TIME_PERCENT, UNTHREADED_NODES,
};
use posetbench_checker::{Paid, cost_bounds};
use posetbench_poset::{Poset, tau};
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
        let problem = Problem { poset, weights, tie_weights, k, seed, queries, objective, methods };
        let mut plain = Portfolio::new(problem, table());
        (plain.board.notices, notices.lock().method) = (Some(notices), "top-down");
        plain.board.post();
        let percent = PLANNING_PERCENT - rules.costs.as_ref().map_or(0, |_| PRICED_TIME_PERCENT);
        let mut effort = Effort::budget(steps, self.at(percent));
        plain.solve(steps, &mut effort);
        self.report(&plain, &effort, notices);

        let Some(costs) = rules.costs.as_deref() else { return };
        let (worst, total) = (&plain.board.worst_bound, &plain.board.total_bound);
        let queries = match (&worst.proof, &total.proof) {
            (None, _) => Paid { worst: tau(poset.len() as u32, k).into(), total: 0 },
            (_, proof) => {
                Paid { worst: worst.value.into(), total: proof.as_ref().map_or(0, |_| total.value) }
            }
        };
        let mut priced = Portfolio::new(Problem { objective: Objective::Cost, ..problem }, table());
        priced.board.notices = Some(notices);
        priced.board.cost_board = Some(CostBoard {
            seed,
            is_for_the_mean: objective == Objective::Mean,
            plain: plain.board.plan.clone(),

            bound: cost_bounds(poset, rules, queries, None),
            ..CostBoard::new(poset, rules, costs, notices)
        });
        drop(plain);
        let mut effort = Effort::budget(steps / PRICED_BUDGET_PART, self.at(PLANNING_PERCENT));
        priced.solve(0, &mut effort);
        self.report(&priced, &effort, notices);
    }

    fn report(&self, portfolio: &Portfolio, effort: &Effort, notices: &Noticeboard) {
        notices.lock().is_late |= effort.is_late();
        notices.lock().steps += portfolio.entries.iter().map(|entry| entry.steps).sum::<u64>();
        if std::env::var_os("POSETBENCH_SHOW_OUTPUT").is_some() {
            eprint!("{}", portfolio.account(self.name));
        }
    }
}
