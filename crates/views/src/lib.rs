//! Measures over rows, and the figures that summarise them. `docs/views.md` is the manual.
//!
//! Nothing here draws: a [`Figure`] is numbers, which `posetbench-report` renders.

mod cumulative;
mod figure;
mod group;
mod measure;
mod rows;
mod statistics;
mod summarise;
mod versus;
mod words;

pub use figure::{Figure, Key, Point, Role, Series};
pub use group::grouped;
pub use measure::{
    Cell, Measure, Missing, Mistake, Vocabulary, best_cost, best_expected_cost, best_worst, row_of,
};
pub use rows::Rows;
pub use statistics::summary_of;
pub use summarise::figure;
pub use versus::{Duel, Versus};
