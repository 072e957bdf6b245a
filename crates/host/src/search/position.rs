//! One path through a refereed decision tree.

use posetbench_formats::Labelled;
use posetbench_referee::{Branch, DecisionTree, Query};

/// The answers so far, and where they lead.
pub struct Position<'a> {
    pub labelled: &'a Labelled,
    pub tree: &'a DecisionTree,
    pub answers: Vec<bool>,
}

impl Position<'_> {
    pub fn at(&self) -> Branch {
        let follow = |branch, &positive: &bool| {
            if let Branch::Query(index) = branch {
                self.tree.queries[index as usize].branch(positive)
            } else {
                branch
            }
        };
        self.answers.iter().fold(self.skip_known(self.tree.root), |branch, positive| {
            self.skip_known(follow(branch, positive))
        })
    }

    /// Real queries are costly, so none is spent on a known answer or on a root that was added.
    fn skip_known(&self, mut branch: Branch) -> Branch {
        while let Branch::Query(index) = branch {
            branch = match self.tree.queries[index as usize] {
                Query { positive: Branch::Impossible, negative, .. } => negative,
                Query { negative: Branch::Impossible, positive, .. } => positive,
                Query { node, positive, .. } if Some(node) == self.labelled.added_root => positive,
                _ => break,
            };
        }
        branch
    }

    pub fn next(&self) -> Option<u32> {
        if let Branch::Query(index) = self.at() {
            Some(self.tree.queries[index as usize].node)
        } else {
            None
        }
    }

    pub fn positives(&self) -> usize {
        self.answers.iter().filter(|&&positive| positive).count()
    }
}
