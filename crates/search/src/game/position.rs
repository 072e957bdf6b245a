//! Where the answers so far lead: along a refereed decision tree, for as long as they keep to it.

use super::plan::{Game, Next, past_known};
use super::replan;
use anyhow::Result;
use posetbench_plugin::referee::Branch;
use posetbench_poset::Node;

pub struct Position<'a> {
    pub game: &'a Game<'a>,
    /// `None` for a skip.
    pub answers: Vec<(Node, Option<bool>)>,
}

impl Position<'_> {
    pub fn next(&self) -> Result<Next> {
        let next = self.by_plan()?;
        // Queries about other commits can leave one that was never built, and none is blamed unseen.
        if let Next::Done(suspects) = &next
            && let &[Some(found)] = &suspects[..]
            && self.game.blames
            && Some(found) != self.game.labelled.added_root
            && self.has_positives_left()
            && self.answers.iter().all(|answer| answer.0 != found)
        {
            return Ok(Next::Ask(found));
        }
        Ok(next)
    }

    pub fn has_positives_left(&self) -> bool {
        self.count(Some(true)) < self.game.rules.k as usize
    }

    fn by_plan(&self) -> Result<Next> {
        let (tree, added_root) = (self.game.tree, self.game.labelled.added_root);
        let follow = |branch, &(node, answer): &(Node, Option<bool>)| match branch {
            Branch::Query(index) if tree.queries[index as usize].node == node => {
                Some(past_known(tree, tree.queries[index as usize].branch(answer?), added_root))
            }
            _ => None,
        };
        match self.answers.iter().try_fold(past_known(tree, tree.root, added_root), follow) {
            Some(Branch::Query(index)) => Ok(Next::Ask(tree.queries[index as usize].node)),
            Some(Branch::Ideal(v)) => Ok(Next::Done(vec![Some(v)])),
            Some(_) => Ok(Next::Done(vec![None])),
            None => replan::next(self.game, &self.answers),
        }
    }

    pub fn count(&self, answer: Option<bool>) -> usize {
        self.answers.iter().filter(|entry| entry.1 == answer).count()
    }
}
