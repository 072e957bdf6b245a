//! Asks the root's children in turn.

use super::children::Children;
use crate::effort::Effort;
use crate::rule::Rule;
use crate::sparse::Region;
use posetbench_poset::Node;

pub(super) enum Descend {
    LargestFirst(Children),
    ByNumber(std::vec::IntoIter<Node>),
}

impl Rule for Descend {
    /// Whether the largest goes first.
    type Memory = bool;

    fn new(region: &Region, _: u32, largest_first: bool) -> Self {
        if largest_first {
            Self::LargestFirst(Children::new(region))
        } else {
            Self::ByNumber(Vec::from_iter(region.poset().minimal_nodes()).into_iter())
        }
    }

    fn ask(&mut self, region: &Region, _: &mut Effort) -> Option<(Node, bool)> {
        Some(match self {
            Self::LargestFirst(children) => (children.largest(region)?, true),
            Self::ByNumber(children) => (children.next()?, false),
        })
    }
}
