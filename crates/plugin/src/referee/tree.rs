//! A strategy's decision tree, and the figures read from it.

use posetbench_poset::Node;
use posetbench_rules::Rules;

/// What follows an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Branch {
    /// The query at this index of [`DecisionTree::queries`].
    Query(u32),
    /// The ideal with this greatest node.
    Ideal(Node),
    /// The empty ideal.
    Empty,
    /// No ideal gives this answer.
    Impossible,
}

/// One query and its two branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Query {
    /// The node asked about.
    pub node: Node,
    /// What follows a yes.
    pub positive: Branch,
    /// What follows a no.
    pub negative: Branch,
}

/// Everything that a strategy does on one poset with one k.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct DecisionTree {
    /// The first move.
    pub root: Branch,
    /// All queries. Each comes before those that follow it in a search.
    pub queries: Vec<Query>,
    /// See [`DecisionTree::is_joined`]. It ends with the last query that is.
    pub(crate) joined: Vec<bool>,
}

/// What a strategy pays, in units of cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Prices {
    pub worst: u64,
    /// The sum of weight times cost.
    pub total: u128,
    pub worst_rounds: u32,
}

/// Exact figures over all N + 1 hidden ideals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Score {
    /// For each number of queries from 0 to the worst case, how many ideals take that many.
    pub ideals_by_queries: Vec<u32>,
    /// The most positives in any search.
    pub max_positives: u32,
}

impl Score {
    /// The most queries in any search.
    pub fn worst(&self) -> u32 {
        self.ideals_by_queries.len().saturating_sub(1) as u32
    }

    /// The sum of queries over all ideals.
    pub fn total(&self) -> u64 {
        (0..).zip(&self.ideals_by_queries).map(|(queries, &n)| queries * u64::from(n)).sum()
    }

    pub(crate) fn record(&mut self, queries: u32, positives: u32) {
        if self.ideals_by_queries.len() <= queries as usize {
            self.ideals_by_queries.resize(queries as usize + 1, 0);
        }
        self.ideals_by_queries[queries as usize] += 1;
        self.max_positives = self.max_positives.max(positives);
    }
}

impl Branch {
    /// The number of an ideal in a poset of that many nodes, where the empty one is last.
    #[doc(hidden)]
    pub fn number(self, nodes: usize) -> Node {
        if let Self::Ideal(v) = self { v } else { nodes as Node }
    }

    /// How many ideals this leads to, given the `sizes` of [`DecisionTree::ideals_below`].
    pub fn ideals(self, sizes: &[u32]) -> u32 {
        match self {
            Self::Query(index) => sizes[index as usize],
            Self::Ideal(_) | Self::Empty => 1,
            Self::Impossible => 0,
        }
    }
}

impl Query {
    /// The branch for an answer.
    pub fn branch(&self, positive: bool) -> Branch {
        if positive { self.positive } else { self.negative }
    }
}

impl DecisionTree {
    /// Whether the query at this index is in the same round as the one before it.
    pub fn is_joined(&self, index: u32) -> bool {
        self.joined.get(index as usize) == Some(&true)
    }

    /// The nodes of the round that begins with the query at this index.
    pub fn round(&self, index: u32) -> Vec<Node> {
        let next = |&at: &u32| {
            let Query { positive, negative, .. } = self.queries[at as usize];
            [negative, positive].into_iter().find_map(|branch| match branch {
                Branch::Query(next) if self.is_joined(next) => Some(next),
                _ => None,
            })
        };
        std::iter::successors(Some(index), next).map(|at| self.queries[at as usize].node).collect()
    }

    /// Each round, then all that follows it with yes before no; and an empty round where a search ends.
    pub fn rounds(&self) -> Vec<Vec<Node>> {
        let (mut rounds, mut pending) = (Vec::new(), vec![self.root]);
        while let Some(branch) = pending.pop() {
            match branch {
                Branch::Query(index) => {
                    rounds.extend((!self.is_joined(index)).then(|| self.round(index)));
                    let query = &self.queries[index as usize];
                    pending.extend([query.negative, query.positive]);
                }
                Branch::Impossible => {}
                _ => rounds.push(Vec::new()),
            }
        }
        rounds
    }

