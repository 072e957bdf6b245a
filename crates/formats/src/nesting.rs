//! Trees that a file gives by nesting. There a name can come twice and be two nodes.

use crate::error::{Problem, limit};
use crate::graph::{Graph, MAX_LABEL_BYTES};
use posetbench_poset::{MAX_NODES, Node};
use rustc_hash::FxHashMap;

pub(crate) const MAX_LEVELS: usize = 200;

/// Each node comes after its parent.
#[derive(Default)]
pub(crate) struct Nesting {
    pub parents: Vec<Option<usize>>,
    /// Empty for a node without one.
    pub names: Vec<String>,
}

impl Nesting {
    pub fn add(&mut self, parent: Option<usize>, name: &str) -> Result<usize, Problem> {
        limit(self.names.len() + 1, MAX_NODES, "nodes")?;
        self.parents.push(parent);
        self.names.push(name.into());
        Ok(self.names.len() - 1)
    }

    /// For each node, whether no other has its name.
    pub fn unique(&self) -> Vec<bool> {
        let mut counts: FxHashMap<&str, u32> = FxHashMap::default();
        self.names.iter().for_each(|name| *counts.entry(name).or_default() += 1);
        self.names.iter().map(|name| !name.is_empty() && counts[&**name] == 1).collect()
    }

    /// Labels a node by its name if that is its own, and else by its path from the nearest such node.
    pub fn by_paths(&self) -> Result<Graph, Problem> {
        let mut labels: Vec<String> = Vec::with_capacity(self.names.len());
        let mut bytes = 0;
        for ((name, parent), is_unique) in self.names.iter().zip(&self.parents).zip(self.unique()) {
            let name = if name.is_empty() { "unnamed" } else { name };
            labels.push(match parent {
                Some(parent) if !is_unique => format!("{} > {name}", labels[*parent]),
                _ => name.into(),
            });
            bytes += labels[labels.len() - 1].len();
            // The graph refuses them, so no more need be made.
            if bytes > MAX_LABEL_BYTES {
                break;
            }
        }
        self.graph(&labels)
    }

    /// Labels that are still the same get a number.
    pub fn graph(&self, labels: &[String]) -> Result<Graph, Problem> {
        let mut graph = Graph::default();
        let mut copies: FxHashMap<&str, u32> = FxHashMap::default();
        for (label, parent) in labels.iter().zip(&self.parents) {
            let mut own = label.clone();
            while graph.find(&own).is_some() {
                let copy = copies.entry(label).or_insert(1);
                *copy += 1;
                own = format!("{label} ({copy})");
            }
            let v = graph.node(&own)?;
            graph.join(parent.map(|parent| parent as Node).as_slice(), &[v])?;
        }
        Ok(graph)
    }
}
