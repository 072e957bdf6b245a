//! Greedy passes by yield, with a coordinate search over their settings.
//!
//! For the worst case it then goes on by multiplicative weights, as in boosting: each pass minimises a
//! mean under weights that have grown on the ideals that were dearest in the passes before.
//!
//! Without it, plans are 0.48% dearer. It alone plans for costs where a poset is too large for `rollout`.

use crate::board::{Board, padded};
use crate::effort::Effort;
use crate::float::squared;
use crate::method::Method;
use crate::priced::splitting::{Settings, plan};
use crate::problem::Objective;
use crate::region::Region;
use crate::tuning::{BOOSTING_PASSES, BOOSTING_POWER, COST_PERCENTS, PASS_STEPS, SPARES};
use posetbench_poset::UNLIMITED;

#[derive(Default)]
pub(crate) struct CostSplitting {
    tried: Vec<Settings>,
    best: Option<((u128, u128), Settings)>,
    /// For each ideal, with the empty one last.
    boosts: Vec<f64>,
    boosted: usize,
    is_done: bool,
    /// Whether it stops after its first pass.
    is_hasty: bool,
}

impl CostSplitting {
    pub fn hasty() -> Self {
        Self { is_hasty: true, ..Self::default() }
    }

    /// One that differs from the best in one setting, and has not been tried.
    fn next(&self, batch: u32, k: u32, is_for_the_mean: bool) -> Option<Settings> {
        let first = Settings {
            percent: 100,
            width: batch,
            spare: SPARES[0],
            is_by_weight: is_for_the_mean,
        };
        let best = self.best.map_or(first, |best| best.1);
        let widths = [1, 2, batch.div_ceil(2), batch]
            .map(|width| Settings { width: width.min(batch), ..best });
        let percents = COST_PERCENTS.map(|percent| Settings { percent, ..best });
        let spares = SPARES
            .map(|spare| Settings { spare, ..best })
            .into_iter()
            .filter(|_| batch > 1 && k != UNLIMITED);
        [best]
            .into_iter()
            .chain(widths)
            .chain(percents)
            .chain(spares)
            .find(|own| !self.tried.contains(own))
    }
}

impl Method<'_> for CostSplitting {
    fn applies(&self, _: &Board) -> bool {
        !self.is_done
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let (problem, rules) = (board.problem, &board.problem.rules());
        let (poset, is_for_the_mean) = (problem.poset, problem.objective == Objective::Mean);
        while !effort.is_spent() && !self.is_done {
            let next = self.next(rules.batch, rules.k, is_for_the_mean);
            let Some(settings) = next.or(self
                .best
                .map(|best| best.1)
                .filter(|_| !is_for_the_mean && self.boosted < BOOSTING_PASSES))
            else {
                self.is_done = true;
                return;
            };
            let weights = match next {
                Some(_) => rules.weights.as_deref().filter(|_| is_for_the_mean).map(padded),
                None => {
                    let (most, unit) = (
                        self.boosts.iter().copied().fold(0.0, f64::max),
                        ((1u64 << 60) / self.boosts.len() as u64) as f64,
                    );
                    Some(self.boosts.iter().map(|boost| 1 + (boost / most * unit) as u64).collect())
                }
            };
            // A pass is worthless unless it is whole, so it may run over, and later slices pay for that.
            let pass = |effort: &mut Effort| {
                plan(problem, Region::new(poset, weights.as_deref(), effort)?, settings, effort)
            };
            let Some(schedule) = effort.overdraw(|effort| effort.slice(PASS_STEPS, pass).0) else {
                self.is_done = true;
                return;
            };
            let tree = schedule.played(problem, effort);
            let paid = board.offer_tree(&tree);
            let is_best = next.is_some() && self.best.is_none_or(|best| board.rank(paid) < best.0);
            if is_best {
                (self.best, self.boosts) =
                    (Some((board.rank(paid), settings)), vec![1.0; poset.len() + 1]);
            }
            if is_best || next.is_none() {
                let boost =
                    |cost: u64| squared(cost as f64 / paid.worst.max(1) as f64, BOOSTING_POWER);
                tree.for_each_price(rules, |ideal, cost, _| {
                    self.boosts[ideal.number(poset.len()) as usize] *= 1.0 + boost(cost)
                });
            }
            self.is_done = self.is_hasty;
            self.tried.extend(next);
            self.boosted += usize::from(next.is_none());
        }
    }
}
