//! What can be wrong with one game.

use super::cases::play;
use super::finding::{Finding, Kind};
use anyhow::Result;
use posetbench_hunt::Case;
use posetbench_poset::{Node, tau};
use posetbench_runner::{Catalogue, Figures, Limits, Played, Strategy, StrategySpec, Worker};

pub struct Examiner<'a> {
    pub strategy: &'a Strategy,
    /// `exact`, once a bound without a proof has called for a plan to hold it against.
    pub witness: Option<Strategy>,
    pub seed: u64,
    /// One each for the strategy and the witness.
    workers: [Option<Worker>; 2],
    pub games: usize,
    pub declined: usize,
    pub unproven: usize,
}

/// Nodes are called by their numbers, as the plugin sees them.
pub fn label(v: Node) -> String {
    v.to_string()
}

impl<'a> Examiner<'a> {
    pub fn new(strategy: &'a Strategy, seed: u64) -> Self {
        let (witness, workers, [games, declined, unproven]) = Default::default();
        Self { strategy, witness, seed, workers, games, declined, unproven }
    }

    /// How the strategy played, and what is wrong with that.
    pub fn examine(&mut self, case: &Case) -> Result<(Played, Option<Finding>)> {
        self.games += 1;
        let played = play(case, self.strategy, self.seed, &mut self.workers[0])?;
        let status = played.outcome.status;
        let finding = match &played.outcome.figures {
            Some(figures) => self.false_bound(case, figures)?,
            _ if status.is_failure() => {
                let why = played.outcome.explain(label).unwrap_or_default();
                Some(Finding::new(Kind::Failed(status), format!("{status}: {why}")))
            }
            _ => {
                self.declined += 1;
                None
            }
        };
        Ok((played, finding))
    }

    fn false_bound(&mut self, case: &Case, figures: &Figures) -> Result<Option<Finding>> {
        let proven =
            figures.proven_bound.unwrap_or_else(|| tau(case.poset.len() as u32, case.rules.k));
        let Some(claim) = figures.claimed_bound.filter(|&claim| claim > proven) else {
            return Ok(None);
        };
        self.unproven += 1;
        let witness = match &mut self.witness {
            Some(witness) => witness,
            none => {
                let spec = StrategySpec::from("exact").option("effort", 500).labelled("exact");
                none.insert(Strategy::resolve(&spec, &Catalogue::bundled(), Limits::default())?)
            }
        };
        let best = play(case, witness, self.seed, &mut self.workers[1])?.outcome.figures;
        let enough = best.map_or(figures.worst, |best| best.worst.min(figures.worst));
        let text = format!("it claims a lower bound of {claim}, but {enough} queries are enough");
        Ok((claim > enough).then(|| Finding::new(Kind::FalseBound, text)))
    }
}
