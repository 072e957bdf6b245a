//! Costs and rounds: the solver, the rivals, the referee and the checker against brute force.

mod common;

use posetbench_checker::{Paid, cost_bounds, proven_bounds, round_figures};
use posetbench_families::{Family, Stream};
use posetbench_plugin::{
    Costs, DecisionTree, Game, Node, Options, Poset, Strategy, Terms, UNLIMITED, decision_tree_from,
};
use posetbench_rules::Rules;
use posetbench_solver::{Budgeted, Exact};
use std::collections::{BTreeMap, HashMap};

fn game<'a>(poset: &'a Poset, rules: &'a Rules, options: Options) -> Game<'a> {
    let mut game = Game::new(poset, rules.k, 1, options);
    (game.weights, game.costs, game.batch) =
        (rules.weights.as_deref(), rules.costs.as_deref(), rules.batch);
    game
}

/// What the referee says that a tree pays, which the checker must confirm.
fn paid(tree: &DecisionTree, poset: &Poset, rules: &Rules) -> Paid {
    let prices = tree.prices(rules, poset.len());
    let paid = Paid { worst: prices.worst, total: prices.total };
    assert_eq!(round_figures(poset, rules, &tree.rounds()), Ok(paid));
    paid
}

/// What a solver pays, and the bound that the checker takes from it.
fn solved<S: Strategy>(poset: &Poset, rules: &Rules, options: &[(&str, &str)]) -> (Paid, Paid) {
    let game = game(poset, rules, Options::new(S::OPTIONS, options));
    let started = S::start(&game).unwrap();
    let own = proven_bounds(poset, rules, started.proof.as_deref().unwrap()).unwrap();
    let queries = Paid { worst: own.worst.into(), total: own.total.unwrap_or(0) };
    let tree = decision_tree_from(started, &game, &mut Terms::of(poset)).unwrap();
    (paid(&tree, poset, rules), cost_bounds(poset, rules, queries, own.on_cost))
}

/// The definition: every set of nodes is a round, and ideals are grouped by their answers.
fn least(poset: &Poset, rules: &Rules, ideals: Vec<Node>, k: u32, known: &mut Known) -> Paid {
    if ideals.len() == 1 || k == 0 {
        let never = u64::from(ideals.len() > 1);
        return Paid { worst: never << 40, total: u128::from(never) << 100 };
    } else if let Some(&paid) = known.get(&(ideals.clone(), k)) {
        return paid;
    }
    let (costs, mut best) = (rules.costs.as_ref().unwrap(), (u64::MAX, u128::MAX));
    for round in (1..1u32 << poset.len()).filter(|round| round.count_ones() <= rules.batch) {
        let asked = || poset.nodes().filter(|v| round >> v & 1 == 1);
        let mut parts: BTreeMap<Vec<bool>, Vec<Node>> = BTreeMap::new();
        for &ideal in &ideals {
            let answers = asked().map(|v| poset.principal_upset(v).contains(&ideal));
            parts.entry(answers.collect()).or_default().push(ideal);
        }
        let yeses = |answers: &[bool]| answers.iter().filter(|&&yes| yes).count() as u32;
        if parts.len() == 1 || parts.keys().any(|answers| yeses(answers) > k) {
            continue;
        }
        let (mut worst, mut total) = (0, 0);
        for (answers, part) in parts {
            let queries = asked().zip(&answers).map(|(v, &yes)| costs.query(v, yes));
            let cost = costs.round + queries.sum::<u64>();
            let weight: u64 = part.iter().map(|&ideal| rules.weight(ideal)).sum();
            let after = least(poset, rules, part, k - yeses(&answers), known);
            worst = worst.max(cost + after.worst);
            total += u128::from(cost) * u128::from(weight) + after.total;
        }
        best = (best.0.min(worst), best.1.min(total));
    }
    *known.entry((ideals, k)).or_insert(Paid { worst: best.0, total: best.1 })
}

type Known = HashMap<(Vec<Node>, u32), Paid>;

fn random_rules(poset: &Poset, stream: &mut Stream) -> Rules {
    let mut amount = |most: usize| (stream.below(most) * stream.below(2)) as u64;
    let (yes, no, round, most) = (amount(9), amount(4), amount(9), 1 + amount(12) as usize);
    let nodes = poset.nodes().map(|_| stream.below(most) as u64).collect();
    Rules {
        k: [1, 2, 3, UNLIMITED][stream.below(4)],
        weights: stream.chance(0.5).then(|| common::weights(poset, stream).into()),
        root_known: false,
        costs: Some(Costs::new(nodes, yes, no, round).into()),
        batch: 1 + stream.below(3) as u32,
    }
}

