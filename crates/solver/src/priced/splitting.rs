//! Greedy splitting by yield: what a query gains, over what it costs.
//!
//! A yes side of x times the wanted weight gains x·(2 − x). That is exact at k = 2, and for small sides
//! it is Smith's rule. A round takes one side after another from what the earlier ones leave.

use super::schedule::Schedule;
use super::tail;
use crate::effort::Effort;
use crate::plan::{Link, Spine};
use crate::problem::Problem;
use crate::region::Region;
use posetbench_plugin::Costs;
use posetbench_poset::{Node, UNLIMITED};
use std::collections::BinaryHeap;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Settings {
    /// Of the fair share, the percent that a side should weigh.
    pub percent: u32,
    /// How many queries a round is expected to have.
    pub width: u32,
    /// A side may lose a positive to a later query of its round, if it keeps this many.
    pub spare: u32,
    /// Whether the last positive goes by weight, and not by height.
    pub is_by_weight: bool,
}

struct Splitter<'a> {
    costs: &'a Costs,
    batch: usize,
    settings: Settings,
    schedule: Schedule,
}

/// A yes side that has been cut off, with the positives that are left for it.
struct Side {
    link: Link,
    region: Option<Region<'static>>,
    k: u32,
}

/// `None` if effort runs out.
pub(crate) fn plan(
    problem: Problem,
    region: Region,
    settings: Settings,
    effort: &mut Effort,
) -> Option<Schedule> {
    let mut own = Splitter {
        costs: problem.costs?,
        batch: problem.batch as usize,
        settings,
        schedule: Schedule::default(),
    };
    let mut pending = Vec::new();
    own.schedule.plan.root = own.spine(region, problem.k, &mut pending, effort)?;
    while let Some(Side { link, region, k }) = pending.pop() {
        let Some(region) = region else { continue };
        let first = own.spine(region, k, &mut pending, effort)?;
        own.schedule.plan.attach(link, first);
    }
    Some(own.schedule)
}

/// The share of the ideals that each side takes in the best plan for a fan of chains, where r rounds
/// of w queries tell Σ C(r, i)·w^i ideals apart.
fn fair_share(ideals: u32, k: u32, width: u32) -> f64 {
    let (ideals, width) = (f64::from(ideals), f64::from(width));
    let capacity = |rounds: u32, k: u32| {
        let terms = (1..=k.min(rounds)).scan(1.0, |term, i| {
            *term *= width * f64::from(rounds + 1 - i) / f64::from(i);
            Some(*term)
        });
        1.0 + terms.sum::<f64>()
    };
    let mut rounds = 1;
    while capacity(rounds, k) < ideals {
        rounds += 1 + rounds / 16;
    }
    capacity(rounds - 1, k - 1) / capacity(rounds, k)
}

