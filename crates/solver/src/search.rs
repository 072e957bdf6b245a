//! Branch and bound on the question "can this state be finished in q queries with k positives?".

use crate::effort::Effort;
use crate::plan::Plan;
use crate::refutation::{Log, Reason};
use crate::tuning::{MAX_QUERIES, MAX_STATES};
use posetbench_poset::{after_positive, capacity};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::ops::RangeInclusive;

/// A way to represent sets of candidates.
pub(crate) trait Space: Sized {
    type State;
    /// Equal only for states on which the same moves have the same effect.
    type Key: Copy + Eq + Hash;
    type Move: Copy;
    type Moves;
    /// What a proof needs in order to find one side of a move again.
    type Case;
    /// The factor by which a negative side counts as fuller than it is. At 0 it is always tried second.
    const NO_BIAS: f64 = 0.0;

    fn case(chosen: Self::Move, positive: bool, side: &Self::State) -> Self::Case;
    fn ideals(&self, state: &Self::State) -> u32;
    fn key(&self, state: &Self::State) -> Self::Key;

    /// The moves whose positive side has a size in `sizes`, for [`Space::next`].
    fn moves(
        &mut self,
        state: &Self::State,
        sizes: RangeInclusive<u32>,
        salt: u32,
        effort: &mut Effort,
    ) -> Self::Moves;

    /// The next move and the size of its positive side, largest first.
    fn next(
        &mut self,
        state: &Self::State,
        moves: &mut Self::Moves,
        effort: &mut Effort,
    ) -> Option<(Self::Move, u32)>;

    /// Reports whether the positive side of the latest move was solved, or its negative side refuted.
    /// If so, sides inside it need no trying: they leave a larger negative side.
    fn judge(&mut self, moves: &mut Self::Moves, solved: bool, effort: &mut Effort);

    /// The positive side of the latest move.
    fn positive(
        &mut self,
        state: &Self::State,
        moves: &Self::Moves,
        effort: &mut Effort,
    ) -> Self::State;

    /// The negative side of the latest move.
    fn negative(
        &mut self,
        state: &Self::State,
        moves: &Self::Moves,
        effort: &mut Effort,
    ) -> Self::State;

    /// Whether it has outgrown its memory.
    fn is_full(&self) -> bool {
        false
    }

    /// Whether a cheap bound shows that `q` is too few.
    fn refutes_quickly(&mut self, state: &Self::State, q: u32, effort: &mut Effort) -> bool;

    /// Whether a costly bound shows that `q` is too few. Asked only once a first move has failed.
    fn refutes(&mut self, _: &Self::Moves, _q: u32, _: &mut Effort) -> bool {
        false
    }
}

/// A space in which the verdicts of a search can be written out.
pub(crate) trait Witness: Space {
    /// The best plan that `search` knows for the whole poset.
    fn extract(search: &mut Explorer<Self>, all: &Self::State, k: u32, effort: &mut Effort)
    -> Plan;

    /// Why `all` is refuted, for the checker. `None` if that is too long, or effort runs out.
    fn proof(
        search: &Explorer<Self>,
        all: &Self::State,
        why: Reason,
        effort: &mut Effort,
    ) -> Option<String>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Solved,
    Refuted(Reason),
    Unknown,
}

#[derive(Clone, Copy)]
struct Known<M> {
    /// Fewer queries are proven not to suffice.
    lower: u32,
    reason: Reason,
    /// A number of queries that suffices, and the first of them.
    upper: Option<(u32, M)>,
    /// The round in which the search last gave up here, and its q.
    gave_up: (u32, u32),
}

pub(crate) struct Explorer<S: Space> {
    pub space: S,
    pub log: Log<S::Case>,
    /// Whether to try queries with a lone yes first too. No optimum needs them, but they change
    /// which plan the greedy rule finds.
    pub tries_lone: bool,
    memo: FxHashMap<(S::Key, u32), Known<S::Move>>,
    round: u32,
    salt: u32,
    /// How often each run of negative answers may backtrack in this round.
    patience: u32,
}

impl<S: Space> Explorer<S> {
    pub fn new(space: S) -> Self {
        Self {
            space,
            log: Log::new(),
            tries_lone: false,
            memo: FxHashMap::default(),
            round: 1,
            salt: 0,
            patience: 0,
        }
    }

    pub fn is_full(&self) -> bool {
        self.memo.len() >= MAX_STATES || self.space.is_full()
    }

    /// Forgets where the search gave up. Proofs and solutions stay.
    pub fn next_round(&mut self, patience: u32, salt: u32) {
        self.round += 1;
        (self.patience, self.salt) = (patience, salt);
    }

    /// The first move of the best solution known, or `None` where top-down is as good.
    pub fn best_move(&self, state: &S::State, k: u32) -> Option<S::Move> {
        Some(self.memo.get(&(self.space.key(state), k))?.upper?.1)
    }

    pub fn solve(&mut self, state: &S::State, q: u32, k: u32, effort: &mut Effort) -> Verdict {
        let mut patience = self.patience;
        self.visit(state, q, k, &mut patience, effort)
    }

