//! The Lagrangian bound, with its prices found by column generation.
//!
//! The query asked when c are left cuts off a *piece* that must be finished in c − 1 more: c is its
//! *capacity*. A strategy on a tree is a partition into pieces with distinct capacities. Give each
//! capacity a price, and allow it to be used again. If even the cheapest partition then costs more
//! than all q capacities together, q is too few. With k above 2, a piece may hold a whole subtree only
//! if that can be finished with one positive fewer, so the large subtrees are bounded in the same way.
//! See Huisman, Jans, Peeters and Wagelmans, "Combining Column Generation and Lagrangian Relaxation".
//!
//! It runs at k = 2, and on trees up to k = 8. Without it, four cells fewer are proven, and bounds are 1.34% lower.

use crate::board::Board;
use crate::effort::Effort;
use crate::lagrangian::{Master, Pricing, prices_line, words};
use crate::method::Method;
use crate::problem::Problem;
use crate::refutation::ideal_name;
use crate::tree::{Shape, Trees};
use crate::tuning::{MAX_PRICED_K, PRICED_PART, TIER_GROWTH};
use posetbench_poset::{Node, tau};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct LagrangianBound<'a>(Option<Tiers<'a>>);

impl<'a> Method<'a> for LagrangianBound<'a> {
    fn applies(&self, board: &Board) -> bool {
        let Problem { poset, k, .. } = board.problem;
        (k == 2 || k <= MAX_PRICED_K && poset.is_forest())
            && self.0.as_ref().is_none_or(|tiers| !tiers.tasks.is_empty())
    }

    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        let tiers = self.0.get_or_insert_with(|| Tiers::new(board, effort));
        while board.is_open() && tiers.advance(board, effort).is_some() {}
    }
}

struct Tiers<'a> {
    trees: Trees<'a>,
    /// A node for each shape that a piece might hold whole, largest first.
    subtrees: Vec<Node>,
    /// The node above which to bound, and for which k. The next is last. Node N is the whole poset.
    tasks: Vec<(Node, u32)>,
    /// How many subtrees this stage bounds for each smaller k.
    reach: usize,
    bisection: Option<Bisection>,
    bounds: FxHashMap<(Shape, u32), u32>,
    /// The lines that prove the ranks and the bounds, and how many trees they name.
    proof: String,
    named: usize,
}

struct Bisection {
    pricing: Pricing,
    master: Master,
    low: u32,
    high: u32,
    /// The prices that rule out the most queries so far.
    prices: Vec<u64>,
}

impl<'a> Tiers<'a> {
    fn new(board: &Board<'a>, effort: &mut Effort) -> Self {
        let Problem { poset, k, .. } = board.problem;
        let trees = Trees::new(poset, effort);
        let mut subtrees = Vec::from_iter(poset.nodes().filter(|_| k > 2));
        subtrees.sort_by_key(|&v| std::cmp::Reverse((trees.size_at(v), trees.at(v))));
        subtrees.dedup_by_key(|v| trees.at(*v));
        let (tasks, (bounds, proof)) = (vec![(poset.len() as Node, k)], Default::default());
        let mut own =
            Self { trees, subtrees, tasks, reach: 1, bisection: None, bounds, proof, named: 0 };
        for v in own.subtrees.clone() {
            let mut rank = |v| own.trees.rank(own.trees.at(v), effort);
            // The checker takes a tree to be as hard as its branches.
            if Some(rank(v)) > poset.upper_covers(v).iter().map(|&w| rank(w)).max() {
                own.proof += &own.lines(v, "rank", "");
                own.named += 1;
            }
        }
        own
    }

    /// Names the subtree above `root`, and applies a rule to it.
    fn lines(&self, root: Node, rule: &str, rest: &str) -> String {
        let (name, root) = (self.named, ideal_name(root as usize, self.trees.poset.len()));
        format!("subtree t{name} {root}\n{rule} t{name}{rest}\n")
    }

