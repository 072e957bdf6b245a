//! The walk against a replay per ideal, and each rule against a strategy that breaks it.

use posetbench_families::{Family, Stream, arbitrary_poset};
use posetbench_plugin::decision_tree;
use posetbench_plugin::referee::*;
use posetbench_plugin::{Game, Move, Node, Options, Poset, Search, Started, Strategy, UNLIMITED};
use posetbench_rules::Rules;

/// Asks about arbitrary nodes, candidates or not, and now and then breaks a rule.
struct Erratic;

impl Strategy for Erratic {
    const NAME: &str = "erratic";
    const DESCRIPTION: &str = "";
    type State = u64;

    fn start(game: &Game) -> Result<Started<Self>, String> {
        Ok(Started::new(Self, game.seed))
    }

    fn choose(&mut self, poset: &Poset, history: &mut u64, search: &Search) -> Move {
        let mut stream = Stream::new(*history, "move");
        let any = stream.below(poset.len()) as Node;
        let reckless = stream.chance(0.01);
        if reckless && stream.chance(0.5) {
            Move::Answer(stream.chance(0.8).then_some(any))
        } else if reckless || search.positives_left() > 1 && stream.chance(0.7) {
            Move::Query(any)
        } else {
            let listed: Vec<_> = search.candidates().collect();
            assert!(listed.iter().copied().eq(poset.nodes().filter(|&v| search.is_candidate(v))));
            search.answer().unwrap_or_else(|| Move::Query(search.candidates().next_back().unwrap()))
        }
    }

    fn split(&mut self, _: &Poset, history: &mut u64, _: Node, _: &Search, _: &Search) -> u64 {
        let mut stream = Stream::new(*history, "split");
        *history = stream.word();
        stream.word()
    }
}

#[test]
fn the_walk_agrees_with_a_replay_per_ideal() {
    let mut stream = Stream::new(1, "posets");
    let mut verdicts = [0, 0];
    for seed in 0..1500 {
        let poset = arbitrary_poset(stream.below(18), &mut stream);
        let k = [1, 2, 3, 5, UNLIMITED][stream.below(5)];
        let game = Game::new(&poset, k, seed, Options::new(&[], &[]));
        let walked = decision_tree::<Erratic>(&game, &mut Terms::of(&poset)).ok();
        verdicts[usize::from(walked.is_some())] += 1;
        assert_eq!(walked.map(|tree| tree.score()), replay_each_ideal::<Erratic>(&game));
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

struct Scripted<F>(F);

impl<F: Fn(&Search) -> Move> Player for Scripted<F> {
    type State = ();

    fn choose(&mut self, (): &mut (), search: &Search) -> Result<Turn, String> {
        Ok(Turn::Move(self.0(search)))
    }

    fn split(&mut self, (): &mut (), _: Node, _: &Search, _: &Search) -> Result<(), String> {
        Ok(())
    }
}

fn violation(k: u32, script: impl Fn(&Search) -> Move) -> Violation {
    let chain = Family::Chain { nodes: 3 }.generate(0).poset;
    match walk(&chain, &Rules::plain(k), None, &mut Scripted(script), (), &mut Terms::of(&chain)) {
        Err(Fault::Invalid(violation)) => violation,
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_broken_rule_is_named_with_its_queries() {
    let early = violation(2, |_| Move::Answer(None));
    assert_eq!(early.rule, Rule::PrematureAnswer { named: None, possible: Some(0) });

    let wrong =
        violation(2, |s| if s.queries() == 0 { Move::Query(2) } else { Move::Answer(None) });
    assert_eq!(wrong.rule, Rule::WrongAnswer { named: None, possible: Some(2) });
    assert_eq!(wrong.queries, [(2, true)]);

    let greedy = violation(2, |s| s.answer().unwrap_or(Move::Query(s.queries())));
    assert_eq!(greedy.rule, Rule::NoPositivesLeft { query: 2 });
    assert_eq!(greedy.queries, [(0, true), (1, true)]);

    assert_eq!(violation(2, |_| Move::Query(3)).rule, Rule::UnknownNode { number: 3 });
    for node in [0, 2] {
        let stuck = violation(UNLIMITED, |s| s.answer().unwrap_or(Move::Query(node)));
        assert_eq!((stuck.rule, stuck.queries.len()), (Rule::Endless { limit: 1012 }, 1012));
    }
}

#[test]
fn a_search_may_be_a_million_queries_deep() {
    let nodes = 1_000_000;
    let chain = Family::Chain { nodes }.generate(0).poset;
    let top_down =
        |s: &Search| s.answer().unwrap_or_else(|| Move::Query(s.candidates().next_back().unwrap()));
    let score =
        walk(&chain, &Rules::plain(1), None, &mut Scripted(top_down), (), &mut Terms::of(&chain))
            .unwrap()
            .score();
    assert_eq!((u64::from(score.worst()), score.total()), (nodes, nodes * (nodes + 3) / 2));
}
