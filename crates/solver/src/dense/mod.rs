//! DAGs small enough for a bit matrix of their order, where any node may be queried.

mod apart;
mod average;
mod canonical;
mod proof;
mod set;
mod space;
mod upsets;

pub(crate) use average::{MAX_AVERAGE_NODES, least_total};
pub(crate) use proof::proof;
pub(crate) use space::{Dense, MAX_DENSE_NODES, extract};
