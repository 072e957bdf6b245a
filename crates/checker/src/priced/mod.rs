//! Plans and bounds where a search pays costs, and may ask several nodes in a round.
//!
//! Every argument here starts from one fact. No cost is negative, so leaving out a query that does
//! not part the ideals at the start of its round costs nothing more, and takes no more positives.

mod capacities;
mod counting;
mod exhaust;
mod heads;
mod layers;
mod lengths;
mod outcomes;
mod paid;
mod plan;
mod ranks;
mod rebate;
mod ways;

pub use capacities::Capacities;
pub(crate) use counting::bounds as by_counting;
pub(crate) use exhaust::optimum;
pub use exhaust::{MAX_EXHAUSTED_NODES, MAX_EXHAUSTED_POSITIONS};
pub use heads::{
    MAX_BANDED_NODES, MAX_BANDS, MAX_PRICE, MAX_SLOTS, MAX_TIERS, RATE_BITS, Tier, load_and_room,
};

pub use layers::thresholds;
pub(crate) use layers::total as by_layers;
pub use lengths::Lengths;
pub use outcomes::Shape;
pub use paid::Paid;
pub use plan::round_figures;
pub use ranks::{RANKED_SLOTS, by_ranks};
