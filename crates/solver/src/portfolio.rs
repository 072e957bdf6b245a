//! An algorithm portfolio: the loop that shares one budget among the methods.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::Turn::{Closing, Opening, Share, Throughout};
use crate::method::{Entry, Games, Plays, RACE, Turn};
use crate::problem::Problem;
use crate::tuning::{CLOSING_PART, CLOSING_TURNS, FIRST_ROUND};

pub(crate) struct Portfolio<'a> {
    pub board: Board<'a>,
    pub entries: Vec<Entry<'a>>,
    /// The method that last lowered the plan.
    pub planner: &'static str,
    /// Whether some method had anything to do in the last round.
    pub is_busy: bool,
}

impl<'a> Portfolio<'a> {
    pub fn new(problem: Problem<'a>, mut entries: Vec<Entry<'a>>) -> Self {
        entries.retain(|entry| entry.games != Games::Raced);
        Self::of(problem, entries)
    }

    /// With the methods that are repeated for a smaller game.
    pub fn repeated(problem: Problem<'a>, mut entries: Vec<Entry<'a>>) -> Self {
        entries.retain(|entry| entry.games != Games::Asked);
        Self::of(problem, entries)
    }

    fn of(problem: Problem<'a>, mut entries: Vec<Entry<'a>>) -> Self {
        let game = if problem.costs.is_some() { Plays::Priced } else { Plays::Plain };
        entries.retain(|entry| {
            (entry.name == RACE || problem.has_method(entry.name))
                && entry.plays == game
                && entry.objective.is_none_or(|objective| objective == problem.objective)
        });
        Self { board: Board::new(problem), entries, planner: "top-down", is_busy: true }
    }

    pub fn solve(&mut self, steps: u64, effort: &mut Effort) {
        effort.slice(u64::MAX, |effort| {
            effort.spend((steps / CLOSING_PART) as usize);
            self.narrow(u32::MAX, effort);
        });
        self.close(steps / CLOSING_PART / CLOSING_TURNS, effort);
    }

    /// Gives the methods rounds of doubling length, until the interval closes, the steps run out, or
    /// the worst case is known to be above `most`.
    pub fn narrow(&mut self, most: u32, effort: &mut Effort) {
        self.open(effort);
        for length in (0..40).map(|round| FIRST_ROUND << round) {
            self.board.round_length = length;
            if !self.is_busy || effort.is_spent() || self.board.lower() > most {
                break;
            }
            effort.slice(length, |effort| self.round(effort));
        }
    }

    /// Each method that closes gets the `steps`.
    pub fn close(&mut self, steps: u64, effort: &mut Effort) {
        self.board.close();
        effort.overdraw(|effort| {
            self.once(|turn| matches!(turn, Closing(_) | Throughout(_)), steps, effort)
        });
    }

    pub fn open(&mut self, effort: &mut Effort) {
        effort.overdraw(|effort| {
            self.once(|turn| matches!(turn, Opening | Throughout(_)), u64::MAX, effort)
        });
        self.board.opening_steps = self.entries.iter().map(|entry| entry.steps).sum();
    }

    fn once(&mut self, is_due: fn(Turn) -> bool, steps: u64, effort: &mut Effort) {
        for at in 0..self.entries.len() {
            if is_due(self.entries[at].turn) && self.applies(at) {
                self.run(at, steps, effort);
            }
        }
    }

    /// Shares out the slice.
    pub fn round(&mut self, effort: &mut Effort) {
        let share = |own: &Self, at: usize| match own.entries[at].turn {
            Share(share) | Throughout(share) | Closing(share) if own.applies(at) => share,
            _ => 0,
        };
        let shares: u64 = (0..self.entries.len()).map(|at| share(self, at)).sum();
        let unit = effort.left() / shares.max(1);
        for at in 0..self.entries.len() {
            let (slice, owed) = (unit * share(self, at), self.entries[at].owed);
            let is_due = slice > owed && !effort.is_cut();
            let spent = if is_due { self.run(at, slice - owed, effort) } else { 0 };
            self.entries[at].owed = (owed + spent).saturating_sub(slice);
        }
        self.is_busy = shares > 0;
    }

    fn applies(&self, at: usize) -> bool {
        (self.board.is_open() || self.board.is_closing)
            && self.entries[at].method.applies(&self.board)
    }

    /// Returns the steps that it took.
    fn run(&mut self, at: usize, steps: u64, effort: &mut Effort) -> u64 {
        if effort.is_spent() {
            return 0;
        }
        let (entry, before) = (&mut self.entries[at], self.board.interval());
        self.board.notices.inspect(|notices| notices.lock().method = entry.name);
        let started = std::time::Instant::now();
        let spent = effort.slice(steps, |effort| entry.method.work(&mut self.board, effort)).1;
        let (lower, upper) = self.board.interval();
        entry.steps += spent;
        if upper < before.1 {
            self.planner = entry.name;
        }
        entry.gains = (entry.gains.0 + lower - before.0, entry.gains.1 + before.1 - upper);
        entry.time += started.elapsed();
        self.board.post();
        spent
    }

    /// What each method took and gained.
    pub fn account(&self, name: &str) -> String {
        let (Problem { poset, k, costs, objective, .. }, (lower, upper)) =
            (self.board.problem, self.board.interval());
        let k = if k == posetbench_poset::UNLIMITED { "unlimited".into() } else { k.to_string() };
        let what = [["worst case", "total"], ["worst cost in units", "total cost in units"]]
            [usize::from(costs.is_some())][objective as usize];
        let mut text = format!(
            "{name} on {} nodes at k = {k}: the least {what} is from {lower} to {upper}\n",
            poset.len()
        );
        text += "  method            million steps  bound raised  plan lowered  seconds\n";
        for Entry { name, steps, gains: (raised, lowered), time, .. } in
            self.entries.iter().filter(|entry| entry.steps > 0)
        {
            let (steps, time) = (*steps as f64 / 1e6, time.as_secs_f64());
            text += &format!("  {name:17} {steps:13.1} {raised:13} {lowered:13} {time:8.3}\n");
        }
        text
    }
}
