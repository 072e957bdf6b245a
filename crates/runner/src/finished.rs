//! What is kept of a game that was played, and the one rule for when it may stand in for playing again.

use crate::late::LateFile;
use crate::limits::Limits;
use crate::outcome::Outcome;
use posetbench_results::{Cost, Status};
use serde::{Deserialize, Serialize};

use std::time::Duration;

/// Stands for the code of the referee and the checker.
pub(crate) const SCORING_CODE: u64 = match u64::from_str_radix(env!("SCORING_CODE"), 16) {
    Ok(hash) => hash,
    Err(_) => panic!("build.rs writes it in hex"),
};

/// Stands for all that a game's outcome depends on, but for what [`Finished`] has.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Key(pub u128);

impl Key {
    pub fn new(poset_digest: &str, rules_digest: &str, seed: u64, fingerprint: &str) -> Self {
        let hash =
            blake3::hash(format!("{poset_digest}{rules_digest} {seed} {fingerprint}").as_bytes());
        Self(u128::from_be_bytes(*hash.as_bytes().first_chunk().expect("a hash has 32 bytes")))
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Finished {
    pub outcome: Box<Outcome>,
    pub cost: Option<Cost>,
    pub scoring_code: u64,
    pub limits: Limits,
    pub took: Duration,
    /// What a command has looked at. `None` if nothing could tell when the game is stale.
    pub sources: Option<Vec<LateFile>>,
    /// The game's bound that needs no proof, once that is known.
    pub free_total: Option<u128>,
}

impl Finished {
    /// Whether the game would come out the same under this code and these limits, if its sources are unchanged.
    pub fn holds_under(&self, limits: Limits) -> bool {
        let fits = match self.outcome.status {
            // A crash may be the machine's doing, such as a kill or a missing module.
            Status::Crashed => false,
            Status::Timeout | Status::OutOfMemory => self.limits == limits,
            _ if self.outcome.is_cut_short() => self.limits == limits,
            _ => {
                self.took.min(self.limits.time) <= limits.time
                    && self.limits.memory <= limits.memory
            }
        };
        fits && self.scoring_code == SCORING_CODE && self.sources.is_some()
    }
}