impl Splitter<'_> {
    /// Plans the rounds for as long as all answers are no.
    fn spine(
        &mut self,
        mut region: Region,
        k: u32,
        pending: &mut Vec<Side>,
        effort: &mut Effort,
    ) -> Option<Link> {
        if k == 1 || region.ideals() == 2 {
            return Some(self.top_down(&region, effort));
        }
        let (mut spine, mut market) =
            (Spine::EMPTY, Market { light: BinaryHeap::new(), heavy: region.nodes().collect() });
        // For each node, the sides of this round that it would say yes with.
        let (mut overlaps, mut marked) = (
            vec![0u128; if self.batch > 1 && k != UNLIMITED { region.poset().len() } else { 0 }],
            Vec::new(),
        );
        while region.ideals() > 1 {
            let (whole, mut round) = (region.total_mass(), Vec::<Side>::new());
            let share = fair_share(region.ideals(), k, self.settings.width)
                * f64::from(self.settings.percent)
                / 100.0;
            while round.len() < self.batch && region.ideals() > 1 {
                let slots = f64::from(self.settings.width).max(1.0 + round.len() as f64)
                    - round.len() as f64;
                let wanted = (share * whole as f64).min(
                    region.total_mass() as f64 * f64::from(self.settings.percent.max(100))
                        / 100.0
                        / (slots + 1.0),
                );
                let least = |side: &Side| {
                    side.region
                        .as_ref()
                        .map_or(0, |region| self.settings.spare.min(region.ideals().ilog2()))
                };
                let is_tight = (0..round.len())
                    .filter(|&at| round[at].k <= least(&round[at]))
                    .fold(0, |set, at| set | 1 << at);
                let is_allowed = |v: Node| {
                    overlaps.get(v as usize).is_none_or(|sides: &u128| sides & is_tight == 0)
                };
                let best = market.best(
                    &region,
                    wanted,
                    |v| tail::price(self.costs, region.name(v), self.settings.width as usize),
                    is_allowed,
                    effort,
                );
                let taken = whole - region.total_mass();
                let Some(v) = best.filter(|&v| {
                    round.is_empty()
                        || tail::is_worth_joining(
                            self.costs,
                            region.name(v),
                            taken as f64,
                            region.total_mass() as f64,
                        )
                }) else {
                    break;
                };
                let upset = region.upset(v, effort);
                self.schedule.push(
                    &mut spine,
                    (region.name(v), upset.len() as u32, Link::TOP_DOWN),
                    !round.is_empty(),
                );
                if let Some(&sides) = overlaps.get(v as usize) {
                    round
                        .iter_mut()
                        .enumerate()
                        .for_each(|(at, side)| side.k -= (sides >> at & 1) as u32);
                    let below = region.below(&upset, effort);
                    below.iter().for_each(|&u| overlaps[u as usize] |= 1 << round.len());
                    marked.extend(below);
                }
                let above = (upset.len() > 1).then(|| region.above(&upset, effort));
                round.push(Side {
                    link: spine.last,
                    region: above,
                    k: posetbench_poset::after_positive(k),
                });
                region.remove(&upset, effort);
            }
            marked.drain(..).for_each(|u| overlaps[u as usize] = 0);
            pending.extend(round.into_iter().filter(|side| side.region.is_some()));
            if effort.is_spent() {
                return None;
            }
        }
        Some(spine.first)
    }

    fn top_down(&mut self, region: &Region, effort: &mut Effort) -> Link {
        let mut spine = Spine::EMPTY;
        for (v, is_joined) in
            tail::schedule(region, self.costs, self.batch, self.settings.is_by_weight, effort)
        {
            self.schedule.push(&mut spine, (region.name(v), 1, Link::TOP_DOWN), is_joined);
        }
        spine.first
    }
}

/// The nodes of a region by their yield, kept lazily, as weights only fall.
struct Market {
    /// By the bits of weight over price, which bounds the yield.
    light: BinaryHeap<(u64, Node)>,
    /// Those that are looked at every time, as their bound is too far above their yield.
    heavy: Vec<Node>,
}

impl Market {
    fn best(
        &mut self,
        region: &Region,
        wanted: f64,
        price: impl Fn(Node) -> f64,
        is_allowed: impl Fn(Node) -> bool,
        effort: &mut Effort,
    ) -> Option<Node> {
        let mass = |v: Node| region.mass(v) as f64;
        // Past the peak the gain falls off without reaching 0, so that some node is always the best.
        let yield_of = |v: Node| match mass(v) / wanted {
            x if x <= 1.5 => x * (2.0 - x) / price(v),
            x => 0.75 * 1.5 * 1.5 * 1.5 / (x * x * x) / price(v),
        };
        let (mut best, mut seen) = (None::<(f64, Node)>, Vec::new());
        let look_at = |best: &mut Option<(f64, Node)>, v: Node| {
            if is_allowed(v) && best.is_none_or(|best| yield_of(v) > best.0) {
                *best = Some((yield_of(v), v));
            }
        };
        effort.spend(200 + 15 * self.heavy.len());
        let shrunk =
            self.heavy.extract_if(.., |&mut v| region.size(v) == 0 || mass(v) <= wanted / 2.0);
        self.light.extend(
            shrunk.filter(|&v| region.size(v) > 0).map(|v| ((mass(v) / price(v)).to_bits(), v)),
        );
        self.heavy.iter().for_each(|&v| look_at(&mut best, v));
        // One node's yield bounds those of its equals, of which a fan has many.
        let mut previous = None;
        while let Some(&(bits, v)) = self.light.peek()
            && best.is_none_or(|best| {
                2.0 * f64::from_bits(bits) / wanted > best.0 && previous != Some(bits)
            })
        {
            self.light.pop();
            effort.spend(80);
            if region.size(v) > 0 {
                look_at(&mut best, v);
                let now = (mass(v) / price(v)).to_bits();
                previous = Some(bits).filter(|_| now == bits && is_allowed(v));
                if mass(v) > wanted / 2.0 { self.heavy.push(v) } else { seen.push((now, v)) }
            }
        }
        self.light.extend(seen);
        best.map(|best| best.1)
    }
}
