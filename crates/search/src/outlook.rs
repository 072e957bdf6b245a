//! What a search will take, in a sentence or three.

use crate::game::{Game, Position};
use anyhow::Result;
use posetbench_text::{counted, decimals};
use std::sync::Arc;

/// The most of each over all ideals, and the expected cost. Costs are in units.
#[derive(Default)]
pub struct Outlook {
    pub queries: usize,
    pub positives: usize,
    pub rounds: usize,
    pub cost: u64,
    pub expected: f64,
    /// How many nodes can be asked.
    pub nodes: usize,
}

impl Outlook {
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
                rules.amount(self.cost as f64)
            );
        }
        if rules.weights.is_some() {
            let expected = rules.amount(self.expected);
            text += &format!(
                " Under the weights, it expects {expected:.*}.",
                decimals([[expected]], 2)
            );
        }
        text
    }
}

/// The figures of the first plan.
pub fn outlook(game: &Arc<Game>) -> Result<String> {
    let mut position = Position::new(game.clone());
    position.next()?;
    let Some(plan) = position.plan() else { return Ok(Outlook::default().text(game)) };
    let (nodes, score) = (plan.nodes.len(), plan.tree.score());
    let prices = plan.tree.prices(&plan.rules, nodes);
    let outlook = Outlook {
        queries: score.worst() as usize,
        positives: score.max_positives as usize,
        rounds: prices.worst_rounds as usize,
        cost: prices.worst,
        expected: plan.rules.mean(prices.total, nodes),
        nodes,
    };
    let has_joins = game.sites.is_some() && !game.poset().is_forest();
    Ok(outlook.text(game)
        + if has_joins { " A join above several sites can take more, within k." } else { "" })
}
