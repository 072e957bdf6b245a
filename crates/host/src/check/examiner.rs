//! What can be wrong with one game.

use super::cases::Case;
use anyhow::Result;
use posetbench_poset::{Node, UNLIMITED};
use posetbench_referee::DecisionTree;
use posetbench_results::{Status, published};
use posetbench_runner::{Played, Strategy, Worker, digest, strategy_seed};
use posetbench_text::listed;

pub enum Rival {
    None,
    F,
    Strategy(Box<Strategy>),
}

/// Shrinking keeps to one kind, so that it does not wander off to another fault.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Failed(Status),
    Unrepeatable,
    FalseBound,
    Beaten,
}

pub struct Finding {
    pub kind: Kind,
    pub text: String,
}

pub struct Examiner {
    pub strategy: Strategy,
    pub rival: Rival,
    pub seed: u64,
    /// Two for the strategy, so that its runs share nothing, and one for the rival.
    workers: [Option<Worker>; 3],
    pub games: usize,
    pub declined: usize,
    pub compared: usize,
}

/// Nodes are called by their numbers, as the plugin sees them.
pub fn label(v: Node) -> String {
    v.to_string()
}

impl Examiner {
    pub fn new(strategy: Strategy, rival: Rival, seed: u64) -> Self {
        Self {
            strategy,
            rival,
            seed,
            workers: Default::default(),
            games: 0,
            declined: 0,
            compared: 0,
        }
    }

    pub fn examine(&mut self, case: &Case) -> Result<Option<Finding>> {
        let (poset, k, seed) =
            (&case.poset, case.k, strategy_seed(self.seed, &digest(&case.poset)));
        let found = |kind, text| Ok(Some(Finding { kind, text }));
        let mut runs: Vec<Played> = Vec::new();
        for worker in &mut self.workers[..2] {
            let (outcome, tree) = self.strategy.play(worker, poset, k, seed, true)?;
            if outcome.status.is_failure() {
                return found(
                    Kind::Failed(outcome.status),
                    format!("{}: {}", outcome.status, outcome.explain(label).unwrap_or_default()),
                );
            }
            runs.push((outcome, tree));
        }
        if runs[0] != runs[1] {
            return found(
                Kind::Unrepeatable,
                "two runs with the same seed disagree; take all randomness from the game's seed"
                    .into(),
            );
        }
        let (Some(figures), Some(tree)) = (&runs[0].0.figures, &runs[0].1) else {
            self.declined += 1;
            return Ok(None);
        };
        let limit = match &self.rival {
            Rival::None => None,
            Rival::F => (poset.is_pointed() && k != UNLIMITED).then(|| {
                published::f(k, poset.degree(), poset.height()).parse().unwrap_or(u32::MAX)
            }),
            Rival::Strategy(rival) => rival
                .play(&mut self.workers[2], poset, k, seed, false)?
                .0
                .figures
                .map(|figures| figures.worst),
        };
        self.compared += usize::from(limit.is_some());
        let enough = limit.map_or(figures.worst, |limit| limit.min(figures.worst));
        if let Some(claim) = figures.claimed_bound.filter(|&claim| claim > enough) {
            return found(
                Kind::FalseBound,
                format!("it claims a lower bound of {claim}, but {enough} queries are enough"),
            );
        }
        if figures.worst > enough {
            let rival = if let Rival::Strategy(rival) = &self.rival {
                format!("{} needs", rival.label)
            } else {
                "f is".into()
            };
            return found(
                Kind::Beaten,
                format!(
                    "it needs {} queries, and {rival} {enough}; queries: {}",
                    figures.worst,
                    longest_search(tree)
                ),
            );
        }
        Ok(None)
    }
}

fn longest_search(tree: &DecisionTree) -> String {
    let asked = |(index, positive): (u32, bool)| {
        format!("{} {}", tree.queries[index as usize].node, if positive { '+' } else { '-' })
    };
    listed(tree.path_to(tree.hardest_ideal()).into_iter().map(asked), 100)
}
