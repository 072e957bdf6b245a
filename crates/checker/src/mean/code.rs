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

#[cfg(test)]
mod tests {
    use super::*;

    /// By definition, for the members of `set`.
    fn least(set: u32, weights: &[u64], k: u32) -> Option<u128> {
        let weight: u64 =
            (0..).zip(weights).map(|(at, weight)| u64::from(set >> at & 1) * weight).sum();
        let cut = |side| {
            Some(
                u128::from(weight) + least(side, weights, k - 1)? + least(set & !side, weights, k)?,
            )
        };
        if set.count_ones() == 1 {
            Some(0)
        } else {
            (1..set).filter(|side| side & !set == 0 && k > 0).filter_map(cut).min()
        }
    }

    #[test]
    fn no_code_is_cheaper_and_the_bound_is_met_without_a_limit_or_weights() {
        for digits in 0..1024 {
            let mut weights = [0, 2, 4, 6, 8].map(|at| [0, 1, 3, 20][digits >> at & 3]);
            let [one, two, many] =
                [1, 2, 5].map(|k| (total(&mut weights, k), least(31, &weights, k).unwrap()));
            assert!(one.0 <= one.1 && two.0 <= two.1 && many.0 == many.1, "{weights:?}");
        }
        for (ideals, k) in (1..300).zip([1, 2, 3, 9].into_iter().cycle()) {
            assert_eq!(
                total(&mut vec![1; ideals as usize], k),
                posetbench_poset::least_total(ideals, k).into()
            );
        }
    }
}
