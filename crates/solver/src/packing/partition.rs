//! The cheapest partition of a subtree at given prices, by dynamic programming over capacities.

use super::pool::Pricing;
use crate::effort::Effort;
use crate::tree::Trees;
use posetbench_poset::{Node, Poset};

pub(super) const NEVER: u64 = u64::MAX / 4;
const MAX_RECORDS: usize = 20_000_000;

/// How a DAG is seen as a tree. On a forest the two agree.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum View {
    /// Its isolated subtrees, where the top piece above a join is free. A bound for them holds for it.
    Isolated,
    /// The same, with one copy of each shape. It is faster, but its cuts name no real nodes.
    Shapes,
    /// A copy of a node for each way up to it. A plan for this tree works on the DAG.
    Unfolded,
}

/// A query, and the number of queries that must be left for it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cut {
    pub capacity: u32,
    pub node: Node,
}

/// A way to cut inside a subtree: what is left hanging on its root, and what the cuts cost.
#[derive(Clone, Copy)]
struct Choice {
    open: u32,
    cost: u64,
    record: u32,
}

/// How a choice came about. Record 0 is empty.
#[derive(Clone, Copy)]
enum Record {
    Both(u32, u32),
    /// The cut, after those of an earlier record.
    Severed(Cut, u32),
    /// Cuts at this capacity of that many of the node's largest branches below the capacity.
    Pruned(Cut, u32),
}

/// The piece of `node` has a capacity from `least` to `most`.
#[derive(Clone, Copy)]
pub(super) struct Case {
    pub node: Node,
    pub least: u32,
    pub most: u32,
}

#[derive(Clone)]
pub(crate) struct Partition {
    /// Passes over small root pieces and costly choices, which rarely help. That is faster and
    /// still gives partitions, but their cost may be above the least, so no bound rests on it.
    pub hasty: bool,
    /// In haste, a larger choice must also save this fraction of the top price.
    grains: u64,
    sizes: Vec<u32>,
    /// Each node's branches, largest first.
    branches: Vec<Vec<Node>>,
    /// The subtrees that must each be cut off whole, as their nodes by ascending size.
    blocks: Vec<Vec<Node>>,
    /// The blocks from here on are above joins.
    first_free: usize,
    cases: Vec<Case>,
    records: Vec<Record>,
    /// For each node, the choices that no other beats, by ascending `open`.
    choices: Vec<Vec<Choice>>,
    /// For each node, the cheapest way to cut it off above the current capacity.
    severed: Vec<Choice>,
    table: Vec<(u64, Record)>,
}

impl Partition {
    pub(super) fn new(poset: &Poset, view: View) -> Self {
        let mut sizes = vec![1u32; poset.len()];
        let mut branches = vec![Vec::new(); poset.len()];
        let alike = (view == View::Shapes).then(|| Trees::new(poset).representatives());
        let alike = |v: Node| alike.as_ref().map_or(v, |alike| alike[v as usize]);
        for v in poset.nodes().rev() {
            let seen = |&w: &Node| view == View::Unfolded || poset.lower_covers(w).len() == 1;
            let mut above: Vec<Node> =
                poset.upper_covers(v).iter().copied().filter(seen).map(alike).collect();
            above.sort_by_key(|&w| std::cmp::Reverse(sizes[w as usize]));
            sizes[v as usize] =
                above.iter().fold(1, |size, &w| sizes[w as usize].saturating_add(size));
            branches[v as usize] = above;
        }
        // A least node may as well be asked about last and alone, which frees its branches.
        let mut roots: Vec<Node> = poset.minimal_nodes().collect();
        if let [least] = roots[..] {
            roots.append(&mut branches[least as usize]);
            sizes[least as usize] = 1;
        }
        let first_free = roots.len();
        // No strategy takes fewer than √N queries, so a smaller subtree fits in its free piece.
        let is_large_join = |&v: &Node| {
            poset.lower_covers(v).len() > 1 && sizes[v as usize] as usize > poset.len().isqrt()
        };
        roots.extend(poset.nodes().filter(is_large_join).filter(|_| view != View::Unfolded));
        let mut member_of = vec![usize::MAX; poset.len()];
        let block = |(index, root): (usize, Node)| {
            let (mut nodes, mut done) = (vec![root], 0);
            while let Some(&v) = nodes.get(done) {
                done += 1;
                let new =
                    |&&w: &&Node| std::mem::replace(&mut member_of[w as usize], index) != index;
                nodes.extend(branches[v as usize].iter().filter(new));
            }
            nodes.sort_unstable_by_key(|&v| (sizes[v as usize], Node::MAX - v));
            nodes
        };
        Self {
            hasty: false,
            grains: if view == View::Shapes { 300 } else { u64::MAX },
            blocks: roots.into_iter().enumerate().map(block).collect(),
            first_free,
            cases: Vec::new(),
            sizes,
            branches,
            records: Vec::new(),
            choices: vec![Vec::new(); poset.len()],
            severed: vec![Choice { open: 0, cost: NEVER, record: 0 }; poset.len()],
            table: Vec::new(),
        }
    }

