//! What `git bisect` does, held to k positives.

use crate::planned::Planner;
use posetbench_plugin::Game;
use posetbench_solver::Plan;

pub struct Halving;

impl Planner for Halving {
    const NAME: &str = "halving";
    const DESCRIPTION: &str =
        "The most even split, as git bisect chooses it; top-down on the last positive";

    fn plan(game: &Game) -> (Plan, u32, Option<String>) {
        (posetbench_solver::halving(game.poset, game.k), 0, None)
    }
}
