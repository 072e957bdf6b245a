//! The most even split, as `git bisect` chooses it, held to k positives. Courtiel, Dorbec and Lecoq
//! analyse it in arXiv:2312.13644.

mod rounds;

use posetbench_plugin::{Chooser, Game, Node, Poset, Search};

pub struct Halving;

impl Chooser for Halving {
    const NAME: &str = "halving";
    const DESCRIPTION: &str =
        "The most even split, as git bisect chooses it; top-down on the last positive";

    /// It counts ideals, whatever they weigh.
    fn weights(game: &Game) -> Option<Vec<u64>> {
        Some(vec![1; game.poset.len() + 1])
    }

    fn choose(_: &Poset, search: &Search) -> Node {
        if search.positives_left() == 1 {
            return search.last_candidate();
        }
        search.nearest(search.weight() / 2)
    }

    fn choose_round(poset: &Poset, search: &Search) -> Vec<Node> {
        let is_a_fan = || search.heavy_path().next().is_some_and(|v| search.positive_size(v) == 1);
        if search.positives_left() == 1 || is_a_fan() {
            return search.top_down_round();
        }
        search.trimmed(rounds::most_even(poset, search))
    }
}

#[cfg(not(linked))]
posetbench_plugin::export!(posetbench_plugin::Stateless<Halving>);

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_plugin::*;

    #[test]
    fn on_a_chain_it_is_binary_search_until_the_last_positive() {
        let chain = |nodes: u32| {
            Poset::from_edges(nodes as usize, (1..nodes).map(|v| (v - 1, v)).collect())
                .unwrap()
                .poset
        };
        let figures = play::<Stateless<Halving>>(&chain(63), UNLIMITED).unwrap();
        assert_eq!((figures.worst, figures.expected), (6, 6.0));
        assert_eq!(play::<Stateless<Halving>>(&chain(63), 2).unwrap().worst, 1 + 31);
        for (batch, nodes) in [(2, 80), (3, 255), (4, 624)] {
            let (chain, days) = (chain(nodes), Costs::new(vec![0; nodes as usize], 0, 0, 1));
            let mut game = Game::new(&chain, UNLIMITED, 1, Options::new(&[], &[]));
            (game.costs, game.batch) = (Some(&days), batch);
            assert_eq!(play_game::<Stateless<Halving>>(&game).unwrap().worst_rounds, 4);
        }
    }
}
