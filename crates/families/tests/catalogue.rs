//! Each family against its closed forms, and random posets pinned for good.

use posetbench_families::{Family, Growth};

fn measures(family: Family) -> (usize, usize, u32, u32) {
    family.check().unwrap();
    let poset = family.generate(0).poset;
    assert!(poset.is_pointed());
    (poset.len(), poset.cover_count(), poset.degree(), poset.height())
}

fn random(nodes: u64, degree: Option<u64>, height: Option<u64>, density: f64) -> Family {
    Family::Random(Growth { nodes, degree, height, density, sample: 1 })
}

#[test]
fn sizes_match_their_closed_forms() {
    assert_eq!(measures(Family::Chain { nodes: 9 }), (9, 8, 1, 9));
    assert_eq!(measures(Family::Tree { degree: 3, height: 4 }), (40, 39, 3, 4));
    assert_eq!(measures(Family::Tree { degree: 1, height: 99 }), (99, 98, 1, 99));
    assert_eq!(measures(Family::Product { chains: vec![3, 1, 4] }), (12, 17, 2, 6));
    assert_eq!(measures(Family::Boolean { rank: 5 }), (32, 80, 5, 6));
    assert_eq!(measures(Family::Boolean { rank: 0 }), (1, 0, 0, 1));
    let product = measures(Family::Product { chains: vec![4, 3, 2] });
    assert_eq!(measures(Family::Divisors { number: 360 }), product);
    assert_eq!(measures(Family::Divisors { number: 1_000_000_007 }), (2, 1, 1, 2));
}

#[test]
fn divisors_are_ordered_by_divisibility() {
    let lattice = Family::Divisors { number: 720 }.generate(0);
    let value = |v| lattice.label(v).parse::<u64>().unwrap();
    for v in lattice.poset.nodes() {
        let multiples = lattice.poset.nodes().filter(|&w| value(w) % value(v) == 0);
        assert!(multiples.eq(lattice.poset.principal_upset(v)));
    }
}

#[test]
fn random_posets_keep_their_size_degree_and_height() {
    for (nodes, degree, height) in [(1, 1, 1), (15, 2, 4), (30, 1, 30), (200, 3, 6), (200, 2, 50)] {
        for density in [0.0, 0.5, 3.0] {
            let found = measures(random(nodes, Some(degree), Some(height), density));
            assert_eq!((found.0 as u64, u64::from(found.3)), (nodes, height));
            assert!(u64::from(found.2) <= degree);
            assert!(density > 0.0 || found.1 == found.0 - 1);
        }
    }
}

#[test]
fn impossible_posets_are_refused_before_they_are_built() {
    for family in [
        Family::Tree { degree: 2, height: 100 },
        Family::Tree { degree: u64::MAX, height: u64::MAX },
        Family::Product { chains: vec![1_000_000, 1_000_000] },
        Family::Boolean { rank: 24 },
        Family::Boolean { rank: u64::MAX },
        Family::Divisors { number: 0 },
        random(16, Some(2), Some(4), 0.0),
        random(2, None, Some(1), 0.0),
        random(3, None, Some(4), 0.0),
        random(3, None, None, f64::NAN),
    ] {
        assert!(family.check().is_err(), "{family:?}");
    }
}

/// Users' results name a seed. If this fails, the generator is wrong, not the test.
#[test]
fn a_seed_keeps_giving_the_same_poset() {
    let digest = |family: Family| {
        let covers: Vec<_> = family.generate(7).poset.covers().collect();
        blake3::hash(format!("{covers:?}").as_bytes()).to_hex()[..16].to_owned()
    };
    let found = [
        digest(random(500, None, None, 0.0)),
        digest(random(500, Some(3), Some(20), 0.0)),
        digest(random(500, None, None, 1.0)),
        digest(random(500, Some(4), Some(40), 1.5)),
    ];
    assert_eq!(
        found,
        ["d9e68a4501d9659c", "a57fa65dcd16e19e", "ea3aa52f0e9323fc", "9a4eb709119e0851"]
    );
}

#[test]
fn draws_follow_their_laws_and_a_seed_keeps_them() {
    use posetbench_families::{Draw, Stream};
    let drawn = |draw: Draw| {
        let stream = &mut Stream::new(7, "weights");
        Vec::from_iter((0..40_000).map(|_| draw.weight(stream)))
    };
    let all = [Draw::Uniform, Draw::Exponential, Draw::Zipf { exponent: 2.0 }].map(drawn);
    let zeta = std::f64::consts::PI.powi(2) / 6.0;
    for (law, most, expected) in [
        (0, 1 << 18, 0.25),
        (1, 1 << 20, 1.0 - (-1f64).exp()),
        (2, 1, 1.0 / zeta),
        (2, 2, 1.25 / zeta),
    ] {
        let share = all[law].iter().filter(|&&weight| weight <= most).count() as f64 / 40_000.0;
        assert!((share - expected).abs() < 0.01, "{law}: {share} against {expected}");
    }
    assert_eq!(all.map(|weights| weights.iter().sum::<u64>()), [20961885113, 42137891344, 284833]);
}
