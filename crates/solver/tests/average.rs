//! The least weighted mean, and each bound on it, against the game's definition.

mod common;

use common::{play_weighted, posets, random, rules, weights};
use posetbench_checker::{free_total, proven_bounds};
use posetbench_families::{Family, Growth, Stream};
use posetbench_plugin::{Poset, UNLIMITED};
use posetbench_solver::{Budgeted, Exact};
use posetbench_strategies::*;
use std::collections::HashMap;

const AVERAGE: (&str, &str) = ("objective", "average");

fn brute_force(poset: &Poset, weights: &[u64], k: u32, remaining_only: bool) -> u128 {
    type Memo = HashMap<(u64, u32), Option<u128>>;
    fn least(set: u64, k: u32, game: &(Vec<u64>, &[u64], bool), memo: &mut Memo) -> Option<u128> {
        if set.count_ones() == 1 || k == 0 {
            return (set.count_ones() == 1).then_some(0);
        }
        let key = (set, k.min(set.count_ones()));
        if !memo.contains_key(&key) {
            let weight: u64 = (0..).zip(game.1).map(|(v, weight)| (set >> v & 1) * weight).sum();
            let sides = (0..)
                .zip(&game.0)
                .filter(|(v, _)| !game.2 || set >> v & 1 == 1)
                .map(|(_, upset)| upset & set);
            let totals = sides.filter(|&side| side != 0 && side != set).filter_map(|side| {
                Some(
                    u128::from(weight)
                        + least(side, key.1 - 1, game, memo)?
                        + least(set & !side, k, game, memo)?,
                )
            });
            let total = totals.min();
            memo.insert(key, total);
        }
        memo[&key]
    }
    let upset = |v| poset.principal_upset(v).iter().fold(0, |set, w| set | 1 << w);
    let game = (poset.nodes().map(upset).collect(), weights, remaining_only);
    least((2 << poset.len()) - 1, k, &game, &mut Memo::new()).unwrap()
}

/// Mixed posets, and trees with a few joins, where the bound by fans is nearly tight.
fn games(count: u64, most: u64) -> impl Iterator<Item = (Poset, Vec<u64>, u32)> {
    let mut stream = Stream::new(most, "weights");
    let sparse = (0..count).map(move |sample| {
        random(2 + sample % (most - 1), None, [0.0, 0.2][sample as usize % 2], sample)
    });
    posets(count as usize, most as usize).chain(sparse).map(move |poset| {
        let weights = if stream.chance(0.2) {
            vec![1; poset.len() + 1]
        } else {
            weights(&poset, &mut stream)
        };
        (poset, weights, [1, 2, 3, UNLIMITED, UNLIMITED][stream.below(5)])
    })
}

#[test]
fn exact_finds_and_proves_the_least_weighted_mean() {
    for (poset, weights, k) in games(150, 13) {
        let played = play_weighted::<Exact>(&poset, Some(&weights), k, &[AVERAGE]);
        let least = brute_force(&poset, &weights, k, false);
        assert_eq!(
            (played.cost, played.cost_bound, played.note),
            (least, least, None),
            "{poset:?} {weights:?} {k}"
        );
        let recursion =
            play_weighted::<Exact>(&poset, Some(&weights), k, &[AVERAGE, ("queries", "remaining")]);
        assert_eq!(recursion.cost, brute_force(&poset, &weights, k, true));
    }
}

#[test]
fn the_bound_by_fans_is_never_above_the_least_and_often_meets_it() {
    let mut tight = 0;
    for (poset, weights, k) in games(2500, 12) {
        let (bound, least) = (
            free_total(&poset, &rules(Some(&weights), k)),
            brute_force(&poset, &weights, k, false),
        );
        assert!(bound <= least, "{bound} > {least}: {poset:?} {weights:?} {k}");
        tight += usize::from(bound == least && poset.len() > 6);
    }
    assert!(tight > 100, "{tight}");
}

#[test]
fn no_lines_prove_too_much_and_all_sets_in_turn_prove_the_least() {
    let mut stream = Stream::new(1, "lines");
    for (poset, weights, k) in games(150, 7) {
        let least = brute_force(&poset, &weights, k, false);
        let sets = (3..2u32 << poset.len()).filter(|set| set.count_ones() > 1);
        let positions =
            || sets.clone().flat_map(|set| (1..=k.min(8)).map(move |k| format!("{k} {set:x}\n")));
        let total = |proof: String| {
            proven_bounds(&poset, &rules(Some(&weights), k), &proof).unwrap().total.unwrap_or(0)
        };
        assert_eq!(total(positions().map(|words| format!("first {words}")).collect()), least);
        for _ in 0..3 {
            let rule =
                |words| format!("{}{words}", ["first ", "parts ", "parts ", "# "][stream.below(4)]);
            assert!(total(positions().map(rule).collect()) <= least, "{poset:?} {weights:?} {k}");
        }
    }
}

