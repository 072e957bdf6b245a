//! Building a poset, checked against the full closure matrix.

use posetbench_poset::{Node, Poset, UNLIMITED, capacity, tau};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use std::collections::BTreeSet;

fn naive_covers(nodes: usize, edges: &[(Node, Node)]) -> BTreeSet<(Node, Node)> {
    let mut less = vec![vec![false; nodes]; nodes];
    for &(u, v) in edges {
        less[u as usize][v as usize] = true;
    }
    for middle in 0..nodes {
        let above = less[middle].clone();
        for row in less.iter_mut().filter(|row| row[middle]) {
            row.iter_mut().zip(&above).for_each(|(cell, more)| *cell |= more);
        }
    }
    let bridged = |u: Node, v: Node| (0..nodes).any(|w| less[u as usize][w] && less[w][v as usize]);
    edges.iter().copied().filter(|&(u, v)| !bridged(u, v)).collect()
}

#[test]
fn implied_edges_are_exactly_those_that_the_closure_bridges() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    // The last size needs more than one block of sources.
    for nodes in (2..40).cycle().take(400).chain([1200]) {
        let mut names: Vec<Node> = (0..nodes).collect();
        names.sort_by_cached_key(|_| rng.next_u32());
        let edges: Vec<_> = (0..nodes * (2 + rng.next_u32() % 3))
            .map(|_| (rng.next_u32() % nodes, rng.next_u32() % nodes))
            .filter(|(a, b)| a != b)
            .map(|(a, b)| (names[a.min(b) as usize], names[a.max(b) as usize]))
            .collect();
        let built = Poset::from_edges(nodes as usize, edges.clone()).unwrap();
        let name = |v: Node| built.original[v as usize];
        let covers: BTreeSet<_> = built.poset.covers().map(|(u, v)| (name(u), name(v))).collect();
        assert_eq!(covers, naive_covers(nodes as usize, &edges));
        assert_eq!(covers.len() + built.implied + built.repeated, edges.len());
        assert!(built.poset.covers().all(|(u, v)| u < v));
        assert!(built.poset.heights().is_sorted());
    }
}

#[test]
fn a_cycle_is_reported_in_order() {
    let edges = vec![(4, 0), (1, 2), (2, 3), (3, 1), (3, 4)];
    let cycle = Poset::from_edges(5, edges.clone()).unwrap_err().0;
    assert_eq!(cycle.len(), 3);
    assert!((0..3).all(|i| edges.contains(&(cycle[i], cycle[(i + 1) % 3]))));
    assert_eq!(Poset::from_edges(1, vec![(0, 0)]).unwrap_err().0, [0]);
}

#[test]
fn capacity_obeys_pascals_rule_up_to_saturation() {
    for q in 1..200 {
        for k in 1..70 {
            let parts = capacity(q - 1, k).saturating_add(capacity(q - 1, k - 1));
            assert_eq!(capacity(q, k), parts, "q = {q}, k = {k}");
        }
    }
    assert_eq!([tau(0, 3), tau(7, 1), tau(1023, UNLIMITED), tau(1024, UNLIMITED)], [0, 7, 10, 11]);
}

#[test]
fn a_wide_and_shallow_order_loses_just_its_implied_edges() {
    let (mut rng, nodes) = (ChaCha8Rng::seed_from_u64(3), 20_000);
    // Node 1 is below so many others that searches through it give up.
    let parents = |v: Node| [rng.next_u32() % v, rng.next_u32() % v, v % 2].map(|u| (u, v));
    let edges: Vec<_> = (2..nodes).flat_map(parents).collect();
    let mut below = vec![vec![0u64; nodes as usize / 64 + 1]; nodes as usize];
    let mut expected = BTreeSet::new();
    for own in edges.chunks(3) {
        let (earlier, later) = below.split_at_mut(own[0].1 as usize);
        for &(u, _) in own {
            later[0].iter_mut().zip(&earlier[u as usize]).for_each(|(word, more)| *word |= more);
        }
        expected
            .extend(own.iter().filter(|&&(u, _)| later[0][u as usize / 64] >> (u % 64) & 1 == 0));
        own.iter().for_each(|&(u, _)| later[0][u as usize / 64] |= 1 << (u % 64));
    }
    let built = Poset::from_edges(nodes as usize, edges).unwrap();
    let name = |v: Node| built.original[v as usize];
    assert_eq!(
        built.poset.covers().map(|(u, v)| (name(u), name(v))).collect::<BTreeSet<_>>(),
        expected
    );
}
