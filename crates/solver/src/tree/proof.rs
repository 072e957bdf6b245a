//! Writes out why an isolated subtree needs as many queries as it does.

use super::{Shape, Trees};
use crate::refutation::{Reason, Text, ideal_name};
use crate::search::Search;
use rustc_hash::{FxHashMap, FxHashSet};

/// The line that finds `subtree` in the poset, and gives it this name.
fn locate(trees: &Trees, subtree: Shape, name: usize) -> String {
    let root = trees.at_node.iter().position(|&shape| shape == subtree);
    let root = ideal_name(root.expect("a subtree of the poset"), trees.at_node.len() - 1);
    format!("subtree t{name} {root}\n")
}

pub(crate) fn proof_by_rank(trees: &Trees, subtree: Shape) -> String {
    locate(trees, subtree, 0) + "rank t0\n"
}

/// `None` if the proof is too large.
pub(crate) fn proof_by_search(
    search: &Search<Trees>,
    subtree: Shape,
    reason: Reason,
) -> Option<String> {
    let text = Text(locate(&search.space, subtree, 0));
    let names = FxHashMap::from_iter([(subtree, 0)]);
    let mut writer = Writer { search, text, names, written: FxHashSet::default() };
    writer.prove(subtree, reason).map(|()| writer.text.0)
}

struct Writer<'a> {
    search: &'a Search<Trees>,
    text: Text,
    names: FxHashMap<Shape, usize>,
    written: FxHashSet<(Shape, Reason)>,
}

impl Writer<'_> {
    fn prove(&mut self, shape: Shape, reason: Reason) -> Option<()> {
        if !self.written.insert((shape, reason)) {
            return Some(());
        }
        let name = self.name(shape)?;
        match reason {
            Reason::Counting => Some(()),
            Reason::Quick => self.text.write(format_args!("rank t{name}\n")),
            Reason::Branched(entry) => {
                let (claim, cases) = self.search.log.entry(entry);
                cases.iter().try_for_each(|&(side, reason)| self.prove(side, reason))?;
                self.text.write(format_args!("cut t{name} {claim}\n"))
            }
            Reason::Alike(_) | Reason::Unlogged => None,
        }
    }

    fn name(&mut self, shape: Shape) -> Option<usize> {
        if let Some(&name) = self.names.get(&shape) {
            return Some(name);
        }
        let branches = self.search.space.shapes.branches(shape);
        branches.iter().try_for_each(|&(branch, _)| self.name(branch).map(drop))?;
        let name = self.names.len();
        self.names.insert(shape, name);
        self.text.write(format_args!("tree t{name}"))?;
        for (branch, copies) in branches {
            self.text.write(format_args!(" t{} {copies}", self.names[branch]))?;
        }
        self.text.write(format_args!("\n")).map(|()| name)
    }
}
