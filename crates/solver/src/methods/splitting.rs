//! Fair splitting, as a first plan. `fair.rs` has the rule.
//!
//! Without it, one cell fewer is proven, and plans are 3.27% longer.

use crate::board::Board;
use crate::effort::Effort;
use crate::fair::{Style, split};
use crate::method::Method;
use crate::plan::Plan;
use crate::problem::Objective;
use crate::tuning::{HASTY_PART, PASS_STEPS, SIZING_STEPS};

/// It has two turns. The first is hasty, so that `probing` need not wait long on a large poset.
pub(crate) struct Splitting {
    pub is_hasty: bool,
}

impl Method<'_> for Splitting {
    fn applies(&self, board: &Board) -> bool {
        self.is_hasty || board.is_too_large
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let part = if self.is_hasty { HASTY_PART } else { 1 };
        let region = effort.slice(SIZING_STEPS / part, |effort| board.region(effort)).0;
        let style = Style {
            is_by_odds: board.problem.objective != Objective::Worst,
            ..Style::of(board.problem.k)
        };
        let pass =
            |effort: &mut Effort| Plan::build(|plan| Some(split(region?, style, plan, effort)?.0));
        let plan = effort.slice(PASS_STEPS / part, pass).0;
        board.is_too_large = plan.is_none();
        board.offer(plan.unwrap_or_default());
    }
}
