//! The bundled strategies. They use the same SDK as any other plugin.

mod average;
mod budgeted;
mod exact;
mod halving;
mod planned;
mod published;
mod rivals;
mod strategy_3_1;
mod top_down;

use planned::Planned;
use posetbench_plugin::Stateless;

/// The paper's strategy.
pub use published::Strategy31;
/// The naive strategy.
pub type TopDown = Stateless<top_down::TopDown>;
/// The most even split.
pub type Halving = Planned<halving::Halving>;
/// The greedy rule for a target number of queries.
pub type Budgeted = Planned<budgeted::Budgeted>;
/// The optimum.
pub type Exact = Planned<exact::Exact>;
/// Each child in turn.
pub type Descend = Planned<rivals::Descend>;
/// Bisection of heavy paths.
pub type DfsInterleave = Planned<rivals::DfsInterleave>;
/// Galloping along heavy paths.
pub type TsIgs = Planned<rivals::TsIgs>;
/// A separator, then children.
pub type Poms = Planned<rivals::Poms>;
/// Golden bisect.
pub type Golden = Planned<rivals::Golden>;
/// The most even split of the weight.
pub type Greedy = Planned<rivals::Greedy>;
