//! With costs, a plan for a smaller batch or fewer positives is a plan for this game too, and the planners
//! sometimes do better with less freedom. So they play a ladder of such games, and successive halving gives
//! the effort to the best. See Jamieson and Talwalkar, "Non-stochastic Best Arm Identification".
//!
//! What happens on a rung depends on its own rules alone, and a near tie goes to the smaller. So where more
//! freedom gains nothing, the same rung wins whichever game was asked, and the plan is the same.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::{Entry, Method};
use crate::portfolio::Portfolio;
use crate::problem::Problem;
use crate::tuning::{
    HANDICAP_PART, LADDER_MARGIN, LADDER_STEPS_PER_NODE, LANES, MOST_FEWER, PROBE_STEPS_PER_NODE,
};

/// It is no choice of `methods`, since it only runs others.
pub(crate) const RACE: &str = "planners";

pub(crate) struct Race<'a> {
    table: fn() -> Vec<Entry<'a>>,
    /// The asked game alone, until a round is long enough to pay for the ladder.
    rungs: Vec<Portfolio<'a>>,
    has_ladder: bool,
}

/// Every batch up to 8 is a rung, and then each power of two.
fn smaller_batch(batch: u32) -> u32 {
    if batch <= 8 { batch - 1 } else { 1 << (batch - 1).ilog2() }
}

/// The plan's figure, with a little added for each rung below.
fn handicapped(rung: &Portfolio) -> (u128, u32, u32) {
    let Problem { k, batch, .. } = rung.board.problem;
    let below = k.min(MOST_FEWER + 1) + batch.min(8) + (batch - 1).max(1).ilog2().saturating_sub(2);
    (rung.board.interval().1 * (HANDICAP_PART + u128::from(below)), batch, k)
}

impl<'a> Race<'a> {
    pub fn of(table: fn() -> Vec<Entry<'a>>) -> Self {
        Self { table, rungs: Vec::new(), has_ladder: false }
    }

    /// Goes down from the asked game for as long as a short probe comes near the best.
    fn descend(&mut self, asked: Problem<'a>, effort: &mut Effort) {
        let (mut games, mut best) = (vec![(asked.batch, asked.k)], u128::MAX);
        self.rungs.clear();
        while let Some(&(batch, k)) = games.get(self.rungs.len()).filter(|_| !effort.is_late()) {
            let mut rung = Portfolio::repeated(Problem { batch, k, ..asked }, (self.table)());
            let steps = PROBE_STEPS_PER_NODE * asked.poset.len() as u64;
            effort.overdraw(|effort| effort.slice(steps, |effort| rung.round(effort)));
            let own = rung.board.interval().1;
            best = best.min(own);
            if own <= best + best / LADDER_MARGIN {
                let below = [(smaller_batch(batch), k), (batch, (k - 1).min(MOST_FEWER))];
                let new = Vec::from_iter(
                    below
                        .into_iter()
                        .filter(|game| game.0 > 0 && game.1 > 1 && !games.contains(game)),
                );
                games.extend(new);
            }
            self.rungs.push(rung);
        }
    }
}

impl<'a> Method<'a> for Race<'a> {
    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        let (steps, given) = (board.round_length / 2, effort.left());
        if !self.has_ladder && steps >= LADDER_STEPS_PER_NODE * board.problem.poset.len() as u64 {
            self.has_ladder = true;
            self.descend(board.problem, effort);
        } else {
            if self.rungs.is_empty() {
                self.rungs.push(Portfolio::repeated(board.problem, (self.table)()));
            }
            let lanes = LANES
                .iter()
                .find(|lanes| self.has_ladder && steps < lanes.0)
                .map_or(1, |lanes| lanes.1);
            self.rungs.sort_by_key(handicapped);
            self.rungs.truncate(lanes);
            for rung in &mut self.rungs {
                effort.slice(steps / lanes as u64, |effort| rung.round(effort));
            }
        }
        for rung in &self.rungs {
            board.notices.inspect(|notices| notices.lock().method = rung.planner);
            board.offer_rounds(rung.board.plan.clone(), rung.board.paid);
        }
        // What it leaves unused must not buy another round, or the plan would depend on the other methods.
        effort.spend(steps.saturating_sub(given - effort.left()) as usize);
    }
}
