//! Rows, statuses and the stored formats. Nothing here knows of configs, plans or workers.

mod bounds;
mod certificate;
mod invariants;
mod merge;
mod params;
pub mod published;
mod records;
mod row;
mod shard;
mod status;
mod stored;
mod timings;
mod unit;
pub mod view;
mod width;

pub use bounds::{claimant, share_bounds};
pub use certificate::{Average, Certificate};
pub use invariants::{INVARIANTS, Invariants, dear_invariants, invariant};
pub use merge::merge;
pub use params::Params;
/// For renderers, which depend on this crate alone.
pub use posetbench_text as text;
pub use records::{Record, Records};
pub use row::{Cost, Histogram, RULE_PARAMS, Row, k_text, limited};
pub use shard::{MAX_CELLS, MAX_SHARDS, Machine, Shard};
pub use status::Status;
pub use stored::{FILE_NAME, FORMAT, Results, StrategyInfo};
pub use timings::TIMINGS;
pub use unit::Unit;
