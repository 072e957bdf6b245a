//! The game that a search plays, and who makes the plans for it.

use super::suspects::Suspects;
use anyhow::Result;
use posetbench_formats::Labelled;
use posetbench_plugin::DecisionTree;
use posetbench_poset::{Node, Poset};
use posetbench_rules::Rules;
use std::sync::{Arc, OnceLock};

/// Makes refereed plans.
pub trait Planner: Send + Sync {
    fn label(&self) -> &str;

    /// For the whole game, or for the part of it that answers or sites have left. `label` names the nodes of `poset`.
    fn plan(
        &self,
        poset: &Poset,
        rules: &Rules,
        is_whole: bool,
        label: &dyn Fn(Node) -> String,
    ) -> Result<DecisionTree>;
}

pub struct Game {
    pub labelled: Arc<Labelled>,
    pub rules: Rules,
    /// For each node, whether it can be asked; `None` if all can.
    pub sites: Option<Vec<bool>>,
    /// Whether the nodes are commits. One that is blamed must have been seen to be positive.
    pub is_history: bool,
    pub planner: Box<dyn Planner>,
    pub first_plan: OnceLock<Arc<Plan>>,
}

/// A refereed tree for some of the nodes.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Plan {
    pub tree: DecisionTree,
    /// The number of each in the whole poset.
    pub nodes: Vec<Node>,
    pub rules: Rules,
}

impl Game {
    pub fn poset(&self) -> &Poset {
        &self.labelled.poset
    }

    /// A root that was added is known to be positive.
    pub(crate) fn everyone(&self) -> Suspects {
        Suspects::new(self.poset().nodes().collect(), self.labelled.added_root.is_none())
    }

    pub(crate) fn is_site(&self, v: Node) -> bool {
        self.sites.as_ref().is_none_or(|sites| sites[v as usize])
    }

    /// `poset` is the order on `nodes`.
    pub(super) fn plan(&self, poset: &Poset, nodes: Vec<Node>, rules: Rules) -> Result<Plan> {
        let label = |v: Node| self.labelled.labels.get(nodes[v as usize]).into();
        let tree = self.planner.plan(poset, &rules, std::ptr::eq(poset, self.poset()), &label)?;
        Ok(Plan { tree, nodes, rules })
    }
}
