//! The published strategies of interactive graph search, each with its source.

use crate::planned::{Planner, Planning};
use posetbench_plugin::{Game, OptionSpec};
use posetbench_solver::Rival;

fn planning(rival: Rival, game: &Game) -> Planning {
    Planning { plan: rival.plan(game.poset, game.weights, game.k), ..Planning::default() }
}

pub struct Descend;

impl Planner for Descend {
    const NAME: &str = "descend";
    const DESCRIPTION: &str =
        "Asks each child in turn; the top-down baseline of Tao, Li and Li, SIGMOD 2019";
    const OPTIONS: &[OptionSpec] =
        &[OptionSpec::new("order", "largest|number", "largest", "Which child to ask first")];

    fn plan(game: &Game) -> Planning {
        let by_size = game.options.text("order") == "largest";
        planning(if by_size { Rival::Descend } else { Rival::DescendByNumber }, game)
    }
}

pub struct DfsInterleave;

impl Planner for DfsInterleave {
    const NAME: &str = "dfs-interleave";
    const DESCRIPTION: &str = "Bisects heavy paths; Tao, Li and Li, SIGMOD 2019";

    fn plan(game: &Game) -> Planning {
        planning(Rival::DfsInterleave, game)
    }
}

pub struct TsIgs;

impl Planner for TsIgs {
    const NAME: &str = "ts-igs";
    const DESCRIPTION: &str = "Gallops along heavy paths; Zhao and others, ICDE 2024";

    fn plan(game: &Game) -> Planning {
        planning(Rival::TsIgs, game)
    }
}

pub struct Poms;

impl Planner for Poms {
    const NAME: &str = "poms";
    const DESCRIPTION: &str =
        "Asks a separator, then children; Lu, Martens, Niewerth and Tao, PODS 2022";

    fn plan(game: &Game) -> Planning {
        planning(Rival::Poms, game)
    }
}

pub struct Golden;

impl Planner for Golden {
    const NAME: &str = "golden";
    const DESCRIPTION: &str = "Golden bisect; Courtiel, Dorbec and Lecoq, arXiv:2312.13644";

    fn plan(game: &Game) -> Planning {
        planning(Rival::Golden, game)
    }
}

pub struct Greedy;

impl Planner for Greedy {
    const NAME: &str = "greedy";
    const DESCRIPTION: &str = "Halves the weight; Cong, Tang, Huang, Chen and Chee, ICDE 2022";

    fn plan(game: &Game) -> Planning {
        planning(Rival::Greedy, game)
    }
}
