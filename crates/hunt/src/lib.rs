//! Looks for the posets on which a measure is greatest. `docs/hunt.md` is the manual.

mod judge;
mod moves;
mod search;
mod shrink;

pub use judge::{Failure, Judge, Specimen, labelled};
pub use search::{Findings, Hunt, Size};
pub use shrink::{Case, shrink};
