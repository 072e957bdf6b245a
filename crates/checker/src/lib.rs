//! Verifies both ends of an interval: a plan, and a proof of a lower bound.
//! `docs/certificates.md` specifies them.
//!
//! Every figure that posetbench calls proven rests on this crate, so it stays plain: whole numbers,
//! full comparisons, no search, and no code from the solver.
//!
//! ```
//! use posetbench_poset::Poset;
//!
//! // A root below three leaves. Counting gives 3, and edge ranking 4.
//! let fan = Poset::from_edges(4, vec![(0, 1), (0, 2), (0, 3)]).unwrap().poset;
//! assert_eq!(posetbench_checker::check_proof(&fan, 2, ""), Ok(3));
//! assert_eq!(posetbench_checker::check_proof(&fan, 2, "subtree t0 empty\nrank t0"), Ok(4));
//! ```
#![deny(clippy::float_arithmetic)]

mod cases;
mod facts;
mod line;
mod mean;
mod plan;
mod priced;
mod proof;
mod refusal;
mod rules;
mod sets;
mod trees;

pub use mean::{FREE_FANS, MAX_COLUMN_WORK, free_total, leaves};
pub use plan::{check_plan, plan_figures};
pub use priced::{
    Capacities, Lengths, MAX_BANDED_NODES, MAX_EXHAUSTED_NODES, MAX_EXHAUSTED_POSITIONS, MAX_PRICE,
    MAX_TIERS, Paid, RANKED_SLOTS, RATE_BITS, Shape, Tier, by_ranks, load_and_room, round_figures,
    thresholds,
};
pub use refusal::Refusal;

use line::Line;
use posetbench_poset::Poset;
use posetbench_rules::Rules;
use proof::Proof;

/// The longest proof, in bytes.
pub const MAX_PROOF_BYTES: usize = 256 << 20;

/// What a proof establishes about every strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The least worst case.
    pub worst: u32,
    /// The least sum of weight times queries, if any line is about it. [`free_total`] also holds.
    pub total: Option<u128>,
    /// What the lines about costs give. The other two count queries in any game.
    pub on_cost: Paid,
}

/// The bounds on cost that follow from `queries`, which are proven bounds on the plain game.
pub fn cost_bounds(poset: &Poset, rules: &Rules, queries: Paid, on_cost: Paid) -> Paid {
    let counted = rules
        .costs
        .as_deref()
        .map_or(queries, |costs| priced::by_counting(poset, rules, costs, queries));
    counted.max(on_cost)
}

/// The lower bound that `text` proves on the worst case of every strategy with `k` positives.
pub fn check_proof(poset: &Poset, k: u32, text: &str) -> Result<u32, Refusal> {
    proven_bounds(poset, &Rules::plain(k), text).map(|bounds| bounds.worst)
}

/// Like [`check_proof`], for any rules, and for the total too.
pub fn proven_bounds(poset: &Poset, rules: &Rules, text: &str) -> Result<Bounds, Refusal> {
    let Rules { k, weights: _, root_known: _, costs: _, batch: _ } = *rules;
    if text.len() > MAX_PROOF_BYTES {
        return Err(Refusal::TooLarge("it is longer than the limit of 256 MiB".into()));
    }
    let mut proof = Proof::new(poset, mean::Mean::new(rules));
    for (number, text) in (1..).zip(text.lines()) {
        let mut line = Line::new(text, poset);
        crate::rules::apply(&mut proof, &mut line).map_err(|refusal| refusal.on_line(number))?;
    }
    Ok(Bounds { worst: proof.bound(k), total: proof.mean.total(), on_cost: proof.on_cost })
}
