//! Strategies that work out their whole decision tree before the first query.

use crate::top_down::TopDown;
use posetbench_plugin::{Chooser, Game, Move, Node, OptionSpec, Poset, Search, Started, Strategy};
use posetbench_solver::{Link, Plan};
use std::marker::PhantomData;

pub trait Planner {
    const NAME: &'static str;
    const DESCRIPTION: &'static str;
    const OPTIONS: &'static [OptionSpec] = &[];

    /// The plan, a proven lower bound, and a caveat.
    fn plan(game: &Game) -> (Plan, u32, Option<String>);
}

pub struct Planned<P>(Plan, PhantomData<P>);

impl<P: Planner> Strategy for Planned<P> {
    const NAME: &'static str = P::NAME;
    const DESCRIPTION: &'static str = P::DESCRIPTION;
    const OPTIONS: &'static [OptionSpec] = P::OPTIONS;
    type State = Link;

    fn start(game: &Game) -> Result<Started<Self>, String> {
        let (plan, lower_bound, note) = P::plan(game);
        let root = plan.root;
        let mut started = Started::new(Self(plan, PhantomData), root);
        (started.lower_bound, started.note) = (lower_bound, note);
        Ok(started)
    }

    fn choose(&mut self, poset: &Poset, link: &mut Link, search: &Search) -> Move {
        let query =
            || self.0.step(*link).map_or_else(|| TopDown::choose(poset, search), |step| step.node);
        search.answer().unwrap_or_else(|| Move::Query(query()))
    }

    fn split(&mut self, _: &Poset, link: &mut Link, _: Node, _: &Search, _: &Search) -> Link {
        let Some(step) = self.0.step(*link) else { return Link::TOP_DOWN };
        *link = step.negative;
        step.positive
    }
}
