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
use crate::problem::Problem;
use crate::region::Region;
use crate::tuning::MAX_BEAM_NODES;
use posetbench_poset::{Node, capacity, tau};
use std::collections::BTreeMap;

#[derive(Default)]
pub(crate) struct Beam<'a> {
    doublings: u32,
    /// The number of queries that it aims at.
    q: u32,
    /// Those that leave the fewest nodes come first.
    runs: Vec<Run<'a>>,
}

struct Run<'a> {
    region: Region<'a>,
    /// With the size of each piece.
    queries: Vec<(Node, u32)>,
    /// The same for the same queries in any order, since they leave the same nodes.
    hash: u64,
}

impl<'a> Method<'a> for Beam<'a> {
    fn applies(&self, board: &Board) -> bool {
        let Problem { poset, k, .. } = board.problem;
        let is_packing =
            k == 2 && !poset.is_forest() && board.lower() == tau(poset.len() as u32, k);
        is_packing && !board.is_too_large && poset.len() << self.doublings <= MAX_BEAM_NODES
    }

    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        while board.is_open() && self.applies(board) && !effort.is_spent() {
            let Some(best) = self.runs.first().filter(|_| self.q < board.upper()) else {
                let Some(region) = board.region(effort) else { return };
                self.runs = vec![Run { region, queries: Vec::new(), hash: 0 }];
                self.q = board.upper() - 1;
                continue;
            };
            let left = self.q - best.queries.len() as u32;
            if best.region.ideals() - 1 <= left {
                let (mut plan, mut spine) = (Plan::default(), Spine::EMPTY);
                best.queries
                    .iter()
                    .for_each(|&(v, size)| spine.push(&mut plan, v, size, Link::TOP_DOWN));
                plan.root = spine.first;
                board.offer_found(plan, self.q);
                self.runs.clear();
            } else {
                self.runs = self.next_level(left, effort);
                self.doublings += u32::from(self.runs.is_empty());
            }
        }
    }
}

impl<'a> Beam<'a> {
    fn next_level(&self, left: u32, effort: &mut Effort) -> Vec<Run<'a>> {
        let (mut best, mut most) = (BTreeMap::new(), capacity(left - 1, 2));
        for run in &self.runs {
            effort.spend(6 * run.region.poset().len());
            for v in run.region.nodes().filter(|&v| (1..=left).contains(&run.region.size(v))) {
                let ideals = u64::from(run.region.ideals() - run.region.size(v));
                if ideals <= most {
                    effort.spend(150);
                    best.insert((ideals, run.hash.wrapping_add(mix(v.into()))), (run, v));
                    if best.len() > 1 << self.doublings {
                        most = best.pop_last().map_or(most, |last| last.0.0);
                    }
                }
            }
        }
        let extend = |((_, hash), (run, v)): (_, (&Run<'a>, Node))| {
            let mut run = Run { hash, region: run.region.clone(), queries: run.queries.clone() };
            let upset = run.region.upset(v, effort);
            run.region.remove(&upset, effort);
            run.queries.push((v, upset.len() as u32));
            run
        };
        best.into_iter().map(extend).collect()
    }
}
