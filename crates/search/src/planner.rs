//! Plans from a strategy, under its limits.

use crate::game::Planner;
use anyhow::{Result, bail};
use posetbench_plugin::DecisionTree;
use posetbench_poset::{Node, Poset};
use posetbench_results::Status;
use posetbench_rules::Rules;
use posetbench_runner::{Catalogue, Limits, NoPlan, Strategy, StrategySpec, Worker, kept_plan};
use posetbench_text::note;
use std::sync::{Mutex, OnceLock};

pub struct StrategyPlanner {
    strategy: Strategy,
    seed: u64,
    /// The bundled strategy that takes over if that one declines a part of the poset.
    spare_spec: (StrategySpec, Limits),
    spare: OnceLock<Strategy>,
    worker: Mutex<Option<Worker>>,
}

impl StrategyPlanner {
    pub fn new(strategy: Strategy, seed: u64, spare: StrategySpec, limits: Limits) -> Self {
        Self {
            strategy,
            seed,
            spare_spec: (spare, limits),
            spare: OnceLock::new(),
            worker: Mutex::default(),
        }
    }
}

impl Planner for StrategyPlanner {
    fn label(&self) -> &str {
        &self.strategy.label
    }

    fn plan(
        &self,
        poset: &Poset,
        rules: &Rules,
        is_whole: bool,
        label: &dyn Fn(Node) -> String,
    ) -> Result<DecisionTree> {
        let worker = &mut *self.worker.lock().expect("no planner panics");
        loop {
            let strategy = self.spare.get().unwrap_or(&self.strategy);
            let played = kept_plan(strategy, worker, poset, rules, self.seed)?;
            let (name, status, why) =
                (&strategy.label, played.outcome.status, played.outcome.explain(label));
            if let Some(tree) = played.tree {
                why.filter(|_| is_whole).inspect(|why| note(why));
                return Ok(tree);
            }
            let why = why.unwrap_or_default();
            if status != Status::Unsupported {
                bail!(NoPlan(format!("{name} ({status}): {why}")));
            } else if is_whole || self.spare.get().is_some() {
                bail!("{name} declines: {why}");
            }
            let spare =
                Strategy::resolve(&self.spare_spec.0, &Catalogue::bundled(), self.spare_spec.1)?;
            note(format_args!("{name} declines what is left, so {} plans from here", spare.label));
            (_, *worker) = (self.spare.set(spare), None);
        }
    }
}
