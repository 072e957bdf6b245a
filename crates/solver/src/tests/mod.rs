//! Each bound and each search on its own against brute force. In a whole run a good heuristic
//! answer would hide most faults in them.

mod brute_force;
mod budget;
mod forgery;

use crate::board::Board;
use crate::dense::Dense;
use crate::effort::Effort;
use crate::methods::{ALL, table};
use crate::plan::Plan;
use crate::portfolio::Portfolio;
use crate::problem::{Objective, Problem, Queries};
use crate::refutation::Reason;
use crate::search::{Explorer, Verdict, Witness};
use crate::tree::{Rollout, Trees};
use brute_force::BruteForce;
use posetbench_checker::check_proof;
use posetbench_families::{Family, Growth, Stream, arbitrary_poset};
use posetbench_poset::{Poset, UNLIMITED, tau};

pub(crate) fn ample() -> Effort {
    Effort::budget(u64::MAX, None)
}

fn problem(poset: &Poset, k: u32) -> Problem<'_> {
    Problem {
        poset,
        weights: None,
        tie_weights: None,
        k,
        costs: None,
        batch: 1,
        seed: 1,
        queries: Queries::Any,
        objective: Objective::Worst,
        methods: ALL,
    }
}

fn solved<'a>(problem: Problem<'a>, methods: &'a str, steps: u64) -> Portfolio<'a> {
    let mut portfolio = Portfolio::new(Problem { methods, ..problem }, table());
    portfolio.solve(steps, &mut Effort::budget(steps, None));
    portfolio
}

/// What these methods make of the worst case, with the proof checked.
#[track_caller]
fn by<'a>(methods: &'a str, poset: &'a Poset, k: u32, millions: u64) -> Board<'a> {
    let board = solved(problem(poset, k), methods, millions * 1_000_000).board;
    // A line about a subtree can prove more of the whole than a method has claimed.
    assert!(
        check_proof(poset, k, board.worst_bound.proof.as_ref().unwrap()).unwrap() >= board.lower()
    );
    assert_eq!(board.plan.weighted_total(poset, &vec![1; poset.len() + 1]), board.paid.total);
    board
}

/// Has a search find the optimum, and returns its proof.
fn proof_in<S: Witness>(space: S, all: &S::State, k: u32, optimum: u32) -> Option<String> {
    let (ideals, mut search) = (space.ideals(all), Explorer::new(space));
    let reason = assert_finds(&mut search, all, k, optimum);
    let plan = S::extract(&mut search, all, k, &mut ample());
    assert_eq!(plan.cost(plan.root, ideals).worst, optimum);
    S::proof(&search, all, reason, &mut ample())
}

fn proof_by_sets(poset: &Poset, k: u32, queries: Queries, optimum: u32) -> Option<String> {
    let (space, all) = Dense::new(poset, queries, &mut ample());
    proof_in(space, &all, k, optimum)
}

fn proof_by_shapes(poset: &Poset, k: u32, optimum: u32) -> Option<String> {
    let trees = Trees::new(poset, &mut ample());
    let root = trees.root();
    proof_in(trees, &root, k, optimum)
}

/// Mixed posets, random trees, and lattices with many symmetries.
fn posets() -> impl Iterator<Item = Poset> {
    let mut stream = Stream::new(3, "solver");
    let mixed = (0..900).map(move |_| arbitrary_poset(1 + stream.below(16), &mut stream));
    let growth = |sample| Growth {
        nodes: 8 + sample % 13,
        degree: None,
        height: None,
        density: 0.0,
        sample,
    };
    let trees = (0..130).map(move |sample| Family::Random(growth(sample)));
    let lattices = [vec![2; 4], vec![3, 3, 2], vec![4, 4], vec![6, 6]]
        .map(|chains| Family::Product { chains });
    mixed.chain(trees.chain(lattices).map(|family| family.generate(0).poset))
}

