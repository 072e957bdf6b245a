//! What is to be searched, and how.

use super::log::Entry;
use anyhow::{Result, bail};
use posetbench_formats::Labelled;
use posetbench_plugin::referee::{Branch, DecisionTree, Query};
use posetbench_poset::{Node, Poset};
use posetbench_results::{Status, limited};
use posetbench_rules::Rules;
use posetbench_runner::{Strategy, digest, strategy_seed};
use posetbench_text::{counted, say, tell};
use std::cell::OnceCell;

pub struct Game<'a> {
    pub labelled: &'a Labelled,
    pub rules: &'a Rules,
    pub seed: u64,
    pub strategy: &'a Strategy,
    pub tree: &'a DecisionTree,
    /// Gives the strategy that plans again where `strategy` declines what is left.
    pub make_spare: &'a dyn Fn() -> Result<Strategy>,
    pub spare: OnceCell<Strategy>,
    /// Whether the answer blames a node, which must then be seen to be positive.
    pub blames: bool,
    /// Whether a known root is one that was added, and so no answer.
    pub is_root_added: bool,
}

pub enum Next {
    Ask(Node),
    /// The ideals that are left, with `None` for the empty one. Only skips leave several.
    Done(Vec<Option<Node>>),
}

/// Real queries are costly, so none is spent on a known answer or on a root that was added.
pub fn past_known(tree: &DecisionTree, mut branch: Branch, added_root: Option<Node>) -> Branch {
    while let Branch::Query(index) = branch {
        branch = match tree.queries[index as usize] {
            Query { positive: Branch::Impossible, negative, .. } => negative,
            Query { negative: Branch::Impossible, positive, .. } => positive,
            Query { node, positive, .. } if Some(node) == added_root => positive,
            _ => break,
        };
    }
    branch
}

impl Game<'_> {
    /// The label and the description of an ideal, unless it means that no node is positive.
    pub fn names(&self, ideal: Option<Node>) -> Option<(String, String)> {
        let labelled = self.labelled;
        match ideal {
            None => labelled.known_root.clone().filter(|_| !self.is_root_added),
            Some(_) if ideal == labelled.added_root => None,
            Some(v) => Some((labelled.labels.get(v).into(), labelled.describe(v))),
        }
    }

    /// `words` are those for a node and for a yes.
    pub fn announce(&self, words: [&str; 2]) {
        let Self { labelled, strategy, tree, rules, .. } = *self;
        let (score, mean) = (tree.score(), tree.expected(rules, labelled.poset.len()));
        let expected = rules
            .weights
            .as_ref()
            .map(|_| format!(" Under the weights, it expects {mean:.2}."))
            .unwrap_or_default();
        say(format_args!(
            "{} needs at most {} among {}, with at most {}.{expected}",
            strategy.label,
            counted(score.worst() as usize, "query"),
            counted(labelled.poset.len(), words[0]),
            counted(score.max_positives as usize, words[1]),
        ));
    }

    /// The first line of its log.
    pub(crate) fn start(&self) -> Entry {
        let mut labels = blake3::Hasher::new();
        self.labelled
            .labels
            .iter()
            .for_each(|label| _ = labels.update(label.as_bytes()).update(&[0]));
        Entry::Start {
            format: 1,
            poset: format!(
                "{}-{}",
                digest(&self.labelled.poset),
                &labels.finalize().to_hex()[..16]
            ),
            k: limited(self.rules.k),
            strategy: self.strategy.label.to_string(),
        }
    }

    /// A plan for a part of the poset.
    pub(super) fn plan(&self, poset: &Poset, rules: &Rules) -> Result<DecisionTree> {
        let strategy = self.spare.get().unwrap_or(self.strategy);
        let played = strategy.play(
            &mut None,
            poset,
            rules,
            strategy_seed(self.seed, &digest(poset)),
            true,
        )?;
        match (played.tree, played.outcome.status) {
            (Some(tree), _) => Ok(tree),
            (None, Status::Unsupported) if self.spare.get().is_none() => {
                let spare = (self.make_spare)()?;
                tell(format_args!(
                    "note: {} declines what is left, so {} plans from here",
                    strategy.label, spare.label
                ));
                self.spare.get_or_init(|| spare);
                self.plan(poset, rules)
            }
            (None, status) => {
                let why = played.outcome.explain(|v| v.to_string()).unwrap_or_default();
                bail!("{} cannot plan for what is left ({status}): {why}", strategy.label)
            }
        }
    }
}
