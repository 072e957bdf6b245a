//! Searches against tests that err, on posets and under rules of every kind.

mod common;

use common::*;
use posetbench_families::{Family, Stream, arbitrary_poset};
use posetbench_poset::{Node, UNLIMITED};
use posetbench_rules::{Costs, Rules};
use posetbench_search::{Finding, Log, Opening, Search, Stage};
use std::time::Duration;

fn yeses(search: &Search) -> u32 {
    search.runs().iter().filter(|run| run.1 == Some(true)).count() as u32
}

#[test]
fn a_sound_test_leads_to_the_truth_under_any_rules_and_k_is_never_passed() {
    let mut stream = Stream::new(1, "rules");
    for round in 0..150 {
        let poset = arbitrary_poset(2 + round % 17, &mut stream);
        let mut rules = Rules::plain([UNLIMITED, 2, 4, 9][round % 4]);
        if round % 3 == 0 {
            let nodes = poset.nodes().map(|_| stream.below(5) as u64).collect();
            (rules.costs, rules.batch) =
                (Some(Costs::new(nodes, 2, 0, 1).into()), 1 + round as u32 % 4);
        }
        rules.weights = (round % 5 == 0)
            .then(|| poset.nodes().map(|v| u64::from(v % 3 == 0) << v).chain([0]).collect());
        let sites =
            (round % 7 == 0).then(|| poset.nodes().map(|v| v == 0 || stream.chance(0.6)).collect());
        let (hidden, is_whole) = (stream.below(poset.len()) as Node, sites.is_none());
        let subject = subject(poset, rules.clone(), sites);
        for errors in [[0.0, 0.0], [0.2, 0.2]] {
            let mut search = open(&subject, 0.98);
            simulate(&mut search, hidden, errors, &mut stream);
            let status = search.status();
            assert!(yeses(&search) <= rules.k, "{round}");
            if errors == [0.0, 0.0] {
                assert!(status.suspects.contains(&Some(hidden)), "{round}");
                assert!(status.stage == Stage::Found || !is_whole, "{round}");
            }
        }
    }
}

#[test]
fn no_single_wrong_answer_changes_the_verdict() {
    let merges = history(24, &mut Stream::new(1, "history"));
    for poset in [
        Family::Chain { nodes: 40 }.generate(1).poset,
        Family::Tree { degree: 3, height: 3 }.generate(1).poset,
        merges,
    ] {
        let subject = subject(poset.clone(), Rules::plain(UNLIMITED), None);
        for (hidden, wrong) in
            poset.nodes().flat_map(|hidden| (0..10).map(move |wrong| (hidden, wrong)))
        {
            let mut search = open(&subject, 0.98);
            while let [v] = search.ask().unwrap()[..] {
                let answer =
                    poset.principal_upset(v).contains(&hidden) != (search.runs().len() == wrong);
                search.answer((v, Some(answer))).unwrap();
            }
            assert_eq!(search.status().suspects, [Some(hidden)], "run {wrong} was wrong");
            let said = search.describe(&search.verdict().unwrap(), false).join("\n");
            assert_eq!(said.contains("flaky"), wrong < search.runs().len(), "{said}");
        }
    }
}

#[test]
fn a_flaky_test_is_mostly_seen_through() {
    let (subject, mut stream) = (
        subject(history(60, &mut Stream::new(2, "history")), Rules::plain(UNLIMITED), None),
        Stream::new(1, "flaky"),
    );
    let is_right = |hidden: &Node| {
        let mut search = open(&subject, 0.98);
        simulate(&mut search, hidden % 60, [0.2, 0.05], &mut stream);
        search.status().suspects == [Some(hidden % 60)]
    };
    assert!((0..240).filter(is_right).count() >= 225);
}

#[test]
fn a_test_that_says_yes_everywhere_is_soon_found_out() {
    let subject = subject(
        Family::Tree { degree: 3, height: 5 }.generate(1).poset,
        Rules::plain(UNLIMITED),
        None,
    );
    let mut search = open(&subject, 0.98);
    simulate(&mut search, 0, [0.0, 1.0], &mut Stream::new(1, "broken"));
    assert_eq!(search.verdict().unwrap().finding, Finding::Everywhere);
    assert!(search.runs().len() <= 20);
}

#[test]
fn a_search_that_is_opened_anew_from_its_log_at_each_step_asks_the_same() {
    let (mut stream, folder) = (Stream::new(1, "log"), tempfile::tempdir().unwrap());
    for round in 0..12 {
        let poset = arbitrary_poset(20, &mut stream);
        let (hidden, path) =
            (stream.below(poset.len()) as Node, folder.path().join(round.to_string()));
        let subject = subject(poset.clone(), Rules::plain([UNLIMITED, 6][round % 2]), None);
        let mut live = open(&subject, 0.98);
        loop {
            let log = Log::open(&path, Duration::ZERO).unwrap();
            let mut reopened =
                Search::open(subject.clone(), log, Opening::Reopen, |_| live.policy()).unwrap();
            let round = live.ask().unwrap();
            assert_eq!(reopened.ask().unwrap(), round);
            let Some(&v) = round.first() else { break };
            let answer = (!stream.chance(0.1))
                .then(|| poset.principal_upset(v).contains(&hidden) != stream.chance(0.15));
            live.answer((v, answer))
                .and_then(|()| reopened.answer((v, answer)))
                .and_then(|()| reopened.commit())
                .unwrap();
        }
    }
}