    fn tiers_lines(&self, root: Node, k: u32, prices: &[u64]) -> String {
        self.lines(root, "distinct tiers", &format!(" {k}{}", words(prices)))
    }

    /// The queries that the subtree above `v` is known to need.
    fn bound(&mut self, v: Node, k: u32, effort: &mut Effort) -> u32 {
        let (shape, counting) = (self.trees.at(v), tau(self.trees.size_at(v) - 1, k));
        if k == 1 {
            return counting;
        }
        let priced = self.bounds.get(&(shape, k)).copied().unwrap_or(0);
        counting.max(priced).max(self.trees.rank(shape, effort))
    }

    /// Prices once. `None` if effort runs out, or there is nothing left to do.
    fn advance(&mut self, board: &mut Board, effort: &mut Effort) -> Option<()> {
        let (&(root, k), poset) =
            (self.tasks.last().filter(|_| !effort.is_spent())?, board.problem.poset);
        let is_whole = root as usize == poset.len();
        let mut own = self.bisection.take().unwrap_or_else(|| {
            let needs = &mut |v, effort: &mut Effort| 1 + self.bound(v, k - 1, effort);
            let pricing = Pricing::new(poset, root, k, &[], needs, effort);
            let (low, high) = match is_whole {
                true => (board.lower(), board.upper()),
                false => (self.bound(root, k, effort), self.trees.size_at(root) - 1),
            };
            Bisection { master: Master::new(&pricing), pricing, low, high, prices: Vec::new() }
        });
        own.low = own.low.max(if is_whole { board.lower() } else { 0 });
        // Coarse prices may miss the last query or two.
        if own.low >= own.high.min(board.upper() - 1) && k == 2 && is_whole && own.master.refine() {
            own.high = own.low + PRICED_PART;
        }
        own.high = own.high.min(board.upper());
        if own.low < own.high {
            let q = own.low + (own.high - own.low).min(own.low) / PRICED_PART;
            let round = own.master.generate(&mut own.pricing, q, 1.0, effort);
            if let Some(round) = &round {
                own.high = if round.fits { round.q } else { own.high };
                if round.prices.len() as u32 >= own.low {
                    (own.low, own.prices) = (round.prices.len() as u32 + 1, round.prices.clone());
                }
            }
            if is_whole {
                board.raise(own.prices.len() as u32 + 1, effort, |_| {
                    Some(self.proof_of(root, k, &own.prices))
                });
            }
            if is_whole && poset.is_forest() {
                board.hint = own.master.likeliest_queries();
            }
            self.bisection = Some(own);
            return round.map(drop);
        }
        self.tasks.pop();
        if is_whole && k == 2 {
            board.master = Some(own.master);
        } else if is_whole {
            self.next_stage(board, effort);
        } else if !own.prices.is_empty() {
            self.proof += &self.tiers_lines(root, k, &own.prices);
            self.named += 1;
            self.bounds.insert((self.trees.at(root), k), own.low);
        }
        Some(())
    }

    fn proof_of(&self, root: Node, k: u32, prices: &[u64]) -> String {
        match k {
            2 => prices_line(prices),
            _ => self.proof.clone() + &self.tiers_lines(root, k, prices),
        }
    }

    /// Bounds more of the subtrees, from k = 2 up, and then the whole again.
    fn next_stage(&mut self, board: &Board, effort: &mut Effort) {
        let (done, whole) = (self.reach, (board.problem.poset.len() as Node, board.problem.k));
        if done >= self.subtrees.len() {
            return;
        }
        self.reach *= TIER_GROWTH;
        self.tasks.push(whole);
        for k in (2..board.problem.k).rev() {
            let mut fitting = self.subtrees.clone();
            fitting.retain(|&v| self.bound(v, k, effort) < board.lower());
            effort.spend(100 * self.subtrees.len());
            self.tasks.extend(fitting.into_iter().take(self.reach).map(|v| (v, k)));
        }
    }
}
