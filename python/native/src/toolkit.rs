//! The `search` that a strategy's `choose` is given. The referee answers each question, so it works only during that call.

use posetbench_plugin::{Node, Search, UNLIMITED};
use pyo3::exceptions::{PyIndexError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyType};
use std::collections::HashSet;
use std::sync::Arc;

scoped_tls_hkt::scoped_thread_local!(pub static CURRENT: for<'a> &'a Search<'a>);

/// What the searches of one game share.
pub struct Shared {
    pub nodes: usize,
    pub options: Py<PyAny>,
    /// `strategy._Shown`: a list that changes its class when it is edited.
    pub shown: Py<PyType>,
}

/// Where one search stands. A candidate may still be the hidden ideal's greatest node, and the yes
/// side of a node is the candidates at or above it.
#[pyclass(dict, subclass, module = "posetbench._native")]
pub struct Toolkit {
    id: u32,
    shared: Arc<Shared>,
    /// Yours, and None at first. It lasts across a no; `choose` may return one for a yes.
    #[pyo3(get, set)]
    memory: Option<Py<PyAny>>,
    shown: Option<Py<PyList>>,
}

fn asking<T>(id: u32, question: impl FnOnce(&Search) -> T) -> PyResult<T> {
    let answer = CURRENT
        .is_set()
        .then(|| CURRENT.with(|search| (search.head.id == id).then(|| question(search))));
    answer.flatten().ok_or_else(|| {
        PyRuntimeError::new_err("a search can be asked only while `choose` is called for it")
    })
}

/// What is no node has nothing above it.
fn number(node: i64) -> Node {
    node.try_into().unwrap_or(Node::MAX)
}

impl Toolkit {
    pub fn new(search: &Search, shared: Arc<Shared>, memory: Option<Py<PyAny>>) -> Self {
        Self { id: search.head.id, shared, memory, shown: None }
    }

    /// Top-down play stays linear, since it keeps one list.
    pub fn take_no(&mut self, py: Python, positive: &Search, negative: &Search) -> PyResult<()> {
        let Some(shown) = self.shown.take().map(|shown| shown.into_bound(py)) else {
            return Ok(());
        };
        let left = negative.candidates().len();
        let is_as_given = shown.get_type().is(&self.shared.shown) && shown.len() == left + 1;
        if is_as_given
            && positive.candidates().len() == 1
            && shown.get_item(left)?.extract::<Node>().ok() == Some(positive.last_candidate())
        {
            // Unlike deleting, this does not count as an edit.
            shown.set_slice(left, left + 1, &PyList::empty(py))?;
            self.shown = Some(shown.unbind());
        }
        Ok(())
    }

    fn node(&self, node: i64) -> PyResult<Node> {
        Some(number(node))
            .filter(|&v| (v as usize) < self.shared.nodes)
            .ok_or_else(|| PyIndexError::new_err(format!("{node} is no node")))
    }
}

#[pymethods]
impl Toolkit {
    /// A whole number, or infinity.
    #[getter]
    fn positives_left<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(match asking(self.id, |search| search.positives_left())? {
            UNLIMITED => f64::INFINITY.into_pyobject(py)?.into_any(),
            left => left.into_pyobject(py)?.into_any(),
        })
    }

    #[getter]
    fn queries(&self) -> PyResult<u32> {
        asking(self.id, |search| search.queries())
    }

    #[getter]
    fn empty_possible(&self) -> PyResult<bool> {
        asking(self.id, |search| search.empty_possible())
    }

    #[getter]
    fn ideals_left(&self) -> PyResult<u32> {
        asking(self.id, |search| search.ideals_left())
    }

    /// The most nodes that `choose` may return as one round.
    #[getter]
    fn batch(&self) -> PyResult<u32> {
        asking(self.id, |search| search.batch())
    }

    #[getter]
    fn options(&self) -> &Py<PyAny> {
        &self.shared.options
    }

    /// In ascending order, so the last is maximal among them.
    #[getter]
    fn candidates(&mut self, py: Python) -> PyResult<Py<PyList>> {
        if let Some(shown) = &self.shown {
            return Ok(shown.clone_ref(py));
        }
        let nodes = asking(self.id, |search| PyList::new(py, search.candidates()))??;
        let shown = self.shared.shown.bind(py).call1((nodes,))?.cast_into::<PyList>()?;
        Ok(self.shown.insert(shown.unbind()).clone_ref(py))
    }

    fn is_candidate(&self, node: i64) -> PyResult<bool> {
        asking(self.id, |search| search.is_candidate(number(node)))
    }

    /// What asking a node costs.
    fn cost<'py>(&self, py: Python<'py>, node: i64) -> PyResult<Bound<'py, PyAny>> {
        let node = self.node(node)?;
        let cost = asking(self.id, |search| search.cost(node))?;
        Ok(if cost.fract() == 0.0 {
            (cost as u64).into_pyobject(py)?.into_any()
        } else {
            cost.into_pyobject(py)?.into_any()
        })
    }

    /// The candidates directly above a node.
    fn remaining_covers(&self, node: i64) -> PyResult<Vec<Node>> {
        let node = self.node(node)?;
        asking(self.id, |search| search.remaining_covers(node).collect())
    }

    /// The yes side of a candidate. This takes time in proportion to its size.
    fn positive_side<'py>(
        &self,
        py: Python<'py>,
        candidate: i64,
    ) -> PyResult<Bound<'py, pyo3::types::PySet>> {
        let first = self.node(candidate)?;
        let (mut seen, mut found, mut done) = (HashSet::new(), vec![first], 0);
        asking(self.id, |search| {
            while let Some(&v) = found.get(done) {
                done += 1;
                found.extend(search.remaining_covers(v).filter(|&upper| seen.insert(upper)));
            }
        })?;
        pyo3::types::PySet::new(py, found)
    }

    /// The number of candidates that answer yes to any node.
    fn positive_size(&self, node: i64) -> PyResult<u32> {
        asking(self.id, |search| search.positive_size(number(node)))
    }

    /// The weight of the candidates that answer yes to any node.
    fn positive_weight(&self, node: i64) -> PyResult<u64> {
        asking(self.id, |search| search.positive_weight(number(node)))
    }

    /// The weight of all ideals that are still possible. Equal weights are 1 each.
    fn weight(&self) -> PyResult<u64> {
        asking(self.id, |search| search.weight())
    }

    /// Of the candidates that part the ideals, the one whose yes side weighs nearest to this.
    fn nearest(&self, weight: &Bound<PyAny>) -> PyResult<Node> {
        let whole = weight
            .is_instance_of::<pyo3::types::PyInt>()
            .then(|| weight.extract::<u64>().ok())
            .flatten();
        let weight = whole.map_or_else(
            || weight.extract::<f64>().map(|weight| weight.round_ties_even() as u64),
            Ok,
        )?;
        asking(self.id, |search| search.nearest(weight.min(1 << 63)))
    }

    /// The candidate with the largest yes side, its largest remaining cover, and so on.
    fn heavy_path(&self) -> HeavyPath {
        HeavyPath { id: self.id, known: Vec::new(), given: 0 }
    }
}

/// Fetches twice as much of the path each time, since a strategy may want only its start.
#[pyclass(module = "posetbench._native")]
struct HeavyPath {
    id: u32,
    known: Vec<Node>,
    given: usize,
}

#[pymethods]
impl HeavyPath {
    fn __iter__(path: PyRef<Self>) -> PyRef<Self> {
        path
    }

    fn __next__(&mut self) -> PyResult<Option<Node>> {
        if self.given == self.known.len() {
            self.known =
                asking(self.id, |search| search.heavy_path().take(2 * self.given + 2).collect())?;
        }
        self.given += 1;
        Ok(self.known.get(self.given - 1).copied())
    }
}
