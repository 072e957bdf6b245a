//! The least weighted mean of the queries. A *total* is the sum of weight times queries.

mod floor;
mod proof;
mod search;
mod sequence;

pub(crate) use proof::proof;
pub(crate) use search::{MAX_NODES, Totals};
pub(crate) use sequence::{priced_sequence, sequence, top_down, within_deadlines};
