//! Asks for the share of the ideals that the best query on a chain would have. `docs/rivals.md` states the rule.

use posetbench_plugin::{Game, Node, Poset, Remembering, Search, UNLIMITED, capacity, tau};
use std::collections::BinaryHeap;

/// The covers of the node that is being taken apart, by the sizes that they last had.
/// It changes no choice: it only spares a pass over a wide fan for each query.
#[derive(Default)]
pub struct FairShare(Option<(Node, BinaryHeap<(u32, Node)>)>);

/// The ratio between the sizes that are tried in turn.
const STEP: f64 = 1.25;

impl Remembering for FairShare {
    const NAME: &str = "fair-share";
    const DESCRIPTION: &str = "The split that would be best on a chain, kept clear of wide fans";

    /// It counts ideals, whatever they weigh.
    fn weights(game: &Game) -> Option<Vec<u64>> {
        Some(vec![1; game.poset.len() + 1])
    }

    fn start(_: &Game) -> Self {
        Self::default()
    }

    fn choose(&mut self, poset: &Poset, search: &Search) -> (Node, Self) {
        if search.positives_left() == 1 {
            return (search.last_candidate(), Self::default());
        }
        let (queries, share) = share(poset, search);
        let size = |v| f64::from(search.positive_size(v));
        let mut query = nearest_from_below(search, share);
        if size(query) < share / 2.0
            && let Some(above) = smallest_above(search, share)
        {
            query = if size(above) <= 1.5 * share {
                above
            } else {
                self.largest_cover(search, above).unwrap_or(query)
            };
        }
        // After a yes, each cover may cost a query.
        let is_wide =
            |v| search.remaining_covers(v).nth((3 * queries as usize).div_ceil(2) - 1).is_some();
        if is_wide(query) {
            let smaller = std::iter::successors(Some(share), |size| Some(size / STEP))
                .take_while(|&size| size >= share / 2.0);
            let narrow =
                smaller.map(|size| search.nearest((size / STEP) as u64)).find(|&v| !is_wide(v));
            query = narrow.filter(|&v| size(v) >= share / 2.0).unwrap_or(query);
        }
        (query, Self::default())
    }
}

/// The queries that a chain with as many ideals needs, and the size of its best yes side.
fn share(poset: &Poset, search: &Search) -> (u32, f64) {
    let height = |v: Option<Node>| v.map_or(0, |v| poset.heights()[v as usize]);
    let span = height(search.candidates().next_back()) - height(search.candidates().next());
    let k = Some(search.positives_left()).filter(|&k| k < span).unwrap_or(UNLIMITED);
    let queries = tau(search.ideals_left() - 1, k);
    let part = capacity(queries - 1, k - 1) as f64 / capacity(queries, k) as f64;
    (queries, f64::from(search.ideals_left()) * part.min(0.5))
}

/// The node whose yes side is nearest to `share`, if each ideal too many counts twice.
fn nearest_from_below(search: &Search, share: f64) -> Node {
    let nearest = search.nearest(share.round() as u64);
    let size = f64::from(search.positive_size(nearest));
    if size <= share {
        return nearest;
    }
    let as_far = (share - 2.0 * (size - share)).max(0.0);
    search.nearest(f64::midpoint(as_far, size).ceil() as u64)
}

fn smallest_above(search: &Search, share: f64) -> Option<Node> {
    let is_above = |v: &Node| f64::from(search.positive_size(*v)) > share;
    search.heavy_path().next().filter(is_above)?;
    let sizes = std::iter::successors(Some(share * STEP), |size| Some(size * STEP));
    sizes.map(|size| search.nearest(size as u64)).find(is_above)
}

impl FairShare {
    fn largest_cover(&mut self, search: &Search, node: Node) -> Option<Node> {
        self.0.take_if(|(known, _)| *known != node);
        let sized = || search.remaining_covers(node).map(|v| (search.positive_size(v), v));
        let (_, covers) = self.0.get_or_insert_with(|| (node, sized().collect()));
        // Sizes only fall, so the first that still holds is the largest.
        while let Some((size, v)) = covers.pop() {
            if search.is_candidate(v) {
                let now = search.positive_size(v);
                covers.push((now, v));
                if now == size {
                    return Some(v);
                }
            }
        }
        None
    }
}

#[cfg(not(linked))]
posetbench_plugin::export!(posetbench_plugin::Stateful<FairShare>);

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_plugin::{Stateful, play};

    fn worst(nodes: u32, below: impl Fn(u32) -> u32, k: u32) -> u32 {
        let covers = (1..nodes).map(|v| (below(v), v)).collect();
        let poset = Poset::from_edges(nodes as usize, covers).unwrap().poset;
        play::<Stateful<FairShare>>(&poset, k).unwrap().worst
    }

    #[test]
    fn on_a_chain_it_meets_the_counting_bound() {
        for nodes in (1..140).chain([999, 5000]) {
            for k in [1, 2, 3, 5, UNLIMITED] {
                assert_eq!(worst(nodes, |v| v - 1, k), tau(nodes, k), "{nodes} nodes, k = {k}");
            }
        }
    }

    #[test]
    fn on_a_star_it_asks_each_node_once() {
        assert_eq!(worst(3000, |_| 0, 2), 3000);
    }
}
