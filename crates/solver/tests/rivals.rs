//! Each rival against its description, played for one hidden ideal at a time on an explicit heavy tree.

mod common;

use common::{play, play_weighted, posets, random, weights};
use posetbench_families::{Family, Stream};
use posetbench_plugin::referee::Branch;
use posetbench_plugin::{Node, Poset, Strategy, UNLIMITED};
use posetbench_solver::Exact;
use posetbench_strategies::*;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

type Set = BTreeSet<Node>;
type Tree = BTreeMap<Node, Vec<Node>>;

/// A pointed poset whose root is known, and the target.
struct Hunt<'a> {
    poset: &'a Poset,
    upsets: &'a [Set],
    target: Node,
    asked: u32,
}

impl Hunt<'_> {
    fn ask(&mut self, v: Node) -> bool {
        self.asked += 1;
        self.upsets[v as usize].contains(&self.target)
    }

    fn heavy_tree(&self, root: Node, unvisited: &mut Set, tree: &mut Tree) {
        unvisited.remove(&root);
        tree.insert(root, Vec::new());
        let reach = |v: Node, unvisited: &Set| {
            (self.upsets[v as usize].intersection(unvisited).count(), Reverse(v))
        };
        let covers = self.poset.upper_covers(root);
        while let Some(&child) =
            covers.iter().filter(|v| unvisited.contains(v)).max_by_key(|&&v| reach(v, unvisited))
        {
            tree.entry(root).or_default().push(child);
            self.heavy_tree(child, unvisited, tree);
        }
    }

    fn whole_tree(&self) -> Tree {
        let mut tree = Tree::new();
        self.heavy_tree(0, &mut self.poset.nodes().collect(), &mut tree);
        tree
    }

    fn descend(&mut self) -> Node {
        let (tree, mut at) = (self.whole_tree(), 0);
        while let Some(&child) = tree[&at].iter().find(|&&child| self.ask(child)) {
            at = child;
        }
        at
    }

    fn by_spines(&mut self, gallops: bool) -> Node {
        let (tree, mut at) = (self.whole_tree(), 0);
        loop {
            let spine = spine(&tree, at);
            let (mut yes, mut last) = (1, spine.len());
            while gallops && 2 * yes <= last {
                if self.ask(spine[2 * yes - 1]) { yes *= 2 } else { last = 2 * yes - 1 }
            }
            while yes < last {
                let middle = (yes + last).div_ceil(2);
                if self.ask(spine[middle - 1]) { yes = middle } else { last = middle - 1 }
            }
            match tree[&spine[yes - 1]].iter().skip(1).find(|&&child| self.ask(child)) {
                Some(&child) => at = child,
                None => return spine[yes - 1],
            }
        }
    }

    fn poms(&mut self) -> Node {
        let (mut root, mut left) = (0, Set::from_iter(self.poset.nodes()));
        loop {
            let mut tree = Tree::new();
            self.heavy_tree(root, &mut left.clone(), &mut tree);
            let s = spine(&tree, root)
                .into_iter()
                .rfind(|&v| subtree(&tree, v).len() > left.len() / 2)
                .unwrap();
            let u = if s != root && self.ask(s) { s } else { root };
            let Some(&child) = tree[&u].iter().find(|&&child| child != s && self.ask(child)) else {
                return u;
            };
            (root, left) = (child, subtree(&tree, child));
            if left.contains(&s) {
                left = &left - &subtree(&tree, s);
            }
        }
    }
}

fn spine(tree: &Tree, from: Node) -> Vec<Node> {
    std::iter::successors(Some(from), |v| tree[v].first().copied()).collect()
}

fn subtree(tree: &Tree, root: Node) -> Set {
    tree[&root].iter().flat_map(|&child| subtree(tree, child)).chain([root]).collect()
}

fn assert_plays_as<S: Strategy>(described: fn(&mut Hunt) -> Node) {
    for sample in 0..90 {
        let poset = random(2 + sample / 2, None, [0.0, 0.4, 2.0][sample as usize % 3], sample);
        let upsets: Vec<Set> =
            poset.nodes().map(|v| poset.principal_upset(v).into_iter().collect()).collect();
        let tree = play::<S>(&poset.without_root(), UNLIMITED, &[]).tree;
        tree.for_each_ideal(tree.root, |ideal, queries, _| {
            let target = if let Branch::Ideal(v) = ideal { v + 1 } else { 0 };
            let mut hunt = Hunt { poset: &poset, upsets: &upsets, target, asked: 0 };
            assert_eq!(
                (described(&mut hunt), hunt.asked),
                (target, queries),
                "{} on {poset:?}",
                S::NAME
            );
        });
    }
}

