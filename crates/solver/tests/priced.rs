//! Costs and rounds: the solver, the rivals, the referee and the checker against brute force.

mod common;

use posetbench_checker::{
    Lengths, Paid, Tier, cost_bounds, load_and_room, proven_bounds, round_figures,
};
use posetbench_families::{Family, Growth, Stream};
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
fn the_referee_follows_large_rounds_whose_queries_cross() {
    let growth = Growth { nodes: 900, degree: Some(4), height: None, density: 1.0, sample: 1 };
    let poset = Family::Random(growth).generate(0).poset;
    let costs = Costs::new(vec![1; poset.len()], 0, 0, 50);
    let rules = Rules { costs: Some(costs.into()), batch: 40, ..Rules::plain(UNLIMITED) };
    for rival in
        posetbench_strategies::ALL.iter().filter(|own| ["halving", "poms"].contains(&own.name))
    {
        let game = game(&poset, &rules, Options::new(rival.options, &[]));
        let tree = (rival.decision_tree)(&game, &mut Terms::of(&poset)).unwrap();
        assert!(paid(&tree, &poset, &rules).worst >= 100 && tree.queries.len() > 2 * poset.len());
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

/// Small games with their optima, of which half are forests.
fn small_games(count: usize, name: &str) -> impl Iterator<Item = (Poset, Rules, Paid)> {
    let mut stream = Stream::new(5, name);
    common::posets(count, 11).zip(0..).map(move |(poset, sample)| {
        let nodes = poset.len() as u64;
        let growth =
            Growth { nodes, degree: Some(2 + sample % 2), height: None, density: 0.0, sample };
        let poset = if sample % 4 < 2 { Family::Random(growth).generate(0).poset } else { poset };
        let rules = random_rules(&poset, &mut stream);
        let least = proven_bounds(&poset, &rules, "exhaust").unwrap().on_cost;
        (poset, rules, least)
    })
}

#[test]
fn no_layers_prove_too_much() {
    let (mut raised, mut tight) = (0, 0);
    for (poset, rules, least) in small_games(600, "layers") {
        let layers = proven_bounds(&poset, &rules, "layers").unwrap().on_cost;
        let counting = cost_bounds(&poset, &rules, Paid::default(), Paid::default());
        assert_eq!(layers.max(counting).max(least), least, "{poset:?} {rules:?}");
        raised += usize::from(layers.total > counting.total);
        tight += usize::from(layers.total > counting.total && layers.total == least.total);
    }
    assert!(raised > 100 && tight > 10, "{raised} {tight}");
}

#[test]
fn no_ranks_prove_too_much_and_they_are_the_optimum_of_a_small_forest_with_no_limit() {
    let mut tight = 0;
    for (poset, rules, least) in small_games(2000, "ranks") {
        let bound = |unit: u64| {
            proven_bounds(&poset, &rules, &format!("ranks {unit}")).unwrap().on_cost.worst
        };
        assert!((1..5).all(|unit| bound(unit) <= least.worst), "{poset:?} {rules:?}");
        let costs = rules.costs.as_ref().unwrap();
        if poset.is_forest() && (rules.k, rules.batch, costs.yes) == (UNLIMITED, 1, costs.no) {
            assert_eq!(bound(1), least.worst.min(128), "{poset:?} {rules:?}");
            tight += 1;
        }
    }
    assert!(tight > 20, "{tight}");
}

/// Each game climbs to the prices and rates that come nearest to ruling out its optimum, and one less.
#[test]
fn no_prices_on_heads_rule_out_the_optimum() {
    let (mut stream, mut tight) = (Stream::new(7, "prices"), [0, 0]);
    for (poset, rules, least) in small_games(900, "heads").filter(|game| game.1.k <= 3) {
        let lengths = Lengths::new(
            rules.batch,
            rules.costs.as_ref().unwrap(),
            1 + stream.below(4) as u64 / 3,
        );
        let bands = [1, 3, 8, 64][stream.below(4)];
        let mut rules_out = |budget: u64| {
            let slots = lengths.slots(budget) as usize;
            let excess = |knobs: &[[u64; 5]]| {
                let tier = |&[rate, flat, slope, from, step]: &[u64; 5]| {
                    let price = |slot: u64| {
                        flat + slope * slot + 8 * step * u64::from(16 * slot > from * slots as u64)
                    };
                    let prices = (1..=slots)
                        .map(|slot| if slot > lengths.yes { 16 * price(slot as u64) } else { 0 });
                    Tier { rate: (rate * rate * rate) << 18, prices: prices.collect() }
                };
                let found =
                    load_and_room(&poset, &lengths, &Vec::from_iter(knobs.iter().map(tier)), bands);
                found.map_or(
                    0,
                    |(load, room, _)| {
                        if load > room { i64::MAX } else { 1000 * load / room.max(1) }
                    },
                )
            };
            let mut knobs = vec![[0, 1, 1, 0, 0]; rules.k.max(2) as usize - 1];
            for _ in 0..120 {
                let mut tried = knobs.clone();
                tried[stream.below(knobs.len())][stream.below(5)] = stream.below(16) as u64;
                knobs = std::cmp::max_by_key(knobs, tried, |own| excess(own));
            }
            excess(&knobs) == i64::MAX
        };
        assert!(!rules_out(least.worst), "{poset:?} {rules:?}");
        tight[usize::from(poset.is_forest())] +=
            usize::from(poset.len() > 3 && rules_out(least.worst.saturating_sub(1)));
    }
    assert!(tight[0] > 0 && tight[1] > 10, "{tight:?}");
}

#[test]
fn bands_raise_the_bound_of_heads_towards_the_plan() {
    let mut stream = Stream::new(9, "bands");
    let poset = Family::Random(Growth {
        nodes: 300,
        degree: Some(2),
        height: None,
        density: 0.0,
        sample: 1,
    })
    .generate(0)
    .poset;
    let costs = Costs::new(poset.nodes().map(|_| 1 + stream.below(5) as u64).collect(), 0, 0, 0);
    let rules = Rules { costs: Some(costs.into()), ..Rules::plain(2) };
    let started =
        Exact::start(&game(&poset, &rules, Options::new(Exact::OPTIONS, &[("effort", "600")])))
            .unwrap();
    let line =
        started.proof.as_deref().unwrap().lines().find(|line| line.starts_with("heads")).unwrap();
    let mut words = Vec::from_iter(line.split(' '));
    words[3] = "1";
    assert!(proven_bounds(&poset, &rules, &words.join(" ")).is_err());
    let (paid, bound) = solved::<Exact>(&poset, &rules, &[("effort", "600")]);
    assert!(bound.worst <= paid.worst && 10 * paid.worst <= 11 * bound.worst, "{bound:?} {paid:?}");
}

#[test]
fn each_planner_alone_keeps_to_the_rules_and_comes_near_the_optimum() {
    for methods in ["rollout", "annealing", "cost-splitting"] {
        let (mut games, mut optimal) = (0, 0);
        for (poset, rules, least) in
            small_games(120, methods).filter(|game| methods != "annealing" || game.1.k == 2)
        {
            let [worst, mean] = ["worst", "average"].map(|own| {
                solved::<Exact>(
                    &poset,
                    &rules,
                    &[("methods", methods), ("objective", own), ("effort", "10")],
                )
                .0
            });
            assert!(worst.worst >= least.worst && mean.total >= least.total);
            (games, optimal) = (games + 1, optimal + usize::from(worst.worst == least.worst));
        }
        assert!(2 * optimal > games, "{methods}: {optimal} of {games}");
    }
}

#[test]
fn a_larger_batch_or_k_is_never_dearer() {
    let mut stream = Stream::new(8, "rules");
    for (sample, density) in [(1, 0.0), (2, 0.4)] {
        let poset =
            Family::Random(Growth { nodes: 140, degree: None, height: None, density, sample })
                .generate(0)
                .poset;
        let costs =
            Costs::new(poset.nodes().map(|_| 1 + stream.below(6) as u64).collect(), 2, 0, 3);
        let worst = |batch, k| {
            let rules = Rules { costs: Some(costs.clone().into()), batch, ..Rules::plain(k) };
            solved::<Budgeted>(&poset, &rules, &[("effort", "60")]).0.worst
        };
        let table = [2, 3, 5, 16].map(|batch| [3, 4, 6, UNLIMITED].map(|k| worst(batch, k)));
        let is_falling = |at: usize| {
            table[at].iter().rev().is_sorted() && table.iter().rev().is_sorted_by_key(|row| row[at])
        };
        assert!((0..4).all(is_falling), "{table:?}");
    }
}
