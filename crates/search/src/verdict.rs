//! How a search ends.

use super::game::Position;
use super::oracle::Oracle;
use posetbench_poset::Node;
use posetbench_text::{counted, say, tell};

/// Says what the search has come to. Returns whether that is one answer.
/// An `objection` is said in place of a verdict.
pub fn announce(
    position: &Position,
    suspects: &[Option<Node>],
    objection: Option<&str>,
    oracle: &Oracle,
) -> bool {
    let (game, skips) = (position.game, position.count(None));
    let described = |ideal| game.names(ideal).map(|names| names.1);
    let skipped = if skips > 0 { format!(", {skips} skipped") } else { String::new() };
    say(format_args!(
        "Done after {}, {} positive{skipped}.",
        counted(position.answers.len(), "query"),
        position.count(Some(true))
    ));
    let &[found] = suspects else {
        let (what, none) = if oracle.git {
            ("first bad commit", "none: no commit of the range may be bad")
        } else {
            ("answer", "the empty ideal")
        };
        say(format_args!(
            "The skips leave {} suspects, and the {what} could be any of them:",
            suspects.len()
        ));
        suspects.iter().for_each(|&ideal| {
            say(format_args!("  {}", described(ideal).as_deref().unwrap_or(none)))
        });
        return false;
    };
    if let Some(objection) = objection {
        say(objection);
        return false;
    }
    say(match (described(found), oracle.git) {
        (Some(commit), true) => format!("First bad commit: {commit}"),
        (Some(node), false) => format!("Found: {node}"),
        (None, true) => "No commit of the range is bad.".into(),
        (None, false) if !oracle.is_person() && !position.answers.is_empty() => {
            tell(
                "warning: the oracle never said yes, and status 1 is also how many programs crash; try it on a node that you know to be positive",
            );
            "Not confirmed: it is the empty ideal only if the oracle works. It exited with status 1 on every node.".into()
        }
        (None, false) => "Found: the empty ideal; no node is positive.".into(),
    });
    true
}
