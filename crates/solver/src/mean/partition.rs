//! Local search on the queries before the first positive, and then within each piece that they cut off.
//!
//! A change adds, drops or moves one query. Its pieces are put in their best order, and each is
//! costed by a rough plan.

use super::rough::Rough;
use super::sequence::{sequence, top_down};
use crate::effort::Effort;
use crate::hash::Draws;
use crate::plan::{Link, Plan, Spine};
use crate::rule::{Rule, follow};
use crate::sparse::Region;
use posetbench_poset::{Node, after_positive};
use rustc_hash::FxHashMap;

/// Shares for [`Rough`] to start from.
const PERCENTS: [u64; 7] = [100, 85, 120, 70, 145, 50, 200];
/// At first, a change may cost this fraction of delaying an average piece by one query.
const SLACK: u128 = 3;
/// More steps than this, times the square of the nodes, gain nothing.
const AMPLE: u64 = 4000;
const NONE: u32 = u32::MAX;

/// Plans `region`, searching for as long as `effort` lasts. `needed` pays for what cannot be left out.
pub(super) fn improve(
    region: Region,
    k: u32,
    plan: &mut Plan,
    effort: &mut Effort,
    needed: &mut Effort,
) -> Option<Link> {
    let nodes = region.poset().len() as u64;
    if k == 1 {
        return Some(top_down(&region, plan, effort).0);
    }
    // Each later level of positives needs its share too.
    let levels = u64::from((k - 1).min(region.poset().height()).min(nodes.ilog2() / 3).max(1));
    let mut search = Search { region, k, costs: FxHashMap::default(), draws: Draws::default() };
    let Some(best) = effort
        .slice((effort.left() / levels).min(AMPLE * nodes * nodes), |effort| search.run(effort))
    else {
        return Some(follow::<Rough>(search.region, k, 100, plan, needed)?.0);
    };
    let (mut spine, mut left) = (Spine::EMPTY, search.region.total_mass());
    for piece in best.pieces(|_| true) {
        let mass: u64 = piece.iter().map(|&v| search.region.weight(v)).sum();
        let positive = if piece.len() <= 2 {
            Link::TOP_DOWN
        } else {
            let share = u128::from(effort.left()) * u128::from(mass) / u128::from(left);
            let above = search.region.piece(&piece, needed)?;
            effort.slice(share as u64, |effort| {
                improve(above, after_positive(k), plan, effort, needed)
            })?
        };
        spine.push(plan, search.region.name(piece[0]), piece.len() as u32, positive);
        left -= mass;
    }
    Some(spine.first)
}

#[derive(Clone)]
struct Partition {
    /// First to last.
    queries: Vec<Node>,
    /// The place in `queries` of the one that cuts off each node.
    owners: Vec<u32>,
    total: u128,
}

impl Partition {
    /// The nodes of each piece that is `wanted`, ascending.
    fn pieces(&self, wanted: impl Fn(usize) -> bool) -> Vec<Vec<Node>> {
        let mut pieces = vec![Vec::new(); self.queries.len()];
        for (v, &owner) in (0..).zip(&self.owners).filter(|pair| wanted(*pair.1 as usize)) {
            pieces[owner as usize].push(v);
        }
        pieces
    }
}

#[derive(Clone, Copy, Default)]
struct Piece {
    mass: u64,
    nodes: u32,
    hash: u64,
}

struct Search<'a> {
    region: Region<'a>,
    k: u32,
    /// The total within a piece, by its hash. Only quality rests on that.
    costs: FxHashMap<u64, u128>,
    draws: Draws,
}

