//! How a cell ended.

use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Ok,
    #[default]
    Unsupported,
    Invalid,
    Crashed,
    Timeout,
    OutOfMemory,
}

impl Status {
    pub const ALL: [Self; 6] = [
        Self::Ok,
        Self::Unsupported,
        Self::Invalid,
        Self::Crashed,
        Self::Timeout,
        Self::OutOfMemory,
    ];

    pub fn name(self) -> &'static str {
        ["ok", "unsupported", "invalid", "crashed", "timeout", "out-of-memory"][self as usize]
    }

    /// Declining a poset is no failure.
    pub fn is_failure(self) -> bool {
        !matches!(self, Self::Ok | Self::Unsupported)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}