/// Returns why one query fewer is refuted.
fn assert_finds<S: Witness>(
    search: &mut Explorer<S>,
    all: &S::State,
    k: u32,
    optimum: u32,
) -> Reason {
    // An impatient round first: what it leaves in the memo must not mislead the complete one.
    search.next_round(0, 1);
    assert_ne!(search.solve(all, optimum - 1, k, &mut ample()), Verdict::Solved);
    assert!(!matches!(search.solve(all, optimum, k, &mut ample()), Verdict::Refuted(_)));
    search.next_round(u32::MAX, 1);
    let fewer = search.solve(all, optimum - 1, k, &mut ample());
    assert_eq!(search.solve(all, optimum, k, &mut ample()), Verdict::Solved);
    let Verdict::Refuted(reason) = fewer else { panic!("{fewer:?} below the optimum") };
    reason
}

#[track_caller]
fn assert_proves(poset: &Poset, k: u32, proof: Option<String>, bound: u32) {
    let proof = proof.unwrap();
    assert_eq!(check_proof(poset, k, &proof), Ok(bound), "{poset:?} at k = {k}:\n{proof}");
}

fn assert_searches_agree_with_brute_force(poset: &Poset, k: u32, queries: Queries) {
    let optimum = BruteForce::solve(poset, k, queries == Queries::Remaining).0;
    let proof = proof_by_sets(poset, k, queries, optimum);
    if queries == Queries::Any {
        assert_proves(poset, k, proof, optimum);
    }
    if poset.is_forest() {
        assert_proves(poset, k, proof_by_shapes(poset, k, optimum), optimum);
    }
}

#[test]
fn the_searches_decide_every_budget_rightly() {
    for poset in posets() {
        for k in [2, 3, 4, UNLIMITED] {
            assert_searches_agree_with_brute_force(&poset, k, Queries::Remaining);
            assert_searches_agree_with_brute_force(&poset, k, Queries::Any);
        }
    }
}

#[test]
fn edge_ranking_is_the_optimum_on_forests_and_subtrees_bound_a_dag() {
    for poset in posets() {
        let optimum = BruteForce::solve(&poset, UNLIMITED, false).0;
        let board = by("edge-ranking", &poset, UNLIMITED, 0);
        assert!(board.lower() <= optimum);
        assert!(!poset.is_forest() || (board.lower(), board.upper()) == (optimum, optimum));
    }
}

#[test]
fn prices_never_refute_what_can_be_done() {
    let mut beyond_counting = [0; 3];
    for poset in posets() {
        for (k, count) in (2..).zip(&mut beyond_counting) {
            let lower = by("splitting,lagrangian", &poset, k, 100).lower();
            assert!(lower <= BruteForce::solve(&poset, k, false).0);
            *count += usize::from(lower > tau(poset.len() as u32, k));
        }
    }
    assert!(beyond_counting.iter().all(|&count| count > 50), "{beyond_counting:?}");
}

/// A few wide fans, some above each other, and sometimes a join.
fn with_fans(nodes: usize, stream: &mut Stream) -> Poset {
    let hubs = 2 + stream.below(4);
    let parent = |v: usize, stream: &mut Stream| {
        let reach = if stream.chance(0.7) { v.min(hubs) } else { v };
        (stream.below(reach) as u32, v as u32)
    };
    let mut edges: Vec<_> = (1 + stream.below(2)..nodes).map(|v| parent(v, stream)).collect();
    edges.extend((0..stream.below(4) / 2).map(|_| parent(nodes / 2, stream)));
    Poset::from_edges(nodes, edges).unwrap().poset
}

fn searched(poset: &Poset, k: u32) -> u32 {
    let board = by("splitting,search", poset, k, 20_000);
    assert!(!board.is_open());
    board.lower()
}

#[test]
fn cases_raise_the_price_bound_and_annealing_lowers_the_plan_but_neither_past_the_optimum() {
    let (mut stream, mut raised, mut met) = (Stream::new(7, "fans"), 0, 0);
    for round in 0..150 {
        let poset = with_fans(12 + round / 3, &mut stream);
        let optimum = searched(&poset, 2);
        let lower = by("lagrangian,branch-and-price", &poset, 2, 60).lower();
        let upper = by("annealing", &poset, 2, 20).upper();
        assert!(lower <= optimum && optimum <= upper, "{poset:?}");
        raised += usize::from(lower > by("lagrangian", &poset, 2, 60).lower());
        met += usize::from(upper == optimum);
    }
    assert!(raised > 10 && met > 120, "{raised} {met}");
}

