//! A suite that is ready to be played: its games, and the figures that a score divides by.

use crate::config::{Caching, Config};
use crate::description::Experiment;
use crate::grid::{Grid, Selection};
use crate::suite::{SUITES, Suite};
use anyhow::{Context, Result, bail};
use posetbench_results::{Record, Records, Row};
use posetbench_runner::{
    Cache, Catalogue, Cell, Instance, Limits, Pool, Strategy, StrategySpec, Subject, Subjects,
};
use posetbench_text::{counted, inform, paths, suggest};
use std::path::Path;
use std::time::Duration;

/// A suite that is ready to be played. Each poset is built once, however many strategies are scored.
pub struct LoadedSuite {
    /// That of a bundled suite, or that of the config.
    pub name: String,
    /// That of a bundled suite.
    pub version: Option<u32>,
    /// The seed that its posets were drawn from, if they were drawn anew.
    pub draw: Option<u64>,
    #[doc(hidden)]
    pub records: Records,
    /// Its strategies and limits are those of the config.
    #[doc(hidden)]
    pub experiment: Experiment,
    config: Config,
}

impl LoadedSuite {
    /// `suite` is `standard`, `real` or `priced`, or the path of any config. With a `draw`, its random
    /// posets come from that seed, and the nodes of every poset are numbered anew.
    ///
    /// A game that has no record is solved by `exact` on that many `jobs`, and the result is cached.
    pub fn load(suite: impl AsRef<Path>, draw: Option<u64>, jobs: usize) -> Result<Self> {
        let given = suite.as_ref();
        let bundled = SUITES.iter().find(|known| Path::new(known.0) == given).map(|known| known.1);
        let mut experiment = match bundled {
            Some(suite) => suite.experiment()?,
            None if given.is_file() => from_any_folder(Experiment::load(given)?)?,
            None => bail!(
                "{} A suite may also be a config, but there is no such file.",
                suggest::unknown(
                    "suite",
                    &given.to_string_lossy(),
                    SUITES.iter().map(|known| known.0)
                ) + "."
            ),
        };
        (experiment.seed, experiment.renumber) =
            (draw.unwrap_or(experiment.seed), draw.is_some() || experiment.renumber);
        let as_released = bundled.filter(|_| draw.is_none());
        let mut config = as_released
            .as_ref()
            .map_or_else(|| experiment.clone().prepare(&Caching::default()), Suite::config)?;
        config.subjects = Some(Subjects::new(config.instances.len(), true).into());
        let records =
            as_released.map_or_else(|| divisors(&config, jobs), |suite| suite.records())?;
        let name = bundled.map_or(experiment.name.clone(), |suite| suite.name.into());
        Ok(Self {
            name,
            version: bundled.map(|suite| suite.version),
            draw,
            records,
            experiment,
            config,
        })
    }

    /// Whether its games are those that the project keeps records of.
    pub fn is_as_released(&self) -> bool {
        self.version.is_some() && self.draw.is_none()
    }

    /// With these strategies and limits in place of its own.
    #[doc(hidden)]
    pub fn grid(&self, strategies: Vec<StrategySpec>, limits: Limits) -> Result<Grid> {
        // A config's views may name the strategies that have made way.
        let experiment = Experiment {
            strategies,
            limits,
            views: Vec::new(),
            file: None,
            ..self.experiment.clone()
        };
        Grid::of(
            Config { text: experiment.to_toml(), experiment, ..self.config.clone() },
            &Selection::default(),
        )
    }
}

/// The config of a score is saved in another folder.
fn from_any_folder(mut experiment: Experiment) -> Result<Experiment> {
    let folder = Path::new(".").join(&experiment.folder).canonicalize()?;
    experiment.paths_mut().into_iter().for_each(|path| *path = folder.join(&path));
    Ok(experiment)
}

/// The record of each game that has one in some bundled suite, and what `exact` reaches in the others.
fn divisors(config: &Config, jobs: usize) -> Result<Records> {
    // Effort is counted in steps, so with no limit on time these are the same on any machine.
    let (seed, limits) = (
        config.experiment.seed,
        Limits { time: Duration::from_secs(86_400), ..config.experiment.limits },
    );
    let resolve = |name: &str| Strategy::resolve(&name.into(), &Catalogue::bundled(), limits);
    let (strategies, cache) = (
        [resolve(Records::FALLBACK)?, resolve("exact")?],
        Cache::open(&paths::cache_folder().join("divisors"), limits, false)?,
    );
    let subjects = config.subjects.as_deref().expect("a suite keeps its subjects");
    let pool = |cells| Pool {
        seed,
        instances: &config.instances,
        subjects,
        strategies: &strategies,
        cells,
        cache: Some(&cache),
        patience: usize::MAX,
    };

    let games = config.instances.iter().enumerate().flat_map(|(instance, game)| {
        game.ks.iter().map(move |&k| Cell { instance, k, strategy: 0 })
    });
    let (games, known) = (
        Vec::from_iter(games),
        SUITES.iter().map(|suite| Ok(suite.1.records()?.all)).collect::<Result<Vec<_>>>()?.concat(),
    );
    let on_record = |instance: &Instance| {
        let subject = instance.as_numbered_at_first().map(|instance| Subject::new(&instance, seed));
        Vec::from_iter(instance.ks.iter().map(|&k| {
            let row = subject.as_ref()?.unplayed(k);
            known.iter().find(|record| record.is_about(&row)).cloned()
        }))
    };
    let recorded = Vec::from_iter(config.instances.iter().flat_map(on_record));
    let open = Vec::from_iter(
        games
            .iter()
            .zip(&recorded)
            .filter(|game| game.1.is_none())
            .map(|(&cell, _)| Cell { strategy: 1, ..cell }),
    );
    let unsolved = pool(&open).cached().filter(|is_cached| !is_cached).count();
    if unsolved > 0 {
        inform(format_args!(
            "`exact` first solves {} with no record. Its results are kept for the next time.",
            counted(unsolved, "game")
        ));
    }
    let (mut solved, mut records) = (pool(&open).run(jobs)?.0.into_iter(), Records::default());
    let failure = |row: &Row| {
        format!(
            "{} has no figures on {}: {}",
            row.strategy,
            row.game(),
            row.message.as_deref().unwrap_or_default()
        )
    };
    for (fallback, recorded) in pool(&games).run(jobs)?.0.iter().zip(recorded) {
        Record::of(fallback).with_context(|| failure(fallback))?;
        let record = match recorded {
            Some(record) => Record { poset: fallback.poset.to_string(), ..record },
            None => solved
                .next()
                .map(|row| Record::of(&row).with_context(|| failure(&row)))
                .expect("it was played")?,
        };
        records.add(record, fallback);
    }
    Ok(records)
}