    /// With no limit on discrepancies, and no harm to the round that is under way.
    pub fn solve_fully(
        &mut self,
        state: &S::State,
        q: u32,
        k: u32,
        effort: &mut Effort,
    ) -> Verdict {
        let round = (self.patience, self.salt);
        (self.patience, self.salt) = (u32::MAX, 0);
        let verdict = self.solve(state, q, k, effort);
        (self.patience, self.salt) = round;
        verdict
    }

    fn visit(
        &mut self,
        state: &S::State,
        q: u32,
        k: u32,
        patience: &mut u32,
        effort: &mut Effort,
    ) -> Verdict {
        let ideals = self.space.ideals(state);
        if ideals - 1 <= q {
            return Verdict::Solved;
        }
        if u64::from(ideals) > capacity(q, k) {
            return Verdict::Refuted(Reason::Counting);
        }
        effort.spend(80);
        let key = (self.space.key(state), k);
        let unknown = Known { lower: 0, reason: Reason::Counting, upper: None, gave_up: (0, 0) };
        let mut known = *self.memo.get(&key).unwrap_or(&unknown);
        if known.upper.is_some_and(|(upper, _)| upper <= q) {
            return Verdict::Solved;
        }
        if known.lower > q {
            return Verdict::Refuted(known.reason);
        }
        if self.space.refutes_quickly(state, q, effort) {
            return Verdict::Refuted(Reason::Quick);
        }
        let is_limited = self.patience < u32::MAX;
        if is_limited && known.gave_up >= (self.round, q) || q > MAX_QUERIES || effort.is_spent() {
            return Verdict::Unknown;
        }

        let mark = self.log.begin();
        let outcome = self.branch(state, q, k, patience, effort);
        self.log.end(mark);
        match outcome {
            Ok(first) => known.upper = Some((q, first)),
            Err(Verdict::Refuted(reason)) => (known.lower, known.reason) = (q + 1, reason),
            Err(_) if is_limited && !effort.is_spent() => known.gave_up = (self.round, q),
            Err(_) => {}
        }
        effort.spend(150);
        self.memo.insert(key, known);
        outcome.err().unwrap_or(Verdict::Solved)
    }

    fn branch(
        &mut self,
        state: &S::State,
        q: u32,
        k: u32,
        patience: &mut u32,
        effort: &mut Effort,
    ) -> Result<S::Move, Verdict> {
        let ideals = u64::from(self.space.ideals(state));
        // A query that holds one ideal can always wait until after the next that holds more.
        let least =
            ideals.saturating_sub(capacity(q - 1, k)).max(2 - u64::from(self.tries_lone)) as u32;
        let most = capacity(q - 1, after_positive(k)).min(ideals - 1) as u32;
        let mut moves = self.space.moves(state, least..=most, self.salt, effort);
        let (mark, mut tried, mut complete) = (self.log.begin(), 0, true);
        while let Some((chosen, size)) = self.space.next(state, &mut moves, effort) {
            if effort.is_spent() || self.is_full() || tried > 0 && *patience == 0 {
                return Err(Verdict::Unknown);
            }
            // Fail first: the side that is nearer to what it can hold is the likelier to be refuted.
            let fill = |ideals: u64, k| ideals as f64 / capacity(q - 1, k) as f64;
            if size > q
                && S::NO_BIAS * fill(ideals - u64::from(size), k)
                    > fill(size.into(), after_positive(k))
            {
                let side = self.space.negative(state, &moves, effort);
                if let Verdict::Refuted(reason) =
                    self.visit(&side, q - 1, k, &mut { *patience }, effort)
                {
                    self.log.note(S::case(chosen, false, &side), reason);
                    self.space.judge(&mut moves, true, effort);
                    continue;
                }
            }
            let positive = if size <= q {
                Verdict::Solved
            } else {
                let side = self.space.positive(state, &moves, effort);
                let verdict = self.solve(&side, q - 1, after_positive(k), effort);
                if let Verdict::Refuted(reason) = verdict {
                    self.log.note(S::case(chosen, true, &side), reason);
                }
                verdict
            };
            self.space.judge(&mut moves, positive == Verdict::Solved, effort);
            complete &= positive != Verdict::Unknown;
            if positive != Verdict::Solved {
                continue;
            }
            let side = self.space.negative(state, &moves, effort);
            if self.space.refutes_quickly(&side, q - 1, effort) {
                self.log.note(S::case(chosen, false, &side), Reason::Quick);
                continue;
            }
            if tried == 1 && self.space.refutes(&moves, q, effort) {
                return Err(Verdict::Refuted(Reason::Apart));
            }
            *patience -= u32::from(tried > 0);
            tried += 1;
            match self.visit(&side, q - 1, k, patience, effort) {
                Verdict::Solved => return Ok(chosen),
                Verdict::Refuted(reason) => self.log.note(S::case(chosen, false, &side), reason),
                Verdict::Unknown => complete = false,
            }
        }
        if !complete {
            return Err(Verdict::Unknown);
        }
        Err(Verdict::Refuted(self.log.keep(mark, q, k)))
    }
}
