//! The cheapest way to cut a forest into connected chunks, where a chunk's price depends on its
//! *tail*: the sum of the lengths of its nodes, without the lowest.
//! It is the tree knapsack of Lukes (1974), which takes nodes times the longest tail.

use crate::effort::Effort;
use crate::tuning::MAX_WAYS;
use posetbench_poset::{Node, Poset};

/// The cost of a tail that no chunk has. Two of them do not overflow.
pub(crate) const NO_CHUNK: i32 = 1 << 29;

pub(crate) struct Forest {
    /// The children of node v are at `starts[v]..starts[v + 1]`, smallest first. Each has a larger number.
    starts: Vec<usize>,
    children: Vec<Node>,
    pub sizes: Vec<u32>,
    roots: Vec<Node>,
    /// For each child: what its parent's chunk saves with a tail of 0, 1, 2 and so on, from it and the earlier children.
    ways: Vec<i32>,
    ends: Vec<(usize, usize)>,
}

impl Forest {
    /// The nodes with one lower cover stay above it.
    pub fn of_branches(poset: &Poset) -> Self {
        let parent = |v| if let &[u] = poset.lower_covers(v) { Some(u) } else { None };
        Self::new(&Vec::from_iter(poset.nodes().map(parent)))
    }

    fn new(parents: &[Option<Node>]) -> Self {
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

    /// The least cost, and the lowest node and the tail of each chunk. `price` takes those two, for tails
    /// up to `longest`. `None` if it would take too much memory.
    pub fn cut(
        &mut self,
        longest: usize,
        length: impl Fn(Node) -> usize,
        price: impl Fn(Node, usize) -> i32,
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
                own.resize(length(child).min(longest + 1), NO_CHUNK);
                own.extend(
                    self.all(child)
                        .iter()
                        .map(|cost| NO_CHUNK.min(cost - severed[child as usize].0)),
                );
                own[0] = own[0].min(0);
                let count = (before.len() + own.len() - 1).min(longest + 1);
                effort.spend(40 + 2 * count + before.len() * own.len() / 8);
                (start + count <= MAX_WAYS).then_some(())?;
                self.ways.resize(start + count, NO_CHUNK);
                let (earlier, after) = self.ways.split_at_mut(start);
                convolve(&earlier[before], &own, after);
                self.ends[at] = (start, start + count);
            }
            let costs = self
                .all(v)
                .iter()
                .enumerate()
                .map(|(tail, inside)| (inside + price(v, tail), tail));
            severed[v as usize] = costs.min().expect("a chunk may be one node");
        }
        let mut chunks = Vec::from_iter(self.roots.iter().map(|&v| (v, severed[v as usize].1)));
        let mut pending = chunks.clone();
        while let Some((v, mut tail)) = pending.pop() {
            for at in (self.starts[v as usize]..self.starts[v as usize + 1]).rev() {
                let (child, before) = (self.children[at], &self.ways[self.before(v, at)]);
                let (wanted, (alone, whole)) =
                    (self.ways[self.ends[at].0 + tail], severed[child as usize]);
                if before.get(tail) == Some(&wanted) {
                    chunks.push((child, whole));
                    pending.push((child, whole));
                    continue;
                }
                let rest = |kept: usize| tail.checked_sub(kept + length(child));
                let gives = |&(kept, inside): &(usize, &i32)| {
                    rest(kept)
                        .and_then(|rest| before.get(rest))
                        .is_some_and(|own| own + inside - alone == wanted)
                };
                let (kept, _) =
                    self.all(child).iter().enumerate().rfind(gives).expect("one gave the least");
                pending.push((child, kept));
                tail -= kept + length(child);
            }
        }
        Some((severed.iter().map(|own| i64::from(own.0)).sum(), chunks))
    }
}

/// The (min, +) convolution, as far as `sums` reaches.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn convolve(a: &[i32], b: &[i32], sums: &mut [i32]) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    for (at, cost) in short.iter().enumerate().take(sums.len()).filter(|own| *own.1 < NO_CHUNK / 2)
    {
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
            let lengths = [0; 9].map(|_| stream.below(3));
            let cost = |cuts: u32| {
                let (mut tails, mut cost) = ([0; 9], 0);
                for v in (0..9).rev() {
                    match parents[v].filter(|_| cuts >> v & 1 == 0) {
                        Some(u) => tails[u as usize] += tails[v] + lengths[v],
                        None => cost += i64::from(*prices.get(tails[v]).unwrap_or(&9999)),
                    }
                }
                cost
            };
            let (least, chunks) = Forest::new(&parents)
                .cut(3, |v| lengths[v as usize], |_, tail| prices[tail], &mut crate::tests::ample())
                .unwrap();
            assert_eq!(Some(least), (0..512).map(cost).min());
            assert_eq!(cost(chunks.iter().map(|chunk| 1 << chunk.0).sum()), least);
        }
    }
}