#[test]
fn a_star_is_proven_at_any_size_and_a_chain_meets_its_closed_form() {
    let star = Family::Star { nodes: 300 }.generate(0).poset.without_root();
    let weights: Vec<u64> = (1..=299).chain([0]).collect();
    let played = play_weighted::<Exact>(&star, Some(&weights), 2, &[AVERAGE]);
    let heaviest_first = (1..=299).map(|weight| weight * (300 - weight)).sum();
    assert_eq!(
        (played.cost, played.cost_bound, played.note),
        (heaviest_first, heaviest_first, None)
    );
    let chain = Family::Chain { nodes: 1023 }.generate(0).poset;
    assert_eq!(free_total(&chain, &rules(None, UNLIMITED)), 10 * 1024);
}

#[test]
fn no_rival_has_a_lower_mean_even_without_effort() {
    let mut stream = Stream::new(2, "rivals");
    for sample in 0..24 {
        let poset = random(130 + 20 * sample, None, [0.0, 0.1, 1.0][sample as usize % 3], sample);
        let weights = Some(weights(&poset, &mut stream)).filter(|_| sample % 5 > 0);
        let (weights, k) = (weights.as_deref(), [1, 2, 3, UNLIMITED][sample as usize % 4]);
        let rivals = [
            play_weighted::<Descend>,
            play_weighted::<DfsInterleave>,
            play_weighted::<TsIgs>,
            play_weighted::<Poms>,
            play_weighted::<Golden>,
            play_weighted::<Greedy>,
            play_weighted::<Halving>,
            play_weighted::<TopDown>,
            play_weighted::<Strategy31>,
        ];
        let best = rivals.map(|play| play(&poset, weights, k, &[]).cost).into_iter().min().unwrap();
        for effort in ["0", "10"] {
            let played =
                play_weighted::<Budgeted>(&poset, weights, k, &[AVERAGE, ("effort", effort)]);
            assert!(played.cost_bound <= played.cost && played.cost <= best, "sample {sample}");
        }
        let exact = play_weighted::<Exact>(&poset, weights, k, &[AVERAGE, ("effort", "1")]);
        assert_eq!(exact.note.is_none(), exact.cost == exact.cost_bound);
    }
}

#[test]
fn with_one_positive_the_order_on_a_tree_is_the_best() {
    let mut stream = Stream::new(3, "order");
    for sample in 0..200 {
        let poset = random(2 + sample % 11, None, 0.0, sample);
        let weights = weights(&poset, &mut stream);
        let played =
            play_weighted::<Budgeted>(&poset, Some(&weights), 1, &[AVERAGE, ("effort", "0")]);
        assert_eq!(played.cost, brute_force(&poset, &weights, 1, false));
    }
}

/// Weights of very different sizes on a DAG, where two ideals can be left that are not comparable.
#[test]
fn the_least_mean_is_found_with_few_positives_and_lopsided_weights() {
    let mut stream = Stream::new(8, "lopsided");
    for sample in 0..1500 {
        let poset = random(7 + sample % 3, None, 1.0, sample);
        let mut draw = || [0, 1, 1, 89, 100, 101][stream.below(6)];
        let weights =
            Vec::from_iter((0..poset.len()).map(|v| draw() + u64::from(v == 0)).chain([0]));
        for k in [2, 3] {
            let played = play_weighted::<Exact>(
                &poset,
                Some(&weights),
                k,
                &[AVERAGE, ("methods", "mean-search")],
            );
            let least = brute_force(&poset, &weights, k, false);
            assert_eq!([played.cost, played.cost_bound], [least; 2], "{poset:?} {weights:?} {k}");
        }
    }
}

