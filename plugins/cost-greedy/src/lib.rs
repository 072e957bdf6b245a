//! CAIGS, from section III-D of Cong, Tang, Huang, Chen and Chee, ICDE 2022, arXiv:2201.07944.
//!
//! It asks about the candidate with the largest product of the weights of its two sides, over its cost.

use posetbench_plugin::{Game, Node, Poset, Remembering, Search};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Stands for a cost of 0, and is below any other.
const FREE: f64 = 1e-12;

/// The candidates by the bits of their yes side's weight over their cost, which may be out of date.
pub struct CostGreedy(Option<BinaryHeap<(u64, Node)>>);

impl Remembering for CostGreedy {
    const NAME: &str = "cost-greedy";
    const DESCRIPTION: &str =
        "The best split for its cost; Cong, Tang, Huang, Chen and Chee, ICDE 2022";

    fn weights(game: &Game) -> Option<Vec<u64>> {
        game.rounded_weights()
    }

    fn start(_: &Game) -> Self {
        Self(None)
    }

    fn choose(&mut self, _: &Poset, search: &Search) -> (Node, Self) {
        if search.positives_left() == 1 {
            return (search.last_candidate(), Self(None));
        }
        let (whole, yield_of) =
            (search.weight(), |v| search.positive_weight(v) as f64 / search.cost(v).max(FREE));
        let heap = self.0.get_or_insert_with(|| {
            search.candidates().map(|v| (yield_of(v).to_bits(), v)).collect()
        });
        let (mut best, mut seen) = ((0.0, Reverse(search.last_candidate())), Vec::new());
        // The no side of a node that weighs 1 is the heaviest, which bounds what the rest can gain.
        while let Some(&(bits, v)) = heap.peek()
            && f64::from_bits(bits) * (whole - 1) as f64 > best.0
        {
            heap.pop();
            if search.is_candidate(v) {
                let own = (yield_of(v) * (whole - search.positive_weight(v)) as f64, Reverse(v));
                best = if own > best { own } else { best };
                seen.push((yield_of(v).to_bits(), v));
            }
        }
        heap.extend(seen);
        (best.1.0, Self(None))
    }
}

#[cfg(not(linked))]
posetbench_plugin::export!(posetbench_plugin::Stateful<CostGreedy>);

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_plugin::*;

    /// A chain of 4 with the root known, and costs of 1, 1, 5 and 1 from the root up.
    #[test]
    fn on_the_authors_example_it_pays_four_and_a_quarter() {
        let (chain, costs) = (
            Poset::from_edges(3, vec![(0, 1), (1, 2)]).unwrap().poset,
            Costs::new(vec![1, 5, 1], 0, 0, 0),
        );
        let mut game = Game::new(&chain, UNLIMITED, 1, Options::new(&[], &[]));
        game.costs = Some(&costs);
        assert_eq!(play_game::<Stateful<CostGreedy>>(&game).unwrap().expected_cost, 4.25);
    }
}
