//! Python's values as the keys of a config. `_values.plain` has made them Python's own types.

use crate::call::PosetbenchError;

use posetbench::{AmountTable, ReadOptions};
use posetbench_experiment::Keys;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString};
use std::sync::Arc;

/// What the method `_held` of a native object gives, so that the object can stand for a path or a name.
#[pyclass(frozen)]
pub struct Held(Keys);

impl Held {
    pub fn new(value: impl std::any::Any + Send + Sync) -> Self {
        Self(Keys::Held(Arc::new(value)))
    }
}

/// Weights or costs, by the labels of their nodes.
#[pyclass(frozen, module = "posetbench._native")]
pub struct Amounts(Arc<[(String, f64)]>);

#[pymethods]
impl Amounts {
    #[new]
    fn new(amounts: Vec<(String, f64)>) -> Self {
        Self(amounts.into())
    }

    fn _held(&self) -> Held {
        Held::new(AmountTable::Given(self.0.clone()))
    }

    fn __getnewargs__(&self) -> (Vec<(String, f64)>,) {
        (self.0.to_vec(),)
    }
}

/// Those that say how a file is read.
#[pyfunction]
pub fn reader_keys() -> Vec<&'static str> {
    posetbench_text::field_names::<ReadOptions>().into()
}

/// A key whose value is None is left out.
pub fn keys(value: &Bound<PyAny>) -> PyResult<Keys> {
    Ok(if let Ok(flag) = value.cast::<PyBool>() {
        Keys::Flag(flag.is_true())
    } else if value.is_instance_of::<PyInt>() || value.is_instance_of::<PyFloat>() {
        value.extract().map_or_else(|_| Keys::Number(value.to_string()), Keys::Whole)
    } else if value.is_instance_of::<PyString>() {
        Keys::Text(value.extract()?)
    } else if let Ok(items) = value.cast::<PyList>() {
        Keys::List(items.iter().map(|item| keys(&item)).collect::<PyResult<_>>()?)
    } else if let Ok(table) = value.cast::<PyDict>() {
        let given = table.iter().filter(|(_, value)| !value.is_none());
        Keys::table(
            given
                .map(|(key, value)| Ok((key.to_string(), keys(&value)?)))
                .collect::<PyResult<Vec<_>>>()?,
        )
    } else if let Ok(held) = value.call_method0("_held") {
        held.cast::<Held>()?.get().0.clone()
    } else {
        return Err(PosetbenchError::new_err(format!("{value:?} is no value for a key")));
    })
}
