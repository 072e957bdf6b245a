//! What the methods share: the game, the best plan so far, and the best bounds.

use crate::effort::Effort;
use crate::lagrangian::Master;
use crate::plan::{Cost, Plan};
use crate::priced::Purse;
use crate::region::Region;
use posetbench_poset::{Node, Poset, tau};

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
    /// That of the board's [`Purse`].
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

/// No plan does better than `value`.
pub(crate) struct Bound<T> {
    pub value: T,
    /// For the checker; `None` if it is too large to write.
    pub proof: Option<String>,
}

pub(crate) struct Board<'a> {
    pub problem: Problem<'a>,
    pub plan: Plan,
    pub cost: Cost,
    /// The plan's total, under the problem's weights.
    pub total: u128,
    pub worst_bound: Bound<u32>,
    pub total_bound: Bound<u128>,
    /// Whether one pass with exact sizes has failed, so that no search is worth starting.
    pub is_too_large: bool,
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
    pub purse: Option<Purse<'a>>,
}

impl<'a> Board<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        let counting = tau(problem.poset.len() as u32, problem.k);
        let mut board = Self {
            problem,
            plan: Plan::default(),
            cost: Cost { worst: u32::MAX, ..Cost::default() },
            total: u128::MAX,
            worst_bound: Bound { value: counting, proof: Some(String::new()) },
            total_bound: Bound { value: 0, proof: Some(String::new()) },
            is_too_large: false,
            is_closing: false,
            lost: None,
            master: None,
            hint: Vec::new(),
            region: None,
            purse: None,
        };
        board.offer(Plan::default());
        board
    }

    /// The bound and the plan's figure, for the objective.
    pub fn interval(&self) -> (u128, u128) {
        match self.problem.objective {
            Objective::Worst => (self.lower().into(), self.upper().into()),
            Objective::Mean => (self.total_bound.value, self.total),
            Objective::Cost => self.purse.as_ref().map_or((0, 0), Purse::interval),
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
        let total = weights.map_or(cost.total.into(), |own| plan.weighted_total(poset, own));
        let is_better = match objective {
            Objective::Worst => (cost.worst, total, cost) < (self.upper(), self.total, self.cost),
            Objective::Mean | Objective::Cost => (total, cost) < (self.total, self.cost),
        };
        if cost.positives <= k && is_better {
            (self.plan, self.cost, self.total) = (plan, cost, total);
        }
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
            self.worst_bound = Bound { value, proof };
        }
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