    /// The nodes that a case may be about, with the block of each: those with the most branches.
    pub fn hubs(&self, most: usize) -> Vec<(Node, usize)> {
        let blocks = self.blocks[..self.first_free].iter().enumerate();
        let mut hubs: Vec<_> =
            blocks.flat_map(|(block, nodes)| nodes.iter().map(move |&v| (v, block))).collect();
        hubs.retain(|hub| self.fan(hub.0) > 0);
        hubs.sort_by_key(|&(v, _)| std::cmp::Reverse((self.fan(v), self.sizes[v as usize], v)));
        hubs.truncate(most);
        hubs
    }

    pub fn fan(&self, v: Node) -> usize {
        self.branches[v as usize].len()
    }

    /// Keeps to `case` from now on. Its node, and those below it, are never again taken as a whole.
    pub(super) fn assume(&mut self, poset: &Poset, block: usize, case: Case) {
        self.cases.push(case);
        let root = self.blocks[block][self.blocks[block].len() - 1];
        for v in std::iter::successors(Some(case.node), |&v| {
            (v != root).then(|| poset.lower_covers(v)[0])
        }) {
            self.sizes[v as usize] = u32::MAX;
            self.branches[v as usize].sort_by_key(|&w| std::cmp::Reverse(self.sizes[w as usize]));
        }
        self.blocks[block].sort_unstable_by_key(|&v| (self.sizes[v as usize], Node::MAX - v));
    }

    /// Frees what the last search left, so that a copy is cheap.
    pub fn forget(&mut self) {
        self.records = Vec::new();
        self.choices.iter_mut().for_each(Vec::clear);
    }
}

impl Pricing for Partition {
    fn blocks(&self) -> usize {
        self.blocks.len()
    }

    fn cheapest(
        &mut self,
        block: usize,
        prices: &[u64],
        effort: &mut Effort,
    ) -> Option<(u64, Vec<Cut>)> {
        let q = prices.len() as u32 - 1;
        let nodes = std::mem::take(&mut self.blocks[block]);
        self.records.clear();
        self.records.push(Record::Both(0, 0));
        nodes.iter().for_each(|&v| self.severed[v as usize].cost = NEVER);
        let mut heavy = nodes.partition_point(|&v| self.sizes[v as usize] <= q);
        effort.spend(100 + 2 * nodes.len());
        let root = nodes[nodes.len() - 1] as usize;
        for capacity in (1..=q.min(self.sizes[root])).rev() {
            for &v in &nodes[heavy..] {
                self.choose(v, capacity, prices, effort);
            }
            while heavy > 0 && self.sizes[nodes[heavy - 1] as usize] == capacity {
                heavy -= 1;
                let whole = &mut self.choices[nodes[heavy] as usize];
                whole.clear();
                whole.push(Choice { open: capacity, cost: 0, record: 0 });
            }
            for &node in &nodes[heavy..] {
                let Some(&inside) = self.choices[node as usize].last() else { continue };
                if block >= self.first_free && node as usize == root {
                    self.severed[root] =
                        std::cmp::min_by_key(self.severed[root], inside, |choice| choice.cost);
                    continue;
                }
                let cost = inside.cost + prices[capacity as usize];
                if cost < self.severed[node as usize].cost {
                    let record =
                        self.record(Record::Severed(Cut { capacity, node }, inside.record));
                    self.severed[node as usize] = Choice { open: 0, cost, record };
                }
            }
            if self.records.len() > MAX_RECORDS {
                effort.spend(usize::MAX);
            }
            let pieces = u64::from(self.sizes[root] / capacity);
            let unpromising = pieces.saturating_mul(prices[1]) >= self.severed[root].cost;
            if effort.is_spent() || self.hasty && unpromising {
                break;
            }
        }
        self.blocks[block] = nodes;
        let Choice { cost, record, .. } = self.severed[root];
        let cuts = if cost < NEVER { self.cuts(record, effort) } else { Vec::new() };
        (!effort.is_spent()).then_some((cost, cuts))
    }
}

