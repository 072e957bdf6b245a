//! A fortified rollout for costs and rounds. It always holds a plan. From the first round on, it plans
//! each search again by greedy passes that vary at random, and keeps the pass with the least energy.
//!
//! For the mean, the energy is the total. For the worst case it is a high power of each cost, and the
//! passes go by multiplicative weights: an ideal that was dear in one weighs more in the next.
//! The first weights go by the queries that an ideal must ask, and some passes go by values fitted to the plan so far.
//! Its second turn closes a run for the worst case, and lowers the mean within it.
//!
//! Without it, one cell fewer is proven, plans are 3.74% dearer, and their averages rise by 4.0%.

use crate::board::Board;
use crate::effort::Effort;
use crate::float::{exp2, squared};
use crate::method::Method;
use crate::plan::{Key, Plan};
use crate::priced::forecast::{Table, forced};
use crate::priced::greedy::{Greedy, Style};
use crate::priced::position::Position;
use crate::priced::tail::{price, ranks};
use crate::problem::Objective;
use crate::tuning::{
    FIRST_PASS_SLICES, FORCED_DOUBLINGS, MAX_ROLLOUT_NODES, PASSES_PER_IDEAL, ROLLOUT_RUNS,
    STEEP_CHANCE, STEEPNESS,
};
use posetbench_checker::Paid;
use posetbench_plugin::Costs;
use posetbench_poset::Node;

#[derive(Default)]
pub(crate) struct Rollout<'a>(Option<Greedy<'a>>);

impl<'a> Method<'a> for Rollout<'a> {
    fn applies(&self, board: &Board) -> bool {
        (1..=MAX_ROLLOUT_NODES).contains(&board.problem.poset.len())
            && !matches!(board.first.get(), Some(None))
    }

    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        let (problem, Some(costs)) = (board.problem, board.problem.costs) else { return };
        let rules = problem.rules();
        let ideals = 0..=problem.poset.len() as Node;
        let weights = Vec::from_iter(ideals.map(|ideal| rules.weight(ideal)));
        let shared = board.first.clone();
        let Some(first) = shared.get_or_init(|| Position::first(problem.poset, effort)) else {
            return;
        };
        let first = &first.with_k(problem.k, effort);
        let greedy = self.0.get_or_insert_with(|| {
            effort.spend(1000 * weights.len());
            let batch = problem.batch as usize;
            let job = |v: Node| (weights[v as usize], price(costs, v, batch));
            Greedy::new(
                costs,
                batch,
                problem.k,
                [None, Some(job)].map(|job| ranks(problem.poset, job, effort)),
            )
        });
        // The first run starts afresh, and so can change the first rounds, which the board's plan would hold on to.
        for (at, (quarters, squarings)) in ROLLOUT_RUNS.into_iter().enumerate() {
            let is_fresh = at == 0;
            let goal = match problem.objective {
                Objective::Mean => Goal::Mean(u64::MAX),
                Objective::Worst if board.is_closing => Goal::Mean(board.paid.worst),
                Objective::Worst => Goal::Worst(board.paid.worst.max(1) as f64, squarings),
            };
            if effort.is_spent() || is_fresh && board.is_closing {
                continue;
            }
            let ends = vec![End::default(); weights.len()];
            let lean = FORCED_DOUBLINGS * greedy.draw();
            let masses = match goal {
                Goal::Mean(_) => weights.iter().map(|&own| own as f64 + 1e-3).collect(),
                Goal::Worst(..) => {
                    forced(problem, costs).iter().map(|own| exp2(lean * own)).collect()
                }
            };
            let mut run = Run {
                first,
                greedy,
                costs,
                goal,
                weights: &weights,
                masses,
                plan: Plan::default(),
                held: ends.clone(),
                tried: ends,
                rounds: Vec::new(),
            };
            let start =
                if is_fresh { Source::Greedy(PLAIN_STYLE) } else { Source::Plan(&board.plan) };
            // A first pass is worthless unless it is whole, so it may run over, and later slices pay for that.
            let steps = effort.left().saturating_mul(FIRST_PASS_SLICES);
            let pass = |effort: &mut Effort| run.pass(first, start, 0, effort);
            if !effort.overdraw(|effort| effort.slice(steps, pass).0) {
                return;
            }
            run.keep(first);
            if let (Goal::Worst(near, _), 1) = (goal, at) {
                let rate = STEEPNESS / near;
                let table =
                    Table::potentials(weights.len() as u32, problem.k, &run.samples(rate, effort));
                run.greedy.potentials = Some((rate, table));
            }
            effort.slice(effort.left() / 4 * quarters, |effort| {
                run.improve(first.with_k(problem.k, effort), 0, effort)
            });
            let mut paid = Paid::default();
            weights.iter().zip(&run.held).for_each(|(&weight, end)| paid.add(weight, end.cost));
            // A run that the budget has cut short could beat a whole one by luck.
            if board.is_closing || !effort.is_cut() {
                board.offer_rounds(run.plan, paid);
            }
        }
    }
}

