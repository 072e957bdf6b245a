//! The library, used as a Rust program would. It starts no worker, so every strategy plays on a thread.

use posetbench::plugin::{Chooser, Node, Poset, Search, Stateless};
use posetbench::*;
use posetbench_families::{Stream, arbitrary_poset};
use std::collections::HashMap;
use std::sync::{Arc, Mutex};

struct Highest;

impl Chooser for Highest {
    const NAME: &str = "highest";
    const DESCRIPTION: &str = "";

    fn choose(_: &Poset, search: &Search) -> Node {
        assert!(search.ideals_left() != 8, "eight is unlucky");
        search.last_candidate()
    }
}

fn chains(nodes: &str) -> Posets {
    Posets::generated("chain", [("nodes", nodes)]).unwrap().k([2])
}

/// Each node is labelled by its number.
fn on(poset: &Poset, k: u32) -> Posets {
    let labels = Vec::from_iter(poset.nodes().map(|v| v.to_string()));
    let loops = labels.iter().map(|label| (&**label, &**label));
    Posets::pairs(loops.chain(
        poset.covers().map(|(lower, upper)| (&*labels[lower as usize], &*labels[upper as usize])),
    ))
    .unwrap()
    .k([k])
}

#[test]
fn a_strategy_type_plays_in_this_process_and_a_panic_costs_only_its_cell() {
    let experiment = Experiment::new("e")
        .strategy(StrategySpec::of::<Stateless<Highest>>())
        .strategy("top-down")
        .posets(chains("6..=7"));
    let rows = run(experiment, &Running::default()).unwrap().results.rows;
    assert_eq!(Vec::from_iter(rows.iter().map(|row| row.worst)), [Some(6), Some(6), None, Some(7)]);
    assert!(
        rows[2].status == Status::Crashed && rows[2].message.as_ref().unwrap().contains("unlucky")
    );
}

#[derive(Default)]
struct Listener(Mutex<Vec<String>>);

impl Sink for Listener {
    fn message(&self, _: Level, text: &str) {
        self.0.lock().unwrap().push(text.into());
    }

    fn is_cancelled(&self) -> bool {
        self.0.lock().unwrap().iter().any(|text| text.contains("stop"))
    }
}

#[test]
fn the_sink_hears_how_a_file_was_read_and_can_cancel() {
    let attempt = |root| {
        let (listener, posets) =
            (Arc::<Listener>::default(), Posets::pairs([(root, "a")]).unwrap());
        let ran = with_sink(listener.clone(), || {
            run(Experiment::new("e").strategy("exact").posets(posets), &Running::default())
        });
        assert!(listener.0.lock().unwrap()[0].contains("2 nodes"));
        ran.map(|run| run.results.rows[0].worst).map_err(|error| error.to_string())
    };
    assert_eq!(
        [attempt("go"), attempt("stop")],
        [Ok(Some(2)), Err("the work was cancelled".into())]
    );
}

#[test]
fn the_config_that_an_experiment_writes_gives_the_same_rows() {
    let folder = tempfile::tempdir().unwrap();
    let text = "k = [2, 'unlimited']\nseed = 5\nrenumber = true\nstrategies = [{ name = 'descend', sweep = { order = ['largest', 'number'] } }]\n\
        [[posets]]\nfamily = 'random-dag'\nnodes = '8..10'\ndensity = 0.5\nroot_known = true\nbatch = [1, 2]\nwhere = 'leaves > 1'\n\
        weights = ['maximal', { draw = 'zipf', exponent = 3, samples = 2 }]\ncosts = [{ draw = 'uniform', most = 4, yes = 0.5 }, { no = 2, name = 'n' }]\n\
        [[views]]\nname = 'v'\nx = 'width'\ny = 'worst'\nby = []\n";
    let rows_of = |text: &str| {
        std::fs::write(folder.path().join("c.toml"), text).unwrap();
        let experiment = Experiment::load(folder.path().join("c.toml")).unwrap();
        (
            experiment.to_toml(),
            serde_json::to_value(run(experiment, &Running::default()).unwrap().results.rows)
                .unwrap(),
        )
    };
    let first = rows_of(text);
    assert_eq!(rows_of(&first.0), first);
}

#[test]
fn a_search_on_its_plan_asks_what_the_full_search_asks() {
    let stream = &mut Stream::new(1, "steps");
    for case in 0..30 {
        let (poset, name) =
            (arbitrary_poset(3 + case, stream), ["budgeted", "descend", "poms"][case % 3]);
        let plan = Plan::new(
            Experiment::new("e").strategy(name).posets(on(&poset, 2 + case as u32 % 2)),
            &Planning::default(),
        )
        .unwrap();
        for top in poset.nodes().map(Some).chain([None]) {
            let mut searches =
                [Trust::default(), Trust { max_runs: Some(1000), ..Trust::default() }]
                    .map(|trust| plan.search_with(trust).unwrap());
            assert!(searches[0].planned().is_some() && searches[1].planned().is_none());
            loop {
                let [quick, full] = searches.each_mut().map(|search| {
                    (
                        search.ask().unwrap(),
                        search.suspects().unwrap(),
                        search.positives_left().unwrap(),
                    )
                });
                assert_eq!(quick, full);
                let Some(label) = quick.0.first().map(|&node| plan.label(node)) else { break };
                let answer = top.is_some_and(|top| {
                    poset.principal_upset(label.parse().unwrap()).contains(&top)
                });
                searches.iter_mut().for_each(|search| search.answer(label, Some(answer)).unwrap());
            }
            assert_eq!(
                searches[0].found().unwrap().map(|node| plan.label(node).parse().unwrap()),
                top
            );
        }
    }
}

