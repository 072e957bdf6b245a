//! What the methods share: the game, the best plan so far, and the best bounds.

use crate::effort::Effort;
use crate::incumbent::{Bound, Noticeboard, Plain};
use crate::lagrangian::Master;
use crate::plan::{Cost, Plan};
use crate::priced::CostBoard;
use crate::region::Region;
use crate::tuning::{MAX_DENSE_NODES, MAX_LISTED};
use posetbench_checker::{FREE_FANS, free_total};
use posetbench_poset::{Node, Poset, tau};
use posetbench_rules::Rules;
use std::sync::Arc;

pub(crate) const TOO_LARGE: &str = "too large to size every upset, and so to search";

/// Which nodes a strategy may ask about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Queries {
    /// Any node: the true game.
    Any,
    /// Only candidates: the recursion of the paper's section 1.3.
    Remaining,
}

/// What is to be least.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Objective {
    Worst,
    /// The *total*: the sum of weight times queries.
    Mean,
    /// That of the board's [`CostBoard`].
    Cost,
}

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub poset: &'a Poset,
    /// The last is that of the empty ideal; `None` if all are 1, or only the worst case matters.
    pub weights: Option<&'a [u64]>,
    /// The game's weights in that last case, for polishing.
    pub tie_weights: Option<&'a [u64]>,
    pub k: u32,
    pub seed: u64,
    pub queries: Queries,
    pub objective: Objective,
    /// The names of the methods, with commas between.
    pub methods: &'a str,
}

impl Problem<'_> {
    pub fn has_method(&self, name: &str) -> bool {
        self.methods.split(',').any(|part| part == name)
    }
}

pub(crate) struct Board<'a> {
    pub problem: Problem<'a>,
    /// `None` in a run within another.
    pub notices: Option<&'a Noticeboard>,
    pub plan: Arc<Plan>,
    pub cost: Cost,
    /// The plan's total, under the problem's weights.
    pub total: u128,
    pub worst_bound: Bound<u32>,
    pub total_bound: Bound<u128>,
    /// Whether one pass with exact sizes has failed, so that no search is worth starting.
    pub is_too_large: bool,
    floor: Option<u128>,
    /// Whether the rounds are over.
    pub is_closing: bool,
    /// A worst case that a search found to be possible, if its plan came out worse: a fault.
    pub lost: Option<u32>,
    /// The columns of a finished Lagrangian bound at k = 2, for branch and price.
    pub master: Option<Master>,
    /// Queries for local search to start from, first to last.
    pub hint: Vec<Node>,
    pub region: Option<Region<'a>>,
    /// Only where the objective is cost.
    pub cost_board: Option<CostBoard<'a>>,
}

