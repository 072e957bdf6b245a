//! The greedy rule, with Strategy 3.1 as a floor so that Theorem A covers it.

use crate::Strategy31;
use crate::planned::{Planner, Planning};
use posetbench_plugin::{Game, OptionSpec, Options, Strategy};
use posetbench_referee::{Branch, DecisionTree, InProcess, walk_within};
use posetbench_solver::{Link, Plan, Solution, Step};

pub(crate) const DEFAULT_EFFORT: u64 = 800;
pub(crate) const MILLION: u64 = 1_000_000;

pub struct Budgeted;

impl Planner for Budgeted {
    const NAME: &str = "budgeted";
    const DESCRIPTION: &str =
        "Takes the largest positive side that fits the least budget it can find";
    const OPTIONS: &[OptionSpec] = &[OptionSpec::new(
        "effort",
        "<integer>",
        "800",
        "Millions of steps to search for; posets of over 32,768 nodes get up to six times that",
    )];

    fn plan(game: &Game) -> Planning {
        let best = solve(game, game.options.integer("effort"));
        let note =
            best.too_large.then(|| "too large to search; this is a fallback strategy".into());
        planning(best, note)
    }
}

/// A fault of the solver's comes before the `caveat`, which would blame the effort.
pub(crate) fn planning(best: Solution, caveat: Option<String>) -> Planning {
    let lost = best.lost.filter(|&verdict| verdict < best.cost.worst).map(|verdict| {
        format!("a fault in the solver: it found that {verdict} queries suffice, and lost that plan; please report this poset")
    });
    let unproven =
        best.proof.is_none().then(|| format!("its proof of {} is too large to write", best.lower));
    let notes: Vec<String> = lost.or(caveat).into_iter().chain(unproven).collect();
    let note = (!notes.is_empty()).then(|| notes.join("; "));
    Planning { plan: best.plan, lower_bound: best.lower, proof: best.proof, note }
}

pub(crate) fn solve(game: &Game, effort: u64) -> Solution {
    let scale = (game.poset.len() as u64 / 16_384).clamp(1, 6);
    let mut best =
        posetbench_solver::budgeted(game.poset, game.k, effort.saturating_mul(MILLION * scale));
    for tie_break in ["first", "last", "random"] {
        if !best.is_optimal()
            && let Some(tree) = published(game, tie_break, best.cost.worst - 1)
        {
            best.offer(plan_of(&tree));
        }
    }
    best
}

/// The decision tree of Strategy 3.1, if it needs at most `limit` queries.
fn published(game: &Game, tie_break: &str, limit: u32) -> Option<DecisionTree> {
    let options =
        Options::new(Strategy31::OPTIONS, &[("tie_break", tie_break), ("skip_known", "true")]);
    let started = Strategy31::start(&Game::new(game.poset, game.k, game.seed, options)).ok()?;
    let player = &mut InProcess(game.poset, started.strategy);
    walk_within(game.poset, game.k, player, started.state, limit).ok()
}

fn plan_of(tree: &DecisionTree) -> Plan {
    let mut plan = Plan::default();
    let sizes = tree.ideals_below();
    let mut links = vec![Link::TOP_DOWN; tree.queries.len()];
    let link = |links: &[Link], branch| match branch {
        Branch::Query(index) => links[index as usize],
        _ => Link::TOP_DOWN,
    };
    for (index, query) in tree.queries.iter().enumerate().rev() {
        links[index] = plan.add(Step {
            node: query.node,
            size: query.positive.ideals(&sizes),
            positive: link(&links, query.positive),
            negative: link(&links, query.negative),
        });
    }
    plan.root = link(&links, tree.root);
    plan
}