/// Tries every round, of any nodes. Each set has a bit for each ideal.
struct BruteForce {
    upsets: Vec<u32>,
    /// Of a yes, of a no and of a round.
    costs: [u32; 3],
    rounds: Vec<Vec<usize>>,
    known: HashMap<(u32, u32), u32>,
}

impl BruteForce {
    const NEVER: u32 = 1 << 20;

    fn after(&mut self, set: u32, k: u32, round: &[usize]) -> u32 {
        let Some((&v, rest)) = round.split_first() else {
            return self.costs[2] + self.least(set, k);
        };
        let (yes, no) = (set & self.upsets[v], set & !self.upsets[v]);
        let if_yes = if yes == 0 {
            0
        } else {
            k.checked_sub(1).map_or(Self::NEVER, |k| self.costs[0] + self.after(yes, k, rest))
        };
        if_yes.max(if no == 0 { 0 } else { self.costs[1] + self.after(no, k, rest) })
    }

    fn least(&mut self, set: u32, k: u32) -> u32 {
        if set.count_ones() == 1 || self.known.contains_key(&(set, k)) {
            return self.known.get(&(set, k)).copied().unwrap_or(0);
        }
        let mut rounds = self.rounds.clone();
        rounds.retain(|round| round.iter().all(|&v| ![0, set].contains(&(set & self.upsets[v]))));
        let least =
            rounds.iter().map(|round| self.after(set, k, round)).fold(Self::NEVER, u32::min);
        *self.known.entry((set, k)).or_insert(least)
    }
}

#[test]
fn regrets_are_those_of_brute_force_with_any_node_as_a_query() {
    let (stream, mut blunders) = (&mut Stream::new(1, "regret"), 0);
    for case in 0..240 {
        let (poset, k) = (arbitrary_poset(5 + case % 6, stream), 2 + stream.below(3) as u32);
        let (mut posets, is_priced, batch) =
            (on(&poset, k), case % 3 > 0, 1 + usize::from(case % 3 == 2));
        if is_priced {
            let mut tariff = Tariff::default();
            (tariff.yes, tariff.round) = (Some(2.0), Some(3.0));
            (posets.rules.costs, posets.rules.batches) = (vec![tariff], vec![batch as u32]);
        }
        let name = if batch > 1 {
            "halving"
        } else {
            ["descend", "top-down", "halving", "poms"][stream.below(4)]
        };
        let which = Explain {
            ideal: Some(Some(stream.below(poset.len()).to_string())),
            ..Explain::default()
        };
        let steps = explain(
            Experiment::new("e").strategy(name).posets(posets),
            &which,
            &Running::default(),
        )
        .unwrap()
        .queries;

        let nodes = poset.len();
        let pairs = (0..nodes).flat_map(|v| (0..v).map(move |u| vec![u, v])).filter(|_| batch > 1);
        let mut brute = BruteForce {
            upsets: poset
                .nodes()
                .map(|v| poset.principal_upset(v).iter().map(|w| 1 << w).sum())
                .collect(),
            costs: if is_priced { [3, 1, 3] } else { [1, 1, 0] },
            rounds: (0..nodes).map(|v| vec![v]).chain(pairs).collect(),
            known: HashMap::new(),
        };
        let (mut set, mut k, numbers) = ((2 << nodes) - 1, k, |labels: &[String]| {
            Vec::from_iter(labels.iter().map(|label| label.parse().unwrap()))
        });
        for round in steps.chunk_by(|first, next| first.round == next.round) {
            let (asked, optimum) = (
                numbers(&Vec::from_iter(round.iter().map(|step| step.node.clone()))),
                brute.least(set, k),
            );
            let regret = brute.after(set, k, &asked) - optimum;
            assert_eq!(
                (round[0].optimum, round[0].regret, round[0].proven),
                (optimum.into(), regret.into(), true),
                "case {case}"
            );
            assert_eq!(round[0].better.is_some(), regret > 0 && optimum > 0, "case {case}");
            if round[0].better.is_some() {
                assert_eq!(
                    brute.after(set, k, &numbers(&round[0].better_round)),
                    optimum,
                    "case {case}"
                );
                blunders += 1;
            }
            for (step, v) in round.iter().zip(asked) {
                (set, k) = if step.positive {
                    (set & brute.upsets[v], k - 1)
                } else {
                    (set & !brute.upsets[v], k)
                };
            }
        }
    }
    assert!(blunders > 50, "{blunders}");
}
