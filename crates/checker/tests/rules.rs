//! Each rule on its own: what it accepts, and the nearest thing that it must refuse.

use posetbench_checker::{Refusal, check_plan, check_proof};
use posetbench_families::{Family, Stream, arbitrary_poset};
use posetbench_poset::{Node, Poset, UNLIMITED, capacity, tau};

fn poset(nodes: usize, edges: &[(Node, Node)]) -> Poset {
    Poset::from_edges(nodes, edges.to_vec()).unwrap().poset
}

#[track_caller]
fn assert_refused(poset: &Poset, proof: &str, why: &str) {
    let found = check_proof(poset, 2, proof);
    assert!(matches!(&found, Err(Refusal::Wrong(text)) if text.contains(why)), "{found:?}");
}

#[test]
fn a_split_needs_every_case_and_holds_for_no_larger_k() {
    let antichain = poset(4, &[]);
    assert_eq!(check_proof(&antichain, 3, "split s0 unlimited 4"), Ok(4));
    assert_refused(&antichain, "split s0 2 5", "too few ideals");
    // With 4 above 0, a no to 0 leaves three leaves and the empty ideal.
    let tree = poset(5, &[(0, 4)]);
    let proof = "no s1 s0 0\nsplit s1 2 3\nsplit s0 2 4 s1";
    assert_eq!([1, 2, 3].map(|k| check_proof(&tree, k, proof)), [Ok(5), Ok(4), Ok(3)]);
    assert_refused(&tree, "no s1 s0 0\nsplit s0 2 4 s1", "line 2: no hint covers");
    assert_refused(&tree, "no s1 s0 0\nsplit s1 1 3\nsplit s0 2 4 s1", "line 3");
    assert_refused(&tree, "set s1 0\nsplit s1 2 0", "too few ideals");
    assert_refused(&tree, "set s1 0 1\nsplit s0 2 3\nsplit s1 2 1 s0", "not within");
}

/// The hints are sides of the set, and are proven the same way, so that some proofs need them.
#[test]
fn a_split_is_accepted_just_when_every_query_is_covered() {
    let (mut stream, mut verdicts) = (Stream::new(3, "split"), [0; 3]);
    for round in 0..1500 {
        let poset =
            arbitrary_poset(5 + stream.below(if round % 9 == 0 { 90 } else { 14 }), &mut stream);
        let upsets = Vec::from_iter(poset.nodes().map(|v| poset.principal_upset(v)));
        let parted = |set: &[Node], v: usize| -> (Vec<Node>, Vec<Node>) {
            set.iter().partition(|ideal| upsets[v].contains(ideal))
        };
        let k = 2 + stream.below(3) as u32;
        let whole = Vec::from_iter(poset.nodes().filter(|_| stream.chance(0.8)));
        let sides = (0..poset.len()).flat_map(|v| <[_; 2]>::from(parted(&whole, v)));
        let sides = Vec::from_iter(sides.filter(|_| stream.chance(0.8)).take(24));
        let queries = tau(whole.len().saturating_sub(1) as u32, k) + 1;
        let is_covered = |set: &[Node], queries: u32, hints: &[Vec<Node>]| {
            let is_hard = |side: &[Node], k: u32| {
                queries < 2
                    || side.len() as u64 > capacity(queries - 2, k)
                    || hints.iter().any(|hint| hint.iter().all(|v| side.contains(v)))
            };
            set.len() > queries.max(1) as usize
                && (0..poset.len()).map(|v| parted(set, v)).all(|(yes, no)| {
                    yes.len() <= 1 || no.is_empty() || is_hard(&yes, k - 1) || is_hard(&no, k)
                })
        };
        let hints =
            Vec::from_iter(sides.into_iter().filter(|side| is_covered(side, queries - 1, &[])));
        let mut proof = String::new();
        for (name, set) in (1..).zip(hints.iter().chain([&whole])) {
            let ideals = String::from_iter(set.iter().map(|v| format!(" {v}")));
            let claim = match name > hints.len() {
                true => (1..name).fold(queries.to_string(), |line, hint| format!("{line} s{hint}")),
                false => (queries - 1).to_string(),
            };
            proof += &format!("set s{name}{ideals}\nsplit s{name} {k} {claim}\n");
        }
        let holds = is_covered(&whole, queries, &hints);
        assert_eq!(check_proof(&poset, k, &proof).is_ok(), holds, "{poset:?}\n{proof}");
        verdicts[usize::from(holds) + usize::from(is_covered(&whole, queries, &[]))] += 1;
    }
    assert!(
        verdicts.iter().all(|&count| count > 30),
        "refused, by hints, by counting: {verdicts:?}"
    );
}

