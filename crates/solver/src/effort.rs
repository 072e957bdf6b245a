//! Work counted in steps, so that results do not depend on the machine.
//!
//! There is one budget, and all other effort is borrowed from it. A method sees the size of its
//! slice, and never where the budget ends. So a run with less effort is the start of one with more.

use crate::tuning::STEPS_PER_GLANCE;
use std::time::Instant;

/// More steps than any run takes.
const ENDLESS: u64 = 1 << 61;

/// A step takes roughly a nanosecond.
pub(crate) struct Effort {
    left: u64,
    /// The part of the slice that lies past the end of the budget.
    beyond: u64,
    /// What was spent after nothing was left.
    owed: u64,
    deadline: Option<Instant>,
    /// The clock is read when fewer steps than this are left.
    next_glance: u64,
    is_late: bool,
}

impl Effort {
    pub fn budget(steps: u64, deadline: Option<Instant>) -> Self {
        let left = steps.min(ENDLESS);
        Self { left, beyond: ENDLESS, owed: 0, deadline, next_glance: left, is_late: false }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) {
        self.owed += (steps as u64).saturating_sub(self.left);
        self.left = self.left.saturating_sub(steps as u64);
        if self.left < self.next_glance {
            self.glance();
        }
    }

    #[cold]
    fn glance(&mut self) {
        self.is_late |= self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if self.is_late {
            self.left = 0;
        }
        self.next_glance = self.left.saturating_sub(STEPS_PER_GLANCE);
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.left == 0
    }

    /// Whether the deadline has passed.
    pub fn is_late(&self) -> bool {
        self.is_late
    }

    /// Whether the slice has ended before its time.
    pub fn is_cut(&self) -> bool {
        self.is_late || self.left == 0 && self.beyond > 0
    }

    /// The steps that the slice has left.
    pub fn left(&self) -> u64 {
        self.left + self.beyond
    }

    /// For the toolkit, which counts its own steps.
    pub fn steps(&mut self) -> &mut u64 {
        &mut self.left
    }

    /// Runs `work` on at most `steps` of what is left. Returns what it spent too.
    pub fn slice<T>(&mut self, steps: u64, work: impl FnOnce(&mut Effort) -> T) -> (T, u64) {
        let left = steps.min(self.left);
        self.borrow(left, steps.min(self.left()) - left, work)
    }

    /// Runs `work` whatever is left, and charges for it. That is for work whose result would else
    /// be lost, such as writing out a plan. Only the deadline stops it.
    pub fn overdraw<T>(&mut self, work: impl FnOnce(&mut Effort) -> T) -> T {
        self.borrow(ENDLESS, 0, work).0
    }

    /// Runs `work` on steps of its own, which have been paid for in another way.
    pub fn aside<T>(&mut self, steps: u64, work: impl FnOnce(&mut Effort) -> T) -> T {
        let mut own = Self::budget(steps, self.deadline);
        let result = own.borrow(steps, 0, work).0;
        self.glance();
        result
    }

    fn borrow<T>(&mut self, left: u64, beyond: u64, work: impl FnOnce(&mut Self) -> T) -> (T, u64) {
        let mut part = Self { left, beyond, owed: 0, ..*self };
        part.glance();
        let result = work(&mut part);
        self.is_late = part.is_late;
        let spent = if part.is_late { 0 } else { left - part.left + part.owed };
        self.spend(spent as usize);
        self.glance();
        (result, spent)
    }
}
