//! What `git bisect` does, held to k positives.

use crate::planned::{Planner, Planning};
use posetbench_plugin::Game;

pub struct Halving;

impl Planner for Halving {
    const NAME: &str = "halving";
    const DESCRIPTION: &str =
        "The most even split, as git bisect chooses it; top-down on the last positive";

    fn plan(game: &Game) -> Planning {
        Planning { plan: posetbench_solver::halving(game.poset, game.k), ..Planning::default() }
    }
}
