//! A plan in rounds. A round is a run of steps that are joined by negative answers, and the search
//! goes on from the first of them that is positive.

use super::played;
use crate::effort::Effort;
use crate::plan::{Link, Plan, Spine};
use crate::problem::Problem;
use posetbench_plugin::{DecisionTree, Game, Move, Node, Poset, Search, Started, Strategy};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(crate) struct Schedule {
    pub plan: Plan,
    /// The steps that share a round with the one before.
    pub joined: FxHashSet<Link>,
    /// Whether it asks one node a round even where it goes top-down.
    pub is_one_by_one: bool,
}

impl Schedule {
    /// Adds a query with the size of its yes side, and what follows a yes.
    pub fn push(
        &mut self,
        spine: &mut Spine,
        (node, size, positive): (Node, u32, Link),
        is_joined: bool,
    ) {
        spine.push(&mut self.plan, node, size, positive);
        self.joined.extend(is_joined.then_some(spine.last));
    }

    pub fn played(self, problem: Problem, effort: &mut Effort) -> DecisionTree {
        let root = (self.plan.root, false);
        played(problem, self, root, effort)
    }
}

/// Where a search is, and whether it has had a yes in the round that is under way.
pub(crate) type Place = (Link, bool);

impl Strategy for Schedule {
    const NAME: &'static str = "schedule";
    const DESCRIPTION: &'static str = "";
    type State = Place;

    fn start(_: &Game) -> Result<Started<Self>, String> {
        Err("it needs a plan".into())
    }

    fn choose(&mut self, _: &Poset, place: &mut Place, search: &Search) -> Move {
        place.1 = false;
        let query =
            || self.plan.step(place.0).map_or_else(|| search.last_candidate(), |step| step.node);
        search.answer().unwrap_or_else(|| Move::Query(query()))
    }

    fn choose_round(&mut self, _: &Poset, place: &mut Place, search: &Search) -> Vec<Node> {
        place.1 = false;
        match self.plan.step(place.0) {
            _ if search.ideals_left() == 1 || self.is_one_by_one => Vec::new(),
            None => search.top_down_round(),
            first => {
                let next = |step: &crate::plan::Step| {
                    self.plan.step(step.negative).filter(|_| self.joined.contains(&step.negative))
                };
                std::iter::successors(first, next).map(|step| step.node).collect()
            }
        }
    }

    fn split(&mut self, _: &Poset, place: &mut Place, _: Node, _: &Search, _: &Search) -> Place {
        let Some(step) = self.plan.step(place.0).filter(|_| !place.1) else { return *place };
        place.0 = step.negative;
        (step.positive, true)
    }
}
