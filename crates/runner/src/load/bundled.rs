//! The bundled strategies, linked in behind the same table as any library: `cargo install` ships
//! no libraries.

use super::loader::Table;
use crate::play::Loaded;
use crate::source::{Description, Linked, LoadError};
use posetbench_plugin::abi::PbPlugin;
use posetbench_solver::{Budgeted, Exact};
use posetbench_strategies::{ALL, Bundled};
use std::sync::Arc;

const SOLVERS: &[Bundled] = &[Bundled::of::<Budgeted>(), Bundled::of::<Exact>()];

pub fn names() -> impl Iterator<Item = &'static str> {
    ALL.iter().chain(SOLVERS).map(|entry| entry.name)
}

pub fn table(name: &str) -> &'static PbPlugin {
    let found = ALL.iter().chain(SOLVERS).find(|entry| entry.name == name);
    (found.expect("the host sends only names from this list").table)(env!("CARGO_PKG_VERSION"))
}

/// A strategy type of the calling program, behind the same table.
pub fn linked<S: posetbench_plugin::Strategy>() -> Arc<dyn Linked> {
    Arc::new(Bundled::of::<S>())
}

impl Linked for Bundled {
    fn load(&self) -> Result<(Box<dyn Loaded>, Description), LoadError> {
        Table::linked((self.table)("")).map_err(LoadError::Rejected)
    }
}
