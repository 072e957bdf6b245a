//! With costs, a plan for a smaller batch or fewer positives is a plan for this game too, and the planners
//! sometimes do better with less freedom. So they race on a ladder of such games, which are its *rungs*.
//!
//! What happens on a rung depends on its own rules alone. It leaves the race if a rung below it does as
//! well, which happens whichever game was asked, or if it is far behind. So a larger game goes through all
//! that a smaller one does, unless it is well ahead, and its plan is no dearer. Each rung has
//! an opening of its own, so a poset on which that is slow has no ladder.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::{Entry, Method};
use crate::portfolio::Portfolio;
use crate::priced::position::Position;
use crate::problem::Problem;
use crate::tuning::{
    BATCH_LADDER, LADDER_STEPS_PER_MEMBER, LADDER_STEPS_PER_NODE, LAST_LADDER_STEPS,
    MAX_LADDER_OPENING, MOST_FEWER, RACE_STAGES, RUNG_PART,
};

pub(crate) struct Race<'a> {
    table: fn() -> Vec<Entry<'a>>,
    /// The asked game alone, until a round is long enough for a pass on each rung.
    rungs: Vec<Portfolio<'a>>,
    /// `None` until then.
    stage: Option<usize>,
}

/// A plan's objective, and its other figure.
type Rank = (u128, u128);

/// Whether `own` is more than that percent behind `other`. Early worst cases vary much, so the other figure must agree.
fn is_behind(own: Rank, other: Rank, percent: u128) -> bool {
    100 * own.0 > (100 + percent) * other.0 && 400 * own.1 > (400 + percent) * other.1
}

fn rank(rung: &Portfolio) -> Rank {
    rung.board.rank(rung.board.paid)
}

impl<'a> Race<'a> {
    pub fn of(table: fn() -> Vec<Entry<'a>>) -> Self {
        Self { table, rungs: Vec::new(), stage: None }
    }

    fn rung(&self, board: &Board<'a>, (batch, k): (u32, u32)) -> Portfolio<'a> {
        let mut rung = Portfolio::repeated(Problem { batch, k, ..board.problem }, (self.table)());
        rung.board.first = board.first.clone();
        rung
    }

    /// Goes down from the asked game for as long as one round comes near the best.
    fn descend(&mut self, board: &Board<'a>, steps: u64, effort: &mut Effort) {
        let mut games = vec![(board.problem.batch, board.problem.k)];
        self.rungs.clear();
        while let Some(&(batch, k)) = games.get(self.rungs.len()).filter(|_| !effort.is_late()) {
            let mut rung = self.rung(board, (batch, k));
            effort.aside(0, |effort| rung.open(effort));
            effort.aside(steps, |effort| rung.round(effort));
            let is_near = self
                .rungs
                .iter()
                .all(|other| !is_behind(rank(&rung), rank(other), RACE_STAGES[0].1));
            let smaller =
                BATCH_LADDER.into_iter().rfind(|&own| own < batch).map(|batch| (batch, k));
            for game in smaller.into_iter().chain((k > 2).then(|| (batch, (k - 1).min(MOST_FEWER))))
            {
                if is_near && !games.contains(&game) {
                    games.push(game);
                }
            }
            self.rungs.push(rung);
        }
    }

    fn eliminate(&mut self, behind: u128, outdone: Option<u128>) {
        let standing = |own: &Portfolio| (own.board.problem.batch, own.board.problem.k, rank(own));
        let all = Vec::from_iter(self.rungs.iter().map(standing));
        self.rungs.retain(|rung| {
            let (batch, k, own) = standing(rung);
            all.iter().all(|&(other_batch, other_k, other)| {
                let is_below =
                    other_batch <= batch && other_k <= k && (other_batch, other_k) != (batch, k);
                let is_outdone = match outdone {
                    Some(0) => other <= own,
                    Some(percent) => is_behind(own, other, percent),
                    None => false,
                };
                !(is_behind(own, other, behind) || is_below && is_outdone)
            })
        });
    }
}

impl<'a> Method<'a> for Race<'a> {
    fn applies(&self, board: &Board) -> bool {
        !board.is_settled
    }

    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        // It pays for its whole slice however many rungs there are, so that each gets the same steps in every game.
        effort.spend(effort.left() as usize);
        if effort.is_cut() {
            return;
        }
        let steps = board.round_length / RUNG_PART;
        let members = board.first.get().and_then(Option::as_ref).map_or(0, Position::size) as u64;
        let enough = LADDER_STEPS_PER_NODE * board.problem.poset.len() as u64
            + LADDER_STEPS_PER_MEMBER * members;
        match self.stage {
            None if steps >= enough.min(LAST_LADDER_STEPS)
                && board.opening_steps <= MAX_LADDER_OPENING =>
            {
                self.stage = Some(0);
                self.descend(board, steps, effort);
            }
            _ => {
                if let Some(stage) = self.stage {
                    let (until, behind, outdone) = RACE_STAGES[stage];
                    self.eliminate(behind, outdone);
                    self.stage = Some(stage + usize::from(steps > until / 2));
                } else if self.rungs.is_empty() {
                    self.rungs.push(self.rung(board, (board.problem.batch, board.problem.k)));
                }
                self.rungs
                    .iter_mut()
                    .for_each(|rung| effort.aside(steps, |effort| rung.round(effort)));
            }
        }
        for rung in &self.rungs {
            board.notices.inspect(|notices| notices.lock().method = rung.planner);
            board.offer_rounds(rung.board.plan.clone(), rung.board.paid);
        }
    }
}
