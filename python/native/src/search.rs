//! Plans and real searches. `_search.py` has the classes that users see.

use crate::call::{call, to_python};
use crate::keys::keys;
use crate::poset::Poset;
use posetbench::{Planning, Sites, Trust};
use posetbench_experiment::PosetSource;
use posetbench_poset::Node;
use pyo3::prelude::*;
use std::path::{Path, PathBuf};

type Value<'py> = Bound<'py, PyAny>;

#[derive(Default, serde::Deserialize)]
#[serde(default)]
struct Extra {
    sites: Option<Vec<String>>,
    sites_file: Option<PathBuf>,
    plugin_dir: Vec<PathBuf>,
    no_check: bool,
    path: Vec<PathBuf>,
}

#[pyclass(frozen, module = "posetbench._native")]
pub struct Plan {
    plan: posetbench::Plan,
    /// It knows the caller's objects.
    poset: Option<Py<Poset>>,
}

#[pymethods]
impl Plan {
    /// `layout` says how a file of sites is read. With `saved`, the first plan is not made again.
    #[new]
    fn new(
        config: &Value,
        extra: &Value,
        layout: &Value,
        poset: Option<Py<Poset>>,
        saved: Option<&[u8]>,
    ) -> PyResult<Self> {
        let (py, config, extra, layout) = (config.py(), keys(config)?, keys(extra)?, keys(layout)?);
        let plan = call(py, || {
            let (Extra { sites, sites_file, plugin_dir, no_check, path }, layout) =
                (extra.decode(&[])?, layout.table_options()?);
            let mut experiment = config.experiment("search", Path::new(""))?;
            if let PosetSource::File(file) = &mut experiment.posets[0].source {
                file.options.touching = path;
            }
            let sites = sites
                .map(Sites::Labels)
                .or(sites_file.map(|path| Sites::File(path, layout.into())));
            let plan = posetbench::Plan::new(
                experiment,
                &Planning { sites, plugin_dirs: plugin_dir, no_check, log: None },
            )?;
            saved.map_or(Ok(()), |bytes| plan.restore(bytes)).map(|()| plan)
        })?;
        Ok(Self { plan, poset })
    }

    /// The figures of the first plan, by their names in a row.
    fn outlook(&self, py: Python) -> PyResult<std::collections::HashMap<&str, f64>> {
        let outlook = call(py, || self.plan.outlook())?;
        Ok([
            ("worst", outlook.queries as f64),
            ("expected", outlook.expected_queries),
            ("worst_cost", outlook.cost),
            ("expected_cost", outlook.expected),
        ]
        .into())
    }

    fn save(&self, py: Python) -> PyResult<Vec<u8>> {
        call(py, || self.plan.to_bytes())
    }

    fn search(
        plan: Py<Self>,
        trust: &Value,
        log: Option<PathBuf>,
        restart: bool,
    ) -> PyResult<Steps> {
        let (py, inner) = (trust.py(), &plan.get().plan);
        let trust: Trust = keys(trust)?.decode(&[]).map_err(to_python)?;
        let search = match log {
            Some(log) => call(py, || inner.search_in(&log, restart, trust))?,
            None if inner.is_made() => inner.search_with(trust).map_err(to_python)?,
            None => call(py, || inner.search_with(trust))?,
        };
        Ok(Steps { search, plan })
    }
}

#[pyclass(module = "posetbench._native")]
pub struct Steps {
    search: posetbench::Search,
    plan: Py<Plan>,
}

impl Steps {
    /// A step on the plan is too quick to be worth a thread.
    fn step<T: Send>(
        &mut self,
        py: Python,
        is_quick: bool,
        step: impl FnOnce(&mut posetbench::Search) -> anyhow::Result<T> + Send,
    ) -> PyResult<T> {
        let search = &mut self.search;
        if is_quick && search.planned().is_some() {
            step(search).map_err(to_python)
        } else {
            call(py, || step(search))
        }
    }

    fn object<'py>(&self, py: Python<'py>, node: Node) -> PyResult<Value<'py>> {
        let (Plan { plan, poset }, as_text) =
            (self.plan.get(), |label: &str| Ok(pyo3::types::PyString::new(py, label).into_any()));
        poset.as_ref().map_or_else(
            || as_text(plan.label(node)),
            |poset| poset.get().object(py, plan.label(node)),
        )
    }
}

#[pymethods]
impl Steps {
    fn ask<'py>(&mut self, py: Python<'py>) -> PyResult<Vec<Value<'py>>> {
        self.step(py, true, |search| search.ask())?
            .into_iter()
            .map(|node| self.object(py, node))
            .collect()
    }

    fn answer(&mut self, node: &Value, is_positive: Option<bool>) -> PyResult<()> {
        let Plan { plan, poset } = self.plan.get();
        let label = poset
            .as_ref()
            .map_or_else(|| node.str()?.extract(), |poset| poset.get()._label(node))?;
        let is_planned = is_positive.is_some()
            && self.search.planned().flatten().is_some_and(|next| plan.label(next) == label);
        self.step(node.py(), is_planned, |search| search.answer(&label, is_positive))
    }

    fn undo(&mut self, py: Python) -> PyResult<()> {
        self.step(py, false, |search| search.undo())
    }

    fn answers(&mut self, py: Python) -> PyResult<Vec<(String, Option<bool>)>> {
        let answers = self.step(py, true, |search| search.answers())?;
        Ok(answers
            .into_iter()
            .map(|(node, answer)| (self.search.plan().label(node).into(), answer))
            .collect())
    }

    fn state<'py>(&mut self, py: Python<'py>) -> PyResult<Value<'py>> {
        Ok(pythonize::pythonize(py, &self.step(py, true, |search| search.stage())?)?)
    }

    fn suspects<'py>(&mut self, py: Python<'py>) -> PyResult<Vec<Option<Value<'py>>>> {
        let suspects = self.step(py, true, |search| search.suspects())?;
        suspects.into_iter().map(|top| top.map(|node| self.object(py, node)).transpose()).collect()
    }

    fn found<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Value<'py>>> {
        self.step(py, true, |search| search.found())?.map(|node| self.object(py, node)).transpose()
    }

    fn positives_left(&mut self, py: Python) -> PyResult<Option<u32>> {
        self.step(py, true, |search| search.positives_left())
    }
}
