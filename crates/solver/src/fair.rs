//! Fair splitting: generalised binary search, with the share of the egg-drop puzzle in place of a half.
//!
//! Each query takes the share of the weight that would be best on a chain, for the worst case and
//! the mean at once. It never looks ahead. The paper (arXiv:2505.07604) solves the chain.

use crate::effort::Effort;
use crate::mean::top_down;
use crate::plan::{Cost, Link, Plan, Spine, top_down_total};
use crate::region::Region;
use posetbench_poset::{Node, after_positive, capacity, tau};
use posetbench_upsets::Frontier;

#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub k: u32,
    /// Of the fair share, up to the first positive.
    pub percent: u64,
    /// The eighths of the weight that are spread evenly, which lowers the worst case.
    pub blend: u64,
    /// If it can, it keeps both sides small enough for this many queries.
    pub queries: Option<u32>,
    /// Whether near means by the odds, and not by the difference. On a fan, a side that is too large
    /// then beats a long run of tiny ones, which lowers the mean.
    pub is_by_odds: bool,
}

impl Style {
    pub fn of(k: u32) -> Self {
        Self { k, percent: 100, blend: 0, queries: None, is_by_odds: true }
    }

    fn after(self, is_yes: bool) -> Self {
        let queries = self.queries.map(|left| left.saturating_sub(1));
        match is_yes {
            true => Self { k: after_positive(self.k), percent: 100, queries, ..self },
            false => Self { queries, ..self },
        }
    }
}

/// Twice the best size of a positive side on a chain, which needs all but one of the queries left, or all.
pub(crate) fn doubled_share(ideals: u32, k: u32) -> u64 {
    let (q, ideals) = (tau(ideals - 1, k), u64::from(ideals));
    let (below, fewer) = (q.saturating_sub(2), after_positive(k));
    let least = capacity(below, fewer).max(ideals.saturating_sub(capacity(q - 1, k)));
    let most = capacity(q - 1, fewer).min(ideals - capacity(below, k));
    least + most
}

/// A run of negative answers.
struct Descent<'a> {
    region: Region<'a>,
    frontier: Frontier,
    style: Style,
    /// What each ideal gets of the weight that is spread.
    each: u64,
}

impl<'a> Descent<'a> {
    fn new(region: Region<'a>, style: Style) -> Self {
        let each = region.total_mass() / u64::from(region.ideals()) / 8 * style.blend + 1;
        Self { frontier: region.frontier(0), region, style, each }
    }

    /// The yes side that is nearest to the share. `None` if effort is spent.
    fn next(&mut self, effort: &mut Effort) -> Option<Vec<Node>> {
        let Self {
            region,
            frontier,
            style: Style { k, percent, blend, queries, is_by_odds },
            each,
        } = self;
        let blended = |mass: u64, ideals: u32| match *blend {
            0 => mass,
            blend => mass / 8 * (8 - blend) + *each * u64::from(ideals),
        };
        let (ideals, whole) =
            (region.ideals(), blended(region.total_mass(), region.ideals()) as f64);
        let share =
            ((doubled_share(ideals, *k) * *percent) as f64 / (200.0 * f64::from(ideals))).min(0.5);
        effort.spend(200);
        let mass = |v: Node| blended(region.mass(v), region.size(v));
        let masses = |v: Node| (region.size(v) > 0).then(|| mass(v));
        let distance = |v: &Node| {
            let odds = mass(*v) as f64 / (whole - mass(*v) as f64).max(0.0) * (1.0 - share) / share;
            odds.max(1.0 / odds).to_bits()
        };
        let mut v = if *is_by_odds {
            frontier
                .around(masses, (whole * share) as u64, effort.steps())
                .into_iter()
                .flatten()
                .min_by_key(distance)?
        } else {
            frontier.nearest(masses, (2.0 * whole * share).round() as u64, effort.steps())?
        };
        if let Some(q) = queries.and_then(|queries| queries.checked_sub(1)) {
            let fitting = u64::from(ideals).saturating_sub(capacity(q, *k)).max(1)
                ..=capacity(q, after_positive(*k));
            let fits = |v: &Node| fitting.contains(&region.size(*v).into());
            if !fits(&v) {
                effort.spend(5 * region.poset().len());
                v = region.nodes().filter(fits).min_by_key(distance).unwrap_or(v);
            }
        }
        (!effort.is_spent()).then(|| region.upset(v, effort))
    }

    fn remove(&mut self, upset: &[Node], effort: &mut Effort) {
        self.region.remove(upset, effort);
        self.style = self.style.after(false);
    }
}

/// The yes side of the first query.
pub(crate) fn first_side(region: Region, style: Style, effort: &mut Effort) -> Option<Vec<Node>> {
    Descent::new(region, style).next(effort)
}

/// The queries up to the first positive.
pub(crate) fn first_queries(
    region: Region,
    style: Style,
    effort: &mut Effort,
) -> Option<Vec<Node>> {
    let (mut queries, mut descent) = (Vec::new(), Descent::new(region, style));
    while descent.region.ideals() > 1 {
        let upset = descent.next(effort)?;
        queries.push(upset[0]);
        descent.remove(&upset, effort);
    }
    Some(queries)
}

/// Plans what is left of `region`, and keeps that plan only if its cost `fits`.
pub(crate) fn split_if(
    region: &mut Region,
    k: u32,
    plan: &mut Plan,
    effort: &mut Effort,
    fits: impl FnOnce(Cost) -> bool,
) -> Option<Link> {
    plan.attempt(|plan| {
        let first = split(region.compacted(effort), Style::of(k), plan, effort)?.0;
        fits(plan.cost(first, region.ideals())).then_some(first)
    })
}

/// Plans all of `region`. Returns the first step and the total, or `None` if effort runs out.
pub(crate) fn split(
    region: Region,
    style: Style,
    plan: &mut Plan,
    effort: &mut Effort,
) -> Option<(Link, u128)> {
    let (mut first, mut total, is_weighed) = (Link::TOP_DOWN, 0, region.is_weighed());
    // Whether every order from the top down is as good as any plan.
    let is_plain = |ideals: u32, k: u32| !is_weighed && (k == 1 || ideals <= 3);
    // Regions that wait share no node, so a deep plan takes no more memory than a shallow one.
    let mut pending = vec![(region, style, None)];
    while let Some((region, style, after)) = pending.pop() {
        let (mut spine, mut own, k) = (Spine::EMPTY, Descent::new(region, style), style.k);
        while k > 1 && own.region.ideals() > 1 && !is_plain(own.region.ideals(), k) {
            let upset = own.next(effort)?;
            let (region, v, size) = (&mut own.region, upset[0], upset.len() as u32);
            spine.push(plan, region.name(v), size, Link::TOP_DOWN);
            total += u128::from(region.total_mass());
            if size <= 2 {
                total += u128::from(region.mass(v) * u64::from(size - 1));
            } else if is_plain(size, k - 1) {
                total += u128::from(top_down_total(size));
            } else {
                pending.push((
                    region.above(&upset, effort),
                    own.style.after(true),
                    Some(spine.last),
                ));
            }
            own.remove(&upset, effort);
        }
        if own.region.ideals() > 1 {
            let (link, rest) = top_down(&own.region, plan, effort);
            spine.end_with(plan, link);
            total += rest;
        }
        match after {
            Some(step) => plan.attach(step, spine.first),
            None => first = spine.first,
        }
    }
    Some((first, total))
}
