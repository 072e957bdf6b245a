//! How a search ends, and the check that comes before it begins.

use super::git::Premise;
use super::position::Position;
use posetbench_poset::Node;
use posetbench_runner::describe_exit;
use posetbench_text::{counted, say, tell};
use std::process::ExitStatus;

/// Why the search cannot begin, where the test gave `status` on a commit that should pass.
pub fn failed_premise(premise: &Premise, status: ExitStatus, is_private: bool) -> String {
    let cause = match (premise.is_merge_base, status.code()) {
        (_, Some(125)) => "It cannot be tested, so choose another good commit",
        (true, _) => {
            "So the fault came in before the range, and was mended on the way to the good commit; search from an older one"
        }
        (false, _) if is_private => {
            "Either it is not good, or the test cannot pass in a fresh work tree. If it needs untracked files, add --in-place; \
            if its script is newer than that commit, copy the script out of the repository"
        }
        (false, _) => {
            "Either it is not good, or the test cannot run there. If its script is newer than that commit, copy the script out of the repository"
        }
    };
    let which = if premise.is_merge_base { "the merge base" } else { "the good commit" };
    format!(
        "on {which} {} the oracle {}. {cause}. --no-check skips this check",
        premise.described,
        describe_exit(status)
    )
}

/// Says what the search has come to. Returns whether that is one answer.
pub fn announce(position: &Position, suspects: &[Option<Node>], by_command: bool) -> bool {
    let (game, skips) = (position.game, position.count(None));
    let described = |ideal: Option<Node>| {
        ideal.filter(|&v| Some(v) != game.labelled.added_root).map(|v| game.labelled.describe(v))
    };
    let skipped = if skips > 0 { format!(", {skips} skipped") } else { String::new() };
    say(format_args!(
        "Done after {}, {} positive{skipped}.",
        counted(position.answers.len(), "query"),
        position.count(Some(true))
    ));
    let &[found] = suspects else {
        let (what, none) = if game.git {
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
    let is_shallow = found
        .is_some_and(|v| game.shallow_ends.iter().any(|end| end == game.labelled.labels.get(v)));
    say(match (described(found), game.git) {
        (Some(commit), true) if is_shallow => {
            format!(
                "{commit} is bad, but this shallow clone lacks its parents. Run `git fetch --unshallow`, and search again."
            )
        }
        (Some(commit), true) => format!("First bad commit: {commit}"),
        (Some(node), false) => format!("Found: {node}"),
        (None, true) => "No commit of the range is bad.".into(),
        (None, false) if by_command && !position.answers.is_empty() => {
            tell(
                "warning: the oracle never said yes, and status 1 is also how many programs crash; try it on a node that you know to be positive",
            );
            "Not confirmed: it is the empty ideal only if the oracle works. It exited with status 1 on every node.".into()
        }
        (None, false) => "Found: the empty ideal; no node is positive.".into(),
    });
    !is_shallow
}
