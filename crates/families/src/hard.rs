//! The histories on which Courtiel, Dorbec and Lecoq (arXiv:2312.13644) find bisection hard.

use posetbench_poset::Node;

type Edges = (usize, Vec<(Node, Node)>);

pub(crate) fn star(nodes: u64) -> Edges {
    (nodes as usize, (1..nodes as Node).map(|leaf| (0, leaf)).collect())
}

/// Saturates.
pub(crate) fn fibonacci_size(height: u64) -> u64 {
    let grow = |(lower, size): (u64, u64), _| (size, size.saturating_add(lower).saturating_add(1));
    (1..height.min(100)).fold((0, 1), grow).1
}

/// Nodes are numbered level by level.
pub(crate) fn fibonacci(height: u64) -> Edges {
    let (mut heights, mut edges, mut parent) = (vec![height], Vec::new(), 0);
    while let Some(&height) = heights.get(parent) {
        for lower in [1, 2].into_iter().filter(|&by| by < height) {
            edges.push((parent as Node, heights.len() as Node));
            heights.push(height - lower);
        }
        parent += 1;
    }
    (heights.len(), edges)
}

/// A chain from 0, with tooth `teeth + i` above its node i. The first tooth is a star's root.
pub(crate) fn comb(teeth: u64) -> Edges {
    let teeth = teeth as Node;
    let others = (1..teeth).flat_map(|i| [(i - 1, i), (i, teeth + i), (teeth, teeth + i)]);
    (2 * teeth as usize, others.chain([(0, teeth)]).collect())
}
