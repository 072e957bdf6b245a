//! A small strategy to start from.

use posetbench_plugin::{Chooser, Node, Poset, Search, Stateless, export};

struct Mine;

impl Chooser for Mine {
    const NAME: &str = "example-rust";
    const DESCRIPTION: &str = "Queries the middle candidate, and plays safe on the last positive";

    fn choose(_poset: &Poset, search: &Search) -> Node {
        // Candidates come lower ones first. A yes to the last of them ends the search.
        let count = search.candidates().len();
        let position = if search.positives_left() == 1 { count - 1 } else { count / 2 };
        search.candidates().nth(position).unwrap()
    }
}

export!(Stateless<Mine>);
