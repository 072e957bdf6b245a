//! DAGs small enough for a bit matrix of their order, where any node may be queried.

mod apart;
mod narrow;
mod proof;
mod set;
mod space;
mod upsets;

pub(crate) use set::members;
pub(crate) use space::Dense;
