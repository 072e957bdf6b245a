//! Seeded randomness that no dependency's version can change.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// A ChaCha8 stream. Only its raw words are used, as rand's ranges differ between versions.
pub struct Stream(ChaCha8Rng);

impl Stream {
    /// The stream keyed by the BLAKE3 hash of `seed` and `purpose`.
    pub fn new(seed: u64, purpose: &str) -> Self {
        let key =
            blake3::Hasher::new().update(&seed.to_le_bytes()).update(purpose.as_bytes()).finalize();
        Self(ChaCha8Rng::from_seed(*key.as_bytes()))
    }

    /// 64 random bits.
    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number below `bound`, uniform to within `bound` / 2^64.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.word()) * bound as u128) >> 64) as usize
    }

    /// True with the given probability.
    pub fn chance(&mut self, probability: f64) -> bool {
        ((self.word() >> 11) as f64) < probability * (1u64 << 53) as f64
    }
}
