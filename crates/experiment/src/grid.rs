//! The cells of an experiment: poset × k × strategy, in that order.

use crate::config::Config;
use anyhow::{Result, bail, ensure};
use posetbench_results::{FORMAT, MAX_CELLS, Machine, Results, Row, Shard, share_bounds};
use posetbench_rules::short_hex;
use posetbench_runner::{
    Cache, Catalogue, Cell, Origin, Pool, Scope, Strategy, Subject, Subjects, digest,
};
use posetbench_text::suggest;
use posetbench_views::Vocabulary;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The part of a config to run, and where its plugins are. An empty list leaves nothing out.
#[derive(Clone, Default)]
pub struct Selection {
    /// The labels of the strategies to run.
    pub strategies: Vec<String>,
    /// The families to run.
    pub families: Vec<String>,
    /// Further folders to look for plugins in.
    pub plugin_dirs: Vec<PathBuf>,
}

pub struct Grid {
    pub config: Config,
    pub catalogue: Catalogue,
    pub strategies: Vec<Strategy>,
    pub cells: Vec<Cell>,
    /// The flags that chose a part of the config.
    pub selection: Vec<String>,
    shard: Option<Shard>,
    subjects: Arc<Subjects>,
}

impl Grid {
    pub fn of(mut config: Config, selection: &Selection) -> Result<Self> {
        let catalogue = Catalogue::new(
            &selection.plugin_dirs,
            &Path::new(".").join(&config.experiment.folder),
        )?;
        let mut strategies = resolve_strategies(&config, &catalogue)?;
        if !config.experiment.views.is_empty() {
            let posets =
                config.instances.iter().map(|instance| (&*instance.family, &*instance.params));
            config.experiment.check_views(
                &Vocabulary::new(&Vec::from_iter(strategies.iter().map(Strategy::info)), posets)
                    .with_invariants(config.experiment.invariants.keys().map(String::as_str)),
            )?;
        }
        keep(&mut strategies, &selection.strategies, "strategy", |strategy| &strategy.label)?;
        keep(&mut config.instances, &selection.families, "family", |instance| &instance.family)?;

        let count = config.instances.iter().map(|instance| instance.ks.len()).sum::<usize>()
            * strategies.len();
        ensure!(
            count <= MAX_CELLS,
            "{}: it has {count} cells, and the limit is {MAX_CELLS}; split the config",
            config.experiment.path().unwrap_or(Path::new(&config.experiment.name)).display()
        );
        let mut cells = Vec::with_capacity(count);
        for (instance, poset) in config.instances.iter().enumerate() {
            for &k in &*poset.ks {
                cells.extend((0..strategies.len()).map(|strategy| Cell { instance, k, strategy }));
            }
        }
        let selection_is_whole = selection.families.is_empty();
        let flags = [("strategy", &selection.strategies), ("family", &selection.families)];
        let selection = flags
            .iter()
            .flat_map(|(flag, values)| values.iter().map(move |value| format!("--{flag}={value}")))
            .collect();
        let subjects = config
            .subjects
            .take()
            .filter(|_| selection_is_whole)
            .unwrap_or_else(|| Subjects::new(config.instances.len(), false).into());
        Ok(Self { subjects, config, catalogue, strategies, cells, selection, shard: None })
    }

    pub fn pool<'a>(&'a self, cache: Option<&'a Cache>) -> Pool<'a> {
        let Self { config, strategies, cells, subjects, .. } = self;
        Pool {
            seed: config.experiment.seed,
            instances: &config.instances,
            subjects,
            strategies,
            cells,
            cache,
            patience: usize::MAX,
        }
    }

    pub fn keep_shard(&mut self, index: usize, count: usize) {
        let shard = Shard { index, count, cells: self.cells.len() };
        self.cells = shard.positions().map(|position| self.cells[position]).collect();
        self.shard = Some(shard);
    }

