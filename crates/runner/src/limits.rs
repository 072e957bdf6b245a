//! The limits of a cell.

use serde::{Deserialize, Serialize};
use std::time::Duration;

/// What one cell may use.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub time: Duration,
    /// In bytes.
    pub memory: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { time: Duration::from_secs(60), memory: 4 << 30 }
    }
}
