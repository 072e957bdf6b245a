//! The two strategies. Each works out its whole plan before the first query, and then replays it.

use crate::board::{Board, Objective, Problem, Queries};
use crate::effort::Effort;
use crate::methods::{ALL, CHOICES, QUICK, is_searched, table};
use crate::plan::{Link, Plan};
use crate::portfolio::Portfolio;
use crate::priced::Purse;
use crate::tuning::{PLANNING_PERCENT, PRICED_BUDGET_PART, PRICED_TIME_PERCENT, UNIT};
use posetbench_checker::{Paid, cost_bounds};
use posetbench_plugin::{
    Branch, DecisionTree, Game, Move, Node, OptionSpec, Poset, Search, Started, Strategy,
};
use posetbench_poset::tau;
use posetbench_rules::Rules;
use std::time::Instant;

/// The quick methods.
pub type Budgeted = Solver<false>;
/// All methods.
pub type Exact = Solver<true>;

/// The plan of the plain game, and where there are costs the tree that takes its place.
pub struct Solver<const EXACT: bool>(Plan, Option<DecisionTree>);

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
        let Game { poset, k, seed, ref options, .. } = *game;
        let is_recursion = EXACT && options.text("queries") == "remaining";
        let queries = if is_recursion { Queries::Remaining } else { Queries::Any };
        let (objective, weights, tie_weights) = match options.text("objective") {
            "worst" => (Objective::Worst, None, game.weights),
            _ => (Objective::Mean, game.weights, None),
        };
        let methods = options.text("methods");
        let problem = Problem { poset, weights, tie_weights, k, seed, queries, objective, methods };
        let steps = options.integer("effort").saturating_mul(UNIT);
        let deadline = |percent| {
            game.time_limit.and_then(|limit| {
                Instant::now().checked_add(limit / 100 * PLANNING_PERCENT / 100 * percent)
            })
        };
        let (plain_end, end) = (
            deadline(if game.costs.is_some() { 100 - PRICED_TIME_PERCENT } else { 100 }),
            deadline(100),
        );
        if is_recursion && game.costs.is_some() {
            return Err("the recursion is defined only for the game without costs".into());
        }
        let rules = game.costs.map(|_| game.rules());
        Ok(on_deep_stack(poset.len(), || {
            let (mut portfolio, mut effort) =
                (Portfolio::new(problem, table()), Effort::budget(steps, plain_end));
            portfolio.solve(steps, &mut effort);
            show(Self::NAME, &portfolio);
            let plain = portfolio
                .board
                .total_bound
                .proof
                .as_ref()
                .map_or(0, |_| portfolio.board.total_bound.value);
            let started = Self::started(portfolio, effort.is_late());
            match &rules {
                Some(rules) => Self::priced(
                    started,
                    plain,
                    problem,
                    rules,
                    Effort::budget(steps / PRICED_BUDGET_PART, end),
                ),
                None => started,
            }
        }))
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

impl<const EXACT: bool> Solver<EXACT> {
    fn started(Portfolio { board, credits, .. }: Portfolio, is_late: bool) -> Started<Self> {
        let notes = notes(&board, EXACT, is_late);
        let Board { problem, plan, worst_bound, total_bound, .. } = board;
        let root = plan.root;
        let mut started = Started::new(Self(plan, None), (root, Branch::Impossible));
        started.note = (!notes.is_empty()).then(|| notes.join("; "));
        (started.plan_method, started.cut_short) = (Some(credits.1.into()), is_late);
        // The recursion can exceed the optimum, so its value bounds nothing.
        if problem.queries == Queries::Any {
            let mean = total_bound.proof.unwrap_or(crate::methods::FANS.into());
            started.proof = worst_bound.proof.map(|proof| proof + &mean);
            (started.lower_bound, started.bound_method) =
                (worst_bound.value, Some(credits.0.into()));
        }
        started
    }

