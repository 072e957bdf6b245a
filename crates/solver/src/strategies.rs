//! The two strategies. Each works out its whole plan before the first query, and then replays it.

use crate::board::{Objective, Queries, TOO_LARGE};
use crate::incumbent::{Incumbent, Plain, Posted, Priced};
use crate::job::Job;
use crate::methods::{ALL, CHOICES, FANS, QUICK};
use crate::plan::{Link, Plan};
use crate::tuning::UNIT;
use posetbench_plugin::{
    Branch, DecisionTree, Game, Move, Node, OptionSpec, Poset, Search, Started, Strategy,
};
use posetbench_poset::tau;
use std::sync::Arc;
use std::time::Instant;

/// The quick methods.
pub type Budgeted = Solver<false>;
/// All methods.
pub type Exact = Solver<true>;

/// The plan of the plain game, and where there are costs the tree that takes its place.
pub struct Solver<const EXACT: bool>(Arc<Plan>, Option<Arc<DecisionTree>>);

/// Where a search is in each of those.
type Place = (Link, Branch);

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
    type State = Place;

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
        let Incumbent { plain, priced, is_late, .. } = job.solve(poset);
        let mut started =
            Started::new(Self(Arc::default(), None), (Link::TOP_DOWN, Branch::Impossible));
        started.cut_short = is_late;
        if let Some(Posted { best, interval, credits }) = plain {
            let notes = notes(&best, interval, (objective, queries), EXACT, is_late);
            started.note = (!notes.is_empty()).then(|| notes.join("; "));
            (started.state.0, started.strategy.0) = (best.plan.root, best.plan);
            started.plan_method = Some(credits.1.into());
            // The recursion can exceed the optimum, so its value bounds nothing.
            if !is_recursion {
                let mean = best.total_bound.proof.unwrap_or(FANS.into());
                started.proof = best.worst_bound.proof.map(|proof| [proof, mean].concat());
                (started.lower_bound, started.bound_method) =
                    (best.worst_bound.value, Some(credits.0.into()));
            }
        }
        if let Some(Posted { best, credits, .. }) = priced {
            let Priced { tree, paid, bound, is_exhausted, is_settled } = best;
            let is_open = if objective == Objective::Mean {
                bound.total < paid.total
            } else {
                bound.worst < paid.worst
            };
            let cause = if is_late { "the time limit" } else { "the effort" };
            started.note = (EXACT && is_open).then(|| match is_settled {
                true => "this cost is the least, by a recursion that is too large for the checker"
                    .into(),
                false => {
                    format!("not proven within {cause}: this cost is an upper bound on the least")
                }
            });
            if is_exhausted {
                if started.proof.is_none() {
                    started.lower_bound = tau(poset.len() as u32, game.k);
                }
                started.proof.get_or_insert_default().push_str("exhaust\n");
                started.bound_method = Some("exhaustion".into());
            }
            started.plan_method = Some(credits.1.into());
            (started.state.1, started.strategy.1) = (tree.root, Some(tree));
        }
        Ok(started)
    }

    fn choose(&mut self, _: &Poset, place: &mut Place, search: &Search) -> Move {
        search.answer().unwrap_or_else(|| {
            Move::Query(match (&self.1, place.1) {
                (Some(tree), Branch::Query(index)) => tree.queries[index as usize].node,
                _ => self.0.step(place.0).map_or_else(|| search.last_candidate(), |step| step.node),
            })
        })
    }

    fn choose_round(&mut self, _: &Poset, place: &mut Place, _: &Search) -> Vec<Node> {
        match (&self.1, place.1) {
            (Some(tree), Branch::Query(index)) => tree.round(index),
            _ => Vec::new(),
        }
    }

    fn split(&mut self, _: &Poset, place: &mut Place, _: Node, _: &Search, _: &Search) -> Place {
        if let (Some(tree), Branch::Query(index)) = (&self.1, place.1) {
            place.1 = tree.queries[index as usize].negative;
            return (place.0, tree.queries[index as usize].positive);
        }
        let Some(step) = self.0.step(place.0) else { return *place };
        place.0 = step.negative;
        (step.positive, place.1)
    }
}

/// A fault of the solver's comes before any note that would blame the effort.
fn notes(
    best: &Plain,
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
