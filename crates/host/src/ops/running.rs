//! How an operation is carried out. None of this changes a figure.

use anyhow::Result;
use posetbench_experiment::{Caching, Experiment, Grid, Selection};
use posetbench_runner::{Catalogue, Limits, Strategy, StrategySpec, all_cores};
use std::path::{Path, PathBuf};

/// Where an operation writes its files.
#[derive(Clone, Default)]
pub enum Out {
    /// It writes none.
    #[default]
    Nowhere,
    /// In the folder under `reports` that the command would use.
    Reports,
    /// In this folder.
    In(PathBuf),
}

impl Out {
    pub(crate) fn folder(
        &self,
        default: impl FnOnce() -> Result<PathBuf>,
    ) -> Result<Option<PathBuf>> {
        match self {
            Self::Nowhere => Ok(None),
            Self::Reports => default().map(Some),
            Self::In(folder) => Ok(Some(folder.clone())),
        }
    }
}

/// How an operation is carried out, and where its files go.
#[derive(Clone, Default)]
pub struct Running {
    /// By default no file is written.
    pub out: Out,
    /// How many games are played at once, by default one for each core.
    pub jobs: Option<usize>,
    /// Whether every cell is computed again, even if it is cached.
    pub fresh: bool,
    /// Where finished cells are kept, by default in `cache` under `out`.
    pub cache: Option<PathBuf>,
    /// Whether the sink is given what plugins print.
    pub show_output: bool,
    /// The part of an experiment to run, and where its plugins are.
    pub selection: Selection,
    /// Runs only share I of N of the cells, with I from 0.
    pub shard: Option<(usize, usize)>,
    /// Whether [`Run::tables`](crate::Run::tables) has the details too.
    pub details: bool,
}

impl Running {
    /// The number of games that are played at once.
    pub fn jobs(&self) -> usize {
        self.jobs.unwrap_or_else(all_cores).max(1)
    }

    /// With `is_written`, the posets that programs print are cached.
    pub(crate) fn grid(&self, experiment: Experiment, is_written: bool) -> Result<Grid> {
        let in_out = if let Out::In(out) = &self.out { Some(out.join("cache")) } else { None };
        let has_cache = self.cache.is_some() || !matches!(self.out, Out::Nowhere);
        let caching = Caching {
            folder: self.cache.clone().or(in_out),
            is_fresh: self.fresh || !has_cache,
            is_written: is_written && has_cache,
            jobs: Some(self.jobs()),
        };
        Grid::of(experiment.prepare(&caching)?, &self.selection)
    }

    pub(crate) fn resolve(&self, spec: &StrategySpec, limits: Limits) -> Result<Strategy> {
        Strategy::resolve(
            spec,
            &Catalogue::new(&self.selection.plugin_dirs, Path::new("."))?,
            limits,
        )
    }
}
