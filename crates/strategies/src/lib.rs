//! The bundled strategies. They use the same SDK as any other plugin.

mod budgeted;
mod exact;
mod halving;
mod planned;
mod strategy_3_1;
mod top_down;

use planned::Planned;
use posetbench_plugin::Stateless;

/// The paper's strategy.
pub use strategy_3_1::Strategy31;
/// The naive strategy.
pub type TopDown = Stateless<top_down::TopDown>;
/// The most even split.
pub type Halving = Planned<halving::Halving>;
/// The greedy rule for a target number of queries.
pub type Budgeted = Planned<budgeted::Budgeted>;
/// The optimum.
pub type Exact = Planned<exact::Exact>;