#[test]
fn ideals_are_apart_only_if_no_query_parts_them_two_and_two() {
    let poset = poset(6, &[(0, 2), (0, 3), (0, 4), (0, 5), (1, 2), (1, 3)]);
    assert_eq!(check_proof(&poset, UNLIMITED, "apart s0 0 3 4 5 empty 5"), Ok(4));
    assert_refused(&poset, "apart s0 2 3 4 5", "node 1 rules out two");
    assert_refused(&poset, "yes s1 s0 1\napart s1 2 4", "not in s1");
}

#[test]
fn prices_in_a_case_prove_nothing_until_every_case_is_ruled_out() {
    // With capacity 2, the root of four leaves needs three of them cut off first.
    let star = poset(6, &[(0, 2), (0, 3), (0, 4), (0, 5)]);
    let (both, prices) = ("case 0 2\n", "prices 1 1 1 1\n");
    assert_eq!(check_proof(&star, 2, &format!("{both}{prices}")), Ok(3));
    assert_refused(&star, &format!("{both}{prices}prices 1 1 1"), "an earlier case has 4 prices");
    assert_refused(&star, &format!("{both}{prices}{prices}"), "line 3: a partition costs 4,");
}

#[test]
fn a_merge_needs_the_same_queries() {
    // Three leaves above 0 are hard. Above 1 there are also three, but 2 is below two of them.
    let poset = poset(9, &[(0, 3), (0, 4), (0, 5), (1, 6), (1, 7), (1, 8), (2, 6), (2, 7)]);
    let start = "yes s1 s0 0\nyes s2 s0 1\nsplit s1 2 3\n";
    assert_refused(&poset, &format!("{start}copy s2 s1"), "no query parts s1 as node 2");
    assert_refused(&poset, &format!("{start}copy s1 s1 0 3 3 4"), "an image of its own");
    assert_refused(&poset, &format!("{start}copy s1 s1 0 3 4 8"), "an image of its own");
    assert_refused(&poset, &format!("{start}copy s1 s1 0 3 4"), "an image of its own");
    assert!(check_proof(&poset, 2, &format!("{start}copy s1 s2\ncopy s1 s1 0 5 3 4")).is_ok());
}

#[test]
fn a_tree_counts_only_once_it_is_found_in_the_poset() {
    let fan = "tree t0\ntree t1 t0 5\nrank t1\n";
    let chain = Family::Chain { nodes: 6 }.generate(0).poset;
    assert_eq!(check_proof(&chain, 2, &format!("{fan}subtree t2 empty")), Ok(3));
    let mut edges = vec![(0, 2), (0, 3), (0, 4), (0, 5), (0, 6)];
    assert_eq!(check_proof(&poset(7, &edges), 2, &format!("{fan}subtree t2 0")), Ok(5));
    edges.extend([(1, 2), (1, 3)]);
    assert_eq!(check_proof(&poset(7, &edges), 2, &format!("{fan}subtree t2 0\nrank t2")), Ok(4));
    assert_refused(&chain, "tree t0\ntree t1 t0 4294967295 t0 4294967295", "more nodes");
    assert_refused(&chain, "tree t0\ncut t0 2 5", "too few ideals");
    assert_refused(&chain, "subtree t0 empty\ncut t0 2 4", "no earlier line covers");
}