/// Random prices seldom come near the least, so each game also climbs to the best that it can find.
#[test]
fn no_prices_on_columns_prove_too_much() {
    let (mut stream, mut tight) = (Stream::new(2, "columns"), 0);
    for (poset, _, k) in games(250, 15) {
        let k = k.saturating_add(1).min([2, 3, UNLIMITED][stream.below(3)]);
        let least = brute_force(&poset, &vec![1; poset.len() + 1], k, false);
        let bound = |prices: &[usize]| {
            let line =
                prices.iter().fold("columns".to_owned(), |line, price| format!("{line} {price}"));
            proven_bounds(&poset, &rules(None, k), &line).unwrap().total.unwrap()
        };
        let mut best = 0;
        for limit in 1..poset.len() + 3 {
            let mut prices = vec![1 + stream.below(limit); limit];
            for _ in 0..12 * limit {
                let mut tried = prices.clone();
                tried[stream.below(limit)] = 1 + stream.below(limit);
                prices = std::cmp::max_by_key(prices, tried, |own| bound(own));
            }
            best = best.max(bound(&prices));
        }
        assert!(best <= least, "{best} > {least}: {poset:?} {k}");
        tight += usize::from(poset.len() > 6 && 100 * best >= 85 * least);
    }
    assert!(tight > 50, "{tight}");
}

/// As for the prices, each game climbs to the best shifts that it can find.
#[test]
fn no_shifts_to_leaves_prove_too_much() {
    let (mut stream, mut raised, mut tight) = (Stream::new(3, "leaves"), 0, 0);
    for (poset, weights, k) in games(400, 10) {
        let (least, rules) = (brute_force(&poset, &weights, k, false), rules(Some(&weights), k));
        let bound = |shifts: &[usize]| {
            let line =
                shifts.iter().fold("leaves 4".to_owned(), |line, own| format!("{line} {own}"));
            proven_bounds(&poset, &rules, &line).map_or(0, |own| own.total.unwrap())
        };
        let mut shifts = vec![0; posetbench_checker::leaves(&poset, &rules).len()];
        let (before, most) = (bound(&shifts), 4 * *weights.iter().max().unwrap() as usize);
        for _ in 0..40 * shifts.len() {
            let mut tried = shifts.clone();
            tried[stream.below(shifts.len())] = stream.below(most + 1).min(stream.below(most + 1));
            shifts = std::cmp::max_by_key(shifts, tried, |own| bound(own));
        }
        assert!(bound(&shifts) <= least, "{poset:?} {weights:?} {k}");
        raised += usize::from(bound(&shifts) > before);
        tight += usize::from(bound(&shifts) > before && bound(&shifts) == least);
    }
    assert!(raised > 40 && tight > 5, "{raised} {tight}");
}

#[test]
fn leaves_raise_the_bound_where_the_weight_lies_below_them() {
    let growth = Growth { nodes: 1500, degree: None, height: Some(6), density: 0.2, sample: 3 };
    let poset = Family::Random(growth).generate(0).poset;
    let weights =
        Vec::from_iter(poset.nodes().map(|v| poset.upper_covers(v).len() as u64).chain([0]));
    let played =
        play_weighted::<Budgeted>(&poset, Some(&weights), 2, &[AVERAGE, ("effort", "300")]);
    assert!(100 * played.cost_bound > 115 * free_total(&poset, &rules(Some(&weights), 2)));
}

#[test]
fn with_the_same_worst_case_more_positives_never_raise_the_mean() {
    let (mut stream, mut equal) = (Stream::new(4, "more"), 0);
    for sample in 0..12 {
        let poset = random(60 + 10 * sample, None, [0.0, 0.2][sample as usize % 2], sample);
        let weights = (sample % 3 == 0).then(|| weights(&poset, &mut stream));
        let play =
            |k| play_weighted::<Budgeted>(&poset, weights.as_deref(), k, &[("effort", "300")]);
        for pair in [3, 4, 5, 6, UNLIMITED]
            .map(play)
            .windows(2)
            .filter(|pair| pair[0].worst == pair[1].worst)
        {
            assert!(pair[1].cost <= pair[0].cost, "{sample}");
            equal += 1;
        }
    }
    assert!(equal > 20, "{equal}");
}

#[test]
fn polish_lowers_the_mean_of_a_plan_and_keeps_its_worst_case() {
    let (mut stream, mut lowered) = (Stream::new(6, "steering"), 0);
    for sample in 0..24 {
        let poset = random(80 + 10 * sample, None, [0.0, 0.4][sample as usize % 2], sample);
        let weights = weights(&poset, &mut stream);
        let k = [2, 3, 5, UNLIMITED][sample as usize / 2 % 4];
        let [before, after] = ["splitting,greedy", "splitting,greedy,polish"].map(|own| {
            play_weighted::<Budgeted>(
                &poset,
                Some(&weights),
                k,
                &[("methods", own), ("effort", "2000")],
            )
        });
        assert!((after.worst, after.cost) <= (before.worst, before.cost), "{sample}");
        lowered += usize::from(after.cost < before.cost);
    }
    assert!(lowered > 12, "{lowered}");
}