const PLAIN_STYLE: Style =
    Style { caution: 1.0, round: 1.0, yes: 1.0, noise: 0.0, is_by_weight: false, is_steep: false };

#[derive(Clone, Copy)]
enum Goal {
    /// Within this worst case.
    Mean(u64),
    /// A cost near the worst, and how often each cost over it is squared.
    Worst(f64, u32),
}

/// Where the rounds of a pass come from.
#[derive(Clone, Copy)]
enum Source<'a> {
    Plan(&'a Plan),
    Greedy(Style),
}

/// What the search for one ideal has taken by its end.
#[derive(Clone, Copy, Default)]
struct End {
    cost: u64,
    rounds: u32,
}

struct Run<'r, 'a> {
    first: &'r Position,
    greedy: &'r mut Greedy<'a>,
    costs: &'a Costs,
    goal: Goal,
    /// By ideal: the game's weight, and that which the passes go by.
    weights: &'r [u64],
    masses: Vec<f64>,
    /// The plan that is held. It keeps rounds that no search reaches any more.
    plan: Plan,
    /// By ideal, for that plan and for the last pass.
    held: Vec<End>,
    tried: Vec<End>,
    /// Those of the last pass.
    rounds: Vec<(Key, Box<[Node]>)>,
}

impl Run<'_, '_> {
    fn key(&self, position: &Position) -> Key {
        position.key(self.weights.len() as Node - 1)
    }

    fn planned(&self, plan: &Plan, position: &Position) -> Vec<Node> {
        let key = self.key(position);
        plan.rounds.get(&key).map_or(vec![key.0], |round| round.to_vec())
    }

    /// Plays a position to its end, after `depth` rounds. Returns false if effort runs out.
    fn pass(
        &mut self,
        position: &Position,
        source: Source,
        depth: u32,
        effort: &mut Effort,
    ) -> bool {
        let mut pending = Vec::new();
        self.step(position, source, depth, &mut pending, effort);
        while !effort.is_spent()
            && let Some((position, depth)) = pending.pop()
        {
            self.step(&position, source, depth, &mut pending, effort);
        }
        pending.is_empty()
    }

    fn step(
        &mut self,
        position: &Position,
        source: Source,
        depth: u32,
        pending: &mut Vec<(Position, u32)>,
        effort: &mut Effort,
    ) {
        let round = match source {
            Source::Plan(plan) => self.planned(plan, position),
            Source::Greedy(style) => self.greedy.round(position, &self.masses, style, effort),
        };
        for next in position.after(&round, self.first, self.costs, effort) {
            match *next.ideals {
                [ideal] => self.tried[ideal as usize] = End { cost: next.paid, rounds: depth + 1 },
                _ => pending.push((next, depth + 1)),
            }
        }
        self.rounds.push((self.key(position), round.into()));
    }

    /// For each position of the held plan: its ideals, its positives, and its mean potential.
    fn samples(&self, rate: f64, effort: &mut Effort) -> Vec<(u32, u32, f64)> {
        let (mut samples, mut pending) = (Vec::new(), vec![self.first.clone()]);
        while let Some(own) = pending.pop() {
            let potential =
                |&ideal: &Node| exp2(rate * (self.held[ideal as usize].cost - own.paid) as f64);
            let count = own.ideals.len() as u32;
            samples.push((
                count,
                own.k,
                own.ideals.iter().map(potential).sum::<f64>() / f64::from(count),
            ));
            let next = own.after(&self.planned(&self.plan, &own), self.first, self.costs, effort);
            pending.extend(next.into_iter().filter(|own| own.ideals.len() > 1));
        }
        samples
    }

    fn keep(&mut self, position: &Position) {
        self.plan.rounds.extend(self.rounds.drain(..));
        position
            .ideals
            .iter()
            .for_each(|&ideal| self.held[ideal as usize] = self.tried[ideal as usize]);
    }