/// The least cost over every set of cuts in a forest, each piece with the least capacity it can have.
fn cheapest(forest: &Poset, prices: &[u64]) -> Option<u64> {
    let parent = |v: Node| forest.lower_covers(v).first().copied();
    let cost = |cuts: u32| {
        let piece = |v| std::iter::successors(Some(v), |&v| parent(v)).find(|v| cuts >> v & 1 == 1);
        let mut capacities = vec![0; forest.len()];
        for v in forest.nodes() {
            capacities[piece(v)? as usize] += 1;
        }
        let mut sum = 0;
        for v in forest.nodes().filter(|v| cuts >> v & 1 == 1) {
            let below = parent(v).and_then(piece).map_or(0, |u| capacities[u as usize]);
            capacities[v as usize] = capacities[v as usize].max(below + 1);
            sum += prices.get(capacities[v as usize] - 1)?;
        }
        Some(sum)
    };
    (0..1 << forest.len()).filter_map(cost).min()
}

#[test]
fn prices_are_held_against_the_cheapest_partition() {
    let (mut stream, mut outcomes) = (Stream::new(1, "prices"), [0; 2]);
    for _ in 0..1500 {
        let (nodes, reach) = (3 + stream.below(9), 1 + stream.below(8));
        let edges: Vec<_> = (2..nodes)
            .map(|v| (v.saturating_sub(1 + stream.below(reach)) as Node, v as Node))
            .collect();
        let forest = poset(nodes, &edges);
        let mut prices: Vec<_> = (0..=stream.below(nodes)).map(|_| 1 << stream.below(9)).collect();
        prices.sort_unstable();
        let (paid, words) = (prices.iter().sum(), prices.iter().map(|price| format!(" {price}")));
        let proof = format!("prices{}", words.collect::<String>());
        let affordable = cheapest(&forest, &prices).filter(|&cost| cost <= paid);
        match affordable {
            Some(cost) => assert_refused(&forest, &proof, &format!("a partition costs {cost},")),
            None => assert!(check_proof(&forest, 2, &proof).unwrap() > prices.len() as u32),
        }
        outcomes[usize::from(affordable.is_some())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 200), "{outcomes:?}");
    assert_refused(&poset(3, &[]), "prices 2 1", "not be cheaper");
}

/// The least that a true strategy pays to cut off the nodes of `left`, with each price at most once.
fn paid_by_strategy(upsets: &[u32], left: u32, prices: &[u64]) -> Option<u64> {
    let Some((price, lower)) = prices.split_last().filter(|_| left > 0) else {
        return (left == 0).then_some(0);
    };
    let fitting = upsets.iter().map(|upset| upset & left);
    let pieces =
        fitting.filter(|piece| (1..=prices.len()).contains(&(piece.count_ones() as usize)));
    let asked =
        pieces.filter_map(|piece| Some(price + paid_by_strategy(upsets, left - piece, lower)?));
    asked.chain(paid_by_strategy(upsets, left, lower)).min()
}

