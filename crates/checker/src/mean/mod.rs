//! Lower bounds on the total: the sum, over all ideals, of weight times queries.
//!
//! They all rest on one fact. Take a strategy and some of the ideals, and leave out the queries that
//! do not part those. What remains is a strategy for them, with no more positives. So a total is at
//! least the sum of bounds that count different pairs of an ideal and a query that it pays for.

mod code;
mod columns;
mod dominators;
mod fans;
mod leaves;
mod position;
mod set;
mod top_down;

use crate::refusal::{Checked, require};
use posetbench_poset::{Poset, least_total};
use posetbench_rules::Rules;

pub use columns::MAX_COLUMN_WORK;
pub(crate) use fans::{of_trees as by_fans_of_trees, total as by_fans};
pub use leaves::leaves;
pub(crate) use position::Positions;
pub(crate) use set::{Set, members};

/// Up to this many nodes, the `fans` rule needs no line.
pub const FREE_FANS: usize = 50_000;

/// The bound on the total that needs no proof.
pub fn free_total(poset: &Poset, rules: &Rules) -> u128 {
    let k = rules.k;
    match &rules.weights {
        _ if poset.len() <= FREE_FANS => fans::total(poset, rules),
        Some(weights) => code::total(&mut weights.to_vec(), k),
        None => least_total(poset.len() as u32 + 1, k).into(),
    }
}

/// What the lines so far have established.
pub(crate) struct Mean<'a> {
    pub rules: &'a Rules,
    pub positions: Option<Positions>,
    by_fans: Option<u128>,
    by_columns: Option<u128>,
    by_leaves: Option<u128>,
}

impl<'a> Mean<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        Self { rules, positions: None, by_fans: None, by_columns: None, by_leaves: None }
    }

    pub fn add_fans(&mut self, poset: &Poset) {
        self.by_fans.get_or_insert_with(|| fans::total(poset, self.rules));
    }

    pub fn add_columns(&mut self, poset: &Poset, prices: &[u64]) -> Checked {
        require!(self.rules.weights.is_none(), "`columns` needs equal weights");
        require!(self.by_columns.is_none(), "a proof may have one such line");
        self.by_columns = Some(columns::total(poset, self.rules.k, prices)?);
        Ok(())
    }

    pub fn add_leaves(&mut self, poset: &Poset, scale: u64, shifts: &[u64]) -> Checked {
        require!(self.by_leaves.is_none(), "a proof may have one such line");
        self.by_leaves = Some(leaves::total(poset, self.rules, scale, shifts)?);
        Ok(())
    }

    /// `None` if no line was about the total.
    pub fn total(&self) -> Option<u128> {
        let by_search =
            self.positions.as_ref().map(|known| known.total(known.all, self.rules.k).into());
        by_search.max(self.by_fans).max(self.by_columns).max(self.by_leaves)
    }
}
