//! The dominator tree of a poset, with the jump pointers of Myers (1983) for common ancestors.

use posetbench_poset::{Node, Poset};

#[derive(Clone, Copy)]
struct Place {
    parent: usize,
    depth: u32,
    /// An ancestor whose depth depends on this depth alone.
    jump: usize,
}

/// For each node, the highest other node on every way up to it; or N, if there is none.
pub(super) fn dominators(poset: &Poset) -> Vec<Node> {
    let empty = poset.len();
    let mut tree = vec![Place { parent: empty, depth: 0, jump: empty }; empty + 1];
    for v in poset.nodes() {
        let lower = poset.lower_covers(v).iter().map(|&u| u as usize);
        let parent = lower.reduce(|a, b| meet(&tree, a, b)).unwrap_or(empty);
        let (own, next) = (tree[parent], tree[tree[parent].jump]);
        let is_even = own.depth - next.depth == next.depth - tree[next.jump].depth;
        let jump = if is_even { next.jump } else { parent };
        tree[v as usize] = Place { parent, depth: own.depth + 1, jump };
    }
    tree[..empty].iter().map(|place| place.parent as Node).collect()
}

fn meet(tree: &[Place], mut a: usize, mut b: usize) -> usize {
    while a != b {
        let [high, low] = if tree[a].depth < tree[b].depth { [b, a] } else { [a, b] };
        let (own, other) = (tree[high], tree[low]);
        (a, b) = match own.depth > other.depth {
            true if tree[own.jump].depth >= other.depth => (own.jump, low),
            true => (own.parent, low),
            false if own.jump != other.jump => (own.jump, other.jump),
            false => (own.parent, other.parent),
        };
    }
    a
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_is_the_highest_node_that_all_ways_up_have_in_common() {
        for seed in 0..300u32 {
            let draw = |a: u32| (seed * 977 + a).wrapping_mul(2_654_435_761) >> 16;
            let lower = |v: u32, salt| (v - 1 - draw(2 * v + salt) % v.min(2 + seed % 9), v);
            let joins = (1..100).filter(|&v| draw(v + 500) % 8 == 0).map(|v| lower(v, 1));
            let edges = (1 + seed % 2..100).map(|v| lower(v, 0)).chain(joins).collect();
            let poset = Poset::from_edges(100, edges).unwrap().poset;
            let mut common: Vec<u128> = Vec::new();
            for (v, found) in poset.nodes().zip(dominators(&poset)) {
                let ways = poset.lower_covers(v).iter().map(|&u| common[u as usize] | 1 << u);
                common.push(ways.reduce(|a, b| a & b).unwrap_or(0));
                assert_eq!(found, common[v as usize].checked_ilog2().unwrap_or(100));
            }
        }
    }
}
