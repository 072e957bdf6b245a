//! The two strategies. Each works out its whole plan before the first query, and then replays it.

use crate::board::TOO_LARGE;
use crate::incumbent::{Best, Incumbent, Posted};
use crate::job::Job;
use crate::methods::{ALL, CHOICES, FANS, QUICK};
use crate::plan::{Link, Plan};
use crate::problem::{Objective, Queries};
use crate::tuning::UNIT;
use posetbench_plugin::{Game, Move, Node, OptionSpec, Poset, Search, Started, Strategy};
use std::sync::Arc;
use std::time::Instant;

/// The quick methods.
pub type Budgeted = Solver<false>;
/// All methods.
pub type Exact = Solver<true>;

/// The plan that it replays.
pub struct Solver<const EXACT: bool>(Arc<Plan>);

const QUERIES: OptionSpec = OptionSpec::new(
    "queries",
    "any|remaining",
    "any",
    "Which nodes may be queried; remaining gives the paper's recursion",
);
const OBJECTIVE: OptionSpec = OptionSpec::new(
    "objective",
    "worst|average",
    "worst",
    "What to minimise: the worst case, or the weighted mean",
);

const fn effort(default: &'static str) -> OptionSpec {
    OptionSpec::new("effort", "<integer>", default, "The budget, in millions of steps")
}

const fn methods(default: &'static str) -> OptionSpec {
    OptionSpec::new("methods", CHOICES, default, "The methods that share the budget")
}

impl<const EXACT: bool> Strategy for Solver<EXACT> {
    const NAME: &str = if EXACT { "exact" } else { "budgeted" };
    const DESCRIPTION: &str = if EXACT {
        "The optimum by branch and bound, or a proven interval when effort runs out"
    } else {
        "Takes the largest positive side that fits the least budget it can find"
    };
    const OPTIONS: &[OptionSpec] = if EXACT {
        &[QUERIES, OBJECTIVE, effort("12000"), methods(ALL)]
    } else {
        &[effort("8000"), OBJECTIVE, methods(QUICK)]
    };
    type State = Link;

    fn start(game: &Game) -> Result<Started<Self>, String> {
        let Game { poset, seed, ref options, .. } = *game;
        let is_recursion = EXACT && options.text("queries") == "remaining";
        if is_recursion && game.costs.is_some() {
            return Err("the recursion is defined only for the game without costs".into());
        }
        let queries = if is_recursion { Queries::Remaining } else { Queries::Any };
        let objective =
            if options.text("objective") == "worst" { Objective::Worst } else { Objective::Mean };
        let job = Job {
            name: Self::NAME,
            rules: game.rules(),
            seed,
            queries,
            objective,
            methods: options.text("methods").into(),
            steps: options.integer("effort").saturating_mul(UNIT),
            time_limit: game.time_limit.map(|limit| (Instant::now(), limit)),
        };
        let Incumbent { posted, is_late, .. } = job.solve(poset);
        let mut started = Started::new(Self(Arc::default()), Link::TOP_DOWN);
        started.cut_short = is_late;
        if let Some(Posted { best, interval, credits }) = posted {
            let notes = match game.costs {
                Some(_) => Vec::from_iter(note_on_cost(&best, interval, is_late).filter(|_| EXACT)),
                None => notes(&best, interval, (objective, queries), EXACT, is_late),
            };
            started.note = (!notes.is_empty()).then(|| notes.join("; "));
            (started.state, started.strategy.0) = (best.plan.root, best.plan);
            started.plan_method = Some(credits.1.into());
            // The recursion can exceed the optimum, so its value bounds nothing.
            if !is_recursion {
                let mean = best.total_bound.proof.unwrap_or(FANS.into());
                started.proof =
                    best.worst_bound.proof.map(|proof| [proof, mean, best.cost_lines].concat());
                (started.lower_bound, started.bound_method) =
                    (best.worst_bound.value, Some(credits.0.into()));
            }
        }
        Ok(started)
    }

    fn choose(&mut self, _: &Poset, link: &mut Link, search: &Search) -> Move {
        search.answer().unwrap_or_else(|| {
            let planned =
                self.0.step(*link).map(|step| step.node).or_else(|| Some(self.0.round(search)?[0]));
            Move::Query(planned.unwrap_or_else(|| search.last_candidate()))
        })
    }

    fn choose_round(&mut self, _: &Poset, _: &mut Link, search: &Search) -> Vec<Node> {
        (search.ideals_left() > 1)
            .then(|| self.0.round(search))
            .flatten()
            .unwrap_or_default()
            .into()
    }

    fn split(&mut self, _: &Poset, link: &mut Link, _: Node, _: &Search, _: &Search) -> Link {
        let Some(step) = self.0.step(*link) else { return *link };
        *link = step.negative;
        step.positive
    }
}

fn note_on_cost(best: &Best, (lower, upper): (u128, u128), is_late: bool) -> Option<String> {
    let cause = if is_late { "the time limit" } else { "the effort" };
    (lower < upper).then(|| match best.is_settled {
        true => "this cost is the least, by a recursion that is too large for the checker".into(),
        false => format!("not proven within {cause}: this cost is an upper bound on the least"),
    })
}

/// A fault of the solver's comes before any note that would blame the effort.
fn notes(
    best: &Best,
    (lower, upper): (u128, u128),
    (objective, queries): (Objective, Queries),
    is_exact: bool,
    is_late: bool,
) -> Vec<String> {
    let cause = match is_late {
        true => "not proven within the time limit",
        false => best.obstacle.unwrap_or("not proven within the effort"),
    };
    let sought = if queries == Queries::Any { "the optimum" } else { "the recursion's value" };
    let caveat = match best.lost {
        Some(verdict) => Some(format!(
            "a fault in the solver: it found that {verdict} queries suffice, and lost that plan; please report this poset"
        )),
        None if lower >= upper => None,
        None if is_exact && objective == Objective::Worst => {
            Some(format!("{cause}: {sought} is from {lower} to {upper}"))
        }
        None if is_exact => Some(format!("{cause}: this average is an upper bound on the least")),
        None => (cause == TOO_LARGE).then(|| cause.into()),
    };
    let unproven = [
        (best.worst_bound.proof.is_none())
            .then(|| format!("its proof of {} is too large to write", best.worst_bound.value)),
        best.total_bound.proof.is_none().then(|| {
            "its search found no lower average, but the proof is too large to write".into()
        }),
    ];
    let unproven = unproven.into_iter().flatten().filter(|_| queries == Queries::Any);
    caveat.into_iter().chain(unproven).collect()
}
