//! A poset in Python: what `Poset(source)` makes, and what a strategy's `choose` is given.

use crate::call::{PosetbenchError, call, runtime, to_python};
use crate::keys::{Held, keys};
use posetbench::ReadOptions;
use posetbench_experiment::{Content, GIVEN};
use posetbench_formats::{Labelled, from_edges, read, read_git};
use posetbench_poset::Node;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyList, PyString, PyTuple};
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

type Cached = PyOnceLock<Py<PyAny>>;

/// A poset on the nodes 0 to len(poset) - 1. A lower node always has the smaller number.
///
/// `source` is a directed graph of networkx or SageMath, anything with `cover_relations()`, a list of
/// (lower, upper) pairs, or a path. The keys say how it is read, as in a config.
#[pyclass(frozen, dict, weakref, module = "posetbench")]
pub struct Poset {
    labelled: Arc<Labelled>,
    /// How it was read.
    summary: String,
    /// What tables call it.
    #[pyo3(get)]
    name: String,
    given_weights: Option<Arc<[u64]>>,
    /// The caller's own object for each label, where there is one.
    objects: Option<Py<PyDict>>,
    /// Upper covers, lower covers, heights, weights, and the labels by their objects.
    cached: [Cached; 5],
}

impl Poset {
    pub fn of(labelled: Arc<Labelled>, name: &str, given_weights: Option<Arc<[u64]>>) -> Self {
        Self {
            labelled,
            summary: "a poset in memory".into(),
            name: name.into(),
            given_weights,
            objects: None,
            cached: std::array::from_fn(|_| Cached::new()),
        }
    }

    /// As a strategy sees it, with numbers for labels.
    pub fn numbered(poset: posetbench_poset::Poset, weights: Option<Arc<[u64]>>) -> Self {
        let labels = poset.nodes().map(|v| v.to_string()).collect();
        Self::of(Labelled::new(poset, labels).into(), GIVEN, weights)
    }

    pub fn order(&self) -> &posetbench_poset::Poset {
        &self.labelled.poset
    }

    pub fn content(&self) -> Content {
        Content {
            posets: vec![self.labelled.clone()],
            summary: self.summary.clone(),
            warnings: Vec::new(),
        }
    }

    /// The caller's object with this label, or else the label.
    pub fn object<'py>(&self, py: Python<'py>, label: &str) -> PyResult<Bound<'py, PyAny>> {
        let label = PyString::new(py, label);
        let object =
            self.objects.as_ref().map(|objects| objects.bind(py).get_item(&label)).transpose()?;
        Ok(object.flatten().unwrap_or(label.into_any()))
    }

    fn list<'py, T: IntoPyObject<'py>>(
        &self,
        py: Python<'py>,
        slot: usize,
        items: impl IntoIterator<Item = T>,
    ) -> PyResult<Py<PyAny>> {
        let make = || PyResult::Ok(PyList::new(py, Vec::from_iter(items))?.into_any().unbind());
        Ok(self.cached[slot].get_or_try_init(py, make)?.clone_ref(py))
    }
}

/// The label of each node, the nodes by their labels, and the edges.
type Graph<'py> = (Vec<String>, Bound<'py, PyDict>, Vec<(Node, Node)>);

fn graph<'py>(source: &Bound<'py, PyAny>) -> PyResult<Graph<'py>> {
    let py = source.py();
    let (nodes, pairs): (Bound<PyAny>, Bound<PyAny>) =
        runtime(py, "nodes_and_pairs")?.call1((source,))?.extract()?;
    let (mut labels, numbers, objects, as_pair) =
        (Vec::new(), PyDict::new(py), PyDict::new(py), runtime(py, "pair")?);
    let mut number = |node: Bound<'py, PyAny>| -> PyResult<Node> {
        if let Some(known) = numbers.get_item(&node).map_err(|_| {
            PosetbenchError::new_err(format!("{node:?} cannot be a node, as it has no hash"))
        })? {
            return known.extract();
        }
        let label = node.str()?;
        if let Some(other) = objects.get_item(&label)? {
            return Err(PosetbenchError::new_err(format!(
                "{other:?} and {node:?} both print as {label}; rename one"
            )));
        }
        objects.set_item(&label, &node)?;
        numbers.set_item(node, labels.len())?;
        labels.push(label.extract()?);
        Ok(labels.len() as Node - 1)
    };
    nodes.try_iter()?.try_for_each(|node| number(node?).map(drop))?;
    let edge = |pair: PyResult<Bound<'py, PyAny>>| {
        let pair = pair?;
        let is_plain = pair.cast::<PyTuple>().is_ok_and(|pair| pair.len() == 2);
        let (lower, upper) = if is_plain { pair } else { as_pair.call1((pair,))? }.extract()?;
        Ok((number(lower)?, number(upper)?))
    };
    let edges = pairs.try_iter()?.map(edge).collect::<PyResult<_>>()?;
    Ok((labels, objects, edges))
}

/// Its name, labels, upper covers as two arrays, titles, added root and objects.
type State = (
    String,
    Vec<String>,
    Vec<u32>,
    Vec<Node>,
    HashMap<Node, String>,
    Option<Node>,
    Option<Py<PyDict>>,
);

