//! Finds the last yes on the heavy path, and then asks that node's other children in turn.

use super::children::Children;
use crate::effort::Effort;
use crate::rule::Rule;
use crate::sparse::Region;
use posetbench_poset::Node;

pub(super) struct HeavyPath<const GALLOPS: bool> {
    children: Children,
    path: Path,
}

pub(super) struct Path {
    /// The names of its nodes whose answers are not known yet.
    open: Vec<Node>,
    /// While galloping: the position of the last yes, where the path's start has position 1.
    position: Option<usize>,
}

impl<const GALLOPS: bool> Rule for HeavyPath<GALLOPS> {
    /// `None` where a new path starts.
    type Memory = Option<Path>;

    fn new(region: &Region, _: u32, path: Option<Path>) -> Self {
        let mut children = Children::new(region);
        let path = path.unwrap_or_else(|| Path {
            open: children.heavy_path(region).map(|v| region.name(v)).collect(),
            position: GALLOPS.then_some(1),
        });
        Self { children, path }
    }

    fn ask(&mut self, region: &Region, _: &mut Effort) -> Option<(Node, Option<Path>)> {
        let Path { open, position } = &mut self.path;
        if open.is_empty() {
            return Some((self.children.largest(region)?, None));
        }
        let stride = position.take().filter(|&stride| stride <= open.len());
        let beyond = open.split_off(stride.unwrap_or(open.len().div_ceil(2)));
        let after_yes = Path { open: beyond, position: stride.map(|stride| 2 * stride) };
        Some((region.find(open.pop()?)?, Some(after_yes)))
    }
}
