//! Hashes that stand for a poset in results and in the cache.

use posetbench_families::Stream;
use posetbench_poset::Poset;
use posetbench_rules::short_hex;

/// 32 hex digits that stand for all that a strategy can see of an order.
pub fn digest(poset: &Poset) -> String {
    let (starts, covers) = poset.upper_arrays();
    let mut hasher = blake3::Hasher::new();
    for chunk in
        [&[poset.len() as u32], starts, covers].into_iter().flat_map(|words| words.chunks(4096))
    {
        hasher.update(&chunk.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>());
    }
    short_hex(&hasher)
}

/// The seed that a strategy gets. It follows the poset, so an exported copy gives the same numbers.
pub fn strategy_seed(master: u64, digest: &str) -> u64 {
    Stream::new(master, digest).word()
}