impl Partition {
    /// Finds the choices for a node too large for `capacity`, all its cuts being above that.
    fn choose(&mut self, node: Node, capacity: u32, prices: &[u64], effort: &mut Effort) {
        let price = *prices.get(capacity as usize + 1).unwrap_or(&NEVER);
        if self
            .cases
            .iter()
            .any(|case| case.node == node && !(case.least..=case.most).contains(&capacity))
        {
            return self.choices[node as usize].clear();
        }
        let branches = std::mem::take(&mut self.branches[node as usize]);
        let (heavy, light) = branches.split_at(self.heavy_count(&branches, capacity));
        let mut choices = std::mem::take(&mut self.choices[node as usize]);
        choices.clear();

        // Each light branch costs the same to cut off, so the smallest are the ones to keep.
        let (mut open, mut pruned) = (1u32, light.len());
        while open <= capacity {
            choices.push(Choice {
                open,
                cost: price.saturating_mul(pruned as u64),
                record: pruned as u32,
            });
            let Some(fewer) = pruned.checked_sub(1) else { break };
            (open, pruned) = (open + self.sizes[light[fewer] as usize], fewer);
        }
        effort.spend(30 + 3 * choices.len());
        if heavy.is_empty() {
            // But for the cheapest, no choice is of use that costs as much as cutting off the whole.
            let whole = if self.hasty { 0 } else { self.severed[node as usize].cost };
            let useless = choices.partition_point(|choice| choice.cost >= whole);
            choices.drain(..useless.min(choices.len() - 1));
        }
        choices.retain(|choice| choice.cost < NEVER);
        for choice in choices.iter_mut().filter(|choice| choice.record > 0) {
            let cut = Cut { capacity: capacity + 1, node };
            choice.record = self.record(Record::Pruned(cut, choice.record));
        }
        let grain = if self.hasty { prices[prices.len() - 1] / self.grains } else { 0 };
        for &branch in heavy {
            self.merge(&mut choices, branch as usize, (capacity, grain), effort);
        }
        self.choices[node as usize] = choices;
        self.branches[node as usize] = branches;
    }

    fn merge(
        &mut self,
        choices: &mut Vec<Choice>,
        branch: usize,
        (capacity, grain): (u32, u64),
        effort: &mut Effort,
    ) {
        let severed = self.severed[branch];
        let options = self.choices[branch].iter().filter(|option| option.cost < severed.cost);
        self.table.clear();
        for option in options.chain([&severed]) {
            effort.spend(5 + 2 * choices.len());
            for choice in choices.iter().take_while(|choice| choice.open + option.open <= capacity)
            {
                let (open, cost) =
                    ((choice.open + option.open) as usize, choice.cost + option.cost);
                if self.table.len() <= open {
                    self.table.resize(open + 1, (NEVER, Record::Both(0, 0)));
                }
                if cost < self.table[open].0 {
                    self.table[open] = (cost, Record::Both(choice.record, option.record));
                }
            }
        }
        choices.clear();
        let mut least = NEVER;
        for (open, &(cost, record)) in (0..).zip(&self.table) {
            if cost < NEVER && cost + grain < least {
                least = cost;
                choices.push(Choice { open, cost, record: self.records.len() as u32 });
                self.records.push(record);
            }
        }
        effort.spend(20 + 2 * self.table.len() + 8 * choices.len());
    }

    fn heavy_count(&self, branches: &[Node], capacity: u32) -> usize {
        branches.partition_point(|&w| self.sizes[w as usize] > capacity)
    }

    fn record(&mut self, record: Record) -> u32 {
        self.records.push(record);
        self.records.len() as u32 - 1
    }

    fn cuts(&self, record: u32, effort: &mut Effort) -> Vec<Cut> {
        let mut cuts = Vec::new();
        let mut stack = vec![record];
        while let Some(record) = stack.pop().filter(|_| !effort.is_spent()) {
            effort.spend(100);
            match self.records[record as usize] {
                _ if record == 0 => {}
                Record::Both(first, second) => stack.extend([first, second]),
                Record::Severed(cut, inside) => {
                    cuts.push(cut);
                    stack.push(inside);
                }
                Record::Pruned(Cut { capacity, node }, count) => {
                    let branches = &self.branches[node as usize];
                    let light = &branches[self.heavy_count(branches, capacity - 1)..];
                    cuts.extend(light[..count as usize].iter().map(|&node| Cut { capacity, node }));
                    effort.spend(20 * count as usize);
                }
            }
        }
        cuts
    }
}

#[cfg(test)]
mod tests;
