//! Named nodes and edges as a reader finds them, and the poset that they generate.

use crate::error::{Problem, bail, limit, quoted};
use crate::labels::Labels;
use crate::options::ReadOptions;
use hashbrown::HashTable;
use posetbench_poset::{Cycle, MAX_EDGES, MAX_NODES, Node, Poset};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// Paths and shared strings can make labels far longer than their file.
pub(crate) const MAX_LABEL_BYTES: usize = 1 << 30;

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
    /// The label of the root that [`Labelled::without_root`] took away, and its description.
    pub known_root: Option<(String, String)>,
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
            known_root: None,
            implied: 0,
            repeated: 0,
        }
    }

    /// What is left to search once the root of a pointed poset is known to be positive.
    pub fn without_root(&self) -> Self {
        let titles =
            self.titles.iter().filter_map(|(v, title)| Some((v.checked_sub(1)?, title.clone())));
        Self {
            titles: titles.collect(),
            known_root: Some((self.labels.get(0).into(), self.describe(0))),
            ..Self::new(self.poset.without_root(), self.labels.iter().skip(1).collect())
        }
    }

    /// What a person would call `v`: its title if it has one, and else its label.
    pub fn name(&self, v: Node) -> &str {
        self.titles.get(&v).map_or(self.labels.get(v), |title| title)
    }

    /// The label of `v`, followed by its title if it has one.
    pub fn describe(&self, v: Node) -> String {
        match (self.labels.get(v), self.titles.get(&v)) {
            (label, Some(title)) if title != label => format!("{label} ({title})"),
            (label, _) => label.to_owned(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Graph {
    labels: Labels,
    index: HashTable<(Key, Node)>,
    titles: Vec<(Node, String)>,
    edges: Vec<(Node, Node)>,
    /// How many copies of edges have been dropped already.
    repeated: usize,
    /// The keys that would read it the other way up, if `reverse` is not the way.
    pub other_way: Option<String>,
}

/// A short label itself, or else a hash of it. Fetching labels would miss the caches each time.
#[derive(Clone, Copy, PartialEq, Hash)]
struct Key([u8; 12]);

impl Key {
    const HASHED: u8 = u8::MAX;

    fn of(label: &str) -> Self {
        let mut key = [0; 12];
        if label.len() < key.len() {
            key[..label.len()].copy_from_slice(label.as_bytes());
            key[11] = label.len() as u8;
        } else {
            key[..8].copy_from_slice(&FxBuildHasher.hash_one(label).to_le_bytes());
            key[11] = Self::HASHED;
        }
        Self(key)
    }

    fn hash(self) -> u64 {
        FxBuildHasher.hash_one(self)
    }
}

impl Graph {
    pub fn find(&self, label: &str) -> Option<Node> {
        let key = Key::of(label);
        let same = |&(seen, v): &(Key, Node)| {
            seen == key && (key.0[11] != Key::HASHED || self.labels.get(v) == label)
        };
        self.index.find(key.hash(), same).map(|entry| entry.1)
    }

    /// The node with this label, made if it is new.
    pub fn node(&mut self, label: &str) -> Result<Node, Problem> {
        if let Some(v) = self.find(label) {
            return Ok(v);
        }
        let v = self.labels.count();
        limit(self.len() + 1, MAX_NODES, "nodes")?;
        if self.labels.bytes() + label.len() > MAX_LABEL_BYTES {
            bail!("the names of its nodes are longer than the limit of 1 GiB in all");
        }
        self.labels.push(label);
        let key = Key::of(label);
        self.index.insert_unique(key.hash(), (key, v), |entry| entry.0.hash());
        Ok(v)
    }

    pub fn set_title(&mut self, v: Node, title: &str) {
        let title = crate::cell::single_spaced(title);
        if !title.is_empty() {
            self.titles.push((v, title.into()));
        }
    }

    /// An edge from each of `lower` to each of `upper`.
    pub fn join(&mut self, lower: &[Node], upper: &[Node]) -> Result<(), Problem> {
        let more = lower.len() * upper.len();
        // Memory is to follow the poset, however often a file repeats itself.
        if self.edges.len() >= 1 << 24 && self.edges.len() + more > self.edges.capacity() {
            let before = self.edges.len();
            self.edges.sort_unstable();
            self.edges.dedup();
            self.repeated += before - self.edges.len();
            self.edges.reserve_exact(self.edges.len());
        }
        limit(self.edges.len() + more, MAX_EDGES, "edges")?;
        self.edges.extend(lower.iter().flat_map(|&u| upper.iter().map(move |&v| (u, v))));
        Ok(())
    }

    pub fn edge(&mut self, lower: &str, upper: &str) -> Result<(), Problem> {
        let (lower, upper) = (self.node(lower)?, self.node(upper)?);
        self.join(&[lower], &[upper])
    }

    /// A root may be its own parent, and a reflexive relation has a loop at each node. Any other loop
    /// becomes an edge, and so is refused as a cycle.
    pub fn join_inner_loops(&mut self, loops: &[Node]) -> Result<(), Problem> {
        let Some(first) = loops.first() else { return Ok(()) };
        let degrees = self.degrees();
        let inner = |side: usize| loops.iter().find(|&&v| degrees[v as usize][side] > 0);
        let is_reflexive = rustc_hash::FxHashSet::from_iter(loops).len() == self.len();
        if self.has_edges() && (is_reflexive || inner(0).is_none() || inner(1).is_none()) {
            return Ok(());
        }
        let inner = *inner(1).unwrap_or(first);
        self.join(&[inner], &[inner])
    }

    pub fn len(&self) -> usize {
        self.labels.count() as usize
    }

    /// Whether both have the same edges: row for row under other names, or by name in any order.
    pub fn is_like(&self, other: &Self) -> bool {
        let named = |graph: &'_ Self| {
            let name = |v| FxBuildHasher.hash_one(graph.labels.get(v));
            rustc_hash::FxHashSet::from_iter(graph.edges.iter().map(|&(u, v)| (name(u), name(v))))
        };
        self.len() == other.len() && (self.edges == other.edges || named(self) == named(other))
    }

    /// Whether most lower nodes are in one edge only, as reaches are that each flow into one other.
    pub fn converges(&self) -> bool {
        10 * self.degrees().iter().filter(|degree| degree[0] > 0).count() >= 7 * self.edges.len()
    }

    pub fn has_edges(&self) -> bool {
        !self.edges.is_empty()
    }

    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// With each label read as the inside of a JSON string.
    pub fn unescaped(self) -> Result<Self, Problem> {
        let mut graph = Self { edges: self.edges, ..Self::default() };
        for (label, v) in self.labels.iter().zip(0..) {
            let plain = serde_json::from_str::<String>(&format!("\"{label}\"")).ok();
            if plain.map(|plain| graph.node(&plain)).transpose()? != Some(v) {
                bail!("{} has a faulty escape; write it as in JSON", quoted(label));
            }
        }
        Ok(graph)
    }

    /// For each node, in how many edges it is the lower node, and the upper.
    pub fn degrees(&self) -> Vec<[u32; 2]> {
        let mut degrees = vec![[0; 2]; self.labels.count() as usize];
        for &(lower, upper) in &self.edges {
            degrees[lower as usize][0] += 1;
            degrees[upper as usize][1] += 1;
        }
        degrees
    }

    /// Hierarchies branch upwards, so far more minimal than maximal nodes is suspect. If that is
    /// so after any reversal, how many there are of each.
    pub fn upside_down(&self, reverse: bool) -> Option<(usize, usize)> {
        let degrees = self.degrees();
        let ends =
            |side: bool| degrees.iter().filter(|degree| degree[usize::from(side)] == 0).count();
        let (minimal, maximal) = (ends(!reverse), ends(reverse));
        (2 * minimal > 3 * maximal).then_some((minimal, maximal))
    }

    /// What is left of a hierarchy when a file is read in the wrong way.
    pub fn mostly_lone(&self) -> Option<String> {
        let (lone, all) =
            (self.degrees().iter().filter(|&&degree| degree == [0, 0]).count(), self.len());
        (2 * lone > all && all > 1).then(|| format!("{lone} of its {all} nodes are in no edge"))
    }

    pub fn upside_down_warning(&self, reverse: bool) -> Option<String> {
        let (minimal, maximal) = self.upside_down(reverse)?;
        let way = match &self.other_way {
            _ if reverse => "it is the other way up without ⟨reverse⟩".into(),
            Some(keys) => format!("{keys} turns it over"),
            None => "⟨reverse⟩ turns it over".into(),
        };
        Some(format!(
            "the order looks upside down, with {minimal} minimal nodes and {maximal} maximal; roots belong at the bottom, and {way}"
        ))
    }

    pub fn finish(mut self, options: &ReadOptions) -> Result<Labelled, Problem> {
        if options.reverse {
            self.edges.iter_mut().for_each(|edge| *edge = (edge.1, edge.0));
        }
        if options.add_root {
            self.add_root()?;
        }
        // Numbering by label makes every result independent of the order of the lines.
        let Self { labels, mut edges, titles, index, repeated, .. } = self;
        drop(index);
        let order = labels.ascending();
        let mut number = vec![0; order.len()];
        (0..).zip(&order).for_each(|(rank, &v)| number[v as usize] = rank);
        edges.iter_mut().for_each(|(u, v)| (*u, *v) = (number[*u as usize], number[*v as usize]));

        let label = |rank: &Node| labels.get(order[*rank as usize]);
        let built = Poset::from_edges(order.len(), edges).map_err(|Cycle(cycle)| {
            let mut shown = Vec::from_iter(cycle.iter().take(20).map(|rank| quoted(label(rank))));
            shown.extend((cycle.len() > 20).then(|| format!("({} more)", cycle.len() - 20)));
            let round = format!("{} -> {}", shown.join(" -> "), shown[0]);
            Problem::new(format!(
                "the edges form a cycle, so they are no order: {round}; remove one of these edges"
            ))
        })?;
        (0..).zip(&built.original).for_each(|(v, &rank)| number[order[rank as usize] as usize] = v);
        Ok(Labelled {
            labels: built.original.iter().map(label).collect(),
            titles: titles.into_iter().map(|(v, title)| (number[v as usize], title)).collect(),
            added_root: options.add_root.then_some(0),
            known_root: None,
            poset: built.poset,
            implied: built.implied,
            repeated: built.repeated + repeated,
        })
    }

    fn add_root(&mut self) -> Result<(), Problem> {
        let degrees = (0..).zip(self.degrees());
        let minimal = Vec::from_iter(degrees.filter(|own| own.1[1] == 0).map(|own| own.0));
        let mut label = String::from("root");
        while self.find(&label).is_some() {
            label.push('_');
        }
        let root = self.node(&label)?;
        self.join(&[root], &minimal)
    }
}