#[test]
fn a_wide_beam_finds_each_plan_that_meets_counting() {
    let (mut stream, mut tight) = (Stream::new(11, "beam"), 0);
    for _ in 0..300 {
        let poset = arbitrary_poset(5 + stream.below(11), &mut stream);
        let optimum = BruteForce::solve(&poset, 2, false).0;
        let upper = by("beam", &poset, 2, 20).upper();
        assert!(upper >= optimum, "{poset:?}");
        if optimum == tau(poset.len() as u32, 2) && !poset.is_forest() {
            assert_eq!(upper, optimum, "{poset:?}");
            tight += 1;
        }
    }
    assert!(tight > 50, "{tight}");
}

#[test]
fn no_prices_in_any_cases_or_tiers_prove_more_than_brute_force_allows() {
    let (mut stream, mut tight) = (Stream::new(8, "cases"), [0; 2]);
    for round in 0..500 {
        let poset = with_fans(6 + round % 9, &mut stream);
        let (k, nodes) = (2 + round as u32 % 2, poset.len());
        let optimum = BruteForce::solve(&poset, k, false).0;
        for word in ["", "distinct "].repeat(30) {
            let q = optimum as usize - stream.below(2);
            let [first, second, third] = [0; 3].map(|_| {
                let mut prices = Vec::from_iter((0..q).map(|_| 1 << stream.below(3)));
                prices.sort_unstable();
                prices.iter().map(|price: &u32| format!(" {price}")).collect::<String>()
            });
            let case = format!("case {} {}", stream.below(nodes), stream.below(q + 1));
            let proofs = [
                format!("{case}\n{word}prices{first}\n{word}prices{second}"),
                format!("subtree t0 empty\n{word}tiers t0 {k}{third}"),
            ];
            for (proof, tight) in proofs.iter().zip(&mut tight) {
                let bound = check_proof(&poset, k, proof).unwrap_or(0);
                assert!(bound <= optimum, "{poset:?} {k}\n{proof}");
                *tight += usize::from(bound == optimum && bound > tau(nodes as u32, k));
            }
        }
    }
    assert!(tight.iter().all(|&count| count > 100), "{tight:?}");
}

#[test]
fn the_lagrangian_bound_passes_counting_on_larger_trees_and_never_the_optimum() {
    let complete = [(2, 5), (2, 7), (2, 9), (3, 4), (3, 6), (4, 5), (6, 3)]
        .map(|(degree, height)| Family::Tree { degree, height });
    let growth = |sample| Growth {
        nodes: 40 + sample,
        degree: None,
        height: Some(3 + sample % 6),
        density: 0.0,
        sample,
    };
    let mut beyond_counting = 0;
    for family in complete.into_iter().chain((0..20).map(growth).map(Family::Random)) {
        let tree = family.generate(0).poset;
        for (poset, k) in [(&tree, 3), (&tree, 4), (&tree, 5), (&tree.without_root(), 3)] {
            let lower = by("splitting,lagrangian", poset, k, 300).lower();
            assert!(lower <= searched(poset, k));
            beyond_counting += usize::from(lower > tau(poset.len() as u32, k));
        }
    }
    assert!(beyond_counting > 50, "{beyond_counting}");
}

#[test]
fn waste_never_rules_out_the_optimum() {
    let (mut stream, mut tight) = (Stream::new(10, "waste"), 0);
    let fanned = (0..1500).map(|round| with_fans(6 + round % 40, &mut stream));
    for poset in fanned.chain(posets()) {
        let optimum = if poset.len() < 15 {
            BruteForce::solve(&poset, 2, false).0
        } else {
            searched(&poset, 2)
        };
        let rules_out = |q: u32| check_proof(&poset, 2, &format!("waste {q}")).is_ok();
        assert!(!rules_out(optimum) && !rules_out(optimum + 1), "{poset:?}");
        let others = by("edge-ranking", &poset, 2, 0).lower();
        tight += usize::from(optimum > others && rules_out(optimum - 1));
    }
    assert!(tight > 50, "{tight}");
}

