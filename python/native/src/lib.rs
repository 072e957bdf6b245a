//! `posetbench._native`. It only converts values and calls the library; `_native.pyi` has its types.

mod call;
mod function;
mod jobs;
mod keys;
mod poset;
mod search;
mod toolkit;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        call::PosetbenchError,
        function::{Function, Maker, stream},
        jobs::{Suite, benchmark, command, explain, hunt, install, posets},
        keys::{Amounts, reader_keys},
        poset::Poset,
        search::{Plan, Steps},
        toolkit::Toolkit,
    };
}
