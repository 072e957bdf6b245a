//! Sampling: fair splitting of a DAG so large that its upsets cannot all be sized.
//!
//! A probe starts at a maximal node and steps down, sizing only the upset that it has reached. The best
//! of a few probes gives the next query. A region that has become small is split by exact sizes.
//!
//! Without it, one cell fewer is proven, and plans are 3.29% longer.

use crate::board::Board;
use crate::effort::Effort;
use crate::fair::{Style, doubled_share, split};
use crate::hash::Draws;
use crate::method::Method;
use crate::plan::{Link, Plan, Spine};
use crate::problem::Problem;
use crate::region::{Region, induced};
use crate::tuning::{
    NEAR_ENOUGH_PART, OVERSHOOT_PART, PASS_STEPS, PROBED_COVERS, PROBES, UNPROBED_NODES,
};
use posetbench_poset::{Node, Poset, after_positive};

pub(crate) struct Probing;

impl Method<'_> for Probing {
    fn applies(&self, board: &Board) -> bool {
        board.is_too_large
    }

    fn work(&mut self, board: &mut Board, effort: &mut Effort) {
        let Problem { poset, k, .. } = board.problem;
        let names = Vec::from_iter(poset.nodes());
        let pass =
            |effort: &mut _| Plan::build(|plan| split_by_probes(poset, &names, k, plan, effort));
        board.offer(effort.slice(2 * PASS_STEPS, pass).0.unwrap_or_default());
    }
}

struct Prober<'a> {
    poset: &'a Poset,
    /// The remaining nodes in ascending order, among some that have gone.
    nodes: Vec<Node>,
    /// The last probe that reached each node, or `GONE`.
    marks: Vec<u32>,
    probes: u32,
    upset: Vec<Node>,
    draws: Draws,
}

const GONE: u32 = u32::MAX;

/// `names` has the number of each node of `poset` in the plan. `None` if effort runs out.
fn split_by_probes(
    poset: &Poset,
    names: &[Node],
    k: u32,
    plan: &mut Plan,
    effort: &mut Effort,
) -> Option<Link> {
    if k == 1 {
        return Some(Link::TOP_DOWN);
    }
    let (nodes, marks) = (poset.nodes().collect(), vec![0; poset.len()]);
    let mut prober =
        Prober { poset, nodes, marks, probes: 0, upset: Vec::new(), draws: Draws::default() };
    let (mut spine, mut left, mut slots) = (Spine::EMPTY, poset.len(), vec![0; poset.len()]);
    let renamed = |nodes: &[Node]| Vec::from_iter(nodes.iter().map(|&v| names[v as usize]));
    while left > UNPROBED_NODES {
        let upset = prober.take(doubled_share(left as u32 + 1, k) as usize / 2, effort)?;
        let positive = match k {
            2 => Link::TOP_DOWN,
            _ => {
                let above = induced(poset, &upset[1..], &mut slots);
                split_by_probes(&above, &renamed(&upset[1..]), after_positive(k), plan, effort)?
            }
        };
        spine.push(plan, names[upset[0] as usize], upset.len() as u32, positive);
        left -= upset.len();
        if 2 * left < prober.nodes.len() {
            prober.forget_the_gone();
        }
    }
    prober.forget_the_gone();
    let rest = induced(poset, &prober.nodes, &mut slots);
    let region = Region::new(&rest, None, effort)?.named(renamed(&prober.nodes));
    let link = split(region, Style::of(k), plan, effort)?.0;
    spine.end_with(plan, link);
    Some(spine.first)
}

impl Prober<'_> {
    fn forget_the_gone(&mut self) {
        self.nodes.retain(|&v| self.marks[v as usize] != GONE);
    }

    /// Removes the upset nearest to `target` nodes that the probes find, and returns it in ascending order.
    fn take(&mut self, target: usize, effort: &mut Effort) -> Option<Vec<Node>> {
        let mut best = (usize::MAX, 0);
        for _ in 0..PROBES {
            if best.0 > target / NEAR_ENOUGH_PART {
                best = best.min(self.probe(target, effort));
            }
        }
        self.start();
        self.grow(best.1, usize::MAX, effort);
        let mut upset = std::mem::take(&mut self.upset);
        upset.iter().for_each(|&v| self.marks[v as usize] = GONE);
        upset.sort_unstable();
        while self.nodes.pop_if(|v| self.marks[*v as usize] == GONE).is_some() {}
        (!effort.is_spent()).then_some(upset)
    }

    fn start(&mut self) {
        self.probes += 1;
        self.upset.clear();
    }

    /// How near to `target` one walk down comes, and at which node. Too large counts double.
    fn probe(&mut self, target: usize, effort: &mut Effort) -> (usize, Node) {
        let (poset, at) = (self.poset, self.draws.below(self.nodes.len()));
        self.start();
        // A node with too much above it is no start, but the last node has nothing above it.
        let mut v = self.nodes[at];
        if self.marks[v as usize] == GONE || !self.grow(v, target, effort) {
            v = self.nodes[self.nodes.len() - 1];
            self.grow(v, usize::MAX, effort);
        }
        let mut best = (target.saturating_sub(self.upset.len()), v);
        while self.upset.len() < target {
            let (lower, limit) =
                (poset.lower_covers(v), target + best.0.min(target / OVERSHOOT_PART) / 2);
            let first = self.draws.below(lower.len());
            let mut tried = lower[first..].iter().chain(&lower[..first]).take(PROBED_COVERS);
            let Some(&next) = tried.find(|&&u| self.grow(u, limit, effort)) else { break };
            let size = self.upset.len();
            (v, best) = (
                next,
                best.min((if size > target { 2 * (size - target) } else { target - size }, next)),
            );
        }
        best
    }

    /// Adds the upset of `v`, unless that makes more than `limit` nodes.
    fn grow(&mut self, v: Node, limit: usize, effort: &mut Effort) -> bool {
        let before = self.upset.len();
        let mut done = before;
        self.marks[v as usize] = self.probes;
        self.upset.push(v);
        while done < self.upset.len() && self.upset.len() <= limit {
            for &w in self.poset.upper_covers(self.upset[done]) {
                if self.marks[w as usize] < self.probes {
                    self.marks[w as usize] = self.probes;
                    self.upset.push(w);
                }
            }
            done += 1;
        }
        effort.spend(20 + 25 * (self.upset.len() - before));
        let fits = self.upset.len() <= limit;
        if !fits {
            self.upset.drain(before..).for_each(|v| self.marks[v as usize] = 0);
        }
        fits
    }
}