#[pymethods]
impl Poset {
    #[new]
    #[pyo3(signature = (source, **keys))]
    fn new(py: Python, source: &Bound<PyAny>, keys: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let given = runtime(py, "plain")?.call1((keys.cloned().unwrap_or(PyDict::new(py)),))?;
        let range: Option<String> = given.call_method1("get", ("range",))?.extract()?;
        let options: ReadOptions = self::keys(&given)?.decode(&["range"]).map_err(to_python)?;
        let (name, document, objects) = if let Ok(path) = source.extract::<PathBuf>() {
            let document = call(py, || {
                Ok(range.map_or_else(
                    || read(&path, &options),
                    |range| read_git(&path, &range, &options),
                )?)
            })?;
            (posetbench_text::paths::stem(&path), document, None)
        } else {
            let (labels, objects, edges) = graph(source)?;
            let document = py
                .detach(|| from_edges(GIVEN, labels.iter().map(String::as_str), &edges, &options));
            let objects = source.cast::<Self>().map_or(Some(objects.unbind()), |earlier| {
                earlier.get().objects.as_ref().map(|objects| objects.clone_ref(py))
            });
            (GIVEN.into(), document.map_err(|error| to_python(error.into()))?, objects)
        };
        let Content { posets, summary, warnings } = document.into();
        warnings.iter().try_for_each(|warning| runtime(py, "warn")?.call1((warning,)).map(drop))?;
        let [only] = &posets[..] else {
            return Err(PosetbenchError::new_err(format!(
                "{source} holds {} posets; posets(\"file\", path=...) yields them",
                posets.len()
            )));
        };
        Ok(Self { summary, objects, ..Self::of(only.clone(), &name, None) })
    }

    /// What the protocol's `start` gives.
    #[staticmethod]
    fn _of_covers(upper_covers: Vec<Vec<Node>>, weights: Option<Vec<u64>>) -> Self {
        let ends = upper_covers.iter().scan(0, |end, covers| {
            *end += covers.len() as u32;
            Some(*end)
        });
        let starts = [0].into_iter().chain(ends).collect();
        Self::numbered(
            posetbench_poset::Poset::from_upper_arrays(starts, upper_covers.concat()),
            weights.map(Into::into),
        )
    }

    #[staticmethod]
    fn _restore(state: State) -> Self {
        let (name, labels, starts, covers, titles, added_root, objects) = state;
        let mut labelled = Labelled::new(
            posetbench_poset::Poset::from_upper_arrays(starts, covers),
            labels.iter().collect(),
        );
        (labelled.titles, labelled.added_root) = (titles.into_iter().collect(), added_root);
        Self { objects, ..Self::of(labelled.into(), &name, None) }
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (State,))> {
        let (Labelled { titles, added_root, .. }, (starts, covers)) =
            (&*self.labelled, self.order().upper_arrays());
        let (titles, objects) = (
            titles.clone().into_iter().collect(),
            self.objects.as_ref().map(|objects| objects.clone_ref(py)),
        );
        let state = (
            self.name.clone(),
            self.labelled.labels.iter().map(String::from).collect(),
            starts.into(),
            covers.into(),
            titles,
            *added_root,
            objects,
        );
        Ok((py.get_type::<Self>().getattr("_restore")?, (state,)))
    }

    /// The label of one of the caller's nodes. Equal nodes may print in different ways.
    pub fn _label(&self, node: &Bound<PyAny>) -> PyResult<String> {
        let (py, printed) = (node.py(), node.str()?);
        let Some(objects) = self.objects.as_ref().map(|objects| objects.bind(py)) else {
            return printed.extract();
        };
        if objects.contains(&printed)? {
            return printed.extract();
        }
        let invert = || {
            let labels = PyDict::new(py);
            objects.iter().try_for_each(|(label, object)| labels.set_item(object, label))?;
            PyResult::Ok(labels.into_any().unbind())
        };
        self.cached[4]
            .get_or_try_init(py, invert)?
            .bind(py)
            .get_item(node)
            .unwrap_or(printed.into_any())
            .extract()
    }

    fn _held(&self) -> Held {
        Held::new(self.content())
    }

    fn __len__(&self) -> usize {
        self.order().len()
    }

    fn __repr__(&self) -> String {
        format!("<Poset {} with {}>", self.name, posetbench_text::counted(self.__len__(), "node"))
    }

    /// The label of each node.
    #[getter]
    fn labels(&self) -> Vec<&str> {
        self.labelled.labels.iter().collect()
    }

    /// The labels of each lower node and a node directly above it.
    fn cover_relations(&self) -> Vec<(&str, &str)> {
        let labels = &self.labelled.labels;
        self.order().covers().map(|(lower, upper)| (labels.get(lower), labels.get(upper))).collect()
    }

    /// For each node, those directly above it.
    #[getter]
    fn upper_covers(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.list(py, 0, self.order().nodes().map(|v| self.order().upper_covers(v)))
    }

    /// For each node, those directly below it.
    #[getter]
    fn lower_covers(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.list(py, 1, self.order().nodes().map(|v| self.order().lower_covers(v)))
    }

    /// For each node, the most nodes in a chain that ends there.
    #[getter]
    fn heights(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.list(py, 2, self.order().heights())
    }

    /// The weight of the ideal of each node, and last that of the empty ideal.
    #[getter]
    fn weights(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.list(
            py,
            3,
            (0..=self.__len__())
                .map(|v| self.given_weights.as_ref().map_or(1, |weights| weights[v])),
        )
    }

    /// The invariants, by their names in a measure.
    fn __getattr__<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
        let Some(invariant) = posetbench_results::invariant(name) else {
            return Err(pyo3::exceptions::PyAttributeError::new_err(format!(
                "a Poset has no attribute {name:?}"
            )));
        };
        let value = py.detach(|| (invariant.of)(self.order()));
        Ok(match value {
            Some(value) if invariant.is_flag => {
                pyo3::types::PyBool::new(py, value > 0).to_owned().into_any()
            }
            _ => value.into_pyobject(py)?,
        })
    }
}
