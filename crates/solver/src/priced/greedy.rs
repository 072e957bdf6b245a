//! The round that gains the most for its cost, by local search over its queries.
//!
//! What is left to pay is estimated by the entropy, plus what the limit on positives would add on a chain.
//! A *steep* round instead has the least potential, which grows exponentially with the cost of each search.
//! Both are summed over the outcomes, so queries may be nested or cross.

use super::forecast::Table;
use super::position::{Position, Side};
use super::tail::is_worth_joining;
use crate::effort::Effort;
use crate::float::{exp2, log2};
use crate::hash::Draws;
use crate::tuning::{GREEDY_SWEEPS, HOPELESS_PART};
use posetbench_plugin::Costs;
use posetbench_poset::{Node, after_positive};

/// What varies from one pass to the next.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// The factor on the limit's part of the estimate, for each yes.
    pub caution: f64,
    /// The factors on the cost of a round and of a yes.
    pub round: f64,
    pub yes: f64,
    /// A query's cost is raised by up to this part, at random.
    pub noise: f64,
    /// Whether the last positive goes in Horn's order, and not in Hu's.
    pub is_by_weight: bool,
    pub is_steep: bool,
}

/// The ideals that give the same answers to a round.
#[derive(Clone, Copy)]
struct Outcome {
    count: u32,
    mass: f64,
    k: u32,
    caution: f64,
}

pub(crate) struct Greedy<'a> {
    costs: &'a Costs,
    batch: usize,
    penalties: Table,
    /// For steep rounds: the doublings for each unit of cost, and the table at that rate.
    pub potentials: Option<(f64, Table)>,
    /// The place of each ideal in Hu's order and in Horn's.
    ranks: [Vec<u32>; 2],
    pub draws: Draws,
    /// Of the round so far: the outcome of each ideal, and each outcome with its estimate.
    labels: Vec<u32>,
    outcomes: Vec<(Outcome, f64)>,
    /// Scratch: the weight of each ideal, and the count and mass that a query takes from each outcome.
    masses: Vec<f64>,
    taken: Vec<(u32, f64)>,
    touched: Vec<u32>,
}

impl<'a> Greedy<'a> {
    pub fn new(costs: &'a Costs, batch: usize, k: u32, ranks: [Vec<u32>; 2]) -> Self {
        let penalties = Table::penalties(costs.nodes.len() as u32 + 1, k);
        let (potentials, draws, labels, outcomes, masses, taken, touched) = Default::default();
        Self {
            costs,
            batch,
            penalties,
            potentials,
            ranks,
            draws,
            labels,
            outcomes,
            masses,
            taken,
            touched,
        }
    }

    /// From 0 to 1.
    pub fn draw(&mut self) -> f64 {
        self.draws.below(1 << 20) as f64 / f64::from(1 << 20)
    }

    /// `weights` are by ideal, and positive.
    pub fn round(
        &mut self,
        position: &Position,
        weights: &[f64],
        mut style: Style,
        effort: &mut Effort,
    ) -> Vec<Node> {
        self.masses.clear();
        self.masses.extend(position.ideals.iter().map(|&ideal| weights[ideal as usize]));
        effort.spend(150 + 20 * position.sides.len());
        if position.k == 1 {
            return self.last_positive(position, style);
        }
        let (costs, whole) = (self.costs, self.masses.iter().sum::<f64>());
        let rate = self.potentials.as_ref().filter(|_| style.is_steep).map(|own| own.0);
        let mut extra = style.yes * (costs.yes as f64 - costs.no as f64) / whole;
        if let Some(rate) = rate {
            style.caution *= exp2(rate * whole * std::mem::take(&mut extra));
        }
        let mut choices = Vec::with_capacity(position.sides.len());
        for &side in &position.sides {
            let mass: f64 =
                position.members(side).iter().map(|&own| self.masses[own as usize]).sum();
            let cost = (costs.query(side.node, false) as f64 + extra * mass).max(1e-6);
            choices.push((side, cost * (1.0 + style.noise * (self.draw() - 0.5)), 0.0));
        }
        // Each turn takes out the oldest query unless the round is still growing, and puts in the best.
        let (mut round, mut is_growing, mut unchanged) = (Vec::<(Side, f64)>::new(), true, 0);
        for turn in 0..1 + (self.batch - 1) * (1 + GREEDY_SWEEPS) {
            let old = (!is_growing).then(|| round.remove(0).0.node);
            let (before, gain) = self.part(position, &round, style, effort);
            let score = |gain: f64, cost: f64| {
                rate.map_or(gain / cost, |rate| (gain - before) * exp2(rate * cost))
            };
            let cost =
                style.round * costs.round as f64 + round.iter().map(|own| own.1).sum::<f64>();
            let mut best = (if round.is_empty() { f64::MIN } else { score(gain, cost) }, None);
            for (side, price, ratio) in &mut choices {
                let more = self.gain(position.members(*side), style);
                effort.spend(25 + 2 * position.members(*side).len());
                *ratio = more.map_or(f64::MIN, |more| (gain + more) / (cost + *price));
                let own = more.map_or(f64::MIN, |more| score(gain + more, cost + *price));
                if own > best.0 {
                    best = (own, Some((*side, *price)));
                }
            }
            if turn == 0 && choices.len() > HOPELESS_PART * self.batch {
                let most = choices.iter().fold(0.0, |most, own| own.2.max(most));
                choices.retain(|own| {
                    most == 0.0 || own.2 * (HOPELESS_PART * self.batch) as f64 >= most
                });
            }
            round.extend(best.1);
            let new = best.1.map(|own| own.0.node);
            is_growing = round.len() < self.batch && new.is_some() && new != old;
            unchanged = if new == old { unchanged + 1 } else { 0 };
            if unchanged >= round.len() {
                break;
            }
        }
        round.iter().map(|own| own.0.node).collect()
    }

