//! Each bound and each search on its own against brute force. In a whole run a good heuristic
//! answer would hide most faults in them.

mod brute_force;
mod forgery;

use crate::dense::{self, Dense};
use crate::effort::Effort;
use crate::refutation::Reason;
use crate::search::{Search, Space, Verdict};
use crate::sparse::Region;
use crate::tree::{self, Trees};
use crate::{Plan, Queries, Solution, least_average, least_worst, packing};
use brute_force::BruteForce;
use posetbench_checker::check_proof;
use posetbench_families::{Family, Growth, Stream, arbitrary_poset};
use posetbench_poset::{Poset, UNLIMITED};

fn ample() -> Effort {
    Effort::new(u64::MAX)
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
fn assert_finds<S: Space>(search: &mut Search<S>, all: &S::State, k: u32, optimum: u32) -> Reason {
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

#[test]
fn the_searches_decide_every_budget_rightly() {
    for poset in posets() {
        let ideals = poset.len() as u32 + 1;
        for k in [2, 3, 4, UNLIMITED] {
            for queries in [Queries::Remaining, Queries::Any] {
                let optimum = BruteForce::solve(&poset, k, queries == Queries::Remaining).0;
                let (space, all) = Dense::new(&poset, queries, &mut ample());
                let mut search = Search::new(space);
                let reason = assert_finds(&mut search, &all, k, optimum);
                if queries == Queries::Any {
                    assert_proves(&poset, k, dense::proof(&search, &all, reason), optimum);
                }
                let plan =
                    Plan::build(|plan| Some(dense::extract(&mut search, &all, k, plan))).unwrap();
                assert_eq!(plan.cost(plan.root, ideals).worst, optimum);
                if poset.is_forest() {
                    let mut search = Search::new(Trees::new(&poset));
                    let root = search.space.root();
                    let reason = assert_finds(&mut search, &root, k, optimum);
                    assert_proves(&poset, k, tree::proof_by_search(&search, root, reason), optimum);
                    let plan = tree::extract(&mut search, &poset, k);
                    assert_eq!(plan.cost(plan.root, ideals).worst, optimum);
                }
            }
        }
    }
}

#[test]
fn edge_ranking_is_the_optimum_on_forests_and_a_bound_on_dags() {
    for poset in posets() {
        let optimum = BruteForce::solve(&poset, UNLIMITED, false).0;
        let mut trees = Trees::new(&poset);
        let subtrees = trees.isolated_subtrees(&poset).into_iter();
        let rank = subtrees.map(|subtree| trees.rank(subtree, &mut ample())).max().unwrap();
        assert!(rank <= optimum);
        if poset.is_forest() {
            let plan = tree::optimal_unlimited(&poset);
            assert_eq!(
                (rank, plan.cost(plan.root, poset.len() as u32 + 1).worst),
                (optimum, optimum)
            );
        }
    }
}

fn packed(poset: &Poset) -> Solution {
    let mut best = Solution::top_down(poset, 2);
    let region = Region::new(poset, &mut ample()).unwrap();
    packing::improve(poset, &region, &mut best, &mut Effort::new(300_000_000));
    best
}

#[test]
fn prices_never_refute_what_can_be_done() {
    let mut beyond_counting = 0;
    for poset in posets() {
        let best = packed(&poset);
        assert!((best.lower..=best.cost.worst).contains(&BruteForce::solve(&poset, 2, false).0));
        beyond_counting += usize::from(best.lower > Solution::top_down(&poset, 2).lower);
        assert_proves(&poset, 2, best.proof, best.lower);
    }
    assert!(beyond_counting > 100, "{beyond_counting}");
}

#[test]
fn prices_agree_with_the_search_on_larger_trees() {
    for sample in 0..60 {
        let growth = Growth {
            nodes: 40 + sample,
            degree: None,
            height: Some(3 + sample % 6),
            density: 0.0,
            sample,
        };
        let poset = Family::Random(growth).generate(0).poset;
        let best = packed(&poset);
        let mut search = Search::new(Trees::new(&poset));
        search.next_round(u32::MAX, 0);
        let root = search.space.root();
        assert!(matches!(
            search.solve(&root, best.lower - 1, 2, &mut ample()),
            Verdict::Refuted(_)
        ));
        assert_proves(&poset, 2, best.proof, best.lower);
    }
}

#[test]
fn the_optima_are_reached_from_the_naive_strategy() {
    for poset in posets() {
        for k in [2, 3, UNLIMITED] {
            let (worst, total) = BruteForce::solve(&poset, k, false);
            assert!(posetbench_poset::least_total(poset.len() as u32 + 1, k) <= total);
            let mut best = Solution::top_down(&poset, k);
            least_worst(&poset, &mut best, Queries::Any, 1 << 32);
            assert_eq!((best.lower, best.cost.worst), (worst, worst));
            assert_proves(&poset, k, best.proof, worst);
            let mut best = Solution::top_down(&poset, k);
            assert!(least_average(&poset, &mut best, Queries::Any, 1 << 32));
            assert_eq!(best.cost.total, total);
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
            let (space, all) = Dense::new(&poset, queries, &mut ample());
            let mut search = Search::new(space);
            let optimum = BruteForce::solve(&poset, k, queries == Queries::Remaining).0;
            let reason = assert_finds(&mut search, &all, k, optimum);
            if queries == Queries::Any {
                assert_proves(&poset, k, dense::proof(&search, &all, reason), optimum);
            }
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
            let mut best = Solution::top_down(&poset, k);
            least_worst(&poset, &mut best, Queries::Any, 1 << 32);
            let (space, all) = Dense::new(&poset, Queries::Any, &mut ample());
            let mut search = Search::new(space);
            let reason = assert_finds(&mut search, &all, k, best.lower);
            assert_proves(&poset, k, dense::proof(&search, &all, reason), best.lower);
        }
    }
}

#[test]
fn a_plan_worse_than_its_verdict_is_noticed() {
    let mut best = Solution::top_down(&Family::Chain { nodes: 9 }.generate(0).poset, 2);
    best.offer_found(Plan::default(), 9);
    assert_eq!(best.lost, None);
    best.offer_found(Plan::default(), 4);
    assert_eq!(best.lost, Some(4));
}
