//! What is to be searched, and who makes the plans for it.

use super::log::Entry;
use super::store;
use super::suspects::Suspects;
use anyhow::{Result, bail};
use posetbench_formats::Labelled;
use posetbench_plugin::DecisionTree;
use posetbench_poset::{Node, Poset};
use posetbench_results::{Status, limited};
use posetbench_rules::Rules;
use posetbench_runner::{Strategy, Worker, digest, strategy_seed};
use posetbench_text::tell;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

pub struct Game<'a> {
    pub labelled: &'a Labelled,
    pub rules: &'a Rules,
    pub seed: u64,
    pub strategy: &'a Strategy,
    /// Gives the strategy that plans where `strategy` declines a part of the poset.
    pub make_spare: &'a dyn Fn() -> Result<Strategy>,
    /// For each node, whether it can be asked; `None` if all can.
    pub sites: Option<Vec<bool>>,
    /// Whether the nodes are commits. One that is blamed must have been seen to be positive.
    pub is_history: bool,
    /// Whether a known root is one that was added, and so no answer.
    pub is_root_added: bool,
    pub planner: Planner,
}

#[derive(Default)]
pub struct Planner {
    spare: OnceCell<Strategy>,
    worker: RefCell<Option<Worker>>,
    pub(super) first: OnceCell<Rc<Plan>>,
}

/// A refereed tree for some of the nodes.
pub struct Plan {
    pub tree: DecisionTree,
    /// The number of each in the whole poset.
    pub nodes: Vec<Node>,
    pub rules: Rules,
}

impl Game<'_> {
    pub fn poset(&self) -> &Poset {
        &self.labelled.poset
    }

    /// A root that was added is known to be positive.
    pub fn everyone(&self) -> Suspects {
        Suspects {
            nodes: self.poset().nodes().collect(),
            has_empty: self.labelled.added_root.is_none(),
        }
    }

    /// The label and the description of an ideal, unless it means that no node is positive.
    pub fn names(&self, ideal: Option<Node>) -> Option<(String, String)> {
        let labelled = self.labelled;
        match ideal {
            None => labelled.known_root.clone().filter(|_| !self.is_root_added),
            Some(_) if ideal == labelled.added_root => None,
            Some(v) => Some((labelled.labels.get(v).into(), labelled.describe(v))),
        }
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
            poset: format!("{}-{}", digest(self.poset()), &labels.finalize().to_hex()[..16]),
            k: limited(self.rules.k),
            strategy: self.strategy.label.to_string(),
        }
    }

    fn kept(
        &self,
        strategy: &Strategy,
        poset: &Poset,
        rules: &Rules,
        make: impl FnOnce() -> Result<Option<DecisionTree>>,
    ) -> Result<Option<DecisionTree>> {
        let code = strategy.watch.fingerprint();
        store::kept(&format!("{} {} {} {code}", digest(poset), rules.digest(), self.seed), make)
    }

    /// The tree that `run` scores. If the strategy fails, that has been said.
    pub(super) fn whole_plan(&self) -> Result<Option<Plan>> {
        let Self { labelled, rules, seed, strategy, .. } = *self;
        let tree = self.kept(strategy, self.poset(), rules, || {
            strategy.decision_tree(labelled, rules, seed)
        })?;
        Ok(tree.map(|tree| Plan {
            tree,
            nodes: self.poset().nodes().collect(),
            rules: rules.clone(),
        }))
    }

    /// `poset` is the order on `nodes`.
    pub(super) fn plan(&self, poset: &Poset, nodes: Vec<Node>, rules: Rules) -> Result<Plan> {
        let Planner { spare, worker, .. } = &self.planner;
        let strategy = spare.get().unwrap_or(self.strategy);
        let tree = self.kept(strategy, poset, &rules, || {
            let seed = strategy_seed(self.seed, &digest(poset));
            let played = strategy.play(&mut worker.borrow_mut(), poset, &rules, seed, true)?;
            let status = played.outcome.status;
            if played.tree.is_none() && (status != Status::Unsupported || spare.get().is_some()) {
                let label = |v: Node| self.labelled.labels.get(nodes[v as usize]).into();
                let why = played.outcome.explain(label).unwrap_or_default();
                bail!("{} cannot plan for what is left ({status}): {why}", strategy.label)
            }
            Ok(played.tree)
        })?;
        if let Some(tree) = tree {
            return Ok(Plan { tree, nodes, rules });
        }
        let other = (self.make_spare)()?;
        tell(format_args!(
            "note: {} declines what is left, so {} plans from here",
            strategy.label, other.label
        ));
        (_, _) = (spare.set(other), worker.take());
        self.plan(poset, nodes, rules)
    }
}
