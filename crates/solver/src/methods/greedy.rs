//! A greedy rule under a target, with bisection on the target: a dual approximation scheme.
//!
//! For a target of q queries, it takes the largest positive side that can itself be finished in q − 1,
//! and goes on with the negative side. A fan that would no longer fit is dealt with first. Each pass
//! breaks ties in its own way, and on a forest the first ones look ahead as `tree/rollout.rs` does.
//! On a chain this is the optimal strategy of the paper (arXiv:2505.07604).
//!
//! Above k = 2, `search` does this for it on a DAG of up to 1,500 nodes.
//! Without it, the plans of `budgeted` at an effort of 2000 are 5.6% longer.

use crate::board::Board;
use crate::effort::Effort;
use crate::hash::mix;
use crate::method::Method;
use crate::plan::{Link, Plan, Spine};
use crate::problem::Problem;
use crate::region::Region;
use crate::search::{Explorer, Verdict, Witness};
use crate::tree::{Rollout, Trees};
use crate::tuning::{
    BACK_OFFS, CARELESS_PART, GREEDY_PATIENCE, GREEDY_STEPS, GREEDY_STEPS_PER_NODE, MAX_ROLLOUT_K,
    SEARCHED_NODES, TIE_BREAKS,
};
use posetbench_poset::{Node, after_positive, capacity};
use posetbench_upsets::Frontier;
use rustc_hash::FxHashMap;

const PASSES: usize = BACK_OFFS.len() + TIE_BREAKS;

#[derive(Default)]
pub(crate) struct Greedy<'a> {
    /// The failures so far. After each, the next pass takes over.
    turn: usize,
    pass: Pass,
    /// The least target that has not failed, while bisection lasts.
    low: u32,
    /// How many passes in a row have failed at one query fewer than the best plan.
    stuck: usize,
    /// The steps of this attempt, and of the longest that succeeded.
    spent: u64,
    longest: u64,
    /// The target, and on a DAG the descent to it, if a slice has ended midway.
    target: Option<u32>,
    descent: Option<(Descent<'a>, Plan)>,
    rollout: Option<Rollout<'a>>,
    shapes: Option<Explorer<Trees<'a>>>,
}

impl<'a> Method<'a> for Greedy<'a> {
    fn applies(&self, board: &Board) -> bool {
        let Problem { poset, k, .. } = board.problem;
        // There `search` follows the same rule first, and has a memo.
        let is_redundant = k > 2
            && !poset.is_forest()
            && poset.len() <= SEARCHED_NODES
            && board.problem.has_method("search");
        !board.is_too_large && self.stuck < PASSES && !(is_redundant && board.notices.is_some())
    }

    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        if self.target.take_if(|q| !(board.lower()..board.upper()).contains(q)).is_some() {
            (self.descent, self.spent) = (None, 0);
        }
        while board.is_open() && self.applies(board) {
            let (low, upper) = (self.low.max(board.lower()), board.upper());
            let q = *self.target.get_or_insert(((low + upper) / 2).min(upper - 1));
            // The time of an attempt has a heavy tail, so one that takes long makes way for the next pass.
            let patience = (GREEDY_PATIENCE * self.longest)
                .max(GREEDY_STEPS + GREEDY_STEPS_PER_NODE * board.problem.poset.len() as u64);
            let steps = if self.longest == 0 && self.turn == 0 {
                u64::MAX
            } else {
                patience.saturating_sub(self.spent)
            };
            let (plan, spent) = effort.slice(steps, |effort| self.reach(q, board, effort));
            self.spent += spent;
            match plan {
                Some(plan) => {
                    board.offer_found(plan, q);
                    self.longest = self.longest.max(self.spent);
                    // A pass that beats an earlier failure may go much further.
                    self.low = if q < low { 0 } else { low };
                    self.stuck = if board.lost.is_some() { PASSES } else { 0 };
                }
                None if effort.is_spent() => return,
                None => {
                    (self.turn, self.low) = (self.turn + 1, q + 1);
                    // A pass that ran out of patience leaves its failed sides to the next, which saves it that time.
                    if self.spent < patience {
                        self.pass.failed.clear();
                    }

                    self.stuck += usize::from(q + 1 == upper);
                }
            }
            (self.target, self.descent, self.spent) = (None, None, 0);
        }
    }
}

