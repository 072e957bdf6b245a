//! The counting bound: how many ideals q queries with k positives can tell apart.

/// The value of k when positives are not limited.
pub const UNLIMITED: u32 = u32::MAX;

/// What is left of `k` after one positive answer.
#[inline]
pub fn after_positive(k: u32) -> u32 {
    if k == UNLIMITED { k } else { k.saturating_sub(1) }
}

/// cap(q, k) = Σ C(q, i) for i from 0 to k, or `u64::MAX` if that is larger.
///
/// ```
/// assert_eq!(posetbench_poset::capacity(14, 2), 106);
/// ```
pub fn capacity(q: u32, k: u32) -> u64 {
    let (mut sum, mut term) = (1u64, 1u64);
    for i in 1..=u64::from(k.min(q)) {
        let factor = u64::from(q) + 1 - i;
        let next = match term.checked_mul(factor) {
            Some(product) => Ok(product / i),
            None => u64::try_from(u128::from(term) * u128::from(factor) / u128::from(i)),
        };
        match next.ok().and_then(|next| Some((next, sum.checked_add(next)?))) {
            Some(pair) => (term, sum) = pair,
            None => return u64::MAX,
        }
    }
    sum
}

/// τ_k(N): the least q with cap(q, k) ≥ N + 1. No strategy has a smaller worst case.
///
/// ```
/// // Two eggs and a hundred floors.
/// assert_eq!(posetbench_poset::tau(100, 2), 14);
/// ```
pub fn tau(nodes: u32, k: u32) -> u32 {
    let (mut low, mut high) = (0, nodes);
    while low < high {
        let middle = low + (high - low) / 2;
        if capacity(middle, k) > u64::from(nodes) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low
}

/// The least sum of queries over `ideals` ideals. It is reached on a chain.
pub fn least_total(ideals: u32, k: u32) -> u64 {
    // One more ideal turns a search of q − 1 queries into two of q, until cap(q, k) are reached.
    let (mut total, mut placed, mut q) = (0, 1, 0);
    while placed < u64::from(ideals) {
        q += 1;
        let now = capacity(q, k).min(ideals.into());
        total += (now - placed) * u64::from(q + 1);
        placed = now;
    }
    total
}