#[test]
fn the_rivals_on_heavy_trees_ask_as_described() {
    assert_plays_as::<Descend>(|hunt| hunt.descend());
    assert_plays_as::<DfsInterleave>(|hunt| hunt.by_spines(false));
    assert_plays_as::<TsIgs>(|hunt| hunt.by_spines(true));
    assert_plays_as::<Poms>(|hunt| hunt.poms());
}

/// Calls `check` with the candidates, where N is the empty ideal, and the node asked.
fn for_each_query(
    poset: &Poset,
    tree: &posetbench_plugin::referee::DecisionTree,
    mut check: impl FnMut(&Set, Node),
) {
    for (index, query) in (0..).zip(&tree.queries) {
        let mut left = Set::new();
        tree.for_each_ideal(Branch::Query(index), |ideal, _, _| {
            left.insert(if let Branch::Ideal(v) = ideal { v } else { poset.len() as Node });
        });
        check(&left, query.node);
    }
}

#[test]
fn greedy_always_takes_the_side_nearest_to_half_of_the_rounded_weight() {
    let mut stream = Stream::new(5, "greedy");
    for poset in posets(120, 30).chain([random(700, None, 1.0, 1)]) {
        let weights = weights(&poset, &mut stream);
        let (square, most) = (weights.len().pow(2) as u64, *weights.iter().max().unwrap());
        let weigh = |v: &Node| (square * weights[*v as usize]).div_ceil(most).max(1);
        let upsets: Vec<_> = poset.nodes().map(|v| poset.principal_upset(v)).collect();
        let tree = play_weighted::<Greedy>(&poset, Some(&weights), UNLIMITED, &[]).tree;
        for_each_query(&poset, &tree, |left, asked| {
            let all: u64 = left.iter().map(weigh).sum();
            let side = |v: Node| {
                upsets[v as usize].iter().filter(|v| left.contains(v)).map(weigh).sum::<u64>()
            };
            let sides = poset.nodes().filter(|v| left.contains(v)).map(side);
            assert_eq!(
                sides.map(|side| all.abs_diff(2 * side)).min(),
                Some(all.abs_diff(2 * side(asked)))
            );
        });
    }
}

#[test]
fn golden_leaves_the_most_even_split_only_where_that_is_not_even_enough() {
    let mut departures = 0;
    for poset in posets(400, 30) {
        for_each_query(&poset, &play::<Golden>(&poset, UNLIMITED, &[]).tree, |left, asked| {
            let size =
                |v: Node| poset.principal_upset(v).iter().filter(|v| left.contains(v)).count();
            let score = |v: Node| size(v).min(left.len() - size(v));
            let nodes = || poset.nodes().filter(|v| left.contains(v));
            let big = |v: &Node| 2 * size(*v) > left.len();
            let edge = nodes().filter(|v| big(v) && !poset.upper_covers(*v).iter().any(big));
            let at_edge = edge
                .flat_map(|v| poset.upper_covers(v).iter().copied().chain([v]))
                .map(score)
                .max();
            let best = nodes().map(score).max().unwrap();
            let is_even = best as f64 >= left.len() as f64 / ((1.0 + 5f64.sqrt()) / 2.0).powi(2);
            assert_eq!(score(asked), at_edge.filter(|_| !is_even).unwrap_or(best), "{poset:?}");
            departures += usize::from(score(asked) < best);
        });
    }
    assert!(departures > 0);
}

#[test]
fn every_rival_keeps_to_k_on_any_poset() {
    let rivals = [
        play::<Descend>,
        play::<DfsInterleave>,
        play::<TsIgs>,
        play::<Poms>,
        play::<Golden>,
        play::<Greedy>,
        play::<FairShare>,
    ];
    for (poset, k) in posets(150, 25).zip([1, 2, 3].into_iter().cycle()) {
        let by_number = play::<Descend>(&poset, k, &[("order", "number")]);
        for played in rivals.map(|play| play(&poset, k, &[])).iter().chain([&by_number]) {
            assert!(played.tree.score().max_positives <= k);
        }
    }
}

#[test]
fn the_comb_of_a_star_defeats_halving() {
    let comb = Family::Comb { teeth: 1023 }.generate(0).poset.without_root();
    assert_eq!(play::<Halving>(&comb, UNLIMITED, &[]).worst, 1023);
    let optimum = play::<Exact>(&comb, UNLIMITED, &[]);
    assert_eq!((optimum.lower_bound, optimum.worst), (11, 11));
    let sizes =
        [1, 2, 3, 4, 5, 20].map(|height| Family::Fibonacci { height }.generate(0).poset.len());
    assert_eq!(sizes, [1, 2, 4, 7, 12, 17710]);
}
