//! POMS with p nodes to a probe, as the authors' program has it.
//!
//! The heavy tree is cut, from the leaves, wherever a subtree has more than |S| div p nodes. The cut
//! nodes are asked, and the *star* is the first yes in post-order, or else the root. Then come the
//! left siblings along the path to the star, and its uncut children, p at a time. A yes starts anew.

use posetbench_plugin::{Node, Poset, Search, UNLIMITED};
use std::cmp::Reverse;
use std::rc::Rc;

/// What to ask if a cut node is the star: its left flank, and its uncut children.
type Lists = [Vec<Node>; 2];

#[derive(Clone)]
pub struct Probes {
    /// The cut nodes in post-order, and last the root.
    stars: Rc<[(Option<Node>, Lists)]>,
    star: usize,
    /// How many of each list have been asked; `None` during the probe of the cut nodes.
    asked: Option<[usize; 2]>,
}

/// The children of each candidate in the heavy tree, and last those of the ideal below them all.
/// Ties go to the smaller number, and sizes are those at the start of the search for the tree.
fn heavy_tree(poset: &Poset, search: &Search, nodes: &[Node]) -> Vec<Vec<usize>> {
    let place = |v: Node| nodes.partition_point(|&node| node < v);
    let lightest_first = |mut own: Vec<Node>| {
        own.sort_by_cached_key(|&v| (search.positive_size(v), Reverse(v)));
        own
    };
    let lowest = nodes
        .iter()
        .copied()
        .filter(|&v| poset.lower_covers(v).iter().all(|&u| !search.is_candidate(u)));
    let mut pending =
        Vec::from_iter(lightest_first(lowest.collect()).into_iter().map(|v| (nodes.len(), v)));
    let (mut children, mut is_seen) = (vec![Vec::new(); nodes.len() + 1], vec![false; nodes.len()]);
    while let Some((parent, v)) = pending.pop() {
        let at = place(v);
        if !std::mem::replace(&mut is_seen[at], true) {
            children[parent].push(at);
            pending.extend(
                lightest_first(search.remaining_covers(v).collect()).into_iter().map(|w| (at, w)),
            );
        }
    }
    children
}

impl Probes {
    /// The first round for these candidates, and what follows it.
    pub fn start(poset: &Poset, search: &Search) -> (Option<Self>, Vec<Node>) {
        let (nodes, ideals, batch) =
            (Vec::from_iter(search.candidates()), search.ideals_left(), search.batch());
        if ideals <= batch {
            return (
                None,
                search
                    .trimmed(nodes.into_iter().rev().filter(|&v| search.positive_size(v) < ideals)),
            );
        }
        let children = heavy_tree(poset, search, &nodes);
        let root = match children[nodes.len()][..] {
            [least] if !search.empty_possible() => least,
            _ => nodes.len(),
        };
        // The way from the root, each place with how many of its children have been entered.
        let (mut path, mut sizes, mut stars) =
            (vec![(root, 0)], vec![1; nodes.len() + 1], Vec::new());
        while let Some((at, entered)) = path.pop() {
            if let Some(&child) = children[at].get(entered) {
                path.extend([(at, entered + 1), (child, 0)]);
                continue;
            }
            sizes[at] += children[at].iter().map(|&child| sizes[child]).sum::<u32>();
            if sizes[at] > ideals / batch || at == root {
                let flank =
                    path.iter().flat_map(|&(below, entered)| &children[below][..entered - 1]);
                let uncut = children[at].iter().filter(|&&child| sizes[child] > 0);
                stars.push((
                    (at != root).then(|| nodes[at]),
                    [
                        flank.map(|&own| nodes[own]).collect(),
                        uncut.map(|&own| nodes[own]).collect(),
                    ],
                ));
                sizes[at] = 0;
            }
        }
        let cut = search.trimmed(stars.iter().filter_map(|star| star.0));
        let mut own = Self { star: stars.len() - 1, stars: stars.into(), asked: None };
        let round = if cut.is_empty() { own.next(search).unwrap_or_default() } else { cut };
        (Some(own), round)
    }

    pub fn next(&mut self, search: &Search) -> Option<Vec<Node>> {
        // The flank may be known to say no. Only the published game, with no limit, asks it all the same.
        let is_wanted = |&v: &Node| search.positives_left() == UNLIMITED || search.is_candidate(v);
        for (list, asked) in self.stars[self.star].1.iter().zip(self.asked.get_or_insert_default())
        {
            while *asked < list.len() {
                let probe = &list[*asked..list.len().min(*asked + search.batch() as usize)];
                *asked += probe.len();
                let round = search.trimmed(probe.iter().copied().filter(is_wanted));
                if !round.is_empty() {
                    return Some(round);
                }
            }
        }
        None
    }

    /// `None` to start anew.
    pub fn after_yes(&self, query: Node) -> Option<Self> {
        let star = self
            .stars
            .iter()
            .position(|star| star.0 == Some(query))
            .filter(|_| self.asked.is_none())?;
        Some(Self { star: star.min(self.star), ..self.clone() })
    }
}