    /// Calls `visit` with each ideal, and the cost and the rounds of its search.
    #[doc(hidden)]
    pub fn for_each_price(&self, rules: &Rules, mut visit: impl FnMut(Branch, u64, u32)) {
        let mut stack = vec![(self.root, 0, 0)];
        while let Some((branch, cost, rounds)) = stack.pop() {
            match branch {
                Branch::Query(index) => {
                    let (query, is_new) = (&self.queries[index as usize], !self.is_joined(index));
                    for answer in [false, true] {
                        let own = rules.costs.as_ref().map_or(1, |costs| {
                            costs.query(query.node, answer) + costs.round * u64::from(is_new)
                        });
                        stack.push((query.branch(answer), cost + own, rounds + u32::from(is_new)));
                    }
                }
                Branch::Impossible => {}
                ideal => visit(ideal, cost, rounds),
            }
        }
    }

    #[doc(hidden)]
    pub fn prices(&self, rules: &Rules, nodes: usize) -> Prices {
        let mut prices = Prices::default();
        self.for_each_price(rules, |ideal, cost, rounds| {
            prices.total += u128::from(rules.weight(ideal.number(nodes))) * u128::from(cost);
            (prices.worst, prices.worst_rounds) =
                (prices.worst.max(cost), prices.worst_rounds.max(rounds));
        });
        prices
    }

    /// An ideal that costs the most.
    #[doc(hidden)]
    pub fn dearest_ideal(&self, rules: &Rules) -> Branch {
        let mut dearest = (self.hardest_ideal(), 0);
        if rules.costs.is_some() {
            self.for_each_price(rules, |ideal, cost, _| {
                dearest = if cost > dearest.1 { (ideal, cost) } else { dearest }
            });
        }
        dearest.0
    }

    /// Calls `visit` with each ideal that `start` leads to, and the queries and positives on the way.
    pub fn for_each_ideal(&self, start: Branch, mut visit: impl FnMut(Branch, u32, u32)) {
        let mut stack = vec![(start, 0, 0)];
        while let Some((branch, queries, positives)) = stack.pop() {
            match branch {
                Branch::Query(index) => {
                    let query = &self.queries[index as usize];
                    stack.push((query.negative, queries + 1, positives));
                    stack.push((query.positive, queries + 1, positives + 1));
                }
                Branch::Impossible => {}
                ideal => visit(ideal, queries, positives),
            }
        }
    }

    /// The figures over all ideals.
    #[doc(hidden)]
    pub fn score(&self) -> Score {
        let mut score = Score::default();
        self.for_each_ideal(self.root, |_, queries, positives| score.record(queries, positives));
        score
    }

    /// The sum of weight times queries, on a poset of that many nodes.
    #[doc(hidden)]
    pub fn weighted_total(&self, rules: &Rules, nodes: usize) -> u128 {
        let mut total = 0;
        self.for_each_ideal(self.root, |ideal, queries, _| {
            total += u128::from(rules.weight(ideal.number(nodes))) * u128::from(queries);
        });
        total
    }

    /// The weighted mean of the queries.
    #[doc(hidden)]
    pub fn expected(&self, rules: &Rules, nodes: usize) -> f64 {
        rules.mean(self.weighted_total(rules, nodes), nodes)
    }

    /// An ideal that takes the most queries, and among those the most positives.
    pub fn hardest_ideal(&self) -> Branch {
        let mut hardest = (self.root, (0, 0));
        self.for_each_ideal(self.root, |ideal, queries, positives| {
            if (queries, positives) > hardest.1 {
                hardest = (ideal, (queries, positives));
            }
        });
        hardest.0
    }

    /// For each query, how many ideals are still possible when it is asked.
    pub fn ideals_below(&self) -> Vec<u32> {
        let mut sizes = vec![0; self.queries.len()];
        for (index, query) in self.queries.iter().enumerate().rev() {
            sizes[index] = query.positive.ideals(&sizes) + query.negative.ideals(&sizes);
        }
        sizes
    }

    /// The index of each query on the way to `target`, and whether its answer was positive.
    pub fn path_to(&self, mut target: Branch) -> Vec<(u32, bool)> {
        let mut path = Vec::new();
        for (index, query) in self.queries.iter().enumerate().rev() {
            if query.positive == target || query.negative == target {
                path.push((index as u32, query.positive == target));
                target = Branch::Query(index as u32);
            }
        }
        path.reverse();
        path
    }
}
