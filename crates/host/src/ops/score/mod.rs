//! Scoring strategies on a suite.

mod news;
mod text;

use super::publish;
use super::run::{Run, play};
use super::running::Running;
use crate::outputs::{Outputs, Topic};
use anyhow::Result;
use posetbench_experiment::LoadedSuite;
use posetbench_report::{Entrant, Leaderboard, Plots};
use posetbench_results::{Results, StrategyInfo};
use posetbench_runner::{Catalogue, Limits, Strategy, StrategySpec, Wanted};
use serde_json::{Map, Value, json};
use std::path::Path;

const FILE_NAME: &str = "score.json";
/// A strategy of this process that meets the time limit in this many games, and in no other ends in
/// time, is taken to hang. Each such game may leave a thread behind.
const PATIENCE: usize = 3;

/// One strategy's figures over the least on record, as geometric means over a suite.
pub struct Score {
    /// The strategy's.
    pub label: String,
    /// For the worst case. 1 matches every record.
    pub worst: f64,
    /// For the expected number of queries, or cost.
    pub expected: f64,
    /// Its entry in `score.json`, with the scores by k and by family.
    pub entry: Value,
}

/// What came of scoring some strategies.
pub struct Scored {
    /// Best first.
    pub scores: Vec<Score>,
    /// Its `tables` are the leaderboard, and where each strategy lost most.
    pub run: Run,
    /// Figures that cannot be true if the records are. With any, the scores must not be used.
    pub contradictions: Vec<String>,
}

/// Plays strategies on a suite, and holds their figures against its records.
pub fn score(
    suite: &LoadedSuite,
    strategies: &[StrategySpec],
    limits: Limits,
    running: &Running,
) -> Result<Scored> {
    let mut specs: Vec<StrategySpec> = Vec::new();
    let catalogue = Catalogue::new(
        &running.selection.plugin_dirs,
        &Path::new(".").join(&suite.experiment.folder),
    )?;
    for given in strategies {
        let mut spec = Strategy::resolve(given, &catalogue, limits)?.spec();
        // Two scaffolds have scripts of one name.
        if specs.iter().any(|other| other.label == spec.label) {
            spec.label = Some(given.wanted.to_string());
        }
        specs.push(spec);
    }
    let are_linked = specs.iter().all(|spec| matches!(spec.wanted, Wanted::Linked(_)));
    let mut grid = suite.grid(specs, limits)?;
    let played = Vec::from_iter(grid.strategies.iter().map(Strategy::info));
    let topic = Topic {
        name: suite.name.clone()
            + if suite.version.is_some() { "" } else { "-score" }
            + &suite.draw.map(|draw| format!("-draw{draw}")).unwrap_or_default(),
        epithet: Some(Vec::from_iter(played.iter().map(|strategy| &*strategy.label)).join("-")),
        description: described(&played),
    };
    let is_taken = |out: &Path| {
        Results::load(out).is_ok_and(|earlier| described(&earlier.strategies) != topic.description)
    };
    let folder = running.out.folder(|| topic.folder(is_taken))?;
    let mut outputs = folder.as_deref().map(Outputs::new);
    if let Some(outputs) = &mut outputs {
        outputs.claim([FILE_NAME])?;
        publish::claim(&grid, outputs)?;
        publish::config(&grid, outputs)?;
        outputs.dedicate(&topic)?;
    }
    let (mut rows, computed) = play(
        &mut grid,
        folder.as_deref(),
        running,
        if are_linked { PATIENCE } else { usize::MAX },
    )?;
    if suite.is_as_released() {
        suite.records.join(&mut rows);
    }

    let results = grid.results(rows);
    let board = Leaderboard::new(&results, &suite.records);
    let score = |entrant: &Entrant| {
        let ratios = entrant.score();
        Score {
            label: entrant.label.into(),
            worst: ratios.worst,
            expected: ratios.expected,
            entry: entrant.json(),
        }
    };
    let scores = Vec::from_iter(board.played().map(score));
    if let Some(outputs) = &mut outputs {
        let summary = json!({
            "format": 1, "suite": suite.name, "version": suite.version, "draw": suite.draw, "posetbench": results.posetbench, "experiment": results.experiment,
            "scores": Map::from_iter(scores.iter().map(|score| (score.label.clone(), score.entry.clone()))),
        });
        outputs.add(FILE_NAME, &format!("{summary:#}\n"))?;
        publish::save(&results, Plots::Profile, outputs)?;
    }
    let cells = board.played().flat_map(|entrant| &entrant.cells);
    let contradictions =
        cells.flat_map(|cell| news::contradictions(cell.row, cell.record)).collect();
    let tables =
        text::Summary { suite, board: &board, out: folder.as_deref().filter(|_| !are_linked) }
            .text()?;
    Ok(Scored { scores, contradictions, run: Run { results, computed, folder, tables } })
}

fn described(strategies: &[StrategyInfo]) -> String {
    format!(
        "{:?}",
        Vec::from_iter(strategies.iter().map(|strategy| (&strategy.label, &strategy.source)))
    )
}
