//! Partial order multiway search, from Lu, Martens, Niewerth and Tao, PODS 2022.
//!
//! With one node to a probe, it asks about the separator, which is the last node of the heavy path that holds over half of
//! the ideals. It then asks about the children of the last yes in turn, and a yes starts anew.
//! `probes.rs` has the form with several nodes to a probe.

mod probes;

use posetbench_plugin::{Game, Node, Poset, Remembering, Search};
use probes::Probes;

pub enum Poms {
    NewRound,
    /// The child to ask about next, if that is not simply the largest.
    Children(Option<Node>),
    Probes(Probes),
}

impl Remembering for Poms {
    const NAME: &str = "poms";
    const DESCRIPTION: &str =
        "Asks a separator, then children; Lu, Martens, Niewerth and Tao, PODS 2022";

    fn start(_: &Game) -> Self {
        Self::NewRound
    }

    fn choose(&mut self, _: &Poset, search: &Search) -> (Node, Self) {
        if search.positives_left() == 1 {
            return (search.last_candidate(), Self::NewRound);
        }
        let largest = || search.heavy_path().next().expect("two ideals are left");
        let is_over_half = |&v: &Node| search.positive_size(v) > search.ideals_left() / 2;
        match std::mem::replace(self, Self::Children(None)) {
            Self::Children(next) => (next.unwrap_or_else(largest), Self::NewRound),
            Self::NewRound | Self::Probes(_) => {
                match search.heavy_path().take_while(is_over_half).last() {
                    None => (largest(), Self::NewRound),
                    Some(separator) => {
                        // The child below the separator stays first, although a no makes it smaller.
                        *self = Self::Children(Some(largest()).filter(|&child| child != separator));
                        (separator, Self::Children(None))
                    }
                }
            }
        }
    }

    fn choose_round(&mut self, poset: &Poset, search: &Search) -> Vec<Node> {
        if search.positives_left() == 1 {
            return search.top_down_round();
        }
        if let Self::Probes(probes) = self
            && let Some(round) = probes.next(search)
        {
            return round;
        }
        let (probes, round) = Probes::start(poset, search);
        *self = probes.map_or(Self::NewRound, Self::Probes);
        round
    }

    fn after_yes(&self, query: Node) -> Self {
        match self {
            Self::Probes(probes) => probes.after_yes(query).map_or(Self::NewRound, Self::Probes),
            _ => Self::NewRound,
        }
    }
}

#[cfg(not(linked))]
posetbench_plugin::export!(posetbench_plugin::Stateful<Poms>);

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_plugin::*;

    #[test]
    fn each_round_of_two_queries_halves_a_chain() {
        let chain = |nodes: u32| {
            Poset::from_edges(nodes as usize, (1..nodes).map(|v| (v - 1, v)).collect())
                .unwrap()
                .poset
        };
        for power in 2..10 {
            let worst = play::<Stateful<Poms>>(&chain((1 << power) - 1), UNLIMITED).unwrap().worst;
            assert!((power + 1..=2 * power).contains(&worst), "{worst}");
        }
    }
}
