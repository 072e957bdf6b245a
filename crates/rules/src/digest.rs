//! The hashes that stand for rules in results and in the cache. Their text never changes.

use crate::costs::Costs;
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

    /// Of the costs and the batch.
    pub fn costs_digest(&self) -> Option<String> {
        let Costs { ref nodes, yes, no, round, scale } = *self.costs.as_deref()?;
        Some(digest_of_numbers(&[&[yes, no, round, scale, self.batch.into()], &nodes[..]].concat()))
    }

    /// Differs for any two games on one poset that could give different figures.
    pub fn digest(&self) -> String {
        // A known root has already changed the poset.
        let Self { k, weights: _, root_known: _, costs: _, batch: _ } = self;
        let costs = self.costs_digest().map(|digest| format!(" {digest}")).unwrap_or_default();
        format!("{} {k}{costs}", self.weights_digest().unwrap_or_default())
    }
}