#[test]
fn both_optima_are_found_and_proven_and_no_counting_bound_passes_them() {
    let mut stream = Stream::new(1, "rules");
    for poset in common::posets(500, 7) {
        let rules = random_rules(&poset, &mut stream);
        let all = (0..=poset.len() as Node).collect();
        let least = least(&poset, &rules, all, rules.k.min(99), &mut Known::new());
        let (paid, bound) = solved::<Exact>(&poset, &rules, &[]);
        assert_eq!([paid.worst, bound.worst], [least.worst; 2], "{poset:?} {rules:?}");
        let (paid, bound) = solved::<Budgeted>(&poset, &rules, &[("objective", "average")]);
        assert_eq!([paid.total, bound.total], [least.total; 2], "{poset:?} {rules:?}");
        // The counting bounds by themselves, from the true optima of the plain game.
        let play = |options| {
            common::play_weighted::<Exact>(&poset, rules.weights.as_deref(), rules.k, options)
        };
        let queries =
            Paid { worst: play(&[]).worst.into(), total: play(&[("objective", "average")]).cost };
        assert_eq!(
            cost_bounds(&poset, &rules, queries, Paid::default()).max(least),
            least,
            "{rules:?}"
        );
    }
}

#[test]
fn each_rival_keeps_to_the_rules_and_none_beats_the_solver() {
    let mut stream = Stream::new(2, "rules");
    for poset in common::posets(60, 160) {
        let rules =
            Rules { batch: 1 + stream.below(6) as u32, ..random_rules(&poset, &mut stream) };
        let [(worst, _), (mean, bound)] = ["worst", "average"]
            .map(|own| solved::<Budgeted>(&poset, &rules, &[("objective", own), ("effort", "20")]));
        assert!(bound.worst <= worst.worst && bound.total <= mean.total);
        for rival in posetbench_strategies::ALL {
            let game = game(&poset, &rules, Options::new(rival.options, &[]));
            match (rival.decision_tree)(&game, &mut Terms::of(&poset)) {
                Err(why) => assert!(why.starts_with("it declines"), "{why}"),
                Ok(tree) => {
                    let own = paid(&tree, &poset, &rules);
                    assert!(worst.worst <= own.worst && mean.total <= own.total, "{rules:?}");
                }
            }
        }
    }
}

#[test]
fn every_reference_cost_is_reproduced() {
    for line in include_str!("reference/costs.csv").lines().skip(1) {
        let cells: Vec<&str> = line.split(',').collect();
        let cell = |i: usize| cells[i].parse::<u64>().ok();
        let family = match (cells[0], cell(1).unwrap(), cell(2)) {
            ("tree", degree, Some(height)) => Family::Tree { degree, height },
            ("rectangle", rows, Some(columns)) => Family::Product { chains: vec![rows, columns] },
            (_, nodes, _) => Family::Chain { nodes },
        };
        let poset = family.generate(0).poset;
        let nodes =
            poset.heights().iter().map(|&height| cell(4).unwrap_or(height.into())).collect();
        let [yes, no, round, batch] = [5, 6, 7, 8].map(|i| cell(i).unwrap());
        let rules = Rules {
            costs: Some(Costs::new(nodes, yes, no, round).into()),
            batch: batch as u32,
            ..Rules::plain(cell(3).map_or(UNLIMITED, |k| k as u32))
        };
        let (paid, bound) = solved::<Exact>(&poset, &rules, &[]);
        assert_eq!([Some(paid.worst), Some(bound.worst)], [cell(9); 2], "{line}");
        if let Some(total) = cell(10) {
            let (paid, bound) = solved::<Exact>(&poset, &rules, &[("objective", "average")]);
            assert_eq!([paid.total, bound.total], [total.into(); 2], "{line}");
        }
    }
}

#[test]
fn intervals_alone_agree_with_exhaustion_on_chains() {
    let mut stream = Stream::new(3, "rules");
    for nodes in (1..40).chain(1..40) {
        let poset = Family::Chain { nodes }.generate(0).poset;
        let rules = Rules { batch: 1, ..random_rules(&poset, &mut stream) };
        let [(worst, _), (mean, _)] = ["worst", "average"].map(|own| {
            solved::<Exact>(&poset, &rules, &[("objective", own), ("methods", "intervals")])
        });
        let least = proven_bounds(&poset, &rules, "exhaust").unwrap().on_cost;
        assert_eq!(Paid { worst: worst.worst, total: mean.total }, least, "{rules:?}");
    }
}

#[test]
fn on_a_chain_with_equal_costs_counting_is_tight_and_its_plan_meets_it() {
    let mut stream = Stream::new(4, "rules");
    for nodes in (1..9).cycle().take(160).chain([50, 333, 1000, 4000].repeat(10)) {
        let poset = Family::Chain { nodes }.generate(0).poset;
        let [each, yes, no, round, batch] = [3, 9, 3, 9, 6].map(|most| stream.below(most) as u64);
        let rules = Rules {
            costs: Some(Costs::new(vec![each; poset.len()], yes, no, 1 + round).into()),
            batch: 1 + batch as u32,
            ..Rules::plain([1, 2, 3, 5, UNLIMITED][stream.below(5)])
        };
        let (paid, bound) = solved::<Exact>(&poset, &rules, &[("methods", "chain-rounds")]);
        assert_eq!(paid.worst, bound.worst, "{rules:?}");
        if nodes < 9 {
            let all = (0..=poset.len() as Node).collect();
            assert_eq!(
                bound.worst,
                least(&poset, &rules, all, rules.k.min(99), &mut Known::new()).worst
            );
        }
    }
}
