//! The listed classes and the classical lattices, against published counts and plain definitions.

use posetbench_families::{Class, Family, Lattice};
use posetbench_poset::{Node, Poset};
use std::collections::HashSet;

fn all(class: Class, nodes: usize) -> Vec<Poset> {
    class.all(nodes).into_iter().map(|small| Family::Listed(small).generate(0).poset).collect()
}

fn is_lattice(poset: &Poset) -> bool {
    let upsets = Vec::from_iter(poset.nodes().map(|v| poset.principal_upset(v)));
    let has_join = |a: &Vec<Node>, b: &Vec<Node>| {
        upsets.contains(&a.iter().copied().filter(|v| b.contains(v)).collect())
    };
    poset.is_pointed() && upsets.iter().all(|a| upsets.iter().all(|b| has_join(a, b)))
}

/// The least list of covers under any numbering.
fn naive_form(poset: &Poset) -> Vec<(Node, Node)> {
    let mut orders = vec![Vec::new()];
    for v in poset.nodes() {
        let inserted = |order: &Vec<Node>| {
            Vec::from_iter((0..=order.len()).map(|at| [&order[..at], &[v], &order[at..]].concat()))
        };
        orders = orders.iter().flat_map(inserted).collect();
    }
    let form = |order: Vec<Node>| {
        let mut covers =
            Vec::from_iter(poset.covers().map(|(u, v)| (order[u as usize], order[v as usize])));
        covers.sort_unstable();
        covers
    };
    orders.into_iter().map(form).min().unwrap()
}

#[test]
fn each_class_has_its_published_count_and_no_two_alike() {
    let is_member: [fn(&Poset) -> bool; 4] =
        [|_| true, Poset::is_pointed, |own| own.is_pointed() && own.is_forest(), is_lattice];
    for ((&(name, class), most), is_member) in
        Class::NAMES.iter().zip([8, 8, 13, 10]).zip(is_member)
    {
        for nodes in 1..=most {
            let posets = all(class, nodes);
            assert_eq!(Ok(posets.len()), class.count(nodes as u64), "{name} {nodes}");
            assert!(
                posets.iter().all(|own| own.len() == nodes && is_member(own)),
                "{name} {nodes}"
            );
            assert!(
                nodes > 7
                    || all(Class::Posets, nodes).iter().filter(|own| class.has(own)).count()
                        == posets.len()
            );
            assert!(
                nodes > 6
                    || HashSet::<_>::from_iter(posets.iter().map(naive_form)).len() == posets.len()
            );
        }
    }
    assert!(Class::Posets.count(11).unwrap_err().contains("46749427"));
}

#[test]
fn an_id_keeps_its_poset() {
    let digest = |&(_, class): &(&str, Class)| {
        let text = format!(
            "{:?}",
            Vec::from_iter(all(class, 8).iter().map(|own| Vec::from_iter(own.covers())))
        );
        blake3::hash(text.as_bytes()).to_hex()[..8].to_owned()
    };
    assert_eq!(
        Vec::from_iter(Class::NAMES.iter().map(digest)),
        ["73ae9fe6", "6ed571b5", "58551fba", "3d9c6514"]
    );
}

#[test]
fn the_classical_lattices_have_their_published_sizes() {
    for (lattice, nodes, covers, height) in [
        (Lattice::Young(vec![3, 2, 1]), 14, 21, 7),
        (Lattice::Young(vec![3, 3, 3]), 20, 30, 10),
        (Lattice::Partitions(4), 15, 31, 4),
        (Lattice::Partitions(5), 52, 160, 5),
        (Lattice::Tamari(4), 14, 21, 7),
        (Lattice::Tamari(5), 42, 84, 11),
        (Lattice::Permutations(4), 24, 36, 7),
        (Lattice::Permutations(1), 1, 0, 1),
    ] {
        let poset = Family::Lattice(lattice.clone()).generate(0).poset;
        assert_eq!(
            (poset.len(), poset.cover_count(), poset.height()),
            (nodes, covers, height),
            "{lattice:?}"
        );
        assert!(is_lattice(&poset), "{lattice:?}");
    }
    for (lattice, count) in [
        (Lattice::Partitions(13), "27644437"),
        (Lattice::Tamari(15), "9694845"),
        (Lattice::Permutations(11), "39916800"),
        (Lattice::Young(vec![13; 13]), "10400600"),
    ] {
        assert!(Family::Lattice(lattice).check().unwrap_err().contains(count));
    }
}