#[test]
fn distinct_prices_lie_between_the_plain_ones_and_what_a_strategy_pays() {
    let (mut stream, mut dearer) = (Stream::new(2, "distinct"), 0);
    for _ in 0..1500 {
        let (nodes, hubs) = (4 + stream.below(6), 1 + stream.below(5));
        let mut edges =
            Vec::from_iter((2..nodes).map(|v| (stream.below(v.min(hubs)) as Node, v as Node)));
        edges.extend(stream.chance(0.3).then(|| (stream.below(3) as Node, 3)));
        let poset = poset(nodes, &edges);
        let mut prices =
            Vec::from_iter((0..3 + stream.below(nodes.min(6) - 2)).map(|_| 1 << stream.below(7)));
        prices.sort_unstable();
        let words = String::from_iter(prices.iter().map(|price| format!(" {price}")));
        let [plain, distinct] = ["prices", "distinct prices"].map(|rule| {
            let Err(refusal) = check_proof(&poset, 2, &format!("{rule}{words}")) else {
                return u64::MAX;
            };
            refusal
                .to_string()
                .split_once("costs ")
                .unwrap()
                .1
                .split(',')
                .next()
                .unwrap()
                .parse()
                .unwrap()
        });
        let upsets = poset.nodes().map(|v| poset.principal_upset(v).iter().map(|w| 1 << w).sum());
        let paid = paid_by_strategy(&Vec::from_iter(upsets), (1 << nodes) - 1, &prices);
        assert!(plain <= distinct && distinct <= paid.unwrap_or(u64::MAX), "{poset:?}{words}");
        dearer += usize::from(plain < distinct);
    }
    assert!(dearer > 100, "{dearer}");
    assert_refused(&poset(3, &[]), "distinct rank", "expected `prices` or `tiers`");
}

#[test]
fn malformed_lines_are_named() {
    let chain = poset(2, &[(0, 1)]);
    for (proof, why) in [
        ("# a comment\n\nmagic", "line 3: expected a rule, but found `magic`"),
        ("yes s2 s0 0", "the next new name is s1"),
        ("yes s1 s1 0", "an earlier set"),
        ("yes s1 s0 2", "a node of the poset"),
        ("yes s1 s0", "the line ends"),
        ("yes s1 s0 0 0", "more words"),
        ("rank t0", "an earlier tree"),
        ("split s0 2 -1", "a number of queries"),
    ] {
        assert_refused(&chain, proof, why);
    }
    let long = Family::Chain { nodes: 40_000 }.generate(0).poset;
    assert!(matches!(check_proof(&long, 2, "no s1 s0 0"), Err(Refusal::TooLarge(_))));
}

/// Follows a plan with each set of ideals in hand. The empty ideal is `Node::MAX`.
fn followed(
    poset: &Poset,
    k: u32,
    ideals: &[Node],
    plan: &mut dyn Iterator<Item = Option<Node>>,
) -> Option<i32> {
    let Some(query) = plan.next()? else {
        return [-1000, 0].get(ideals.len()).copied();
    };
    let upset = poset.principal_upset(query);
    let (yes, no): (Vec<_>, Vec<_>) = ideals.iter().partition(|v| upset.contains(v));
    Some(1 + followed(poset, k.checked_sub(1)?, &yes, plan)?.max(followed(poset, k, &no, plan)?))
}

#[test]
fn random_plans_are_judged_as_by_following_them() {
    let (mut stream, mut accepted) = (Stream::new(2, "plans"), 0);
    for _ in 0..3000 {
        let poset = arbitrary_poset(1 + stream.below(8), &mut stream);
        let all: Vec<_> = poset.nodes().chain([Node::MAX]).collect();
        let (mut plan, mut pending) = (Vec::new(), vec![all.clone()]);
        while let Some(ideals) = pending.pop() {
            let goes_on = (ideals.len() > 1) != stream.chance(0.02);
            plan.push(goes_on.then(|| stream.below(poset.len()) as Node));
            if let Some(upset) = plan[plan.len() - 1].map(|query| poset.principal_upset(query)) {
                let (yes, no) = ideals.iter().partition(|v| upset.contains(v));
                pending.extend([no, yes]);
            }
        }
        for k in [2, 4, UNLIMITED] {
            let expected = followed(&poset, k, &all, &mut plan.iter().copied());
            assert_eq!(check_plan(&poset, k, &plan).ok(), expected.map(|worst| worst as u32));
            accepted += usize::from(expected.is_some());
        }
        assert!(check_plan(&poset, UNLIMITED, &plan[..plan.len() - 1]).is_err());
        plan.push(None);
        assert!(check_plan(&poset, UNLIMITED, &plan).is_err());
    }
    assert!((2000..8000).contains(&accepted), "{accepted}");
}
