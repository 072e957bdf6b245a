//! A decision tree, as solvers build it and plugins replay it.

use posetbench_plugin::{Branch, DecisionTree, Search};
use posetbench_poset::{Node, Poset};
use rustc_hash::FxHashMap;

/// A place in a [`Plan`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Link(u32);

impl Link {
    /// From here on, query a maximal candidate until one ideal is left.
    pub const TOP_DOWN: Self = Self(u32::MAX);
}

/// One query of a plan.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The node to query.
    pub node: Node,
    /// How many ideals give a positive answer.
    pub size: u32,
    /// Where to go on a yes.
    pub positive: Link,
    /// Where to go on a no.
    pub negative: Link,
}

/// Queries over all ideals. A smaller worst case counts first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    /// The most queries for one ideal.
    pub worst: u32,
    /// The sum of queries.
    pub total: u64,
    /// The most positives for one ideal.
    pub positives: u32,
}

/// The last candidate of a search, and how many ideals it has left. Two searches of one plan are
/// nested or disjoint, so no two have the same.
pub(crate) type Key = (Node, u32);

/// A complete strategy for one game. With costs it has rounds, and otherwise steps.
#[derive(Clone, Debug)]
pub struct Plan {
    steps: Vec<Step>,
    /// The first move.
    pub root: Link,
    /// A search that has none goes top-down.
    pub rounds: FxHashMap<Key, Box<[Node]>>,
}

impl Default for Plan {
    fn default() -> Self {
        Self { steps: Vec::new(), root: Link::TOP_DOWN, rounds: FxHashMap::default() }
    }
}

/// A run of steps joined by negative answers, while it is being built.
pub(crate) struct Spine {
    pub first: Link,
    pub last: Link,
}

impl Spine {
    pub const EMPTY: Self = Self { first: Link::TOP_DOWN, last: Link::TOP_DOWN };

    pub fn push(&mut self, plan: &mut Plan, node: Node, size: u32, positive: Link) {
        let link = plan.add(Step { node, size, positive, negative: Link::TOP_DOWN });
        self.end_with(plan, link);
        self.last = link;
    }

    pub fn end_with(&mut self, plan: &mut Plan, link: Link) {
        *plan.steps.get_mut(self.last.0 as usize).map_or(&mut self.first, |s| &mut s.negative) =
            link;
    }
}

impl Plan {
    /// The plan whose root `build` returns, if it does.
    pub(crate) fn build(build: impl FnOnce(&mut Plan) -> Option<Link>) -> Option<Self> {
        let mut plan = Self::default();
        plan.root = build(&mut plan)?;
        Some(plan)
    }

    pub(crate) fn in_steps(tree: &DecisionTree) -> Self {
        let (mut plan, sizes) = (Self::default(), tree.ideals_below());
        let mut links = vec![Link::TOP_DOWN; tree.queries.len()];
        let link = |links: &[Link], branch| match branch {
            Branch::Query(index) => links[index as usize],
            _ => Link::TOP_DOWN,
        };
        for (index, query) in tree.queries.iter().enumerate().rev() {
            links[index] = plan.add(Step {
                node: query.node,
                size: query.positive.ideals(&sizes),
                positive: link(&links, query.positive),
                negative: link(&links, query.negative),
            });
        }
        plan.root = link(&links, tree.root);
        plan
    }

    /// It leaves out each round that parts nothing.
    pub(crate) fn in_rounds(tree: &DecisionTree) -> Self {
        let mut plan = Self::default();
        // The keys of the branches that wait for the query before them.
        let (mut pending, mut keys) = (vec![(tree.root, false)], Vec::<Key>::new());
        while let Some((branch, is_done)) = pending.pop() {
            match branch {
                Branch::Query(index) if is_done => {
                    let key =
                        keys.drain(keys.len() - 2..).fold((0, 0), |a, b| (a.0.max(b.0), a.1 + b.1));
                    if key.1 > 1 && !tree.is_joined(index) {
                        plan.rounds.entry(key).or_insert_with(|| tree.round(index).into());
                    }
                    keys.push(key);
                }
                Branch::Query(index) => {
                    let query = &tree.queries[index as usize];
                    pending.extend([
                        (branch, true),
                        (query.positive, false),
                        (query.negative, false),
                    ]);
                }
                Branch::Ideal(v) => keys.push((v, 1)),
                Branch::Empty => keys.push((0, 1)),
                Branch::Impossible => keys.push((0, 0)),
            }
        }
        plan
    }

