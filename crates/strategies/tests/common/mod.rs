//! Playing a strategy, and brute force to hold it against.
#![allow(dead_code, reason = "each test binary uses a part")]

#[path = "../../../solver/src/tests/brute_force.rs"]
pub mod brute_force;

use posetbench_families::{Family, Growth, Stream, arbitrary_poset};
use posetbench_plugin::{Game, Options, Poset, Strategy};
use posetbench_referee::{DecisionTree, InProcess, walk};

pub struct Played {
    pub tree: DecisionTree,
    pub worst: u32,
    pub total: u64,
    pub lower_bound: u32,
    pub note: Option<String>,
}

/// Also has the checker verify any bound.
pub fn play<S: Strategy>(poset: &Poset, k: u32, options: &[(&str, &str)]) -> Played {
    let started = S::start(&Game::new(poset, k, 1, Options::new(S::OPTIONS, options))).unwrap();
    let proof = started.proof.as_deref().unwrap_or_default();
    assert!(posetbench_checker::check_proof(poset, k, proof).unwrap() >= started.lower_bound);
    let tree = walk(poset, k, &mut InProcess(poset, started.strategy), started.state).unwrap();
    let (worst, total) = (tree.score().worst(), tree.score().total());
    Played { tree, worst, total, lower_bound: started.lower_bound, note: started.note }
}

/// `count` seeded posets of up to `most` nodes, of every kind.
pub fn posets(count: usize, most: usize) -> impl Iterator<Item = Poset> {
    let mut stream = Stream::new(most as u64, "tests");
    (0..count).map(move |_| arbitrary_poset(stream.below(most + 1), &mut stream))
}

pub fn random(nodes: u64, degree: Option<u64>, density: f64, sample: u64) -> Poset {
    Family::Random(Growth { nodes, degree, height: None, density, sample }).generate(0).poset
}
