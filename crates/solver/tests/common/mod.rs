//! Playing a strategy, and brute force to hold it against.
#![allow(dead_code, reason = "each test binary uses a part")]

#[path = "../../src/tests/brute_force.rs"]
pub mod brute_force;

use posetbench_families::{Family, Growth, Stream, arbitrary_poset};
use posetbench_plugin::referee::{DecisionTree, InProcess, Terms, walk};
use posetbench_plugin::{Game, Options, Poset, Strategy};

use posetbench_rules::Rules;

pub fn rules(weights: Option<&[u64]>, k: u32) -> Rules {
    Rules { weights: weights.map(Into::into), ..Rules::plain(k) }
}

pub struct Played {
    pub tree: DecisionTree,
    pub worst: u32,
    pub total: u64,
    /// The sum of weight times queries, and what the checker proves of the least.
    pub cost: u128,
    pub cost_bound: u128,
    pub lower_bound: u32,
    pub note: Option<String>,
}

/// Also has the checker verify any bound.
pub fn play<S: Strategy>(poset: &Poset, k: u32, options: &[(&str, &str)]) -> Played {
    play_weighted::<S>(poset, None, k, options)
}

pub fn play_weighted<S: Strategy>(
    poset: &Poset,
    weights: Option<&[u64]>,
    k: u32,
    options: &[(&str, &str)],
) -> Played {
    let mut game = Game::new(poset, k, 1, Options::new(S::OPTIONS, options));
    game.weights = weights;
    let started = S::start(&game).unwrap();
    let proof = started.proof.as_deref().unwrap_or_default();
    let rules = &rules(weights, k);
    let bounds = posetbench_checker::proven_bounds(poset, rules, proof).unwrap();
    assert!(bounds.worst >= started.lower_bound);
    let tree = walk(
        poset,
        rules,
        started.weights.as_deref(),
        &mut InProcess(poset, started.strategy),
        started.state,
        &mut Terms::of(poset),
    )
    .unwrap();
    let (worst, total) = (tree.score().worst(), tree.score().total());
    let cost = tree.weighted_total(rules, poset.len());
    let cost_bound = bounds.total.unwrap_or(0);
    Played {
        tree,
        worst,
        total,
        cost,
        cost_bound,
        lower_bound: started.lower_bound,
        note: started.note,
    }
}

/// Even, skewed or mostly zero, with the empty ideal last.
pub fn weights(poset: &Poset, stream: &mut Stream) -> Vec<u64> {
    let kind = stream.below(4);
    let draw = |_| match kind {
        0 => stream.below(1000),
        1 => stream.below(3),
        2 => (1 << stream.below(40)) - 1,
        _ => stream.below(50) * usize::from(stream.chance(0.3)),
    };
    let mut weights: Vec<u64> = (0..=poset.len()).map(draw).map(|weight| weight as u64).collect();
    weights[stream.below(poset.len() + 1)] += 1;
    weights
}

/// `count` seeded posets of up to `most` nodes, of every kind.
pub fn posets(count: usize, most: usize) -> impl Iterator<Item = Poset> {
    let mut stream = Stream::new(most as u64, "tests");
    (0..count).map(move |_| arbitrary_poset(stream.below(most + 1), &mut stream))
}

pub fn random(nodes: u64, degree: Option<u64>, density: f64, sample: u64) -> Poset {
    Family::Random(Growth { nodes, degree, height: None, density, sample }).generate(0).poset
}
