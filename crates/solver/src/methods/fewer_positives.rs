//! A restriction: a plan for fewer positives is one for this game too, and heuristics sometimes do
//! better with less freedom. This runs the quick methods again for the next smaller k.
//!
//! If that k has the same worst case, its plan is where the average is lowered from, so more positives do not
//! raise the average. It takes 6 as the next k below any larger one, and gives up on a k that is slow to solve.
//! Without it, a larger k can get a worse plan than a smaller one.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::{Entry, Method};
use crate::plan::Plan;
use crate::portfolio::Portfolio;
use crate::problem::Problem;
use crate::tuning::{AS_LONG_PATIENCE, FEWER_STEPS_PER_NODE, MOST_FEWER};
use posetbench_poset::tau;

pub(crate) struct FewerPositives<'a> {
    table: fn() -> Vec<Entry<'a>>,
    inner: Option<Portfolio<'a>>,
}

impl<'a> FewerPositives<'a> {
    pub fn of(table: fn() -> Vec<Entry<'a>>) -> Self {
        Self { table, inner: None }
    }
}

fn fewer(k: u32) -> u32 {
    (k - 1).min(MOST_FEWER)
}

impl<'a> Method<'a> for FewerPositives<'a> {
    fn applies(&self, board: &Board) -> bool {
        let Problem { poset, k, .. } = board.problem;
        match &self.inner {
            Some(inner) => inner.is_busy && inner.board.lower() < board.upper(),
            None => {
                k > 2 && !board.is_too_large && tau(poset.len() as u32, fewer(k)) < board.upper()
            }
        }
    }

    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        if effort.left() < FEWER_STEPS_PER_NODE * board.problem.poset.len() as u64 {
            return;
        }
        let inner = self.inner.get_or_insert_with(|| {
            let problem = Problem { k: fewer(board.problem.k), ..board.problem };
            let mut inner = Portfolio::repeated(problem, (self.table)());
            inner.board.region = board.region.clone();
            inner.open(effort);
            inner
        });
        inner.board.raise(board.lower(), effort, |_| None);
        inner.round(effort);
        board.offer(Plan::clone(&inner.board.plan));
    }
}

/// The second turn. If the next smaller k has as good a worst case, its whole run is played again, so
/// that the average at this k is no worse. Only a run that is slow to reach that worst case is given up.
pub(crate) struct AsLong<'a>(pub fn() -> Vec<Entry<'a>>);

impl<'a> Method<'a> for AsLong<'a> {
    fn applies(&self, board: &Board) -> bool {
        let Problem { poset, k, .. } = board.problem;
        let may_be = k > 2 && tau(poset.len() as u32, fewer(k)) <= board.upper();
        may_be && board.is_closing && !board.is_too_large
    }

    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        let (steps, upper) = (effort.left(), board.upper());
        if steps == 0 || !board.wastes(0, effort) {
            return;
        }
        let problem = Problem { k: fewer(board.problem.k), weights: None, ..board.problem };
        let mut inner = Portfolio::new(problem, self.0());
        let patience = FEWER_STEPS_PER_NODE * problem.poset.len() as u64;
        effort.slice(patience * AS_LONG_PATIENCE, |effort| inner.narrow(upper, effort));
        if inner.board.upper() == upper {
            inner.close(steps, effort);
            board.offer(Plan::clone(&inner.board.plan));
        }
    }
}
