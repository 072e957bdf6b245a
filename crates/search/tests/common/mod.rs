//! Searches in this process, against a simulated test that errs.

use anyhow::{Result, anyhow};
use posetbench_families::Stream;
use posetbench_formats::Labelled;
use posetbench_plugin::{DecisionTree, Options, Terms, decision_tree};
use posetbench_poset::{Node, Poset};
use posetbench_rules::Rules;
use posetbench_search::{Game, Log, Opening, Planner, Policy, Search, Subject};
use posetbench_solver::Budgeted;
use std::sync::Arc;

struct InProcess;

impl Planner for InProcess {
    fn label(&self) -> &str {
        "budgeted"
    }

    fn plan(
        &self,
        poset: &Poset,
        rules: &Rules,
        _: bool,
        _: &dyn Fn(Node) -> String,
    ) -> Result<DecisionTree> {
        let options = Options::new(<Budgeted as posetbench_plugin::Strategy>::OPTIONS, &[]);
        let mut game = posetbench_plugin::Game::new(poset, rules.k, 1, options);
        (game.weights, game.costs, game.batch) =
            (rules.weights.as_deref(), rules.costs.as_deref(), rules.batch);
        decision_tree::<Budgeted>(&game, &mut Terms::of(poset)).map_err(|why| anyhow!(why))
    }
}

pub fn subject(poset: Poset, rules: Rules, sites: Option<Vec<bool>>) -> Arc<Subject> {
    let labels = poset.nodes().map(|v| v.to_string()).collect();
    let labelled = Arc::new(Labelled::new(poset, labels));
    let game = Game {
        labelled: labelled.clone(),
        rules,
        sites,
        is_history: false,
        planner: Box::new(InProcess),
        first_plan: Default::default(),
    };
    Subject::new(game, labelled, None).into()
}

/// Like a project's history: a few branches that fork from one line and are merged back into it.
pub fn history(commits: usize, stream: &mut Stream) -> Poset {
    let (mut tips, mut edges) = (vec![0], Vec::new());
    for commit in 1..commits as Node {
        let mut branch = stream.below(tips.len());
        edges.push((commit, tips[branch]));
        if commit as usize + 1 == commits {
            edges.extend(tips.iter().map(|&tip| (commit, tip)));
        } else if branch > 0 && stream.chance(0.2) {
            edges.push((commit, tips[0]));
            (_, branch) = (tips.remove(branch), 0);
        } else if tips.len() < 4 && stream.chance(0.15) {
            (branch, _) = (tips.len(), tips.push(commit));
        }
        tips[branch] = commit;
    }
    Poset::from_edges(commits, edges).expect("parents are older").poset
}

pub fn open(subject: &Arc<Subject>, confidence: f64) -> Search {
    Search::open(subject.clone(), Log::default(), Opening::Restart, |policy| Policy {
        confidence,
        ..policy
    })
    .unwrap()
}

/// Searches to the end for the ideal of `hidden`, where a run misses or raises a false alarm with these chances.
pub fn simulate(
    search: &mut Search,
    hidden: Node,
    [miss, false_alarm]: [f64; 2],
    stream: &mut Stream,
) {
    let (subject, mut below) = (search.subject().clone(), Vec::new());
    let poset = subject.game.poset();
    below.resize(poset.len(), false);
    for v in poset.nodes().rev() {
        below[v as usize] = v == hidden || poset.upper_covers(v).iter().any(|&w| below[w as usize]);
    }
    while let round @ [_, ..] = &search.ask().unwrap()[..] {
        for &v in round {
            let answer =
                if below[v as usize] { !stream.chance(miss) } else { stream.chance(false_alarm) };
            search.answer((v, Some(answer))).unwrap();
        }
    }
}
