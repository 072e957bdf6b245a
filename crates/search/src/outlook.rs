//! What a search will take, in a sentence or three.

use crate::game::{Game, Plan, Position};
use anyhow::Result;
use posetbench_text::{counted, decimals};
use std::sync::Arc;

/// What a plan takes: the most of each over all ideals, and the expected cost.
#[derive(Default)]
pub struct Outlook {
    /// The most queries.
    pub queries: usize,
    /// The most positive answers.
    pub positives: usize,
    /// The most rounds.
    pub rounds: usize,
    /// The greatest cost. In the plain game, that is the most queries.
    pub cost: f64,
    /// The mean cost under the weights.
    pub expected: f64,
    /// The mean number of queries under the weights.
    pub expected_queries: f64,
    /// How many nodes can be asked.
    pub nodes: usize,
    /// Whether a join above several sites can make a search longer than this.
    pub may_meet_joins: bool,
}

impl Outlook {
    #[doc(hidden)]
    pub fn text(&self, game: &Game) -> String {
        let (rules, [node, yes]) = (
            &game.rules,
            if game.is_history { ["commit", "bad build"] } else { ["node", "positive answer"] },
        );
        if self.queries == 0 {
            return "There is nothing to ask.".into();
        }
        let mut text = format!(
            "{} needs at most {} among {}, with at most {}.",
            game.planner.label(),
            counted(self.queries, "query"),
            counted(self.nodes, if game.sites.is_some() { "site" } else { node }),
            counted(self.positives, yes),
        );
        if rules.costs.is_some() {
            text += &format!(
                " It takes at most {}, and costs at most {}.",
                counted(self.rounds, "round"),
                self.cost
            );
        }
        if rules.weights.is_some() {
            let expected = self.expected;
            text += &format!(
                " Under the weights, it expects {expected:.*}.",
                decimals([[expected]], 2)
            );
        }
        if self.may_meet_joins {
            text += " A join above several sites can take more, within k.";
        }
        text
    }

    /// That of the first plan.
    #[doc(hidden)]
    pub fn of(game: &Arc<Game>) -> Result<Self> {
        let Some(plan) = first_plan(game)? else { return Ok(Self::default()) };
        let (nodes, score, rules) = (plan.nodes.len(), plan.tree.score(), &plan.rules);
        let prices = plan.tree.prices(rules, nodes);
        Ok(Self {
            queries: score.worst() as usize,
            positives: score.max_positives as usize,
            rounds: prices.worst_rounds as usize,
            cost: rules.amount(prices.worst as f64),
            expected: rules.amount(rules.mean(prices.total, nodes)),
            expected_queries: plan.tree.expected(rules, nodes),
            nodes,
            may_meet_joins: game.sites.is_some() && !game.poset().is_forest(),
        })
    }
}

/// It is made once for each game. There is none if nothing can be asked.
pub fn first_plan(game: &Arc<Game>) -> Result<Option<Arc<Plan>>> {
    if game.first_plan.get().is_none() {
        Position::new(game.clone()).next()?;
    }
    Ok(game.first_plan.get().cloned())
}