    /// The round for a search that has several ideals left.
    pub(crate) fn round(&self, search: &Search) -> Option<&[Node]> {
        let key =
            (!self.rounds.is_empty()).then(|| (search.last_candidate(), search.ideals_left()))?;
        self.rounds.get(&key).map(|round| &**round)
    }

    /// Stores a step whose branches are already there.
    pub fn add(&mut self, step: Step) -> Link {
        self.steps.push(step);
        Link(self.steps.len() as u32 - 1)
    }

    /// The step at `link`, or `None` for [`Link::TOP_DOWN`].
    pub fn step(&self, link: Link) -> Option<Step> {
        self.steps.get(link.0 as usize).copied()
    }

    /// The queries for as long as all answers are no.
    pub fn spine(&self) -> Vec<Node> {
        let steps = std::iter::successors(self.step(self.root), |step| self.step(step.negative));
        steps.map(|step| step.node).collect()
    }

    /// The queries from `link` on for the lowest of that many ideals.
    pub(crate) fn all_noes(&self, link: Link, ideals: u32) -> u32 {
        let steps = std::iter::successors(self.step(link), |step| self.step(step.negative));
        steps.fold(ideals - 1, |queries, step| queries + 1 - step.size)
    }

    /// Fills in what follows a yes to the step at `link`.
    pub(crate) fn attach(&mut self, link: Link, positive: Link) {
        self.steps[link.0 as usize].positive = positive;
    }

    /// Runs `build`, and takes its steps back if it gives up.
    pub(crate) fn attempt(
        &mut self,
        build: impl FnOnce(&mut Plan) -> Option<Link>,
    ) -> Option<Link> {
        let mark = self.steps.len();
        let link = build(self);
        if link.is_none() {
            self.steps.truncate(mark);
        }
        link
    }

    /// The cost of telling `ideals` ideals apart, starting at `link`.
    pub fn cost(&self, link: Link, ideals: u32) -> Cost {
        let mut cost = Cost::default();
        let mut stack = vec![(link, ideals, 0, 0)];
        while let Some((link, ideals, depth, positives)) = stack.pop() {
            if let Some(step) = self.step(link) {
                cost.total += u64::from(ideals);
                stack.push((step.negative, ideals - step.size, depth + 1, positives));
                stack.push((step.positive, step.size, depth + 1, positives + 1));
            } else if ideals > 0 {
                cost.total += top_down_total(ideals);
                cost.worst = cost.worst.max(depth + ideals - 1);
                cost.positives = cost.positives.max(positives + u32::from(ideals > 1));
            }
        }
        cost
    }

    /// The sum of weight times queries. The last of `weights` is that of the empty ideal.
    pub(crate) fn weighted_total(&self, poset: &Poset, weights: &[u64]) -> u128 {
        let costs = weights.iter().zip(self.lengths(poset));
        costs.map(|(&weight, length)| u128::from(weight) * u128::from(length)).sum()
    }

    /// The queries for each ideal, with the empty one last.
    pub(crate) fn lengths(&self, poset: &Poset) -> Vec<u32> {
        // The search that each ideal is in, and the step that last reached it.
        let (mut owners, mut reached) = (vec![0; poset.len() + 1], vec![0; poset.len()]);
        // For each search: its queries so far, and its ideals.
        let mut searches = vec![(0u32, owners.len() as u32)];
        let (mut pending, mut climbing) = (vec![(self.root, 0)], Vec::new());
        while let Some((link, id)) = pending.pop() {
            let Some(step) = self.step(link) else { continue };
            let (new, (queries, ideals)) = (searches.len(), searches[id]);
            let is_inside = owners[step.node as usize] == id;
            climbing.push(step.node);
            while let Some(v) = climbing.pop() {
                let is_owned = owners[v as usize] == id;
                if std::mem::replace(&mut reached[v as usize], new) != new
                    && (is_owned || !is_inside)
                {
                    climbing.extend(poset.upper_covers(v));
                    if is_owned {
                        owners[v as usize] = new;
                    }
                }
            }
            searches[id] = (queries + 1, ideals - step.size);
            searches.push((queries + 1, step.size));
            pending.extend([(step.negative, id), (step.positive, new)]);
        }
        let mut lengths = vec![0; owners.len()];
        for ideal in (0..poset.len()).rev().chain([poset.len()]) {
            let (queries, ideals) = &mut searches[owners[ideal]];
            *ideals -= 1;
            *queries += u32::from(*ideals > 0);
            lengths[ideal] = *queries;
        }
        lengths
    }
}

/// The total when each query rules out one of `ideals` ideals, of which there is at least one.
pub(crate) fn top_down_total(ideals: u32) -> u64 {
    u64::from(ideals) * (u64::from(ideals) + 1) / 2 - 1
}