    fn estimate(&self, Outcome { count, mass, k, caution }: Outcome, style: Style) -> f64 {
        match &self.potentials {
            _ if count == 0 || mass <= 0.0 => 0.0,
            Some((_, table)) if style.is_steep => mass * caution * table.get(count, k),
            _ => mass * (log2(mass) + caution * self.penalties.get(count, k)),
        }
    }

    /// Sorts the ideals into the outcomes of the round, and returns the estimate before it and its gain.
    fn part(
        &mut self,
        position: &Position,
        round: &[(Side, f64)],
        style: Style,
        effort: &mut Effort,
    ) -> (f64, f64) {
        let all = Outcome {
            count: self.masses.len() as u32,
            mass: self.masses.iter().sum(),
            k: position.k,
            caution: 1.0,
        };
        self.labels.clear();
        self.labels.resize(self.masses.len(), 0);
        self.outcomes.clear();
        self.outcomes.push((all, self.estimate(all, style)));
        let before = self.outcomes[0].1;
        effort.spend(60 + 2 * self.masses.len());
        for members in round.iter().map(|own| position.members(own.0)) {
            effort.spend(60 + 5 * members.len());
            self.take(members);
            for at in 0..self.touched.len() {
                let label = self.touched[at] as usize;
                let [yes, no] =
                    self.sides(label, style).map(|own| (own, self.estimate(own, style)));
                (self.outcomes[label], self.taken[label].0) = (no, self.outcomes.len() as u32);
                self.outcomes.push(yes);
            }
            members.iter().for_each(|&own| {
                self.labels[own as usize] = self.taken[self.labels[own as usize] as usize].0
            });
        }
        (before, before - self.outcomes.iter().map(|own| own.1).sum::<f64>())
    }

    /// Counts what a side takes from each outcome.
    fn take(&mut self, members: &[u32]) {
        self.touched.drain(..).for_each(|label| self.taken[label as usize] = (0, 0.0));
        self.taken.resize(self.outcomes.len(), (0, 0.0));
        for &own in members {
            let label = self.labels[own as usize];
            let taken = &mut self.taken[label as usize];
            if taken.0 == 0 {
                self.touched.push(label);
            }
            *taken = (taken.0 + 1, taken.1 + self.masses[own as usize]);
        }
    }

    /// What that makes of one outcome: its yes side and its no side.
    fn sides(&self, label: usize, style: Style) -> [Outcome; 2] {
        let (old, (count, mass)) = (self.outcomes[label].0, self.taken[label]);
        [
            Outcome { count, mass, k: after_positive(old.k), caution: old.caution * style.caution },
            Outcome { count: old.count - count, mass: old.mass - mass, ..old },
        ]
    }

    /// What one more query gains. `None` if it parts nothing, or leaves a search that cannot be finished.
    fn gain(&mut self, members: &[u32], style: Style) -> Option<f64> {
        self.take(members);
        let (mut gain, mut parts) = (0.0, false);
        for label in self.touched.iter().map(|&label| label as usize) {
            let [yes, no] = self.sides(label, style);
            (no.k > 1 || no.k == 1 && yes.count == 1).then_some(())?;
            gain += self.outcomes[label].1 - self.estimate(yes, style) - self.estimate(no, style);
            parts |= no.count > 0;
        }
        parts.then_some(gain)
    }

    /// Each query must then take one ideal, as in `tail.rs`.
    fn last_positive(&self, position: &Position, style: Style) -> Vec<Node> {
        let ranks = &self.ranks[usize::from(style.is_by_weight)];
        let single = |side: &Side| match *position.members(*side) {
            [own] => Some((
                ranks[position.ideals[own as usize] as usize],
                side.node,
                self.masses[own as usize],
            )),
            _ => None,
        };
        let mut ready = Vec::from_iter(position.sides.iter().filter_map(single));
        ready.sort_unstable_by_key(|own| own.0);
        let (whole, mut taken) = (self.masses.iter().sum::<f64>(), 0.0);
        let joins = |&&(_, v, mass): &&(u32, Node, f64)| {
            let before = taken;
            taken += mass;
            !style.is_by_weight || is_worth_joining(self.costs, v, before, whole - before)
        };
        ready.iter().take(self.batch).take_while(joins).map(|own| own.1).collect()
    }
}