#[test]
fn a_rollout_takes_the_queries_that_it_says_and_annealing_nears_the_optimum_with_it() {
    let (mut stream, mut met) = (Stream::new(9, "rollouts"), 0);
    for tree in (0..120).map(|round| with_fans(20 + round, &mut stream)).filter(Poset::is_forest) {
        let (root, effort) = (tree.len() as u32, &mut ample());
        let mut rollout = Rollout::new(&tree, effort);
        for k in [2, 3] {
            let need = rollout.need(root, k, 0, effort).unwrap();
            let plan = Plan::build(|plan| rollout.plan(root, need, k, plan, effort)).unwrap();
            let cost = plan.cost(plan.root, root + 1);
            assert!(cost.worst <= need && cost.positives <= k, "{tree:?}");
            assert_eq!(plan.weighted_total(&tree, &vec![1; tree.len() + 1]), cost.total.into());
        }
        met += usize::from(by("annealing", &tree, 3, 10).upper() <= searched(&tree, 3) + 1);
    }
    assert!(met > 60, "{met}");
}

#[test]
fn probes_plan_a_large_dag_near_the_counting_bound() {
    let grid = Family::Product { chains: vec![150, 200] }.generate(0).poset;
    for k in [2, 3, UNLIMITED] {
        let mut portfolio =
            Portfolio::new(Problem { methods: "probing", ..problem(&grid, k) }, table());
        portfolio.board.is_too_large = true;
        portfolio.solve(0, &mut Effort::budget(0, None));
        let (board, counting) = (portfolio.board, tau(30_000, k));
        assert!(board.upper() <= counting + counting / 10, "{:?}", board.cost);
        // A replay on the poset agrees with the sizes that the plan records.
        assert_eq!(board.plan.weighted_total(&grid, &vec![1; 30_001]), board.paid.total);
    }
}

#[test]
fn each_search_alone_reaches_the_optimum_from_the_naive_strategy() {
    for poset in posets() {
        for k in [2, 3, UNLIMITED] {
            let (worst, total) = BruteForce::solve(&poset, k, false);
            assert!(posetbench_poset::least_total(poset.len() as u32 + 1, k) <= total);
            assert_eq!(by("search", &poset, k, 4000).interval(), (worst.into(), worst.into()));
            let mean = Problem { objective: Objective::Mean, ..problem(&poset, k) };
            assert_eq!(
                solved(mean, "mean-search", 1 << 34).board.interval(),
                (total.into(), total.into())
            );
        }
    }
}

#[test]
fn sets_of_several_words_are_searched_rightly() {
    // Narrow DAGs have few enough states for brute force at over 64 nodes.
    let mut stream = Stream::new(4, "narrow");
    for nodes in 65..73 {
        let mut edges = Vec::new();
        for v in 1..nodes {
            edges.extend((0..3).map(|_| (v - 1 - stream.below(v.min(4) as usize) as u32, v)));
        }
        let poset = Poset::from_edges(nodes as usize, edges).unwrap().poset;
        for (k, queries) in
            [(2, Queries::Any), (3, Queries::Any), (3, Queries::Remaining), (5, Queries::Any)]
        {
            assert_searches_agree_with_brute_force(&poset, k, queries);
        }
    }
}

#[test]
fn bit_sets_and_shapes_agree_on_larger_trees() {
    for sample in 0..40 {
        let growth =
            Growth { nodes: 30 + sample, degree: Some(3), height: None, density: 0.0, sample };
        let poset = Family::Random(growth).generate(0).poset;
        for k in [3, 4] {
            let optimum = searched(&poset, k);
            assert_proves(&poset, k, proof_by_sets(&poset, k, Queries::Any, optimum), optimum);
        }
    }
}

#[test]
fn a_fan_is_found_again_in_every_set_that_was_merged_with_its_own() {
    // Here sets with the same covers lie at nodes with different numbers of covers in the poset.
    let growth = Growth { nodes: 1100, degree: Some(4), height: None, density: 0.3, sample: 1 };
    let poset = Family::Random(growth).generate(1).poset;
    let board = by("splitting,greedy,search", &poset, UNLIMITED, 2000);
    assert!(!board.is_open() && board.lower() > tau(1100, UNLIMITED));
}

#[test]
fn a_plan_worse_than_its_verdict_is_noticed() {
    let chain = Family::Chain { nodes: 9 }.generate(0).poset;
    let mut board = Board::new(problem(&chain, 2));
    board.offer_found(Default::default(), 9);
    assert_eq!(board.lost, None);
    board.offer_found(Default::default(), 4);
    assert_eq!(board.lost, Some(4));
}
