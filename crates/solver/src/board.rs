//! What the methods share: the game, the best plan so far, and the best bounds.

use crate::effort::Effort;
use crate::incumbent::{Best, Bound, Noticeboard};
use crate::lagrangian::Master;
use crate::plan::{Cost, Plan};
use crate::priced::position::Position;
use crate::problem::{Objective, Problem};
use crate::region::Region;
use crate::tuning::{MAX_DENSE_NODES, MAX_LISTED};
use posetbench_checker::{FREE_FANS, Paid, cost_bounds, free_total};
use posetbench_plugin::DecisionTree;
use posetbench_poset::{Node, tau};
use posetbench_rules::{Costs, Rules};
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

pub(crate) const TOO_LARGE: &str = "too large to size every upset, and so to search";

pub(crate) struct Board<'a> {
    pub problem: Problem<'a>,
    /// `None` in a run within another.
    pub notices: Option<&'a Noticeboard>,
    pub plan: Arc<Plan>,
    /// The plan's queries, in the plain game.
    pub cost: Cost,
    /// What the plan pays. In the plain game the total is under the problem's weights, and else under the game's.
    pub paid: Paid,
    /// These two count queries in any game.
    pub worst_bound: Bound<u32>,
    pub total_bound: Bound<u128>,
    /// With the lines about costs that prove it, where counting does not.
    pub cost_bound: Bound<Paid>,
    /// Whether the plan is known to be the cheapest, with no proof that the checker takes.
    pub is_settled: bool,
    /// The steps of the portfolio's round that is under way.
    pub round_length: u64,
    pub opening_steps: u64,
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
    /// For `beam` and `rollout`. The boards of a race share it. It holds `None` if that is too large.
    pub first: Rc<OnceCell<Option<Position>>>,
}

