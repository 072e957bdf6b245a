//! What must be seen before a commit is blamed, beyond the answers inside the range.
//!
//! Those answers leave no parent inside the range in doubt: it was ruled out by a good build of
//! itself or of a descendant. A parent outside the range is only assumed to be good.

use crate::game::Entry;
use crate::git::Premise;
use crate::inquiry::Inquiry;
use crate::oracle::Oracle;
use anyhow::Result;
use posetbench_runner::system::describe_exit;
use posetbench_text::tell;
use std::process::ExitStatus;

#[derive(Default)]
pub struct Objection {
    /// Why the one suspect cannot be called the first bad commit.
    pub doubt: Option<String>,
    /// What was not tested.
    pub remarks: Vec<String>,
}

fn test(
    inquiry: &mut Inquiry,
    commit: &str,
    described: &str,
    oracle: &mut Oracle,
) -> Result<ExitStatus> {
    let status = oracle.test(commit)?;
    if status.success() {
        tell(format_args!("The test passes on {described}, as it must."));
        inquiry.log.append([Entry::Passed { commit: commit.into() }])?;
    }
    Ok(status)
}

/// Tests the good ends of the range, if there is a command to do so. Returns why the search cannot begin, if so.
pub fn check_premises(
    inquiry: &mut Inquiry,
    mut oracle: Option<&mut Oracle>,
) -> Result<Option<String>> {
    let Some(history) = inquiry.names.history.filter(|history| history.checks) else {
        return Ok(None);
    };
    for premise in history.premises()? {
        let Premise { commit, described, is_merge_base } = &premise;
        match &mut oracle {
            None if *is_merge_base => tell(format_args!(
                "warning: the search takes the merge base {described} to be good; test it first"
            )),
            Some(oracle) if !inquiry.log.record.passed.contains(commit) => {
                let status = test(inquiry, commit, described, oracle)?;
                if !status.success() {
                    return Ok(Some(failed_premise(&premise, status, !oracle.in_place)));
                }
            }
            _ => {}
        }
    }
    Ok(None)
}

/// If one commit is left, this tests or reports each of its parents outside the range.
pub fn objection(inquiry: &mut Inquiry, mut oracle: Option<&mut Oracle>) -> Result<Objection> {
    let (position, mut remarks) = (inquiry.position.clone(), Vec::new());
    let found = position.suspects.ideals().next().filter(|_| position.suspects.len() == 1);
    let (Some(history), Some(found), Some((commit, described))) =
        (inquiry.names.history, found, &found.and_then(|found| position.game.names(found)))
    else {
        return Ok(Objection::default());
    };
    let doubt = |doubt: String| Ok(Objection { doubt: Some(doubt), remarks: Vec::new() });
    // For a known root, the user vouches.
    if found.is_some_and(|found| !position.answers.contains(&(found, Some(true)))) {
        return doubt(format!(
            "Not confirmed: the answers leave only {described}, but it was not seen to be bad. Test it yourself."
        ));
    }
    if history.is_shallow_end(commit)? {
        return doubt(format!(
            "{described} is bad, but this shallow clone lacks its parents. Run `git fetch --unshallow`, and search again."
        ));
    }
    for parent in &history.parents(commit)? {
        if inquiry.log.record.passed.contains(parent)
            || position.game.labelled.labels.iter().any(|own| own == parent)
        {
            continue;
        }
        let named = history.describe(parent)?;
        let why = match oracle.as_mut().filter(|_| history.checks) {
            None => "it is outside the range".into(),
            Some(_) if position.positives_left() == 0 => {
                "it is outside the range, and one more bad build would pass k".into()
            }
            Some(oracle) => match test(inquiry, parent, &named, oracle)? {
                status if status.success() => continue,
                status if matches!(status.code(), Some(1..=124)) => {
                    return doubt(format!(
                        "{described} is bad, but so is its parent {named}, which is outside the range. \
                         The fault is older, or a merge brought it back; search a range that ends at that parent."
                    ));
                }
                status => format!("on it the oracle {}", describe_exit(status)),
            },
        };
        remarks.push(format!(
            "The parent {named} is untested, as {why}. If it is bad too, the fault is older."
        ));
    }
    Ok(Objection { doubt: None, remarks })
}

/// Why the search cannot begin, where the test gave `status` on a commit that should pass.
fn failed_premise(premise: &Premise, status: ExitStatus, is_private: bool) -> String {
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
