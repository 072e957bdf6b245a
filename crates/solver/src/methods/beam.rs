//! Beam search with iterative widening, on a DAG at k = 2.
//!
//! Where only counting bounds the optimum, a plan is a tight packing: each query must cut off nearly
//! as many nodes as there are queries left. Each level of the beam keeps the runs of negative answers
//! that leave the fewest nodes. If none gets through, the search begins again at twice the width.
//! See Zhang, "Complete Anytime Beam Search".
//!
//! Without it, three of twelve random DAGs of 1,125 to 6,000 nodes take one query more, and are not proven.

use crate::board::Board;
use crate::effort::Effort;
use crate::hash::mix;
use crate::method::Method;
use crate::plan::{Link, Plan, Spine};
use crate::priced::position::Position;
use crate::problem::Problem;
use crate::tuning::{MAX_BEAM_NODES, PACKED_QUERIES};
use posetbench_poset::{Node, capacity, tau};

#[derive(Default)]
pub(crate) struct Beam {
    doublings: u32,
    /// The number of queries that it aims at.
    q: u32,
    /// Those that leave the fewest nodes come first.
    runs: Vec<Run>,
    /// By node, with itself.
    downsets: Vec<Vec<Node>>,
}

#[derive(Clone)]
struct Run {
    /// What is left of each node's upset.
    sizes: Vec<u32>,
    ideals: u32,
    /// With the size of each piece.
    queries: Vec<(Node, u32)>,
    /// The same for the same queries in any order, since they leave the same nodes.
    hash: u64,
}

impl Method<'_> for Beam {
    fn applies(&self, board: &Board) -> bool {
        let Problem { poset, k, .. } = board.problem;
        let counting = tau(poset.len() as u32, k);
        let is_packing = board.lower() == counting || board.upper() <= counting + PACKED_QUERIES;
        let fits = poset.len() << self.doublings <= MAX_BEAM_NODES;
        k == 2
            && !poset.is_forest()
            && is_packing
            && fits
            && !matches!(board.first.get(), Some(None))
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (poset, shared) = (board.problem.poset, board.first.clone());
        let Some(first) = shared.get_or_init(|| Position::first(poset, effort)) else { return };
        if self.downsets.is_empty() {
            self.downsets = vec![Vec::new(); poset.len()];
            for &side in &first.sides {
                first.members(side).iter().for_each(|&w| self.downsets[w as usize].push(side.node));
            }
        }
        while board.is_open() && self.applies(board) && !effort.is_spent() {
            let Some(best) = self.runs.first().filter(|_| self.q < board.upper()) else {
                let sizes =
                    first.sides.iter().map(|&side| first.members(side).len() as u32).collect();
                self.runs = vec![Run {
                    sizes,
                    ideals: poset.len() as u32 + 1,
                    queries: Vec::new(),
                    hash: 0,
                }];
                self.q = board.upper() - 1;
                continue;
            };
            let left = self.q - best.queries.len() as u32;
            if best.ideals - 1 <= left {
                let (mut plan, mut spine) = (Plan::default(), Spine::EMPTY);
                best.queries
                    .iter()
                    .for_each(|&(v, size)| spine.push(&mut plan, v, size, Link::TOP_DOWN));
                plan.root = spine.first;
                board.offer_found(plan, self.q);
                self.runs.clear();
            } else {
                let best = self.best_queries(left, effort).into_iter();
                self.runs =
                    best.map(|(_, hash, at, v)| self.after(first, at, v, hash, effort)).collect();
                self.doublings += u32::from(self.runs.is_empty());
            }
        }
    }
}

impl Beam {
    /// Each has the ideals that it leaves, its hash, its run and its node.
    fn best_queries(&self, left: u32, effort: &mut Effort) -> Vec<(u32, u64, usize, Node)> {
        let (mut best, mut most, width) = (Vec::new(), capacity(left - 1, 2), 1 << self.doublings);
        for (at, run) in self.runs.iter().enumerate() {
            let (least, before) =
                (u64::from(run.ideals).saturating_sub(most).max(1) as u32, best.len());
            let fits = |size: u32| (least <= size) & (size <= left);
            // Most chunks have none, which takes a few vector instructions to tell.
            for (start, chunk) in (0..).step_by(32).zip(run.sizes.chunks(32)) {
                if chunk.iter().fold(false, |any, &size| any | fits(size)) {
                    best.extend((start..).zip(chunk).filter(|own| fits(*own.1)).map(
                        |(v, &size): (Node, _)| {
                            (run.ideals - size, run.hash.wrapping_add(mix(v.into())), at, v)
                        },
                    ));
                }
            }
            effort.spend(run.sizes.len() / 2 + 200 * (best.len() - before));
            if best.len() > 2 * width || at + 1 == self.runs.len() {
                best.sort_unstable();
                best.dedup_by_key(|own| own.1);
                best.truncate(width);
                most = best.get(width - 1).map_or(most, |last| last.0.into());
            }
        }
        best
    }

    fn after(&self, first: &Position, at: usize, v: Node, hash: u64, effort: &mut Effort) -> Run {
        let (old, upset) = (&self.runs[at], first.members(first.sides[v as usize]));
        let (mut run, size) = (Run { hash, ..old.clone() }, old.sizes[v as usize]);
        for &w in upset.iter().filter(|&&w| old.sizes[w as usize] > 0) {
            self.downsets[w as usize].iter().for_each(|&u| run.sizes[u as usize] -= 1);
            effort.spend(20 + self.downsets[w as usize].len());
        }
        effort.spend(300 + run.sizes.len() / 2 + 2 * upset.len());
        run.ideals -= size;
        run.queries.push((v, size));
        run
    }
}