impl<'a> Board<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        let counting = tau(problem.poset.len() as u32, problem.k);
        let mut board = Self {
            problem,
            notices: None,
            plan: Arc::default(),
            cost: Cost { worst: u32::MAX, ..Cost::default() },
            total: u128::MAX,
            worst_bound: Bound { value: counting, proof: Some("".into()) },
            total_bound: Bound { value: 0, proof: Some("".into()) },
            is_too_large: false,
            floor: None,
            is_closing: false,
            lost: None,
            master: None,
            hint: Vec::new(),
            region: None,
            cost_board: None,
        };
        board.offer(Plan::default());
        board
    }

    /// The bound and the plan's figure, for the objective.
    pub fn interval(&self) -> (u128, u128) {
        match self.problem.objective {
            Objective::Worst => (self.lower().into(), self.upper().into()),
            Objective::Mean => (self.total_bound.value, self.total),
            Objective::Cost => self.cost_board.as_ref().map_or((0, 0), CostBoard::interval),
        }
    }

    pub fn is_open(&self) -> bool {
        self.interval().0 < self.interval().1
    }

    pub fn lower(&self) -> u32 {
        self.worst_bound.value
    }

    pub fn upper(&self) -> u32 {
        self.cost.worst
    }

    /// Takes `plan` if it keeps to k positives and costs less.
    pub fn offer(&mut self, plan: Plan) {
        let Problem { poset, weights, k, objective, .. } = self.problem;
        let cost = plan.cost(plan.root, poset.len() as u32 + 1);
        let total =
            weights.map_or(cost.total.into(), |weights| plan.weighted_total(poset, weights));
        let is_better = match objective {
            Objective::Worst => (cost.worst, total, cost) < (self.upper(), self.total, self.cost),
            Objective::Mean | Objective::Cost => (total, cost) < (self.total, self.cost),
        };
        if cost.positives <= k && is_better {
            (self.plan, self.cost, self.total) = (plan.into(), cost, total);
            self.post();
        }
    }

    /// For the close, where a lucky gain in the worst case could make less effort beat more.
    pub fn offer_as_long(&mut self, plan: Plan) {
        if plan.cost(plan.root, self.problem.poset.len() as u32 + 1).worst == self.upper() {
            self.offer(plan);
        }
    }

    /// The worst case is settled, so now the game's weights may decide among equal plans.
    pub fn close(&mut self) {
        self.is_closing = true;
        if let Some(weights) = self.problem.tie_weights {
            (self.problem.weights, self.region) = (Some(weights), None);
            self.total = self.plan.weighted_total(self.problem.poset, weights);
        }
    }

    /// Whether the plan's total is more than that percent above the bound that needs no proof.
    pub fn wastes(&mut self, percent: u128, effort: &mut Effort) -> bool {
        let Problem { poset, weights, k, .. } = self.problem;
        let floor = *self.floor.get_or_insert_with(|| {
            effort.spend(poset.len() * if poset.len() <= FREE_FANS { 600 } else { 1 });
            free_total(poset, &Rules { weights: weights.map(Into::into), ..Rules::plain(k) })
        });
        100 * self.total > (100 + percent) * floor
    }

    /// Offers the plan of a search whose verdict was that `verdict` queries suffice.
    pub fn offer_found(&mut self, plan: Plan, verdict: u32) {
        self.offer(plan);
        if self.upper() > verdict {
            self.lost = Some(verdict);
        }
    }

    /// Takes a better bound on the worst case, unless the deadline comes before its proof is written.
    pub fn raise(
        &mut self,
        value: u32,
        effort: &mut Effort,
        prove: impl FnOnce(&mut Effort) -> Option<String>,
    ) {
        if value > self.lower()
            && let proof = effort.overdraw(prove)
            && (proof.is_some() || !effort.is_late())
        {
            self.worst_bound = Bound { value, proof: proof.map(Into::into) };
            self.post();
        }
    }

    pub fn raise_total(&mut self, value: u128, proof: Option<String>) {
        if value > self.total_bound.value {
            self.total_bound = Bound { value, proof: proof.map(Into::into) };
            self.post();
        }
    }

    /// Whether the poset is within the limits of `search`.
    pub fn is_searched(&self) -> bool {
        let nodes = self.problem.poset.len();
        self.problem.poset.is_forest()
            || nodes <= MAX_DENSE_NODES && nodes * self.upper() as usize <= MAX_LISTED
    }

    pub fn post(&self) {
        if let Some(cost_board) = &self.cost_board {
            return cost_board.post();
        }
        let Some(notices) = self.notices else { return };
        let obstacle = match self.problem.objective {
            _ if self.is_too_large => Some(TOO_LARGE),
            Objective::Worst if !self.is_searched() => Some(
                "past the search's limits of 32,768 nodes in a DAG and 40 million for nodes times queries",
            ),
            _ => None,
        };
        let (worst_bound, total_bound) = (self.worst_bound.clone(), self.total_bound.clone());
        let lost = self.lost.filter(|&verdict| verdict < self.upper());
        let best = Plain { plan: self.plan.clone(), worst_bound, total_bound, obstacle, lost };
        notices.post(|own| &mut own.plain, best, self.interval());
    }

    /// The whole poset with its upsets sized, unless effort runs out.
    pub fn region(&mut self, effort: &mut Effort) -> Option<Region<'a>> {
        if self.region.is_none() {
            let Problem { poset, weights, .. } = self.problem;
            self.region = Region::new(poset, weights.map(padded).as_deref(), effort);
        }
        effort.spend(200 + 3 * self.problem.poset.len());
        self.region.clone()
    }
}

/// Adds a trace to each weight, so that ideals of weight 0 are not left to chance.
pub(crate) fn padded(weights: &[u64]) -> Vec<u64> {
    let scale = (1 << 60) / weights.iter().sum::<u64>().max(1);
    weights.iter().map(|weight| weight * scale + 1).collect()
}
