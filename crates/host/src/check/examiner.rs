//! What can be wrong with one game.

use super::cases::Case;
use super::finding::{Finding, Kind};
use anyhow::Result;
use posetbench_plugin::referee::DecisionTree;
use posetbench_poset::{Node, UNLIMITED, tau};
use posetbench_results::published;
use posetbench_runner::{Catalogue, Figures, Limits, Played, Strategy, StrategySpec, Worker};
use posetbench_text::listed;

pub enum Rival {
    None,
    F,
    Strategy(Box<Strategy>),
}

pub struct Examiner {
    pub strategy: Strategy,
    pub rival: Rival,
    /// `exact`, once a bound without a proof has called for a plan to hold it against.
    pub witness: Option<Strategy>,
    pub seed: u64,
    /// One each for the strategy, the rival and the witness.
    workers: [Option<Worker>; 3],
    pub games: usize,
    pub declined: usize,
    pub compared: usize,
    pub unproven: usize,
}

/// Nodes are called by their numbers, as the plugin sees them.
pub fn label(v: Node) -> String {
    v.to_string()
}

impl Examiner {
    pub fn new(strategy: Strategy, rival: Rival, seed: u64) -> Self {
        let (witness, workers, [games, declined, compared, unproven]) = Default::default();
        Self { strategy, rival, witness, seed, workers, games, declined, compared, unproven }
    }

    /// How the strategy played, and what is wrong with that.
    pub fn examine(&mut self, case: &Case) -> Result<(Played, Option<Finding>)> {
        self.games += 1;
        let played = case.play(&self.strategy, self.seed, &mut self.workers[0])?;
        let status = played.outcome.status;
        let finding = match (&played.outcome.figures, &played.tree) {
            (Some(figures), Some(tree)) => match self.false_bound(case, figures)? {
                None => self.beaten(case, figures, tree)?,
                found => found,
            },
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
                let mut spec = StrategySpec::from_argument("exact", &["effort=500".into()])?;
                spec.label = Some("exact".into());
                none.insert(Strategy::resolve(&spec, &Catalogue::bundled(), Limits::default())?)
            }
        };
        let best = case.play(witness, self.seed, &mut self.workers[2])?.outcome.figures;
        let enough = best.map_or(figures.worst, |best| best.worst.min(figures.worst));
        let text = format!("it claims a lower bound of {claim}, but {enough} queries are enough");
        Ok((claim > enough).then(|| Finding::new(Kind::FalseBound, text)))
    }

    fn beaten(
        &mut self,
        case: &Case,
        figures: &Figures,
        tree: &DecisionTree,
    ) -> Result<Option<Finding>> {
        let (poset, k) = (&case.poset, &case.rules.k);
        let (limit, by) = match &self.rival {
            Rival::F if poset.is_pointed() && *k != UNLIMITED => {
                let f = published::f(*k, poset.degree(), poset.height());
                (Some(f.parse().unwrap_or(u32::MAX)), "f is".into())
            }
            Rival::Strategy(rival) => {
                let figures = case.play(rival, self.seed, &mut self.workers[1])?.outcome.figures;
                (figures.map(|figures| figures.worst), format!("{} needs", rival.label))
            }
            _ => (None, String::new()),
        };
        self.compared += usize::from(limit.is_some());
        Ok(limit.filter(|&limit| limit < figures.worst).map(|limit| {
            let (worst, queries) = (figures.worst, longest_search(tree));
            Finding::new(
                Kind::Beaten,
                format!("it needs {worst} queries, and {by} {limit}; queries: {queries}"),
            )
        }))
    }
}

fn longest_search(tree: &DecisionTree) -> String {
    let asked = |(index, positive): (u32, bool)| {
        format!("{} {}", tree.queries[index as usize].node, if positive { '+' } else { '-' })
    };
    listed(tree.path_to(tree.hardest_ideal()).into_iter().map(asked), 100)
}
