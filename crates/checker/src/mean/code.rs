//! The least total if any set of ideals could be asked about.
//!
//! With k unlimited it is that of Huffman's code. With a limit, the i heaviest ideals take at least
//! as many queries as i ideals on a chain, for every i; and the weights are a sum of such layers.

use posetbench_poset::capacity;

/// Sorts `weights`.
pub(super) fn total(weights: &mut [u64], k: u32) -> u128 {
    weights.sort();
    huffman(weights).max(by_layers(weights, k))
}

fn huffman(ascending: &[u64]) -> u128 {
    let (mut sums, mut leaves, mut used) = (Vec::with_capacity(ascending.len()), 0, 0);
    for _ in 1..ascending.len() {
        let mut sum = 0;
        for _ in 0..2 {
            let [leaf, inner] =
                [ascending.get(leaves), sums.get(used)].map(|next| *next.unwrap_or(&u64::MAX));
            *(if leaf <= inner { &mut leaves } else { &mut used }) += 1;
            sum += leaf.min(inner);
        }
        sums.push(sum);
    }
    sums.into_iter().map(u128::from).sum()
}

/// On a chain, an ideal that needs a search of q queries adds q + 1 to the total.
fn by_layers(ascending: &[u64], k: u32) -> u128 {
    let (mut total, mut q, mut room) = (0, 0, 1);
    for (before, &weight) in (0..).zip(ascending.iter().rev()).skip(1) {
        if before == room {
            q += 1;
            room = capacity(q, k);
        }
        total += u128::from(weight) * u128::from(q + 1);
    }
    total
}
