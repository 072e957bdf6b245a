//! What `check` can find.

use posetbench_hunt::Case;
use posetbench_results::Status;

/// Shrinking keeps to one kind, so that it does not wander off to another fault.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Failed(Status),
    Unrepeatable,
    /// The play depends on the games before it.
    Remembers,
    FalseBound,
    Beaten,
}

pub struct Finding {
    pub kind: Kind,
    pub text: String,
    /// A game that must be played first for the fault to show.
    pub earlier: Option<Case>,
}

impl Finding {
    pub fn new(kind: Kind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into(), earlier: None }
    }
}
