//! The plain game, solved by a portfolio of its own. Its bounds count the queries of this game too.
//! Its plan is offered as it is, and with its queries bundled into rounds.
//!
//! A query shares a round with those that follow its no, as far as their yes sides are disjoint or
//! positives are to spare.
//!
//! Without it, bounds are 1.73% lower. Its plans win on large trees, and where only a yes is dear.

use crate::board::Board;
use crate::effort::Effort;
use crate::method::{Entry, Method};
use crate::plan::{Link, Plan};
use crate::portfolio::Portfolio;
use crate::priced::Schedule;
use crate::problem::Problem;
use posetbench_plugin::Node;
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub(crate) struct PlainPlan<'a> {
    table: fn() -> Vec<Entry<'a>>,
    inner: Option<Portfolio<'a>>,
}

impl<'a> PlainPlan<'a> {
    pub fn of(table: fn() -> Vec<Entry<'a>>) -> Self {
        Self { table, inner: None }
    }
}

impl<'a> Method<'a> for PlainPlan<'a> {
    fn applies(&self, board: &Board) -> bool {
        self.inner.as_ref().map_or(!board.is_closing, |inner| inner.is_busy || board.is_closing)
    }

    fn work(&mut self, board: &mut Board<'a>, effort: &mut Effort) {
        let (problem, before) =
            (board.problem, self.inner.as_ref().map(|own| own.board.plan.clone()));
        let inner = self.inner.get_or_insert_with(|| {
            let mut inner =
                Portfolio::new(Problem { costs: None, batch: 1, ..problem }, (self.table)());
            inner.open(effort);
            inner
        });
        if board.is_closing {
            inner.close(effort.left(), effort);
        } else if before.is_some() {
            // Its first turn is in the opening, which has no limit.
            inner.round(effort);
        }
        let Board { plan, worst_bound, total_bound, .. } = &inner.board;
        let old = (board.worst_bound.value, board.total_bound.value);
        if worst_bound.proof.is_some()
            && total_bound.proof.is_some()
            && (worst_bound.value, total_bound.value) != old
        {
            (board.worst_bound, board.total_bound) = (worst_bound.clone(), total_bound.clone());
            board.count_costs(effort);
        }
        if before.is_some_and(|before| Arc::ptr_eq(&before, plan)) {
            return;
        }
        let alone =
            Schedule { plan: Plan::clone(plan), joined: FxHashSet::default(), is_one_by_one: true };
        board.offer_tree(&alone.played(problem, effort));
        if problem.batch > 1 {
            let joined = bundled(problem, plan, effort);
            let in_rounds = Schedule { plan: Plan::clone(plan), joined, is_one_by_one: false };
            board.offer_tree(&in_rounds.played(problem, effort));
        }
    }
}

/// The steps that join the round of the step before.
fn bundled(problem: Problem, plan: &Plan, effort: &mut Effort) -> FxHashSet<Link> {
    let (poset, batch) = (problem.poset, problem.batch as usize);
    // The search that each ideal is in, which goes by the count of steps so far.
    let (mut owners, mut searches, mut joined) = (vec![0; poset.len()], 0, FxHashSet::default());
    let mut pending = vec![(plan.root, 0, problem.k)];
    while let Some((mut link, id, k)) = pending.pop() {
        // Each side of this round: its first step, its search, the positives that it has, and those that it needs.
        let mut round: Vec<(Link, u32, u32, u32)> = Vec::new();
        while let Some(step) = plan.step(link) {
            let first = round.first().map_or(u32::MAX, |side| side.1);
            let (side, touched) = climb(problem, step.node, &owners, id, first..=searches, effort);
            let is_spared =
                |own: &(Link, u32, u32, u32)| own.2 > own.3 || !touched.contains(&own.1);
            if round.is_empty() || round.len() == batch || !round.iter().all(is_spared) {
                pending.extend(round.drain(..).map(|side| (side.0, side.1, side.2)));
            } else {
                round
                    .iter_mut()
                    .filter(|own| touched.contains(&own.1))
                    .for_each(|own| own.2 = posetbench_poset::after_positive(own.2));
                joined.insert(link);
            }
            searches += 1;
            side.iter().for_each(|&v| owners[v as usize] = searches);
            round.push((
                step.positive,
                searches,
                posetbench_poset::after_positive(k),
                plan.cost(step.positive, step.size).positives,
            ));
            link = step.negative;
        }
        pending.extend(round.into_iter().map(|side| (side.0, side.1, side.2)));
    }
    joined
}

/// The yes side of `query` in the search `id`, and which of the searches of the `round` it says yes in too.
fn climb(
    problem: Problem,
    query: Node,
    owners: &[u32],
    id: u32,
    round: std::ops::RangeInclusive<u32>,
    effort: &mut Effort,
) -> (Vec<Node>, FxHashSet<u32>) {
    let is_ours = |v: Node| owners[v as usize] == id || round.contains(&owners[v as usize]);
    let (mut reached, mut seen, mut done) = (vec![query], FxHashSet::default(), 0);
    while let Some(&v) = reached.get(done) {
        done += 1;
        reached.extend(
            problem
                .poset
                .upper_covers(v)
                .iter()
                .filter(|&&w| (is_ours(w) || !is_ours(query)) && seen.insert(w)),
        );
    }
    effort.spend(100 + 40 * reached.len());
    let touched =
        reached.iter().map(|&v| owners[v as usize]).filter(|owner| round.contains(owner)).collect();
    reached.retain(|&v| owners[v as usize] == id);
    (reached, touched)
}
