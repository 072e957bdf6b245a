//! A search that has kept to its first plan. It is only a place in that plan's tree, so a step takes
//! constant time, however large the poset is.

use crate::game::Plan;
use crate::subject::Subject;
use anyhow::Result;
use posetbench_plugin::{Branch, Query};
use posetbench_poset::Node;
use std::sync::Arc;

pub struct Cursor {
    subject: Arc<Subject>,
    plan: Arc<Plan>,
    branch: Branch,
}

impl Cursor {
    /// `None` where the queries do not follow from the tree alone: with sites, rounds or commits.
    pub fn new(subject: &Arc<Subject>) -> Result<Option<Self>> {
        let game = &subject.game;
        if game.sites.is_some() || game.is_history || game.rules.batch > 1 {
            return Ok(None);
        }
        let Some(plan) = crate::outlook::first_plan(game)? else { return Ok(None) };
        let mut cursor = Self { subject: subject.clone(), branch: plan.tree.root, plan };
        cursor.pass_known_answers();
        Ok(Some(cursor))
    }

    fn query(&self) -> Option<Query> {
        if let Branch::Query(index) = self.branch {
            Some(self.plan.tree.queries[index as usize])
        } else {
            None
        }
    }

    /// A root that was added is positive.
    fn is_possible(&self, branch: Branch) -> bool {
        branch != Branch::Impossible
            && (branch != Branch::Empty || self.subject.game.labelled.added_root.is_none())
    }

    fn pass_known_answers(&mut self) {
        while let Some(query) = self.query() {
            self.branch = match (self.is_possible(query.positive), self.is_possible(query.negative))
            {
                (true, true) if self.subject.game.labelled.added_root != Some(query.node) => break,
                (true, _) => query.positive,
                (false, _) => query.negative,
            };
        }
    }

    /// It is `None` once the search is over.
    pub fn ask(&self) -> Option<Node> {
        self.query().map(|query| self.subject.of_game(query.node))
    }

    /// Takes the answer about the node that [`Cursor::ask`] gives.
    pub fn answer(&mut self, is_positive: bool) {
        self.branch = self.query().map_or(self.branch, |query| query.branch(is_positive));
        self.pass_known_answers();
    }

    /// Ascending, with `None` for the empty ideal, which is last.
    pub fn suspects(&self) -> Vec<Option<Node>> {
        let mut ideals = Vec::new();
        self.plan.tree.for_each_ideal(self.branch, |ideal, _, _| {
            ideals.extend(self.is_possible(ideal).then_some(if let Branch::Ideal(v) = ideal {
                Some(v)
            } else {
                None
            }))
        });
        ideals.sort_unstable_by_key(|ideal| ideal.unwrap_or(Node::MAX));
        ideals.into_iter().map(|ideal| self.subject.top(self.subject.hypothesis(ideal))).collect()
    }
}
