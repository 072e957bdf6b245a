//! Column generation over the partitions of a tree: the master problem, and its pricing problem.

mod master;
mod pricing;

pub(crate) use master::Master;
pub(crate) use pricing::{Case, Pricing};

/// Prices as a proof has them.
pub(crate) fn words(prices: &[u64]) -> String {
    prices.iter().map(|price| format!(" {price}")).collect()
}

/// The line that rules out as many queries as there are prices, at k = 2.
pub(crate) fn prices_line(prices: &[u64]) -> String {
    format!("distinct prices{}\n", words(prices))
}
