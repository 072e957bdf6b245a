//! One budget: what it promises, however the methods use it.

use super::*;
use crate::plan::{Link, Plan};
use posetbench_checker::check_plan;
use posetbench_poset::Node;
use std::time::{Duration, Instant};

fn random(nodes: u64, density: f64, sample: u64) -> Poset {
    let growth = Growth { nodes, degree: None, height: Some(6), density, sample };
    Family::Random(growth).generate(0).poset
}

/// The plan as the checker takes it, with its top-down ends written out.
fn preorder(poset: &Poset, plan: &Plan) -> Vec<Option<Node>> {
    let (mut steps, mut pending) =
        (Vec::new(), vec![(plan.root, Vec::from_iter(0..=poset.len() as Node))]);
    while let Some((link, ideals)) = pending.pop() {
        let highest = ideals.iter().rfind(|&&v| (v as usize) < poset.len());
        let (node, links) = match plan.step(link) {
            _ if ideals.len() < 2 => (None, [link; 2]),
            Some(step) => (Some(step.node), [step.negative, step.positive]),
            None => (highest.copied(), [Link::TOP_DOWN; 2]),
        };
        steps.push(node);
        if let Some(upset) = node.map(|v| poset.principal_upset(v)) {
            let (yes, no) = ideals.iter().partition(|v| upset.binary_search(v).is_ok());
            pending.extend(links.into_iter().zip([no, yes]));
        }
    }
    steps
}

#[test]
fn more_effort_never_widens_the_interval_and_only_the_opening_overdraws() {
    let mut narrowed = 0;
    for (sample, density) in (0..8).zip([0.0, 0.4].into_iter().cycle()) {
        let poset = random(300 + 50 * sample, density, sample);
        for (k, objective) in [(2, Objective::Worst), (4, Objective::Worst), (3, Objective::Mean)] {
            let (mut before, mut opening) = ((0, u128::MAX), None);
            for steps in [0, 3, 5, 8, 13, 21, 34, 55].map(|millions| millions * 1_000_000) {
                let portfolio = solved(Problem { objective, ..problem(&poset, k) }, ALL, steps);
                let now = portfolio.board.interval();
                assert!(now.0 >= before.0 && now.1 <= before.1, "{sample} {k} {steps}");
                narrowed += usize::from(steps > 0 && now != before);
                before = now;
                let spent: u64 = portfolio.entries.iter().map(|entry| entry.steps).sum();
                // A method may finish the step that it is in, such as writing out a plan. The close opens a smaller k too.
                let opening = *opening.get_or_insert(spent);
                let most = steps.max(opening) + steps / 4 + opening;
                assert!(spent <= most, "{spent} of {steps}");
            }
        }
    }
    assert!(narrowed > 30, "{narrowed}");
}

#[test]
fn a_deadline_ends_any_budget_with_a_legal_plan_and_a_true_proof() {
    let poset = random(3000, 0.4, 1);
    for wait in [0, 30].map(Duration::from_millis) {
        let mut portfolio = Portfolio::new(problem(&poset, 2), table());
        let mut effort = Effort::budget(u64::MAX, Some(Instant::now() + wait));
        portfolio.solve(u64::MAX, &mut effort);
        let board = portfolio.board;
        assert!(effort.is_late());
        assert_eq!(check_plan(&poset, 2, &preorder(&poset, &board.plan)), Ok(board.upper()));
        assert_proves(&poset, 2, board.worst_bound.proof.as_deref().map(Into::into), board.lower());
    }
}