impl Search<'_> {
    fn run(&mut self, effort: &mut Effort) -> Option<Partition> {
        let starts = PERCENTS.iter().map_while(|&percent| {
            let queries = self.rough_queries(percent, effort)?;
            self.evaluate(&queries, effort)
        });
        let mut best = starts.min_by_key(|start| start.total)?;
        // Threshold accepting: a change may raise the total by a slack that falls to nothing.
        let (mut now, given) = (best.clone(), effort.left());
        let slack = u128::from(self.region.total_mass()) / (SLACK * best.queries.len() as u128);
        while !effort.is_spent() {
            effort.spend(100);
            let allowed = now.total + slack * u128::from(effort.left()) / u128::from(given);
            let changed = self.change(&now).and_then(|queries| self.evaluate(&queries, effort));
            now = changed.filter(|changed| changed.total <= allowed).unwrap_or(now);
            if now.total < best.total {
                best = now.clone();
            }
        }
        Some(best)
    }

    fn rough_queries(&self, percent: u64, effort: &mut Effort) -> Option<Vec<Node>> {
        let (mut region, mut queries) = (self.region.clone(), Vec::new());
        let mut rule = Rough::new(&region, self.k, percent);
        while region.ideals() > 1 {
            let upset =
                region.upset(rule.ask(&region, effort).filter(|_| !effort.is_spent())?.0, effort);
            queries.push(upset[0]);
            region.remove(&upset, effort)?;
        }
        Some(queries)
    }

    /// `None` if the change that was drawn cannot be made.
    fn change(&mut self, Partition { queries, owners, .. }: &Partition) -> Option<Vec<Node>> {
        // Early pieces weigh more.
        let at = self.draws.below(queries.len()).min(self.draws.below(2 * queries.len()));
        let (kind, pick, mut anywhere) = (
            self.draws.below(8),
            self.draws.below(1 << 30),
            self.draws.below(owners.len()) as Node,
        );
        let (region, query) = (&self.region, queries[at]);
        let poset = region.poset();
        let is_free = |v: &Node| queries[owners[*v as usize] as usize] != *v;
        for _ in 0..if pick % 2 == 0 { owners.len() } else { pick / 2 % 3 } {
            let alike = |u: &Node| owners[*u as usize] == owners[anywhere as usize] && is_free(u);
            let Some(lower) = poset.lower_covers(anywhere).iter().copied().find(alike) else {
                break;
            };
            anywhere = lower;
        }
        let lower = poset.lower_covers(query);
        let above = |v: Node| {
            let own =
                poset.upper_covers(v).iter().copied().filter(|&w| owners[w as usize] == at as u32);
            own.max_by_key(|&w| region.mass(w))
        };
        let (drops, added) = match kind {
            0 => (true, None),
            1 | 2 => (true, Some(*lower.get(pick % lower.len().max(1))?)),
            3 => (true, Some(above(query)?)),
            4 => (false, Some(above(query)?)),
            5 => (true, Some(anywhere)),
            6 => (false, Some(above(above(query)?)?)),
            _ => (false, Some(anywhere)),
        };
        // Only its own query parts a minimal node from the root.
        if drops && lower.is_empty() || added.is_some_and(|v| !is_free(&v)) {
            return None;
        }
        let mut changed = queries.clone();
        if let Some(v) = added {
            changed.insert(owners[v as usize] as usize, v);
        }
        changed.retain(|&v| !drops || v != query);
        Some(changed)
    }

    /// `queries` holds every minimal node. `None` if effort runs out.
    fn evaluate(&mut self, queries: &[Node], effort: &mut Effort) -> Option<Partition> {
        let poset = self.region.poset();
        effort.spend(500 + 5 * poset.len() + 2 * poset.cover_count());
        let (mut owners, mut edges) = (vec![NONE; poset.len()], Vec::new());
        let mut pieces = vec![Piece::default(); queries.len()];
        (0..).zip(queries).for_each(|(at, &v)| owners[v as usize] = at);
        for v in poset.nodes() {
            let lower = poset.lower_covers(v);
            let owner =
                lower.iter().map(|&u| owners[u as usize]).fold(owners[v as usize], u32::min);
            owners[v as usize] = owner;
            let later = lower.iter().map(|&u| owners[u as usize]).filter(|&later| later != owner);
            later.for_each(|later| edges.push((later, owner)));
            let piece = &mut pieces[owner as usize];
            piece.mass += self.region.weight(v);
            piece.nodes += 1;
            piece.hash =
                (piece.hash.rotate_left(23) ^ u64::from(v + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        edges.sort_unstable();
        edges.dedup();
        let mut partition = Partition { queries: queries.to_vec(), owners, total: 0 };
        self.cost_new_pieces(&partition, &pieces, effort)?;

        let mut order =
            sequence(&Vec::from_iter(pieces.iter().map(|piece| piece.mass)), &edges, effort);
        order.retain(|&at| pieces[at as usize].nodes > 0);
        let (mut left, mut places) = (self.region.total_mass(), vec![NONE; queries.len()]);
        for (place, &at) in (0..).zip(&order) {
            let Piece { mass, nodes, hash } = pieces[at as usize];
            partition.total += u128::from(left) + if nodes > 1 { self.costs[&hash] } else { 0 };
            (left, places[at as usize]) = (left - mass, place);
        }
        partition.queries = order.iter().map(|&at| queries[at as usize]).collect();
        partition.owners.iter_mut().for_each(|owner| *owner = places[*owner as usize]);
        Some(partition)
    }

    fn cost_new_pieces(
        &mut self,
        partition: &Partition,
        pieces: &[Piece],
        effort: &mut Effort,
    ) -> Option<()> {
        let is_new: Vec<bool> = pieces
            .iter()
            .map(|piece| piece.nodes > 1 && !self.costs.contains_key(&piece.hash))
            .collect();
        if !is_new.contains(&true) {
            return Some(());
        }
        for (nodes, piece) in partition.pieces(|at| is_new[at]).iter().zip(pieces) {
            let cost = match nodes.len() {
                0 => continue,
                _ if self.k == 2 && !self.region.is_weighed() => {
                    crate::plan::top_down_total(piece.nodes).into()
                }
                _ => {
                    let above = self.region.piece(nodes, effort)?;
                    follow::<Rough>(
                        above,
                        after_positive(self.k),
                        100,
                        &mut Plan::default(),
                        effort,
                    )?
                    .1
                }
            };
            self.costs.insert(piece.hash, cost);
        }
        Some(())
    }
}
