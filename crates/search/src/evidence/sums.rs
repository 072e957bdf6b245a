//! For every node at once, the sum of some amounts that lie at or below it, or at or above it.
//!
//! A forest takes one pass. Elsewhere paths meet, so a pass carries a bit for each of 64 amounts.

use posetbench_poset::{Node, Poset};

pub type Pair = [f64; 2];

fn add(sum: &mut Pair, more: Pair) {
    *sum = [sum[0] + more[0], sum[1] + more[1]];
}

pub fn at_or_below(poset: &Poset, amounts: &[(Node, Pair)]) -> Vec<Pair> {
    sums(poset, amounts, poset.nodes(), |v| poset.lower_covers(v))
}

pub fn at_or_above(poset: &Poset, amounts: &[(Node, Pair)]) -> Vec<Pair> {
    sums(poset, amounts, poset.nodes().rev(), |v| poset.upper_covers(v))
}

/// `order` has each node after its `sources`.
fn sums<'a>(
    poset: &Poset,
    amounts: &[(Node, Pair)],
    order: impl Iterator<Item = Node> + Clone,
    sources: impl Fn(Node) -> &'a [Node],
) -> Vec<Pair> {
    let mut sums = vec![[0.0; 2]; poset.len()];
    if poset.is_forest() {
        amounts.iter().for_each(|&(v, amount)| add(&mut sums[v as usize], amount));
        for v in order {
            for &source in sources(v) {
                let more = sums[source as usize];
                add(&mut sums[v as usize], more);
            }
        }
        return sums;
    }
    for chunk in amounts.chunks(64) {
        let (mut reached, tables) =
            (vec![0u64; poset.len()], Vec::from_iter(chunk.chunks(8).map(subset_sums)));
        chunk.iter().enumerate().for_each(|(bit, &(v, _))| reached[v as usize] |= 1 << bit);
        for v in order.clone() {
            let bits = sources(v)
                .iter()
                .fold(reached[v as usize], |bits, &source| bits | reached[source as usize]);
            reached[v as usize] = bits;
            for (table, byte) in tables.iter().zip(bits.to_le_bytes()).filter(|_| bits != 0) {
                add(&mut sums[v as usize], table[byte as usize]);
            }
        }
    }
    sums
}

/// For each set of up to eight amounts, by its bits.
fn subset_sums(amounts: &[(Node, Pair)]) -> Vec<Pair> {
    let mut table = vec![[0.0; 2]];
    for &(_, amount) in amounts {
        let half = table.len();
        table.extend_from_within(..);
        table[half..].iter_mut().for_each(|sum| add(sum, amount));
    }
    table
}
