//! Races a strategy of this program against two bundled ones: `cargo run --example race`.

use posetbench::plugin::{Chooser, Node, Poset, Search, Stateless};
use posetbench::{Experiment, Posets, Running, StrategySpec};

struct Thirds;

impl Chooser for Thirds {
    const NAME: &str = "thirds";
    const DESCRIPTION: &str = "Asks for a third of what is left";

    fn choose(_: &Poset, search: &Search) -> Node {
        if search.positives_left() == 1 {
            search.last_candidate()
        } else {
            search.nearest(search.weight() / 3)
        }
    }
}

fn main() -> posetbench::Result<()> {
    let trees = Posets::generated("tree", [("degree", 3), ("height", 5)])?.k([2, 4]);
    let experiment = Experiment::new("race")
        .strategy(StrategySpec::of::<Stateless<Thirds>>())
        .strategy("halving")
        .strategy("exact")
        .posets(trees);
    for row in posetbench::run(experiment, &Running::default())?.results.rows {
        println!("{}: {} needs {}", row.game(), row.strategy, row.worst.unwrap_or_default());
    }
    Ok(())
}
