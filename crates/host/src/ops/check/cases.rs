//! The games that `check` plays, small ones first.

use anyhow::Result;
use posetbench_families::{Family, Stream, arbitrary_poset};
use posetbench_hunt::Case;
use posetbench_poset::{Node, Poset, UNLIMITED};
use posetbench_rules::{Costs, Rules};
use posetbench_runner::{Played, Strategy, Worker, digest, strategy_seed};
use std::time::Duration;

const LARGEST: usize = 40;
/// A plugin that loops costs a whole time limit on each try.
pub const PATIENCE: Duration = Duration::from_secs(20);

/// Plays in `worker`, or in a new process if that is empty.
pub fn play(
    case: &Case,
    strategy: &Strategy,
    seed: u64,
    worker: &mut Option<Worker>,
) -> Result<Played> {
    let played = strategy.play(
        worker,
        &case.poset,
        &case.rules,
        strategy_seed(seed, &digest(&case.poset)),
        true,
    )?;
    Ok(Played { proof: None, cost: None, sources: None, ..played })
}

fn from_edges(nodes: usize, edges: Vec<(Node, Node)>) -> Poset {
    Poset::from_edges(nodes, edges).expect("edges point upwards").poset
}

/// The edge cases at every kind of k, then `random` seeded posets, and then some of those with weights, or with costs and rounds.
pub fn all(random: usize, seed: u64) -> impl Iterator<Item = Case> {
    let families = [
        Family::Chain { nodes: 0 },
        Family::Chain { nodes: 1 },
        Family::Chain { nodes: 2 },
        Family::Boolean { rank: 2 },
        Family::Tree { degree: 6, height: 2 },
        Family::Boolean { rank: 3 },
        Family::Tree { degree: 2, height: 4 },
        Family::Chain { nodes: 40 },
        Family::Tree { degree: 2, height: 6 },
    ];
    let unpointed = [
        from_edges(3, vec![]),
        from_edges(3, vec![(0, 2), (1, 2)]),
        from_edges(4, vec![(0, 2), (0, 3), (1, 2), (1, 3)]),
    ];
    let mut edge_cases: Vec<Poset> =
        families.iter().map(|family| family.generate(0).poset).chain(unpointed).collect();
    edge_cases.sort_by_key(Poset::len);
    let at_each_k = |poset: Poset| {
        [1, 2, 3, poset.height() + 4, UNLIMITED]
            .map(|k| Case { poset: poset.clone(), rules: Rules::plain(k) })
    };

    let mut stream = Stream::new(seed, "check");
    let drawn = (0..random).map(move |index| Case {
        poset: arbitrary_poset(3 + stream.below(1 + LARGEST * index / random), &mut stream),
        rules: Rules::plain([1, 2, 2, 3, 3, 4, 6, UNLIMITED][stream.below(8)]),
    });
    let plain = Vec::from_iter(edge_cases.into_iter().flat_map(at_each_k).chain(drawn));
    let mut stream = Stream::new(seed, "check weights");
    let some = plain.iter().filter(|case| !case.poset.is_empty()).step_by(4);
    let weighted = Vec::from_iter(some.map(|case| weighted(case, &mut stream)));
    let some = plain.iter().filter(|case| !case.poset.is_empty()).skip(1).step_by(4);
    let priced = Vec::from_iter(some.map(|case| priced(case, &mut stream)));
    plain.into_iter().chain(weighted).chain(priced)
}

fn priced(Case { poset, rules }: &Case, stream: &mut Stream) -> Case {
    let most = [1, 2, 10][stream.below(3)];
    let nodes = poset.nodes().map(|_| stream.below(most) as u64).collect();
    let [yes, no, round] = [0; 3].map(|_| [0, 0, 1, 5][stream.below(4)]);
    let (costs, batch) =
        (Some(Costs::new(nodes, yes, no, round).into()), 1 + stream.below(4) as u32);
    Case { poset: poset.clone(), rules: Rules { costs, batch, ..rules.clone() } }
}

/// Even, skewed or mostly zero. As in a config, the empty ideal weighs nothing.
fn weighted(Case { poset, rules }: &Case, stream: &mut Stream) -> Case {
    let kind = stream.below(3);
    let mut draw = |_| match kind {
        0 => stream.below(10) as u64,
        1 => 1 << stream.below(40),
        _ => stream.chance(0.2).into(),
    };
    let mut weights = Vec::from_iter(poset.nodes().map(&mut draw).chain([0]));
    weights[stream.below(poset.len())] = 1;
    Case { poset: poset.clone(), rules: Rules { weights: Some(weights.into()), ..rules.clone() } }
}
