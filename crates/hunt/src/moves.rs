//! The posets that a local search starts from, and the small changes by which it goes on.

use posetbench_families::{Class, Family, Growth, Stream};
use posetbench_poset::{Node, Poset};

/// A change that leaves the class is drawn again, up to this often.
const DRAWS: usize = 60;

type Edges = Vec<(Node, Node)>;

fn build(nodes: usize, edges: Edges) -> Option<Poset> {
    Poset::from_edges(nodes, edges).ok().map(|built| built.poset)
}

/// The members of the known families that have this many nodes.
pub fn known(nodes: usize, class: Class, stream: &mut Stream) -> Vec<Poset> {
    let (count, last) = (nodes as u64, nodes as Node - 1);
    let tree =
        |lower: &dyn Fn(Node) -> Node| build(nodes, (1..=last).map(|v| (lower(v), v)).collect());
    // Complete trees from the chain to the star, a broom, a caterpillar, and a fan with a top.
    let mut posets = Vec::from_iter(
        [1, 2, 3, last.max(1)].into_iter().filter_map(|degree| tree(&|v| (v - 1) / degree)),
    );
    posets.extend(tree(&|v| (v - 1).min(last / 2)).into_iter().chain(tree(&|v| (v - 1) & !1)));
    posets.extend(build(nodes, (1..last).flat_map(|v| [(0, v), (v, last)]).collect()));
    let rectangles = (2..=count.isqrt())
        .filter(|rows| count % rows == 0)
        .map(|rows| Family::Product { chains: vec![rows, count / rows] });
    let random = [0.0, 0.3, 1.0].map(|density| {
        Family::Random(Growth { nodes: count, degree: Some(3), height: None, density, sample: 1 })
    });
    let others =
        [Family::Comb { teeth: count.div_ceil(2) }, Family::Boolean { rank: count.ilog2().into() }];
    posets.extend(
        rectangles.chain(random).chain(others).map(|family| family.generate(stream.word()).poset),
    );
    posets.retain(|poset| poset.len() == nodes && class.has(poset));
    posets
}

/// A poset of the class that differs a little, and passes `is_allowed`.
pub fn changed(
    poset: &Poset,
    class: Class,
    is_allowed: impl Fn(&Poset) -> bool,
    stream: &mut Stream,
) -> Option<Poset> {
    let mut drawn = (0..DRAWS).filter_map(|_| build(poset.len(), change(poset, stream)));
    drawn.find(|new| new != poset && class.has(new) && is_allowed(new))
}

/// A poset of the class with one more node.
pub fn grown(poset: &Poset, class: Class, stream: &mut Stream) -> Option<Poset> {
    let new = poset.len() as Node;
    let mut drawn = (0..DRAWS).filter_map(|_| {
        build(
            poset.len() + 1,
            inserted(poset.covers().collect(), new, stream.below(poset.len()) as Node, stream),
        )
    });
    drawn.find(|new| class.has(new))
}

fn change(poset: &Poset, stream: &mut Stream) -> Edges {
    let mut edges = Vec::from_iter(poset.covers());
    let [u, v] = [0; 2].map(|_| stream.below(poset.len()) as Node);
    let at = stream.below(edges.len());
    match stream.below(10) {
        _ if u == v => {}
        0 | 1 => edges.push((u.min(v), u.max(v))),
        2 | 3 if !edges.is_empty() => _ = edges.swap_remove(at),
        4 if !edges.is_empty() => edges[at].0 = u,
        5 if !edges.is_empty() => edges[at].1 = u,
        // A strategy may break its ties by the numbers of the nodes.
        6 => {
            let swapped = |w| {
                if w == u {
                    v
                } else if w == v {
                    u
                } else {
                    w
                }
            };
            edges.iter_mut().for_each(|edge| *edge = (swapped(edge.0), swapped(edge.1)));
        }
        _ => {
            edges.retain(|edge| edge.0 != v && edge.1 != v);
            edges.extend(
                poset.lower_covers(v).iter().flat_map(|&lower| {
                    poset.upper_covers(v).iter().map(move |&upper| (lower, upper))
                }),
            );
            edges = inserted(edges, v, u, stream);
        }
    }
    edges
}

/// Puts the lone node `new` next to `old`: as a leaf, as a twin, just above it, just below it, or on one of its covers.
fn inserted(mut edges: Edges, new: Node, old: Node, stream: &mut Stream) -> Edges {
    let own =
        Vec::from_iter((0..edges.len()).filter(|&at| edges[at].0 == old || edges[at].1 == old));
    let renamed = |w| if w == old { new } else { w };
    match stream.below(5) {
        0 => edges.extend(Vec::from_iter(
            own.iter().map(|&at| (renamed(edges[at].0), renamed(edges[at].1))),
        )),
        1 => {
            own.iter().for_each(|&at| edges[at].0 = renamed(edges[at].0));
            edges.push((old, new));
        }
        2 => {
            own.iter().for_each(|&at| edges[at].1 = renamed(edges[at].1));
            edges.push((new, old));
        }
        3 if !own.is_empty() => {
            let (lower, upper) = edges[own[stream.below(own.len())]];
            edges.extend([(lower, new), (new, upper)]);
        }
        _ => edges.push((old, new)),
    }
    edges
}

/// Each poset of the class that becomes this one by one more cover.
pub fn without_a_cover(poset: &Poset, class: Class) -> impl Iterator<Item = Poset> {
    let without =
        |gone| build(poset.len(), poset.covers().filter(|&cover| cover != gone).collect());
    poset.covers().filter_map(without).filter(move |own| class.has(own))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn a_walk_keeps_its_size_and_class_and_reaches_every_shape() {
        let shape = |poset: &Poset| {
            let degrees = poset.nodes().map(|v| {
                (
                    poset.heights()[v as usize],
                    poset.lower_covers(v).len(),
                    poset.principal_upset(v).len(),
                )
            });
            let mut degrees = Vec::from_iter(degrees);
            degrees.sort_unstable();
            degrees
        };
        for &(name, class) in Class::NAMES {
            let mut stream = Stream::new(1, name);
            let (mut poset, mut seen) = (known(5, class, &mut stream).remove(0), HashSet::new());
            for _ in 0..5000 {
                poset = changed(&poset, class, |_| true, &mut stream).unwrap_or(poset);
                seen.insert(shape(&poset));
            }
            let all = class
                .all(5)
                .into_iter()
                .map(|small| shape(&Family::Listed(small).generate(0).poset));
            assert_eq!(seen, all.collect(), "{name}");
        }
    }
}
