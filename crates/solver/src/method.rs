//! What every method of the portfolio can do, and its line in the table.

use crate::board::Board;
use crate::effort::Effort;
use crate::problem::Objective;

/// The name of the race among the planners. It is no choice of `methods`, since it only runs others.
pub(crate) const RACE: &str = "planners";

pub(crate) trait Method<'a> {
    /// Whether it can do anything more for this board.
    fn applies(&self, _: &Board) -> bool {
        true
    }

    /// Works on the board's plan or bound until the effort is spent. The next call goes on from there.
    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort);
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Turn {
    /// Once, first and to its end, since the solver's promises hold at any effort.
    Opening,
    /// In every round, with this share of it.
    Share(u64),
    /// Both of those, and once more at the end.
    Throughout(u64),
    /// With this share of every round, and once more at the end, even if the interval has closed.
    Closing(u64),
}

/// The rules that a method can play.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Plays {
    Plain,
    /// With costs or rounds.
    Priced,
}

/// A plan for fewer positives or a smaller batch is one for the asked game too, so some methods play those.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Games {
    Asked,
    All,
    /// Only those of the race, of which the asked game is one.
    Raced,
}

pub(crate) struct Entry<'a> {
    pub name: &'static str,
    pub plays: Plays,
    /// `None` for both.
    pub objective: Option<Objective>,
    pub turn: Turn,
    pub games: Games,
    pub method: Box<dyn Method<'a> + 'a>,
    pub steps: u64,
    pub time: std::time::Duration,
    /// What it has taken beyond its slices, which the next ones pay back.
    pub owed: u64,
    /// How far it has moved the bound and the plan.
    pub gains: (u128, u128),
}

impl<'a> Entry<'a> {
    pub fn new(
        name: &'static str,
        plays: Plays,
        objective: Option<Objective>,
        turn: Turn,
        games: Games,
        method: impl Method<'a> + 'a,
    ) -> Self {
        let (method, (steps, time, owed, gains)) = (Box::new(method), Default::default());
        Self { name, plays, objective, turn, games, method, steps, time, owed, gains }
    }
}
