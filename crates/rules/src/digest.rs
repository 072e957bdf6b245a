//! The hashes that stand for rules in results and in the cache. Their text never changes.

use crate::rules::Rules;

/// A hash as results store it: 32 hex digits.
pub fn short_hex(hasher: &blake3::Hasher) -> String {
    hasher.finalize().to_hex()[..32].to_owned()
}

pub fn digest_of_numbers(numbers: &[u64]) -> String {
    let mut hasher = blake3::Hasher::new();
    hasher.update(&Vec::from_iter(numbers.iter().flat_map(|number| number.to_le_bytes())));
    short_hex(&hasher)
}

impl Rules {
    pub fn weights_digest(&self) -> Option<String> {
        self.weights.as_deref().map(digest_of_numbers)
    }

    /// Differs for any two games on one poset that could give different figures.
    pub fn digest(&self) -> String {
        // A known root has already changed the poset.
        let Self { k, weights: _, root_known: _ } = self;
        format!("{} {k}", self.weights_digest().unwrap_or_default())
    }
}
