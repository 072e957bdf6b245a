//! Products of chains, and divisor lattices, which are such products.

use posetbench_poset::Node;

/// The numbers of nodes and of covers, saturating.
pub(crate) fn size(chains: &[u64]) -> (u64, u64) {
    let nodes = chains.iter().fold(1u64, |nodes, &length| nodes.saturating_mul(length));
    let along = |&length: &u64| nodes - nodes.checked_div(length).unwrap_or(0);
    (nodes, chains.iter().map(along).fold(0, u64::saturating_add))
}

/// The number of nodes and the covers, with the last coordinate running fastest.
pub(crate) fn edges(chains: &[u64]) -> (usize, Vec<(Node, Node)>) {
    let (nodes, covers) = size(chains);
    let mut edges = Vec::with_capacity(covers as usize);
    let mut stride = 1;
    for &length in chains.iter().rev().filter(|&&length| length > 1) {
        let below_top = (0..nodes).filter(|v| v / stride % length + 1 < length);
        edges.extend(below_top.map(|v| (v as Node, (v + stride) as Node)));
        stride *= length;
    }
    (nodes as usize, edges)
}

/// Coordinates from 0, padded so that labels sort as their indices do.
pub(crate) fn coordinates(chains: &[u64], mut index: u64) -> String {
    let mut parts = Vec::new();
    for &length in chains.iter().rev() {
        let width = (length - 1).to_string().len();
        parts.push(format!("{:0width$}", index % length));
        index /= length;
    }
    parts.reverse();
    if parts.is_empty() { "0".into() } else { parts.join("x") }
}

/// The divisors in ascending order, and the covers between their positions.
pub(crate) fn divisor_lattice(number: u64) -> (Vec<u64>, Vec<(Node, Node)>) {
    let mut divisors = vec![1];
    let mut primes = Vec::new();
    let (mut rest, mut trial) = (number, 2);
    while rest > 1 {
        if trial * trial > rest {
            trial = rest;
        }
        if rest.is_multiple_of(trial) {
            primes.push(trial);
            let coprime = divisors.len();
            while rest.is_multiple_of(trial) {
                rest /= trial;
                let from = divisors.len() - coprime;
                divisors.extend_from_within(from..);
                divisors[from + coprime..].iter_mut().for_each(|d| *d *= trial);
            }
        }
        trial += 1;
    }
    divisors.sort_unstable();
    let mut edges = Vec::new();
    for (upper, &d) in (0..).zip(&divisors) {
        for prime in primes.iter().filter(|&&prime| d.is_multiple_of(prime)) {
            edges.push((divisors.partition_point(|&e| e < d / prime) as Node, upper));
        }
    }
    (divisors, edges)
}
