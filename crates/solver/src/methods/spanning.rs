//! A Lagrangian heuristic for a DAG at k = 2: it finds a start for annealing, and proves nothing.
//!
//! In the best plan, each join goes with the lower cover that is cut off first. Keeping only that cover
//! leaves a spanning forest, on which the plan costs the same. Column generation looks for a better
//! partition of the forest. On the DAG some joins then stray into other pieces, which annealing mends.
//! See Huisman, Jans, Peeters and Wagelmans, "Combining Column Generation and Lagrangian Relaxation".
//!
//! Without it, the plan for imagenet.txt takes 499 queries, up from 482.

use crate::board::Board;
use crate::effort::Effort;
use crate::lagrangian::{Master, Pricing};
use crate::method::Method;
use crate::problem::Problem;
use posetbench_poset::{Node, Poset};

#[derive(Default)]
pub(crate) struct Spanning {
    last: Option<Master>,
    /// The worst case of a plan whose forest has nothing more to give.
    settled: Option<u32>,
}

impl Method<'_> for Spanning {
    fn applies(&self, board: &Board) -> bool {
        let Problem { poset, k, .. } = board.problem;
        k == 2 && !poset.is_forest() && !board.is_too_large && self.settled != Some(board.upper())
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let poset = board.problem.poset;
        effort.spend(40 * (poset.len() + poset.cover_count()));
        let forest = spanning_forest(poset, &board.plan.spine());
        let mut pricing =
            Pricing::new(&forest, forest.len() as Node, 2, &[], &mut |_, _| 0, effort);
        let master = Master::new(&pricing).warm_started(self.last.take());
        let master = self.last.insert(master);
        let (mut low, mut high) = (board.lower(), board.upper());
        while low < high
            && let Some(round) = master.generate(&mut pricing, low.midpoint(high), 1.0, effort)
        {
            match round.fits {
                true => high = round.q,
                false => low = low.max(round.prices.len() as u32 + 1),
            }
        }
        self.settled = (low >= high).then(|| board.upper());
        board.hint = master.likeliest_queries();
    }
}

/// Keeps the lower cover of each node that `queries` cut off first. The nodes keep their numbers.
fn spanning_forest(poset: &Poset, queries: &[Node]) -> Poset {
    let (mut times, mut parents) = (vec![u32::MAX; poset.len()], vec![None; poset.len()]);
    (0..).zip(queries).for_each(|(time, &v)| times[v as usize] = time);
    for v in 0..poset.len() {
        parents[v] =
            poset.lower_covers(v as Node).iter().copied().min_by_key(|&u| times[u as usize]);
        times[v] = parents[v].map_or(times[v], |u| times[v].min(times[u as usize]));
    }
    let kept = poset.covers().filter(|&(v, w)| parents[w as usize] == Some(v));
    Poset::from_sorted_covers(poset.len(), kept)
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::{Stream, arbitrary_poset};

    fn pieces(poset: &Poset, queries: &[Node]) -> Vec<Vec<Node>> {
        let mut left = Vec::from_iter(poset.nodes());
        let piece = |&query: &Node| {
            let upset = poset.principal_upset(query);
            left.extract_if(.., |v| upset.contains(v)).collect()
        };
        queries.iter().map(piece).collect()
    }

    #[test]
    fn the_queries_cut_the_same_pieces_from_the_forest() {
        let mut stream = Stream::new(1, "spanning");
        for _ in 0..300 {
            let poset = arbitrary_poset(1 + stream.below(30), &mut stream);
            let queries = Vec::from_iter(poset.nodes().rev().filter(|_| stream.chance(0.3)));
            let forest = spanning_forest(&poset, &queries);
            assert!(forest.is_forest());
            assert_eq!(pieces(&forest, &queries), pieces(&poset, &queries));
        }
    }
}
