//! The operations. Each takes the keys of a config, and some that say how it runs.

use crate::call::{call, to_python};
use crate::function;
use crate::keys::keys;
use crate::poset::Poset;
use anyhow::ensure;
use posetbench::{
    Explain, Goal, Hunt, LoadedSuite, Out, Running, Score, Scored, Selection, Status,
};
use posetbench_experiment::{DEFAULT_SEED, Keys};
use posetbench_runner::{Instance, Program};
use pyo3::prelude::*;
use pythonize::pythonize;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

type Value<'py> = Bound<'py, PyAny>;

type Functions = Option<std::collections::BTreeMap<String, Py<PyAny>>>;

/// The keys that are no part of a config.
#[derive(Default, serde::Deserialize)]
#[serde(default)]
struct How {
    out: Option<PathBuf>,
    jobs: Option<usize>,
    plugin_dir: Vec<PathBuf>,
}

pub fn running(how: &Value) -> PyResult<Running> {
    let How { out, jobs, plugin_dir } = keys(how)?.decode(&[]).map_err(to_python)?;
    let selection = Selection { plugin_dirs: plugin_dir, ..Selection::default() };
    Ok(Running { out: out.map_or(Out::Nowhere, Out::In), jobs, selection, ..Running::default() })
}

/// Says how to start a worker, and which file is the command.
#[pyfunction]
pub fn install(words: Vec<OsString>, path: PathBuf) {
    Program { words, path }.install();
}

/// Runs the command, and returns its exit status.
#[pyfunction]
pub fn command(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| posetbench::cli::main(words))
}

#[pyfunction]
pub fn benchmark<'py>(
    config: &Value<'py>,
    how: &Value,
    invariants: Functions,
) -> PyResult<Value<'py>> {
    let (py, config, running) = (config.py(), keys(config)?, running(how)?);
    let run = call(py, || {
        let mut experiment = config.experiment("benchmark", Path::new(""))?;
        experiment.invariants = function::invariants(invariants);
        posetbench::run(experiment, &running)
    })?;
    Ok(pythonize(py, &run.results.rows)?)
}

#[pyclass(frozen, module = "posetbench._native")]
pub struct Suite(LoadedSuite);

#[pymethods]
impl Suite {
    #[new]
    fn new(py: Python, suite: PathBuf, draw: Option<u64>, jobs: Option<usize>) -> PyResult<Self> {
        call(py, || LoadedSuite::load(suite, draw, Running { jobs, ..Running::default() }.jobs()))
            .map(Self)
    }

    /// The entry in score.json of each strategy of `config`, with its `label`, the `leaderboard`, and the `error` of a cell that crashed.
    fn score<'py>(&self, config: &Value<'py>, how: &Value) -> PyResult<Vec<Value<'py>>> {
        let (py, config, running) = (config.py(), keys(config)?, running(how)?);
        let Scored { scores, run, .. } = call(py, || {
            let scored = posetbench::score(
                &self.0,
                &config.strategies_in(Path::new(""))?,
                config.limits(self.0.experiment.limits)?,
                &running,
            )?;
            ensure!(
                scored.contradictions.is_empty(),
                "{}. Both cannot be right, so please report it",
                scored.contradictions.join("; ")
            );
            Ok(scored)
        })?;
        let in_order = run
            .results
            .strategies
            .iter()
            .filter_map(|strategy| scores.iter().find(|score| score.label == strategy.label));
        let entry = |Score { label, entry, .. }: &Score| {
            let mut entry = entry.clone();
            (entry["label"], entry["leaderboard"]) =
                (label.as_str().into(), run.tables.as_str().into());
            if let Some(row) = run
                .results
                .rows
                .iter()
                .find(|row| *row.strategy == **label && row.status == Status::Crashed)
            {
                entry["error"] = row.message.as_deref().into();
            }
            Ok(pythonize(py, &entry)?)
        };
        in_order.map(entry).collect()
    }
}

#[pyfunction]
pub fn explain<'py>(
    config: &Value<'py>,
    how: &Value,
    ideal: Option<String>,
    empty: bool,
    effort: Option<u64>,
) -> PyResult<Value<'py>> {
    let (py, config, running) = (config.py(), keys(config)?, running(how)?);
    let which = Explain {
        ideal: (empty || ideal.is_some()).then_some(ideal),
        effort,
        ..Explain::default()
    };
    let explanation = call(py, || {
        posetbench::explain(config.experiment("explain", Path::new(""))?, &which, &running)
    })?;
    Ok(pythonize(py, &explanation.queries)?)
}

#[pyfunction]
pub fn hunt<'py>(config: &Value<'py>, how: &Value, invariants: Functions) -> PyResult<Value<'py>> {
    let (py, config, running) = (config.py(), keys(config)?, running(how)?);
    let hunted = call(py, || {
        let goal: Goal = config.decode(
            &[&Keys::OF_RULES[..], &["strategies", "k", "seed", "time_limit", "memory_limit"]]
                .concat(),
        )?;
        let plain = Hunt::new(config.strategies_in(Path::new(""))?.remove(0), config.ks()?, goal);
        let hunt = Hunt {
            invariants: function::invariants(invariants),
            rules: config.rules()?,
            seed: config.seed()?.unwrap_or(DEFAULT_SEED),
            limits: config.limits(Default::default())?,
            ..plain
        };
        let hunted = posetbench::hunt(&hunt, &running)?;
        ensure!(hunted.best.is_some() && !hunted.has_failed, hunted.text);
        Ok(hunted)
    })?;
    Ok(pythonize(py, &hunted.summary)?)
}

/// Builds each poset when it is asked for.
#[pyclass(module = "posetbench._native")]
pub struct Posets(std::vec::IntoIter<Instance>, u64);

#[pymethods]
impl Posets {
    fn __iter__(posets: PyRef<Self>) -> PyRef<Self> {
        posets
    }

    fn __next__(&mut self, py: Python) -> Option<Poset> {
        let (instance, seed) = (self.0.next()?, self.1);
        Some(Poset::of(py.detach(|| instance.build(seed).shared()), &instance.id, None))
    }
}

#[pyfunction]
pub fn posets(config: &Value) -> PyResult<Posets> {
    let (py, config) = (config.py(), keys(config)?);
    let config =
        call(py, || config.experiment("posets", Path::new(""))?.prepare(&Default::default()))?;
    Ok(Posets(config.instances.into_iter(), config.experiment.seed))
}
