//! The greedy strategy of Cong, Tang, Huang, Chen and Chee, ICDE 2022, arXiv:2201.07944.
//!
//! It asks about the candidate whose yes side is nearest to half of the weight that is left.

use posetbench_plugin::{Chooser, Game, Node, Poset, Search};

pub struct Greedy;

impl Chooser for Greedy {
    const NAME: &str = "greedy";
    const DESCRIPTION: &str = "Halves the weight; Cong, Tang, Huang, Chen and Chee, ICDE 2022";

    fn weights(game: &Game) -> Option<Vec<u64>> {
        game.rounded_weights()
    }

    fn choose(_: &Poset, search: &Search) -> Node {
        if search.positives_left() == 1 {
            return search.last_candidate();
        }
        search.nearest(search.weight() / 2)
    }
}

#[cfg(not(linked))]
posetbench_plugin::export!(posetbench_plugin::Stateless<Greedy>);

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_plugin::*;

    #[test]
    fn on_a_star_it_asks_about_the_heavier_leaves_first() {
        let star = Poset::from_edges(4, vec![(0, 1), (0, 2), (0, 3)]).unwrap().poset;
        let mut game = Game::new(&star, 2, 1, Options::new(&[], &[]));
        game.weights = Some(&[1, 2, 8, 4, 1]);
        let total = 8 + 2 * 4 + 3 * 2 + 4 + 4;
        assert_eq!(
            play_game::<Stateless<Greedy>>(&game).unwrap().expected,
            f64::from(total) / 16.0
        );
    }
}
