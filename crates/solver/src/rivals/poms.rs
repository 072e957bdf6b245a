//! Asks the last node of the heavy path that holds over half, and then the children of the last yes.

use super::children::Children;
use crate::effort::Effort;
use crate::rule::Rule;
use crate::sparse::Region;
use posetbench_poset::Node;

pub(super) struct Poms {
    children: Children,
    separator: Option<Node>,
    /// The child below the separator, which stays first although a no has made it smaller.
    first: Option<Node>,
}

impl Rule for Poms {
    /// Whether a new round starts.
    type Memory = bool;

    fn new(region: &Region, _: u32, new_round: bool) -> Self {
        let mut children = Children::new(region);
        let is_over_half = |&v: &Node| new_round && region.size(v) > region.ideals() / 2;
        let separator = children.heavy_path(region).take_while(is_over_half).last();
        let first = children.largest(region).filter(|&first| separator != Some(first));
        Self { children, separator, first }
    }

    fn ask(&mut self, region: &Region, _: &mut Effort) -> Option<(Node, bool)> {
        match self.separator.take() {
            Some(separator) => Some((separator, false)),
            None => Some((self.first.take().or_else(|| self.children.largest(region))?, true)),
        }
    }
}
