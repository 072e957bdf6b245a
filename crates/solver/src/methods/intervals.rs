//! Dynamic programming over intervals, which gives the optimum on a chain with one query a round.
//! It is the recursion of optimal binary search trees, with a layer for each number of positives.
//!
//! It takes up to 500 nodes. Past 127 the checker cannot prove the result, and the row says so.
//! Without it, plans are 0.20% dearer.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::Method;
use crate::priced::{Follower, played};
use crate::problem::{Objective, Problem};
use crate::tuning::MAX_INTERVAL_NODES;
use posetbench_plugin::{Costs, Search};
use posetbench_poset::{Node, UNLIMITED};

pub(crate) struct Intervals;

/// For the ideals from i to j, where ideal i has i nodes: the least cost, and the ideal at which the yes side starts.
type Layer = Vec<Vec<(u128, u16)>>;

const NEVER: u128 = 1 << 120;

impl Method<'_> for Intervals {
    fn applies(&self, board: &Board) -> bool {
        let poset = board.problem.poset;
        poset.height() as usize == poset.len()
            && poset.len() <= MAX_INTERVAL_NODES
            && board.problem.batch == 1
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let problem = board.problem;
        let (nodes, k, Some(costs)) = (problem.poset.len(), problem.k, problem.costs) else {
            return;
        };
        let free = layer(problem, costs, None, effort);
        let mut layers =
            vec![Vec::from_iter((0..=nodes).map(|i| {
                Vec::from_iter((0..=nodes).map(|j| (if i == j { 0 } else { NEVER }, 0)))
            }))];
        // Once a layer is as cheap as with no limit, more positives gain nothing.
        while k != UNLIMITED
            && layers.len() <= k as usize
            && layers[layers.len() - 1][0][nodes].0 > free[0][nodes].0
        {
            layers.push(layer(problem, costs, layers.last(), effort));
            if effort.is_spent() {
                return;
            }
        }
        let query = |search: &Search| {
            let own = if k == UNLIMITED {
                &free
            } else {
                &layers[layers.len() - 1 - (k - search.positives_left()) as usize]
            };
            let last = search.last_candidate() as usize + 1;
            vec![Node::from(own[last + 1 - search.ideals_left() as usize][last].1) - 1]
        };
        board.offer_tree(&played(problem, Follower(query), (), effort));
        // A small chain is left for `exhaustion` to prove.
        board.is_settled = board.is_open() && nodes > posetbench_checker::MAX_EXHAUSTED_NODES;
    }
}

/// `fewer` is the layer after a yes, or `None` if that is this one.
fn layer(problem: Problem, costs: &Costs, fewer: Option<&Layer>, effort: &mut Effort) -> Layer {
    let (nodes, rules) = (problem.poset.len(), problem.rules());
    effort.spend(nodes.pow(3));
    let mut below = vec![0];
    (0..=nodes).for_each(|i| {
        below.push(below[i] + u128::from(rules.weight(((i + nodes) % (nodes + 1)) as Node)))
    });
    let mut own: Layer = vec![vec![(0, 0); nodes + 1]; nodes + 1];
    for (i, j) in (0..nodes).rev().flat_map(|i| (i + 1..=nodes).map(move |j| (i, j))) {
        let cost = |start: usize| {
            let [yes, no] = [true, false]
                .map(|answer| u128::from(costs.query(start as Node - 1, answer) + costs.round));
            let (after_yes, after_no) = (fewer.unwrap_or(&own)[start][j].0, own[i][start - 1].0);
            match problem.objective == Objective::Mean {
                true => {
                    yes * (below[j + 1] - below[start])
                        + after_yes
                        + no * (below[start] - below[i])
                        + after_no
                }
                false => (yes + after_yes).max(no + after_no),
            }
        };
        // Of equal queries the middle one is taken, which keeps the other figure low.
        let best = (i + 1..=j)
            .map(|start| (cost(start).min(NEVER), (2 * start).abs_diff(i + j + 1), start as u16))
            .min();
        own[i][j] = best.map_or((NEVER, 0), |best| (best.0, best.2));
    }
    own
}