impl<'a> Board<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        let counting = tau(problem.poset.len() as u32, problem.k);
        let mut board = Self {
            problem,
            notices: None,
            plan: Arc::default(),
            cost: Cost { worst: u32::MAX, ..Cost::default() },
            paid: Paid { worst: u64::MAX, total: u128::MAX },
            worst_bound: Bound { value: counting, proof: Some("".into()) },
            total_bound: Bound { value: 0, proof: Some("".into()) },
            cost_bound: Bound { value: Paid::default(), proof: Some("".into()) },
            is_settled: false,
            round_length: 0,
            opening_steps: 0,
            is_too_large: false,
            floor: None,
            is_closing: false,
            lost: None,
            master: None,
            hint: Vec::new(),
            region: None,
            first: Rc::default(),
        };
        match problem.costs {
            Some(costs) => {
                board.offer_rounds(Plan::default(), top_down_paid(&problem.rules(), costs))
            }
            None => board.offer(Plan::default()),
        }
        board
    }

    /// The objective, and then the other figure.
    pub fn rank(&self, Paid { worst, total }: Paid) -> (u128, u128) {
        match self.problem.objective {
            Objective::Worst => (worst.into(), total),
            Objective::Mean => (total, worst.into()),
        }
    }

    fn query_bounds(&self) -> Paid {
        Paid { worst: self.worst_bound.value.into(), total: self.total_bound.value }
    }

    /// The bound and the plan's figure, for the objective.
    pub fn interval(&self) -> (u128, u128) {
        let bound = match self.problem.costs {
            Some(_) => self.cost_bound.value,
            None => self.query_bounds(),
        };
        (self.rank(bound).0, self.rank(self.paid).0)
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

    /// Takes a plan of the plain game if it keeps to k positives and costs less.
    pub fn offer(&mut self, plan: Plan) {
        let Problem { poset, weights, k, .. } = self.problem;
        let cost = plan.cost(plan.root, poset.len() as u32 + 1);
        let total =
            weights.map_or(cost.total.into(), |weights| plan.weighted_total(poset, weights));
        let paid = Paid { worst: cost.worst.into(), total };
        let is_better = (self.rank(paid), cost) < (self.rank(self.paid), self.cost);
        if cost.positives <= k && is_better && !self.is_lucky(paid) {
            (self.plan, self.cost, self.paid) = (plan.into(), cost, paid);
            self.post();
        }
    }

    /// Takes a plan in rounds if it pays less.
    pub fn offer_rounds(&mut self, plan: impl Into<Arc<Plan>>, paid: Paid) {
        if self.rank(paid) < self.rank(self.paid) && !self.is_lucky(paid) {
            (self.plan, self.paid) = (plan.into(), paid);
            self.post();
        }
    }

    /// Takes what the referee has played, in either game, and returns what that pays.
    pub fn offer_tree(&mut self, tree: &DecisionTree) -> Paid {
        let prices = tree.prices(&self.problem.rules(), self.problem.poset.len());
        let paid = Paid { worst: prices.worst, total: prices.total };
        if self.problem.costs.is_none() {
            self.offer(Plan::in_steps(tree));
        } else if self.rank(paid) < self.rank(self.paid) {
            self.offer_rounds(Plan::in_rounds(tree), paid);
        }
        paid
    }

    /// The close takes no gain in the worst case, since less effort could then beat more.
    fn is_lucky(&self, paid: Paid) -> bool {
        self.is_closing && paid.worst < self.paid.worst
    }

    /// The worst case is settled, so now the game's weights may decide among equal plans.
    pub fn close(&mut self) {
        self.is_closing = true;
        if let (Some(weights), None) = (self.problem.tie_weights, self.problem.costs) {
            (self.problem.weights, self.region) = (Some(weights), None);
            self.paid.total = self.plan.weighted_total(self.problem.poset, weights);
        }
    }

    /// Whether the plan's total is more than that percent above the bound that needs no proof.
    pub fn wastes(&mut self, percent: u128, effort: &mut Effort) -> bool {
        let Problem { poset, weights, k, .. } = self.problem;
        let floor = *self.floor.get_or_insert_with(|| {
            effort.spend(poset.len() * if poset.len() <= FREE_FANS { 600 } else { 1 });
            free_total(poset, &Rules { weights: weights.map(Into::into), ..Rules::plain(k) })
        });
        100 * self.paid.total > (100 + percent) * floor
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

    /// Takes a better bound on cost. Its line replaces any earlier one of the same rule.
    pub fn raise_cost(&mut self, value: Paid, line: &str) {
        let Bound { value: old, proof } = &self.cost_bound;
        if old.max(value) != *old {
            let is_other =
                |own: &&str| own.split_whitespace().next() != line.split_whitespace().next();
            let kept = proof.iter().flat_map(|proof| proof.split_inclusive('\n')).filter(is_other);
            let proof = Some(String::from_iter(kept.chain([line])).into());
            self.cost_bound = Bound { value: old.max(value), proof };
            self.post();
        }
    }

    /// Turns the bounds on queries into costs.
    pub fn count_costs(&mut self, effort: &mut Effort) {
        let Problem { poset, .. } = self.problem;
        effort.spend(200 * poset.len());
        self.raise_cost(
            cost_bounds(poset, &self.problem.rules(), self.query_bounds(), Paid::default()),
            "",
        );
    }

    /// Whether the poset is within the limits of `search`.
    pub fn is_searched(&self) -> bool {
        let nodes = self.problem.poset.len();
        self.problem.poset.is_forest()
            || nodes <= MAX_DENSE_NODES && nodes * self.upper() as usize <= MAX_LISTED
    }

    pub fn post(&self) {
        let Some(notices) = self.notices else { return };
        let obstacle = match self.problem.objective {
            _ if self.problem.costs.is_some() => None,
            _ if self.is_too_large => Some(TOO_LARGE),
            Objective::Worst if !self.is_searched() => Some(
                "past the search's limits of 32,768 nodes in a DAG and 40 million for nodes times queries",
            ),
            _ => None,
        };
        let (worst_bound, total_bound) = (self.worst_bound.clone(), self.total_bound.clone());
        let lost = self.lost.filter(|&verdict| verdict < self.upper());
        let (plan, cost_lines) =
            (self.plan.clone(), self.cost_bound.proof.clone().unwrap_or_default());
        let best = Best {
            plan,
            worst_bound,
            total_bound,
            cost_lines,
            is_settled: self.is_settled,
            obstacle,
            lost,
        };
        notices.post(best, self.interval());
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

/// What it costs to ask the nodes one by one from the last.
fn top_down_paid(rules: &Rules, costs: &Costs) -> Paid {
    let (mut paid, mut noes, empty) = (Paid::default(), 0, costs.nodes.len() as Node);
    for v in (0..empty).rev() {
        paid.add(rules.weight(v), noes + costs.round + costs.query(v, true));
        noes += costs.round + costs.query(v, false);
    }
    paid.add(rules.weight(empty), noes);
    paid
}

/// Adds a trace to each weight, so that ideals of weight 0 are not left to chance.
pub(crate) fn padded(weights: &[u64]) -> Vec<u64> {
    let scale = (1 << 60) / weights.iter().sum::<u64>().max(1);
    weights.iter().map(|weight| weight * scale + 1).collect()
}
