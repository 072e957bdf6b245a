//! The naive strategy: N queries and one positive.

use posetbench_plugin::{Chooser, Node, Poset, Search};

pub struct TopDown;

impl Chooser for TopDown {
    const NAME: &str = "top-down";
    const DESCRIPTION: &str = "Queries a maximal candidate until one is positive";

    fn choose(_: &Poset, search: &Search) -> Node {
        search.candidates().next_back().expect("two ideals are left")
    }
}
