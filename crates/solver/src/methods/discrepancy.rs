//! Limited discrepancy search with restarts, on both ends of the interval.
//!
//! The greedy rule takes the largest positive side that can be finished. This search may depart from
//! it a limited number of times, and breaks ties anew in each round. A round that never meets the
//! limit is a complete branch and bound, whose log is a proof. `search.rs` has the recursion.
//! See Barták, "Incomplete Depth-First Search Techniques: A Short Survey".
//!
//! It takes any tree, and DAGs of up to 32,768 nodes. Without it, 30 cells fewer are proven, plans are
//! 2.55% longer, and bounds are 1.96% lower.

use crate::board::Board;
use crate::dense::Dense;
use crate::effort::Effort;
use crate::method::Method;
use crate::problem::{Problem, Queries};
use crate::refutation::Reason;
use crate::search::{Explorer, Verdict, Witness};
use crate::tree::Trees;
use crate::tuning::PROVING_PART;

#[derive(Default)]
pub(crate) struct Discrepancy<'a> {
    on_shapes: Option<Narrowing<Trees<'a>>>,
    on_sets: Option<Narrowing<Dense<'a>>>,
    is_full: bool,
}

impl<'a> Method<'a> for Discrepancy<'a> {
    fn applies(&self, board: &Board) -> bool {
        !self.is_full && !board.is_too_large && board.is_searched()
    }

    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        let Problem { poset, queries, .. } = board.problem;
        self.is_full = if poset.is_forest() {
            let new = || {
                let trees = Trees::new(poset, effort);
                Narrowing::new(trees.root(), trees, queries)
            };
            self.on_shapes.get_or_insert_with(new).work(board, effort)
        } else {
            let new = || {
                let (space, all) = Dense::new(poset, queries, effort);
                Narrowing::new(all, space, queries)
            };
            self.on_sets.get_or_insert_with(new).work(board, effort)
        };
    }
}

struct Narrowing<S: Witness> {
    search: Explorer<S>,
    all: S::State,
    round: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Question {
    OneFewer,
    LowestInRound,
    /// With no limit on discrepancies.
    Lowest,
}

/// What one slice has found.
struct Ends {
    lower: u32,
    reason: Reason,
    upper: u32,
    k: u32,
}

impl<S: Witness> Narrowing<S> {
    fn new(all: S::State, space: S, queries: Queries) -> Self {
        let mut search = Explorer::new(space);
        search.log.wanted = queries == Queries::Any;
        let mut own = Self { search, all, round: 0 };
        own.next_round();
        own
    }

    /// Returns whether the memory is full.
    fn work(&mut self, board: &mut Board, effort: &mut Effort) -> bool {
        let k = board.problem.k;
        let mut ends =
            Ends { lower: board.lower(), reason: Reason::Counting, upper: board.upper(), k };
        // One try at the upper end can take all the effort, so the lower end has steps of its own.
        if ends.lower + 1 < ends.upper || k > 2 && !board.problem.poset.is_forest() {
            effort.slice(effort.left() / PROVING_PART, |effort| {
                self.ask(&mut ends, Question::Lowest, effort)
            });
        }
        while ends.lower < ends.upper && !effort.is_spent() && !self.search.is_full() {
            let spent =
                effort.slice(u64::MAX, |effort| self.ask(&mut ends, Question::OneFewer, effort)).1;
            if !effort.is_spent() {
                effort.slice(spent, |effort| self.ask(&mut ends, Question::LowestInRound, effort));
                self.next_round();
            }
        }
        if ends.upper < board.upper() {
            let plan = effort.overdraw(|effort| S::extract(&mut self.search, &self.all, k, effort));
            board.offer_found(plan, ends.upper);
        }
        board.raise(ends.lower, effort, |effort| {
            S::proof(&self.search, &self.all, ends.reason, effort)
        });
        self.search.is_full()
    }

    /// Luby's sequence mixes many short restarts with a few long runs.
    fn next_round(&mut self) {
        self.round += 1;
        let scale = luby(self.round);
        self.search.next_round(scale.saturating_mul(scale).saturating_mul(2), self.round);
    }

    /// Asks about one number of queries after another, until it gets no verdict.
    fn ask(&mut self, ends: &mut Ends, question: Question, effort: &mut Effort) {
        while ends.lower < ends.upper {
            let q = if question == Question::OneFewer { ends.upper - 1 } else { ends.lower };
            let solve =
                if question == Question::Lowest { Explorer::solve_fully } else { Explorer::solve };
            match solve(&mut self.search, &self.all, q, ends.k, effort) {
                Verdict::Solved => ends.upper = q,
                Verdict::Refuted(reason) => (ends.lower, ends.reason) = (q + 1, reason),
                Verdict::Unknown => break,
            }
        }
    }
}

/// 1, 1, 2, 1, 1, 2, 4, 1, ... for `index` from 1.
fn luby(mut index: u32) -> u32 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}
