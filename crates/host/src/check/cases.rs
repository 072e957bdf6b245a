//! The games that `check` plays, small ones first.

use anyhow::Result;
use posetbench_families::{Family, Stream, arbitrary_poset};
use posetbench_poset::{Node, Poset, UNLIMITED};
use posetbench_runner::{Played, Strategy, Worker, digest, strategy_seed};

const LARGEST: usize = 40;

#[derive(Clone)]
pub struct Case {
    pub poset: Poset,
    pub k: u32,
}

impl Case {
    /// Plays in `worker`, or in a new process if that is empty.
    pub fn play(
        &self,
        strategy: &Strategy,
        seed: u64,
        worker: &mut Option<Worker>,
    ) -> Result<Played> {
        let seed = strategy_seed(seed, &digest(&self.poset));
        Ok(Played {
            proof: None,
            cost: None,
            sources: None,
            ..strategy.play(worker, &self.poset, None, self.k, seed, true)?
        })
    }
}

pub fn from_edges(nodes: usize, edges: Vec<(Node, Node)>) -> Poset {
    Poset::from_edges(nodes, edges).expect("edges point upwards").poset
}

/// The edge cases at every kind of k, and then `random` seeded posets.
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
        [1, 2, 3, poset.height() + 4, UNLIMITED].map(|k| Case { poset: poset.clone(), k })
    };

    let mut stream = Stream::new(seed, "check");
    let drawn = (0..random).map(move |index| Case {
        poset: arbitrary_poset(3 + stream.below(1 + LARGEST * index / random), &mut stream),
        k: [1, 2, 2, 3, 3, 4, 6, UNLIMITED][stream.below(8)],
    });
    edge_cases.into_iter().flat_map(at_each_k).chain(drawn)
}
