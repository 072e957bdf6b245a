//! Rooted trees up to isomorphism. Each is stored once, as the multiset of its branches.

use hashbrown::HashTable;
use posetbench_poset::{Node, Poset};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// The number of an isomorphism class. Branches have smaller numbers than their tree.
pub(crate) type Shape = u32;

/// A branch, and how many copies of it there are.
pub(super) type Branch = (Shape, u32);

pub(super) struct Shapes {
    branches: Vec<Branch>,
    starts: Vec<u32>,
    sizes: Vec<u32>,
    index: HashTable<Shape>,
    scratch: Vec<Branch>,
}

impl Shapes {
    pub fn new() -> Self {
        let (branches, scratch) = Default::default();
        Self { branches, starts: vec![0], sizes: Vec::new(), index: HashTable::new(), scratch }
    }

    pub fn len(&self) -> usize {
        self.sizes.len()
    }

    pub fn bytes(&self) -> usize {
        8 * self.branches.len() + 16 * self.len()
    }

    #[inline]
    pub fn size(&self, shape: Shape) -> u32 {
        self.sizes[shape as usize]
    }

    /// In ascending order of shape.
    #[inline]
    pub fn branches(&self, shape: Shape) -> &[Branch] {
        slice(&self.branches, &self.starts, shape)
    }

    /// For each node, the tree of nodes that reach it through nodes with one lower cover. In a
    /// forest that is its upset. One more entry, the last, is for a root below the whole poset.
    pub fn of_poset(&mut self, poset: &Poset) -> Vec<Shape> {
        let mut shapes = vec![0; poset.len() + 1];
        for v in poset.nodes().rev() {
            let private =
                poset.upper_covers(v).iter().filter(|&&w| poset.lower_covers(w).len() == 1);
            shapes[v as usize] = self.join(private.copied(), &shapes);
        }
        shapes[poset.len()] = self.join(poset.minimal_nodes(), &shapes);
        shapes
    }

    fn join(&mut self, nodes: impl Iterator<Item = Node>, shapes: &[Shape]) -> Shape {
        self.scratch.clear();
        self.scratch.extend(nodes.map(|v| (shapes[v as usize], 1)));
        self.scratch.sort_unstable();
        self.scratch.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            kept.1 += u32::from(same);
            same
        });
        self.intern()
    }

    /// `tree` with one copy of its branch `old` replaced by `new`, or cut off.
    pub fn replace(&mut self, tree: Shape, old: Shape, new: Option<Shape>) -> Shape {
        self.scratch.clear();
        self.scratch.extend_from_slice(slice(&self.branches, &self.starts, tree));
        let at = self.scratch.partition_point(|branch| branch.0 < old);
        self.scratch[at].1 -= 1;
        if self.scratch[at].1 == 0 {
            self.scratch.remove(at);
        }
        if let Some(new) = new {
            match self.scratch.binary_search_by_key(&new, |branch| branch.0) {
                Ok(at) => self.scratch[at].1 += 1,
                Err(at) => self.scratch.insert(at, (new, 1)),
            }
        }
        self.intern()
    }

    fn intern(&mut self) -> Shape {
        let hash = FxBuildHasher.hash_one(&self.scratch[..]);
        if let Some(&known) = self.index.find(hash, |&known| self.branches(known) == self.scratch) {
            return known;
        }
        let shape = self.len() as Shape;
        let above: u32 =
            self.scratch.iter().map(|&(branch, copies)| self.size(branch) * copies).sum();
        self.sizes.push(above + 1);
        self.branches.extend(&self.scratch);
        self.starts.push(self.branches.len() as u32);
        let rehash =
            |&known: &Shape| FxBuildHasher.hash_one(slice(&self.branches, &self.starts, known));
        self.index.insert_unique(hash, shape, rehash);
        shape
    }
}

#[inline]
fn slice<'a>(branches: &'a [Branch], starts: &[u32], shape: Shape) -> &'a [Branch] {
    &branches[starts[shape as usize] as usize..starts[shape as usize + 1] as usize]
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::{Stream, arbitrary_poset};
    use std::collections::HashMap;

    fn brackets(mut branches: Vec<String>) -> String {
        branches.sort();
        format!("({})", branches.concat())
    }

    fn of_node(poset: &Poset, v: Node) -> String {
        let private = poset.upper_covers(v).iter().filter(|&&w| poset.lower_covers(w) == [v]);
        brackets(private.map(|&w| of_node(poset, w)).collect())
    }

    fn parts(shapes: &Shapes, shape: Shape) -> Vec<String> {
        let copies = |&(branch, n): &Branch| vec![brackets(parts(shapes, branch)); n as usize];
        shapes.branches(shape).iter().flat_map(copies).collect()
    }

    #[test]
    fn shapes_are_equal_exactly_when_their_sorted_brackets_are() {
        let (mut stream, mut shapes) = (Stream::new(7, "shapes"), Shapes::new());
        for _ in 0..400 {
            let poset = arbitrary_poset(1 + stream.below(20), &mut stream);
            for (v, tree) in poset.nodes().zip(shapes.of_poset(&poset)) {
                assert_eq!(brackets(parts(&shapes, tree)), of_node(&poset, v));
                let Some(&(old, _)) = shapes.branches(tree).last() else { continue };
                let new = stream.chance(0.5).then(|| stream.below(shapes.len().min(40)) as Shape);
                let mut expected = parts(&shapes, tree);
                expected.pop();
                expected.extend(new.map(|new| brackets(parts(&shapes, new))));
                let replaced = shapes.replace(tree, old, new);
                assert_eq!(brackets(parts(&shapes, replaced)), brackets(expected));
            }
        }
        let mut seen = HashMap::new();
        for shape in 0..shapes.len() as Shape {
            let text = brackets(parts(&shapes, shape));
            assert_eq!(text.len() as u32, 2 * shapes.size(shape));
            assert_eq!(seen.insert(text, shape), None);
        }
    }
}
