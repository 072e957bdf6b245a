//! The operations. Each takes the keys of a config, and some that say how it runs.

use crate::call::{call, to_python};
use crate::function;
use crate::keys::keys;
use crate::poset::Poset;
use anyhow::ensure;
use posetbench::{Goal, Hunt, LoadedSuite, Out, Running, Selection};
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
    fn new(py: Python, name: &str) -> PyResult<Self> {
        call(py, || LoadedSuite::named(name)).map(Self)
    }

    /// The entry in score.json of the one strategy of `config`, the leaderboard, and why a cell crashed, if one did.
    fn score<'py>(
        &self,
        config: &Value<'py>,
        how: &Value,
    ) -> PyResult<(Value<'py>, String, Option<String>)> {
        let (py, config, running) = (config.py(), keys(config)?, running(how)?);
        let scored = call(py, || {
            let scored = posetbench::score(
                &self.0,
                &config.strategies_in(Path::new(""))?,
                config.limits()?,
                &running,
            )?;
            ensure!(
                scored.contradictions.is_empty(),
                "{}. Both cannot be right, so please report it",
                scored.contradictions.join("; ")
            );
            Ok(scored)
        })?;
        let crashed =
            scored.run.results.rows.iter().find(|row| row.status == posetbench::Status::Crashed);
        Ok((
            pythonize(py, &scored.scores[0].entry)?,
            scored.run.tables,
            crashed.and_then(|row| row.message.clone()),
        ))
    }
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
            limits: config.limits()?,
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