impl<'a> Greedy<'a> {
    fn reach(&mut self, q: u32, board: &mut Board<'a>, effort: &mut Effort) -> Option<Plan> {
        let Problem { poset, k, .. } = board.problem;
        let salt = (self.turn % PASSES).saturating_sub(BACK_OFFS.len()) as u32;
        if poset.is_forest() && k <= MAX_ROLLOUT_K && self.turn % PASSES < BACK_OFFS.len() {
            let rollout = self.rollout.get_or_insert_with(|| Rollout::new(poset, effort));
            return Plan::build(|plan| rollout.plan(poset.len() as Node, q, k, plan, effort));
        }
        if poset.is_forest() {
            // The search with no discrepancy is this rule, and meets each shape only once.
            let search =
                self.shapes.get_or_insert_with(|| Explorer::new(Trees::new(poset, effort)));
            (search.log.wanted, search.tries_lone) = (false, true);
            search.next_round(0, salt);
            let root = search.space.root();
            let is_solved = search.solve(&root, q, k, effort) == Verdict::Solved;
            return is_solved.then(|| Trees::extract(search, &root, k, effort));
        }
        let back_off = *BACK_OFFS.get(self.turn % PASSES).unwrap_or(&256);
        let pass = &mut self.pass;
        (pass.back_off, pass.salt, pass.minds_fans) =
            (back_off, salt, k == 2 || self.turn % CARELESS_PART < CARELESS_PART - 1);
        let (descent, plan) = match &mut self.descent {
            Some(begun) => begun,
            none => {
                none.insert((pass.descent(board.region(effort)?, q, k, effort), Plan::default()))
            }
        };
        plan.root = pass.resume(descent, plan, effort)?;
        Some(std::mem::take(plan))
    }
}

/// One quick pass for any part of the poset.
pub(super) fn within(
    region: Region,
    (q, k): (u32, u32),
    plan: &mut Plan,
    effort: &mut Effort,
) -> Option<Link> {
    let mut pass = Pass { back_off: BACK_OFFS[0], minds_fans: true, ..Pass::default() };
    let mut descent = pass.descent(region, q, k, effort);
    plan.attempt(|plan| pass.resume(&mut descent, plan, effort))
}

#[derive(Default)]
struct Pass {
    /// After a side fails, the next one tried is at most this many 256ths of its size.
    /// At 256 every side is tried; less is faster on DAGs with many sides of similar size.
    back_off: u64,
    salt: u32,
    /// Whether the widest fan is dealt with in time. That can also cut into it too early.
    minds_fans: bool,
    /// The largest q that failed for each outline of a side and k. Only quality rests on this.
    failed: FxHashMap<(u64, u32), u32>,
}

/// A run of negative answers, with `q` queries left.
struct Descent<'a> {
    region: Region<'a>,
    q: u32,
    k: u32,
    spine: Spine,
    frontier: Frontier,
    /// Sides that failed, with their sizes as last seen.
    blocked: Vec<(Node, u32)>,
    ceiling: u32,
    widest: Option<Node>,
}