    /// Results with no figures, which show what the reports will be about.
    pub fn unplayed(&self) -> Results {
        let mut rows = Vec::new();
        for cells in self.cells.chunk_by(|a, b| a.instance == b.instance) {
            let subject = Subject::new(
                &self.config.instances[cells[0].instance],
                self.config.experiment.seed,
            );
            let row = |cell: &Cell| Row {
                strategy: self.strategies[cell.strategy].label.clone(),
                ..subject.unplayed(cell.k)
            };
            rows.extend(cells.iter().map(row));
        }
        self.results(rows)
    }

    pub fn results(&self, mut rows: Vec<Row>) -> Results {
        share_bounds(&mut rows, self.shard.is_none());
        Results {
            format: FORMAT,
            experiment: self.identity(Scope::ALL),
            machine: self.shard.map(|_| self.machine()),
            name: self.config.experiment.name.clone(),
            posetbench: env!("CARGO_PKG_VERSION").into(),
            seed: self.config.experiment.seed,
            config: self.config.text.clone(),
            selection: self.selection.clone(),
            readings: self.config.readings.clone(),
            views: self.config.experiment.views.clone(),
            shard: self.shard,
            strategies: self.strategies.iter().map(Strategy::info).collect(),
            rows,
            predates_checking: false,
        }
    }

    fn machine(&self) -> Machine {
        let interpreter = |strategy: &Strategy| {
            Some((strategy.label.to_string(), strategy.watch.interpreter.clone()?))
        };
        Machine {
            experiment_anywhere: self.identity(Scope { interpreter: false, ..Scope::ALL }),
            interpreters: self.strategies.iter().filter_map(interpreter).collect(),
        }
    }

    /// What a shard's `experiment` or `experiment_anywhere` can come out as. Until a strategy has
    /// run, a file that its options name may be either its input or its output.
    pub fn identities(&self) -> BTreeSet<String> {
        let scopes = [true, false]
            .map(|mentioned| [true, false].map(|interpreter| Scope { mentioned, interpreter }));
        scopes.as_flattened().iter().map(|&scope| self.identity(scope)).collect()
    }

    /// Covers what the rows depend on. Limits are left out, so one shard can be given more time.
    fn identity(&self, scope: Scope) -> String {
        let mut hasher = blake3::Hasher::new();
        let mut add = |text: String| _ = hasher.update(text.as_bytes());
        add(format!("{} {}\n", env!("CARGO_PKG_VERSION"), self.config.experiment.seed));
        self.strategies.iter().for_each(|strategy| {
            add(format!("{:?} {}\n", strategy.label, strategy.watch.fingerprint_of(scope)))
        });
        for instance in &self.config.instances {
            let content = match &instance.origin {
                Origin::Generated(_) => String::new(),
                Origin::Read(labelled) => digest(&labelled.poset),
            };
            let variant = instance.variant.identity();
            add(format!("{} {:?} {content}{variant}\n", instance.id, instance.ks));
        }
        short_hex(&hasher)
    }
}

pub fn resolve_strategies(config: &Config, catalogue: &Catalogue) -> Result<Vec<Strategy>> {
    let mut strategies: Vec<Strategy> = Vec::new();
    for spec in &config.experiment.strategies {
        let strategy = Strategy::resolve(spec, catalogue, config.experiment.limits)?;
        if strategies.iter().any(|other| other.label == strategy.label) {
            return Err(spec.place.error(format_args!(
                "two strategies are called `{}`; give one a `label`",
                strategy.label
            )));
        }
        strategies.push(strategy);
    }
    Ok(strategies)
}

/// Keeps the items that `wanted` names, or all if it is empty.
fn keep<T>(
    items: &mut Vec<T>,
    wanted: &[String],
    what: &str,
    name: impl Fn(&T) -> &str,
) -> Result<()> {
    let known: BTreeSet<&str> = items.iter().map(&name).collect();
    if let Some(stray) = wanted.iter().find(|wanted| !known.contains(wanted.as_str())) {
        bail!("--{what}: in this config, {}", suggest::unknown(what, stray, known));
    }
    items.retain(|item| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name(item)));
    Ok(())
}
