//! Playing an experiment.

use super::publish;
use super::running::Running;
use crate::outputs::{Outputs, Topic};
use anyhow::{Result, ensure};
use posetbench_experiment::{Experiment, Grid};
use posetbench_results::{MAX_SHARDS, Results, Row};
use posetbench_runner::{Cache, Pool};
use posetbench_text::{inform, paths};
use std::path::{Path, PathBuf};

/// What came of an experiment.
pub struct Run {
    /// A row for each cell, as in `results.json`.
    pub results: Results,
    /// How many cells were computed, and not found in the cache.
    pub computed: usize,
    /// Where the files are.
    pub folder: Option<PathBuf>,
    /// The tables that the command prints. They are made with the reports, and else are empty.
    pub tables: String,
}

/// Plays each strategy of an experiment on each of its posets, at each k.
pub fn run(experiment: Experiment, running: &Running) -> Result<Run> {
    let (mut grid, folder, topic) = lay_out(experiment, running, true)?;
    let mut outputs = folder.as_deref().map(Outputs::new);
    if let Some(outputs) = &mut outputs {
        publish::claim(&grid, outputs)?;
        if let Some(topic) = &topic {
            publish::config(&grid, outputs)?;
            outputs.dedicate(topic)?;
            inform(format_args!(
                "This run as a config, to grow from: {}",
                outputs.folder.join(publish::CONFIG).display()
            ));
        }
    }
    let (rows, computed) = play(&mut grid, folder.as_deref(), running, usize::MAX)?;
    let results = grid.results(rows);
    let report = outputs
        .as_mut()
        .map(|outputs| publish::save(&results, posetbench_report::Plots::All, outputs))
        .transpose()?;
    let tables = report.map(|report| report.for_terminal(running.details)).unwrap_or_default();
    Ok(Run { results, computed, folder, tables })
}

/// The cells, and whether each is cached. Nothing is played or written.
pub fn dry_run(experiment: Experiment, running: &Running) -> Result<(Grid, Vec<bool>)> {
    let (grid, folder, _) = lay_out(experiment, running, false)?;
    let cached = grid.pool(cache(&grid, folder.as_deref(), running)?.as_ref()).cached().collect();
    Ok((grid, cached))
}

/// The cells and their folder, and what that is about unless a config names it.
fn lay_out(
    mut experiment: Experiment,
    running: &Running,
    is_written: bool,
) -> Result<(Grid, Option<PathBuf>, Option<Topic>)> {
    // A config names its own folder, but two files of posets may have one name.
    let files = Vec::from_iter(
        experiment
            .paths_mut()
            .into_iter()
            .take(1)
            .map(|path| paths::from_here(path).display().to_string()),
    );
    let is_replayable = experiment.path().is_none() && experiment.is_on_disk();
    let topic = is_replayable.then(|| Topic {
        name: experiment.name.clone(),
        epithet: None,
        description: files.concat(),
    });
    let mut grid = running.grid(experiment, is_written)?;
    grid.config.announce_readings();
    let folder = running.out.folder(|| {
        let whole = topic.as_ref().map_or_else(
            || Ok(grid.config.experiment.default_out()),
            |topic| topic.folder(|_| false),
        )?;
        Ok(running.shard.map_or(whole.clone(), |(index, count)| {
            whole.join(format!("shard-{index}-of-{count}"))
        }))
    })?;
    if let Some((index, count)) = running.shard {
        ensure!(
            index < count && count <= MAX_SHARDS,
            "a shard is I of N, with I from 0 to N - 1 and N at most {MAX_SHARDS}"
        );
        grid.keep_shard(index, count);
    }
    Ok((grid, folder, topic))
}

fn cache(grid: &Grid, out: Option<&Path>, running: &Running) -> Result<Option<Cache>> {
    let folder = running.cache.clone().or(out.map(|out| out.join("cache")));
    folder
        .map(|folder| Cache::open(&folder, grid.config.experiment.limits, running.fresh))
        .transpose()
}

/// The rows, and how many of them were computed. [`Pool`] says what `patience` is.
pub(super) fn play(
    grid: &mut Grid,
    out: Option<&Path>,
    running: &Running,
    patience: usize,
) -> Result<(Vec<Row>, usize)> {
    grid.strategies.iter_mut().for_each(|strategy| strategy.show_output = running.show_output);
    Pool { patience, ..grid.pool(cache(grid, out, running)?.as_ref()) }.run(running.jobs())
}
