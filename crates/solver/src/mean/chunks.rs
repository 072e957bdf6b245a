//! The cheapest way to cut a forest into connected chunks, where a chunk's price depends on its size.
//! It is the tree knapsack of Lukes (1974), which takes nodes times the largest size.

use crate::effort::Effort;
use crate::tuning::MAX_WAYS;
use posetbench_poset::Node;

pub(crate) struct Forest {
    /// The children of node v are at `starts[v]..starts[v + 1]`, smallest first. Each has a larger number.
    starts: Vec<usize>,
    children: Vec<Node>,
    pub sizes: Vec<u32>,
    roots: Vec<Node>,
    /// For each child: what its parent's chunk saves with 1, 2, … nodes, from it and the earlier children.
    ways: Vec<i32>,
    ends: Vec<(usize, usize)>,
}

impl Forest {
    pub fn new(parents: &[Option<Node>]) -> Self {
        let (nodes, mut sizes) = (0..parents.len() as Node, vec![1; parents.len()]);
        for (v, parent) in parents.iter().enumerate().rev() {
            parent.inspect(|&u| sizes[u as usize] += sizes[v]);
        }
        let (mut children, roots): (Vec<_>, _) =
            nodes.clone().partition(|&v| parents[v as usize].is_some());
        children.sort_unstable_by_key(|&v| (parents[v as usize], sizes[v as usize], v));
        let start = |u| children.partition_point(|&v| parents[v as usize] < Some(u));
        let starts = (0..=nodes.end).map(start).collect();
        Self {
            starts,
            ends: vec![(0, 0); children.len()],
            children,
            sizes,
            roots,
            ways: Vec::new(),
        }
    }

    pub fn children(&self, v: Node) -> &[Node] {
        &self.children[self.starts[v as usize]..self.starts[v as usize + 1]]
    }

    /// Where the ways of `v` are, with the children before the place `at`.
    fn before(&self, v: Node, at: usize) -> std::ops::Range<usize> {
        if at == self.starts[v as usize] { 0..1 } else { self.ends[at - 1].0..self.ends[at - 1].1 }
    }

    fn all(&self, v: Node) -> &[i32] {
        &self.ways[self.before(v, self.starts[v as usize + 1])]
    }

    /// The least cost, and the lowest node and the size of each chunk. `prices` gives those for 1, 2, …
    /// nodes above that lowest node, up to `largest`. `None` if it would take too much memory.
    pub fn cut<'p>(
        &mut self,
        largest: usize,
        prices: impl Fn(Node) -> &'p [i32],
        effort: &mut Effort,
    ) -> Option<(i64, Vec<(Node, usize)>)> {
        let (mut severed, mut own) = (vec![(0, 0); self.sizes.len()], Vec::new());
        self.ways.clear();
        self.ways.push(0);
        for v in (0..self.sizes.len() as Node).rev() {
            for at in self.starts[v as usize]..self.starts[v as usize + 1] {
                let (child, before, start) =
                    (self.children[at], self.before(v, at), self.ways.len());
                own.clear();
                own.push(0);
                own.extend(self.all(child).iter().map(|cost| cost - severed[child as usize].0));
                let length = (before.len() + own.len() - 1).min(largest);
                effort.spend(40 + 2 * length + before.len() * own.len() / 8);
                (start + length <= MAX_WAYS).then_some(())?;
                self.ways.resize(start + length, i32::MAX);
                let (earlier, after) = self.ways.split_at_mut(start);
                convolve(&earlier[before], &own, after);
                self.ends[at] = (start, start + length);
            }
            let costs = self.all(v).iter().zip(prices(v)).map(|(inside, price)| inside + price);
            severed[v as usize] = costs.zip(1..).min().expect("a chunk may be one node");
        }
        let mut chunks = Vec::from_iter(self.roots.iter().map(|&v| (v, severed[v as usize].1)));
        let mut pending = chunks.clone();
        while let Some((v, mut size)) = pending.pop() {
            for at in (self.starts[v as usize]..self.starts[v as usize + 1]).rev() {
                let (child, before) = (self.children[at], &self.ways[self.before(v, at)]);
                let (wanted, (alone, whole)) =
                    (self.ways[self.ends[at].0 + size - 1], severed[child as usize]);
                let inside = self.all(child);
                let gives = |&kept: &usize| {
                    let own = if kept == 0 { 0 } else { inside[kept - 1] - alone };
                    before[size - kept - 1] + own == wanted
                };
                let kept = (size.saturating_sub(before.len())..size)
                    .find(gives)
                    .expect("one gave the least");
                chunks.extend((kept == 0).then_some((child, whole)));
                pending.push((child, if kept == 0 { whole } else { kept }));
                size -= kept;
            }
        }
        Some((severed.iter().map(|own| i64::from(own.0)).sum(), chunks))
    }
}

/// The (min, +) convolution, as far as `sums` reaches.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn convolve(a: &[i32], b: &[i32], sums: &mut [i32]) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    for (at, cost) in short.iter().enumerate().take(sums.len()) {
        for (sum, other) in sums[at..].iter_mut().zip(long) {
            *sum = (cost + other).min(*sum);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::Stream;

    #[test]
    fn the_chunks_cost_what_it_says_and_no_way_to_cut_is_cheaper() {
        let mut stream = Stream::new(1, "chunks");
        for _ in 0..500 {
            let parent = |v| (v > 0 && stream.chance(0.9)).then(|| stream.below(v) as Node);
            let parents = Vec::from_iter((0..9).map(parent));
            let prices = Vec::from_iter((0..4).map(|size| (10 * size + stream.below(25)) as i32));
            let cost = |cuts: u32| {
                let (mut sizes, mut cost) = ([1; 9], 0);
                for v in (0..9).rev() {
                    match parents[v].filter(|_| cuts >> v & 1 == 0) {
                        Some(u) => sizes[u as usize] += sizes[v],
                        None => cost += i64::from(*prices.get(sizes[v] - 1).unwrap_or(&9999)),
                    }
                }
                cost
            };
            let (least, chunks) =
                Forest::new(&parents).cut(4, |_| &prices, &mut crate::tests::ample()).unwrap();
            assert_eq!(Some(least), (0..512).map(cost).min());
            assert_eq!(cost(chunks.iter().map(|chunk| 1 << chunk.0).sum()), least);
        }
    }
}