    fn energy(&self, position: &Position, ends: &[End]) -> f64 {
        let each = |&ideal: &Node| match (self.goal, ends[ideal as usize].cost) {
            (Goal::Mean(limit), cost) if cost > limit => f64::INFINITY,
            (Goal::Mean(_), cost) => self.weights[ideal as usize] as f64 * cost as f64,
            (Goal::Worst(near, times), cost) => squared((cost as f64 / near).min(8.0), times),
        };
        position.ideals.iter().map(each).sum()
    }

    fn style(&mut self) -> Style {
        let mut factor =
            |spread: f64| (1.0 + spread * self.greedy.draw()) / (1.0 + spread * self.greedy.draw());
        let (caution, round, yes) = (factor(1.0), factor(2.0), factor(1.5));
        let is_by_weight = matches!(self.goal, Goal::Mean(_)) && self.greedy.draw() < 0.7;
        let is_steep = matches!(self.goal, Goal::Worst(..)) && self.greedy.draw() < STEEP_CHANCE;
        Style { caution, round, yes, noise: squared(self.greedy.draw(), 1), is_by_weight, is_steep }
    }

    /// Gives the ideals that were dearest in the last pass more weight, where the worst case matters.
    fn boost(&mut self, position: &Position) {
        let costs =
            || position.ideals.iter().map(|&ideal| self.tried[ideal as usize].cost - position.paid);
        let (worst, rate) = (costs().max().unwrap_or(0), self.greedy.draw());
        if worst == 0 || matches!(self.goal, Goal::Mean(limit) if position.paid + worst <= limit) {
            return;
        }
        let mean = position.ideals.iter().map(|&ideal| self.masses[ideal as usize]).sum::<f64>()
            / position.ideals.len() as f64;
        for (&ideal, cost) in position.ideals.iter().zip(costs()) {
            let mass = &mut self.masses[ideal as usize];
            *mass =
                (*mass / mean).max(1e-3) * (1.0 + rate * squared(cost as f64 / worst as f64, 2));
        }
    }

    /// Tries passes from this position, for its part of the effort.
    fn replan(&mut self, position: &Position, depth: u32, effort: &mut Effort) {
        let ideals = || position.ideals.iter().map(|&ideal| ideal as usize);
        let rounds = ideals().map(|ideal| self.held[ideal].rounds - depth).max().unwrap_or(1);
        let (mut least, mut masses) = (
            self.energy(position, &self.held),
            Vec::from_iter(ideals().map(|ideal| self.masses[ideal])),
        );
        let passes =
            if position.k == 1 { 2 } else { PASSES_PER_IDEAL * (position.ideals.len() - 1) };
        effort.slice(effort.left() / u64::from(rounds + 1) * 2, |effort| {
            for _ in 0..passes {
                let style = self.style();
                self.rounds.clear();
                self.pass(position, Source::Greedy(style), depth, effort);
                effort.spend(40 * position.ideals.len());
                if effort.is_spent() {
                    break;
                }
                let energy = self.energy(position, &self.tried);
                if energy <= least {
                    (least, masses) = (energy, ideals().map(|ideal| self.masses[ideal]).collect());
                    self.keep(position);
                }
                self.boost(position);
            }
        });
        ideals().zip(masses).for_each(|(ideal, mass)| self.masses[ideal] = mass);
    }

    /// Plans a position again, and then each outcome of the round that is held.
    fn improve(&mut self, mut position: Position, mut depth: u32, effort: &mut Effort) {
        while !effort.is_spent() {
            self.replan(&position, depth, effort);
            if position.k == 1 {
                return;
            }
            let mut next = position.after(
                &self.planned(&self.plan, &position),
                self.first,
                self.costs,
                effort,
            );
            next.retain(|own| own.ideals.len() > 1);
            // The small ones go first, and pass on what they do not use. The largest takes this one's place in memory.
            next.sort_by_key(|own| own.ideals.len());
            let need = |own: &Position| {
                (own.ideals.len() as f64 * self.energy(own, &self.held)).sqrt() + f64::MIN_POSITIVE
            };
            let needs = Vec::from_iter(next.iter().map(need));
            let Some(largest) = next.pop() else { return };
            (position, depth) = (largest, depth + 1);
            for (at, own) in next.into_iter().enumerate() {
                let steps = effort.left() as f64 * (needs[at] / needs[at..].iter().sum::<f64>());
                effort.slice(steps as u64, |effort| self.improve(own, depth, effort));
            }
        }
    }
}