    /// Goes on from the plain game, whose proof bounds the `total` of queries too, to the game with costs.
    fn priced(
        mut started: Started<Self>,
        total: u128,
        problem: Problem,
        rules: &Rules,
        mut effort: Effort,
    ) -> Started<Self> {
        let (Problem { poset, seed, k, .. }, Some(costs)) = (problem, rules.costs.as_deref())
        else {
            return started;
        };
        let queries = match started.proof {
            Some(_) => Paid { worst: started.lower_bound.into(), total },
            None => Paid { worst: tau(poset.len() as u32, k).into(), total: 0 },
        };
        let (is_for_the_mean, plain, bound) = (
            problem.objective == Objective::Mean,
            started.strategy.0.clone(),
            cost_bounds(poset, rules, queries, None),
        );
        let mut portfolio =
            Portfolio::new(Problem { objective: Objective::Cost, ..problem }, table());
        portfolio.board.purse = Some(Purse {
            poset,
            rules,
            costs,
            seed,
            is_for_the_mean,
            plain,
            best: None,
            bound,
            is_exhausted: false,
            is_settled: false,
        });
        portfolio.solve(0, &mut effort);
        show(Self::NAME, &portfolio);
        let Some(Purse { best: Some((tree, paid)), bound, is_exhausted, is_settled, .. }) =
            portfolio.board.purse
        else {
            return started;
        };
        let is_open =
            if is_for_the_mean { bound.total < paid.total } else { bound.worst < paid.worst };
        let cause = if effort.is_late() { "the time limit" } else { "the effort" };
        started.note = (EXACT && is_open).then(|| match is_settled {
            true => {
                "this cost is the least, by a recursion that is too large for the checker".into()
            }
            false => format!("not proven within {cause}: this cost is an upper bound on the least"),
        });
        if is_exhausted {
            started.lower_bound = queries.worst as u32;
            started.proof.get_or_insert_default().push_str("exhaust\n");
            started.bound_method = Some("exhaustion".into());
        }
        (started.plan_method, started.cut_short) =
            (Some(portfolio.credits.1.into()), started.cut_short || effort.is_late());
        (started.state.1, started.strategy.1) = (tree.root, Some(tree));
        started
    }
}

fn show(name: &str, portfolio: &Portfolio) {
    if std::env::var_os("POSETBENCH_SHOW_OUTPUT").is_some() {
        eprint!("{}", account(name, portfolio));
    }
}

/// A fault of the solver's comes before any note that would blame the effort.
fn notes(board: &Board, is_exact: bool, is_late: bool) -> Vec<String> {
    let (problem, lower, upper) = (board.problem, board.lower(), board.upper());
    let (is_worst, is_any) =
        (problem.objective == Objective::Worst, problem.queries == Queries::Any);
    let cause = match () {
        () if is_late => "not proven within the time limit",
        () if board.is_too_large => "too large to size every upset, and so to search",
        () if is_worst && !is_searched(board) => {
            "past the search's limits of 32,768 nodes in a DAG and 40 million for nodes times queries"
        }
        () => "not proven within the effort",
    };
    let sought = if is_any { "the optimum" } else { "the recursion's value" };
    let caveat = match board.lost.filter(|&verdict| verdict < upper) {
        Some(verdict) => Some(format!(
            "a fault in the solver: it found that {verdict} queries suffice, and lost that plan; please report this poset"
        )),
        None if !board.is_open() => None,
        None if is_exact && is_worst => {
            Some(format!("{cause}: {sought} is from {lower} to {upper}"))
        }
        None if is_exact => Some(format!("{cause}: this average is an upper bound on the least")),
        None => (board.is_too_large && !is_late).then(|| cause.into()),
    };
    let unproven = [
        board
            .worst_bound
            .proof
            .is_none()
            .then(|| format!("its proof of {lower} is too large to write")),
        board.total_bound.proof.is_none().then(|| {
            "its search found no lower average, but the proof is too large to write".into()
        }),
    ];
    caveat.into_iter().chain(unproven.into_iter().flatten().filter(|_| is_any)).collect()
}

/// What each method took and gained.
fn account(name: &str, Portfolio { board, entries, .. }: &Portfolio) -> String {
    let (Problem { poset, k, .. }, (lower, upper)) = (board.problem, board.interval());
    let k = if k == posetbench_poset::UNLIMITED { "unlimited".into() } else { k.to_string() };
    let what = ["worst case", "total", "cost in units"][board.problem.objective as usize];
    let mut text = format!(
        "{name} on {} nodes at k = {k}: the least {what} is from {lower} to {upper}\n",
        poset.len()
    );
    text += "  method            million steps  bound raised  plan lowered\n";
    for entry in entries.iter().filter(|entry| entry.steps > 0) {
        let (name, steps, (raised, lowered)) = (entry.name, entry.steps as f64 / 1e6, entry.gains);
        text += &format!("  {name:17} {steps:13.1} {raised:13} {lowered:13}\n");
    }
    text
}

/// Runs `work` where it can recurse once per query, on a poset of `nodes` nodes.
fn on_deep_stack<T: Send>(nodes: usize, work: impl FnOnce() -> T + Send) -> T {
    if nodes < 200 {
        return work();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size((8 << 20) + 2048 * nodes.min(200_000));
        let running = thread.spawn_scoped(scope, work).expect("a thread for the solver");
        running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
