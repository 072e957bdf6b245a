//! Named nodes and edges as a reader finds them, and the poset that they generate.

use crate::error::{Problem, quoted};
use crate::{Labels, ReadOptions};
use hashbrown::HashTable;
use posetbench_poset::{Cycle, MAX_EDGES, MAX_NODES, Node, Poset};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// A poset whose nodes have names.
#[derive(Clone, Debug)]
pub struct Labelled {
    /// Numbered by height, then by the length of the label, then by the label.
    pub poset: Poset,
    /// The name that identifies each node.
    pub labels: Labels,
    /// What some nodes are called besides, such as a term's name or a commit's subject.
    pub titles: FxHashMap<Node, String>,
    /// The node that `add_root` added.
    pub added_root: Option<Node>,
    /// How many edges were dropped because others imply them.
    pub implied: usize,
    /// How many edges were dropped as copies.
    pub repeated: usize,
}

impl Labelled {
    /// A poset that was not read from anywhere.
    pub fn new(poset: Poset, labels: Labels) -> Self {
        Self {
            poset,
            labels,
            titles: FxHashMap::default(),
            added_root: None,
            implied: 0,
            repeated: 0,
        }
    }

    /// The label of `v`, followed by its title if it has one.
    pub fn describe(&self, v: Node) -> String {
        match (self.labels.get(v), self.titles.get(&v)) {
            (label, Some(title)) if title != label => format!("{label} ({title})"),
            (label, _) => label.to_owned(),
        }
    }

    /// Hierarchies branch upwards, so far more minimal than maximal nodes is suspect.
    pub(crate) fn upside_down_warning(&self) -> Option<String> {
        let poset = &self.poset;
        let minimal = self
            .added_root
            .map_or_else(|| poset.minimal_nodes().count(), |root| poset.upper_covers(root).len());
        let maximal = poset.nodes().filter(|&v| poset.upper_covers(v).is_empty()).count();
        (2 * minimal > 3 * maximal).then(|| {
            format!(
                "the order looks upside down, with {minimal} minimal nodes and {maximal} maximal; \
                 roots belong at the bottom, and `reverse` turns it over"
            )
        })
    }
}

#[derive(Default)]
pub(crate) struct Graph {
    labels: Labels,
    /// Each node with the hash of its label, so that growing the table reads no label.
    index: HashTable<(Node, u32)>,
    titles: Vec<(Node, String)>,
    edges: Vec<(Node, Node)>,
}

fn short_hash(label: &str) -> u32 {
    FxBuildHasher.hash_one(label) as u32
}

/// The table uses both the low and the high bits of a hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Graph {
    pub fn find(&self, label: &str) -> Option<Node> {
        let hash = short_hash(label);
        let same = |&(v, seen): &(Node, u32)| seen == hash && self.labels.get(v) == label;
        self.index.find(widened(hash), same).map(|entry| entry.0)
    }

    /// The node with this label, made if it is new.
    pub fn node(&mut self, label: &str) -> Result<Node, Problem> {
        if let Some(v) = self.find(label) {
            return Ok(v);
        }
        let v = self.labels.count();
        if v as usize >= MAX_NODES {
            return Err(Problem::new(format!("it has more nodes than the limit of {MAX_NODES}")));
        }
        self.labels.push(label);
        let hash = short_hash(label);
        self.index.insert_unique(widened(hash), (v, hash), |entry| widened(entry.1));
        Ok(v)
    }

    pub fn set_title(&mut self, v: Node, title: &str) {
        self.titles.push((v, title.to_owned()));
    }

    /// An edge from each of `lower` to each of `upper`.
    pub fn join(&mut self, lower: &[Node], upper: &[Node]) -> Result<(), Problem> {
        if self.edges.len() + lower.len() * upper.len() > MAX_EDGES {
            return Err(Problem::new(format!("it has more edges than the limit of {MAX_EDGES}")));
        }
        self.edges.extend(lower.iter().flat_map(|&u| upper.iter().map(move |&v| (u, v))));
        Ok(())
    }

    pub fn edge(&mut self, lower: &str, upper: &str) -> Result<(), Problem> {
        let (lower, upper) = (self.node(lower)?, self.node(upper)?);
        self.join(&[lower], &[upper])
    }

    pub fn has_edges(&self) -> bool {
        !self.edges.is_empty()
    }

    pub fn finish(mut self, options: &ReadOptions) -> Result<Labelled, Problem> {
        if options.reverse {
            self.edges.iter_mut().for_each(|edge| *edge = (edge.1, edge.0));
        }
        if options.add_root {
            self.add_root()?;
        }
        // Numbering by label makes every result independent of the order of the lines.
        let Self { labels, mut edges, titles, .. } = self;
        let mut order: Vec<(usize, &str, Node)> =
            labels.iter().zip(0..).map(|(label, v)| (label.len(), label, v)).collect();
        order.sort_unstable();
        let mut number = vec![0; order.len()];
        (0..).zip(&order).for_each(|(rank, entry)| number[entry.2 as usize] = rank);
        edges
            .iter_mut()
            .for_each(|edge| *edge = (number[edge.0 as usize], number[edge.1 as usize]));

        let label = |rank: &Node| order[*rank as usize].1;
        let built = Poset::from_edges(order.len(), edges).map_err(|Cycle(cycle)| {
            let shown: Vec<_> = cycle.iter().take(20).map(|rank| quoted(label(rank))).collect();
            let rest = if cycle.len() > 20 { format!(" -> ({} more)", cycle.len() - 20) } else { String::new() };
            Problem::new(format!(
                "the edges form a cycle, so they are no order: {}{rest} -> {}; remove one of these edges",
                shown.join(" -> "),
                shown[0]
            ))
        })?;
        (0..)
            .zip(&built.original)
            .for_each(|(v, &rank)| number[order[rank as usize].2 as usize] = v);
        Ok(Labelled {
            labels: built.original.iter().map(label).collect(),
            titles: titles.into_iter().map(|(v, title)| (number[v as usize], title)).collect(),
            added_root: options.add_root.then_some(0),
            poset: built.poset,
            implied: built.implied,
            repeated: built.repeated,
        })
    }

    fn add_root(&mut self) -> Result<(), Problem> {
        let mut minimal = vec![true; self.labels.count() as usize];
        self.edges.iter().for_each(|edge| minimal[edge.1 as usize] = false);
        let minimal: Vec<Node> =
            (0..self.labels.count()).filter(|&v| minimal[v as usize]).collect();
        let mut label = String::from("root");
        while self.find(&label).is_some() {
            label.push('_');
        }
        let root = self.node(&label)?;
        self.join(&[root], &minimal)
    }
}
