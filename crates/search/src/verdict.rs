//! What a search says at its start and at its end.

use crate::game::{Game, Position};
use anyhow::Result;
use posetbench_text::{counted, say, tell};

/// The figures of the first plan, in a sentence or three.
pub fn outlook(game: &Game) -> Result<String> {
    let mut position = Position::new(game, &[]);
    position.next()?;
    let Some((plan, _)) = position.plan() else { return Ok("There is nothing to ask.".into()) };
    let (tree, rules, nodes) = (&plan.tree, &plan.rules, plan.nodes.len());
    let [node, yes] =
        if game.is_history { ["commit", "bad build"] } else { ["node", "positive answer"] };
    let (score, prices) = (tree.score(), tree.prices(rules, nodes));
    let mut text = format!(
        "{} needs at most {} among {}, with at most {}.",
        game.strategy.label,
        counted(score.worst() as usize, "query"),
        counted(nodes, if game.sites.is_some() { "site" } else { node }),
        counted(score.max_positives as usize, yes),
    );
    if rules.costs.is_some() {
        let rounds = counted(prices.worst_rounds as usize, "round");
        text += &format!(
            " It takes at most {rounds}, and costs at most {}.",
            rules.amount(prices.worst as f64)
        );
    }
    if game.rules.weights.is_some() {
        text += &format!(
            " Under the weights, it expects {:.2}.",
            rules.amount(rules.mean(prices.total, nodes))
        );
    }
    if game.sites.is_some() && !game.poset().is_forest() {
        text += " A join above several sites can take more, within k.";
    }
    Ok(text)
}

/// Says what the search has come to. Returns whether that is one answer. A `doubt` is said in place of a verdict.
pub fn announce(position: &Position, doubt: Option<&str>, is_person: bool) -> bool {
    let (game, skips, suspects) = (position.game, position.count(None), &position.suspects);
    let described = |ideal| game.names(ideal).map(|names| names.1);
    let skipped = if skips > 0 { format!(", {skips} skipped") } else { String::new() };
    say(format_args!(
        "Done after {}, {} positive{skipped}.",
        counted(position.answers.len(), "query"),
        position.count(Some(true))
    ));
    if let Some(doubt) = doubt {
        say(doubt);
        return false;
    }
    let (1, Some(found)) = (suspects.len(), suspects.ideals().next()) else {
        let (what, none) = if game.is_history {
            ("first bad commit", "none: no commit of the range may be bad")
        } else {
            ("answer", "the empty ideal")
        };
        let cause = match (position.could_be_parted(), game.sites.is_some(), skips) {
            (true, ..) => "No positive is left to part",
            (_, true, 0) => "The sites leave",
            (_, true, _) => "The sites and the skips leave",
            (_, false, _) => "The skips leave",
        };
        say(format_args!(
            "{cause} {} suspects, and the {what} could be any of them:",
            suspects.len()
        ));
        suspects.ideals().for_each(|ideal| {
            say(format_args!("  {}", described(ideal).as_deref().unwrap_or(none)))
        });
        return false;
    };
    say(match (described(found), game.is_history) {
        (Some(commit), true) => format!("First bad commit: {commit}"),
        (Some(node), false) => format!("Found: {node}"),
        (None, true) => "No commit of the range is bad.".into(),
        (None, false) if !is_person && !position.answers.is_empty() => {
            tell(
                "warning: the oracle never said yes, and status 1 is also how many programs crash; try it on a node that you know to be positive",
            );
            "Not confirmed: it is the empty ideal only if the oracle works. It exited with status 1 on every node.".into()
        }
        (None, false) => "Found: the empty ideal; no node is positive.".into(),
    });
    true
}