impl Pass {
    fn descent<'a>(&self, region: Region<'a>, q: u32, k: u32, effort: &mut Effort) -> Descent<'a> {
        effort.spend(10 * region.poset().len());
        let hubs = if self.minds_fans { region.nodes() } else { 0..0 };
        let widest = hubs.max_by_key(|&v| region.fan(v).count());
        let (spine, frontier) = (Spine::EMPTY, region.frontier(self.salt));
        Descent { region, q, k, spine, frontier, blocked: Vec::new(), ceiling: u32::MAX, widest }
    }

    /// Plans the rest of a descent. If it is the effort that runs out, a later call can go on.
    fn resume(&mut self, own: &mut Descent, plan: &mut Plan, effort: &mut Effort) -> Option<Link> {
        let Descent { region, k, spine, frontier, blocked, ceiling, widest, .. } = own;
        while region.ideals() - 1 > own.q {
            if u64::from(region.ideals()) > capacity(own.q, *k) {
                return None;
            }
            let (q, fewer) = (own.q - 1, after_positive(*k));
            let least = u64::from(region.ideals()).saturating_sub(capacity(q, *k));
            let most = capacity(q, fewer).min(u32::MAX.into()) as u32;
            frontier.admit(region.sizes(), most.min(*ceiling).into(), effort.steps());
            let mut urgent = widest.and_then(|hub| urgent_queries(region, hub, q, most, effort));
            let (upset, positive) = loop {
                let v = match &mut urgent {
                    Some(urgent) => urgent.pop()?,
                    None => {
                        frontier.pop(region.sizes(), most.min(*ceiling).into(), effort.steps())?
                    }
                };
                let (size, upset) = (region.size(v), region.upset(v, effort));
                let is_tried = u64::from(size) >= least && !effort.is_spent();
                match is_tried
                    .then(|| self.finish(region, &upset, q, fewer, plan, effort))
                    .flatten()
                {
                    Some(link) => break (upset, link),
                    None if !is_tried || effort.is_spent() => {
                        frontier.put_back(v);
                        return None;
                    }
                    None if urgent.is_some() => continue,
                    None => blocked.push((v, size)),
                }
                if self.back_off < 256 {
                    *ceiling = ((u64::from(size) * self.back_off / 256) as u32).max(q + 1);
                }
            };
            let size = upset.len() as u32;
            spine.push(plan, region.name(upset[0]), size, positive);
            region.remove(&upset, effort);
            own.q = q;
            // A side that failed could have made a cut this small itself, so it would fail again.
            let trivial = size <= q;
            effort.spend(4 * blocked.len());
            blocked.retain_mut(|(v, seen)| {
                let changed = std::mem::replace(seen, region.size(*v)) != *seen && !trivial;
                if changed || *seen <= q {
                    frontier.put_back(*v);
                }
                !changed && *seen > q
            });
        }
        Some(spine.first)
    }

    fn finish(
        &mut self,
        region: &mut Region,
        upset: &[Node],
        q: u32,
        k: u32,
        plan: &mut Plan,
        effort: &mut Effort,
    ) -> Option<Link> {
        if upset.len() as u32 - 1 <= q {
            return Some(Link::TOP_DOWN);
        }
        let sizes = upset.iter().map(|&v| mix(region.size(v).into()));
        let key = (sizes.fold(0, u64::wrapping_add), k);
        if self.failed.get(&key).is_some_and(|&failed| failed >= q)
            || upset.iter().any(|&v| region.has_fan_of(v, q + 1, effort))
        {
            return None;
        }
        let mut above = self.descent(region.above(upset, effort), q, k, effort);
        let link = plan.attempt(|plan| self.resume(&mut above, plan, effort));
        if link.is_none() && !effort.is_spent() {
            self.failed.insert(key, q);
        }
        link
    }
}

/// If the fan of `hub` is too wide for the `q` queries after this one: the queries that shrink it
/// or take it whole, with at most `most` nodes, smallest first.
fn urgent_queries(
    region: &mut Region,
    hub: Node,
    q: u32,
    most: u32,
    effort: &mut Effort,
) -> Option<Vec<Node>> {
    // One more query than the fan is wide is needed to tell the hub from the rest.
    region.has_fan_of(hub, q.max(1), effort).then_some(())?;
    let mut queries = region.downset(hub);
    queries.extend(region.fan(hub));
    queries.retain(|&v| region.size(v) <= most);
    effort.spend(12 * queries.len());
    queries.sort_by_key(|&v| region.size(v));
    Some(queries)
}
