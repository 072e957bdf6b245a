//! The optimum, or the best strategy and the best bound that the effort reaches.

use crate::budgeted::{self, DEFAULT_EFFORT, MILLION};
use crate::planned::{Planner, Planning};
use posetbench_plugin::{Game, OptionSpec};
use posetbench_solver::{Queries, least_average, least_worst};

pub struct Exact;

impl Planner for Exact {
    const NAME: &str = "exact";
    const DESCRIPTION: &str =
        "The optimum by branch and bound, or a proven interval when effort runs out";
    const OPTIONS: &[OptionSpec] = &[
        OptionSpec::new(
            "queries",
            "any|remaining",
            "any",
            "Which nodes may be queried; remaining gives the paper's recursion",
        ),
        OptionSpec::new("objective", "worst|average", "worst", "What to minimise"),
        OptionSpec::new("effort", "<integer>", "5000", "Millions of steps to search for"),
    ];

    fn plan(game: &Game) -> Planning {
        let queries =
            if game.options.text("queries") == "any" { Queries::Any } else { Queries::Remaining };
        let effort = game.options.integer("effort");
        let steps = effort.saturating_mul(MILLION);
        let mut best = budgeted::solve(game, effort.min(DEFAULT_EFFORT));
        let caveat = if game.options.text("objective") == "average" {
            let proven = least_average(game.poset, &mut best, queries, steps);
            (!proven).then(|| "this average is an upper bound on the least".to_owned())
        } else {
            least_worst(game.poset, &mut best, queries, steps);
            let sought =
                if queries == Queries::Any { "the optimum" } else { "the recursion's value" };
            (!best.is_optimal())
                .then(|| format!("{sought} is from {} to {}", best.lower, best.cost.worst))
        };
        if queries == Queries::Remaining {
            // The recursion can exceed the optimum, so its value bounds nothing.
            (best.lower, best.proof) = (0, Some(String::new()));
        }
        budgeted::planning(
            best,
            caveat.map(|caveat| format!("not proven within the effort: {caveat}")),
        )
    }
}
