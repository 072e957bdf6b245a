//! What must be seen before a commit is blamed, beyond the answers inside the range.
//!
//! Those answers leave no parent inside the range in doubt: it was ruled out by a good build of
//! itself or of a descendant. A parent outside the range is only assumed to be good.

use super::game::{Entry, Log, Position};
use super::git::{Checkout, History, Premise};
use super::oracle::Oracle;
use anyhow::Result;
use posetbench_poset::Node;
use posetbench_runner::system::describe_exit;
use posetbench_text::{say, tell};
use std::process::ExitStatus;

/// The range of a search, and the commits outside it on which the oracle has passed.
pub struct Evidence<'a> {
    pub history: Option<History<'a>>,
    pub passed: Vec<String>,
}

impl Evidence<'_> {
    fn test(
        &mut self,
        commit: &str,
        described: &str,
        oracle: &mut Oracle,
        log: &mut Log,
    ) -> Result<ExitStatus> {
        let status = oracle.test(commit)?;
        if status.success() {
            tell(format_args!("The test passes on {described}, as it must."));
            log.append(&Entry::Passed { commit: commit.into() })?;
            self.passed.push(commit.into());
        }
        Ok(status)
    }

    /// Tests the good ends of the range. Returns why the search cannot begin, if so.
    pub fn check_premises(&mut self, oracle: &mut Oracle, log: &mut Log) -> Result<Option<String>> {
        let Some(history) = self.history.filter(|history| history.checks) else { return Ok(None) };
        for premise in history.premises()? {
            let Premise { commit, described, is_merge_base } = &premise;
            if oracle.is_person() && *is_merge_base {
                tell(format_args!(
                    "warning: the search takes the merge base {described} to be good; test it first"
                ));
            } else if !oracle.is_person() && !self.passed.contains(commit) {
                let status = self.test(commit, described, oracle, log)?;
                if !status.success() {
                    let is_private = oracle.checkout.as_ref().is_some_and(Checkout::is_private);
                    return Ok(Some(failed_premise(&premise, status, is_private)));
                }
            }
        }
        Ok(None)
    }

    /// Tests or reports each parent of `found` outside the range. Returns why `found` cannot be
    /// called the first bad commit, if so.
    pub fn objection(
        &mut self,
        position: &Position,
        found: Option<Node>,
        oracle: &mut Oracle,
        log: &mut Log,
    ) -> Result<Option<String>> {
        let (Some(history), Some((commit, described))) =
            (self.history, &position.game.names(found))
        else {
            return Ok(None);
        };
        let labelled = position.game.labelled;
        // For a known root, the user vouches.
        if found.is_some_and(|found| !position.answers.contains(&(found, Some(true)))) {
            return Ok(Some(format!(
                "Not confirmed: the answers leave only {described}, but it was not seen to be bad. Test it yourself."
            )));
        }
        if history.is_shallow_end(commit)? {
            return Ok(Some(format!(
                "{described} is bad, but this shallow clone lacks its parents. Run `git fetch --unshallow`, and search again."
            )));
        }
        for parent in &history.parents(commit)? {
            if labelled
                .labels
                .iter()
                .chain(self.passed.iter().map(|own| &**own))
                .any(|own| own == parent)
            {
                continue;
            }
            let named = history.describe(parent)?;
            let why = if !history.checks || oracle.is_person() {
                "it is outside the range".into()
            } else if !position.has_positives_left() {
                "it is outside the range, and one more bad build would pass k".into()
            } else {
                match self.test(parent, &named, oracle, log)? {
                    status if status.success() => continue,
                    status if matches!(status.code(), Some(1..=124)) => {
                        return Ok(Some(format!(
                            "{described} is bad, but so is its parent {named}, which is outside the range. \
                             The fault is older, or a merge brought it back; search a range that ends at that parent."
                        )));
                    }
                    status => format!("on it the oracle {}", describe_exit(status)),
                }
            };
            say(format_args!(
                "The parent {named} is untested, as {why}. If it is bad too, the fault is older."
            ));
        }
        Ok(None)
    }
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
