//! Strategy 3.1 as a plugin: with a plain tie-break, or with the worst or the best of all.

use crate::budgeted::MILLION;
use crate::strategy_3_1::{Levels, Plain, TIE_BREAKS, decision_tree, plan_of};
use posetbench_plugin::{Game, Move, Node, OptionSpec, Poset, Search, Started, Strategy};
use posetbench_solver::{Link, Plan, Ties};

/// Strategy 3.1, as published.
pub struct Strategy31 {
    /// `None` if it follows `plan`.
    plain: Option<Plain>,
    plan: Plan,
}

impl Strategy for Strategy31 {
    const NAME: &str = "strategy-3-1";
    const DESCRIPTION: &str =
        "Strategy 3.1 of Eisel, McMullen and Muth, as published; pointed posets only";
    const OPTIONS: &[OptionSpec] = &[
        OptionSpec::new(
            "tie_break",
            "first|last|random|worst|best",
            "first",
            "Which of the allowed nodes to query",
        ),
        OptionSpec::new(
            "skip_known",
            "true|false",
            "false",
            "Leave out the query whose answer is known",
        ),
        OptionSpec::new(
            "effort",
            "<integer>",
            "5000",
            "Millions of steps to seek the worst or best tie-break for",
        ),
    ];
    type State = (Levels, Link);

    fn start(game: &Game) -> Result<Started<Self>, String> {
        let minimal = game.poset.minimal_nodes().count();
        if minimal > 1 {
            return Err(format!(
                "the poset is not pointed: it has {minimal} minimal nodes; set add_root = true to put one node below them, and leave root_known off"
            ));
        }
        let (tie_break, skip_known) =
            (game.options.text("tie_break"), game.options.text("skip_known") == "true");
        // A chain has no ties.
        if TIE_BREAKS.contains(&tie_break) || game.poset.degree() <= 1 {
            let (plain, levels) = Plain::new(game, tie_break, skip_known);
            return Ok(Started::new(
                Self { plain: Some(plain), plan: Plan::default() },
                (levels, Link::TOP_DOWN),
            ));
        }
        let (plan, note) = extreme(game, Ties { worst: tie_break == "worst", skip_known });
        let state = (Levels::default(), plan.root);
        let mut started = Started::new(Self { plain: None, plan }, state);
        started.note = note;
        Ok(started)
    }

    fn choose(&mut self, poset: &Poset, (levels, link): &mut Self::State, search: &Search) -> Move {
        match (&mut self.plain, self.plan.step(*link)) {
            (Some(plain), _) => plain.choose(poset, levels, search),
            (None, Some(step)) => Move::Query(step.node),
            (None, None) => search.answer().expect("the plan lists every query"),
        }
    }

    fn split(
        &mut self,
        poset: &Poset,
        (_, link): &mut Self::State,
        _: Node,
        positive: &Search,
        _: &Search,
    ) -> Self::State {
        let levels = self.plain.as_mut().map(|plain| plain.after_yes(poset, positive));
        let step = self.plan.step(*link);
        *link = step.map_or(Link::TOP_DOWN, |step| step.negative);
        (levels.unwrap_or_default(), step.map_or(Link::TOP_DOWN, |step| step.positive))
    }
}

/// The most extreme plan that the effort reaches, with a note if it may not be the extreme one.
fn extreme(game: &Game, ties: Ties) -> (Plan, Option<String>) {
    let steps = game.options.integer("effort").saturating_mul(MILLION);
    let (found, cause) = match ties.plan(game.poset, game.k, steps) {
        Some((plan, true)) => return (plan, None),
        None if !game.poset.is_forest() => (None, "only DAGs of up to 1,024 nodes are searched"),
        unfinished => (unfinished.map(|found| found.0), "the effort ran out"),
    };
    let plain = TIE_BREAKS
        .iter()
        .filter_map(|tie_break| decision_tree(game, tie_break, ties.skip_known, u32::MAX));
    let rank = |plan: &Plan| {
        let worst = plan.cost(plan.root, game.poset.len() as u32 + 1).worst;
        if ties.worst { !worst } else { worst }
    };
    let plan = plain.map(|tree| plan_of(&tree)).chain(found).min_by_key(rank).unwrap_or_default();
    let bound = if ties.worst {
        "a lower bound on that of the worst"
    } else {
        "an upper bound on that of the best"
    };
    (plan, Some(format!("this worst case is only {bound} tie-break, as {cause}")))
}
