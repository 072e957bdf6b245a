//! What a search reads about its range of commits.

use super::run::Git;
use anyhow::Result;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy)]
pub struct History<'a> {
    pub repo: &'a Path,
    pub range: &'a str,
    pub first_parent: bool,
    /// Whether commits outside the range may be tested.
    pub checks: bool,
}

/// A commit that the search takes to be good.
pub struct Premise {
    pub commit: String,
    pub described: String,
    /// Whether it is where the good end and the bad one parted, and not the good end itself.
    pub is_merge_base: bool,
}

/// Where a search keeps its log: inside the repository's `.git`.
pub(super) fn log_folder(repo: &Path) -> Result<PathBuf> {
    Ok(Git::reading(repo).path(&["--absolute-git-dir"])?.join("posetbench"))
}

impl History<'_> {
    fn text(&self, words: &[&str]) -> Result<String> {
        Git::reading(self.repo).text(words)
    }

    pub fn default_log(&self) -> Result<PathBuf> {
        Ok(log_folder(self.repo)?.join("search.jsonl"))
    }

    pub fn describe(&self, commit: &str) -> Result<String> {
        let plain = ["--no-show-signature", "--no-use-mailmap"];
        self.text(&["log", "-1", plain[0], plain[1], "--format=%H (%s)", commit, "--"])
    }

    /// The hash of a commit that goes by this name.
    pub fn commit(&self, name: &str) -> Option<String> {
        self.text(&[
            "rev-parse",
            "--verify",
            "--quiet",
            "--end-of-options",
            &format!("{name}^{{commit}}"),
        ])
        .ok()
    }

    pub fn parents(&self, commit: &str) -> Result<Vec<String>> {
        let all = self.text(&["rev-parse", &format!("{commit}^@")])?;
        let most = if self.first_parent { 1 } else { usize::MAX };
        Ok(all.lines().take(most).map(String::from).collect())
    }

    /// Whether a shallow clone has not fetched the parents of this commit.
    pub fn is_shallow_end(&self, commit: &str) -> Result<bool> {
        let file = Git::reading(self.repo).path(&["--git-path", "shallow"])?;
        Ok(std::fs::read_to_string(file).is_ok_and(|ends| ends.lines().any(|end| end == commit)))
    }

    /// The hashes of the ends of the range, the good ones behind a `^`.
    pub(super) fn ends(&self) -> Result<Vec<String>> {
        let words = ["rev-parse", "--revs-only"].into_iter().chain(self.range.split_whitespace());
        Ok(self.text(&Vec::from_iter(words))?.lines().map(String::from).collect())
    }

    /// The good ends of the range, and the merge bases of any that is no ancestor of a bad end.
    pub fn premises(&self) -> Result<Vec<Premise>> {
        let ends = self.ends()?;
        let peeled = |end: &str| self.text(&["rev-parse", &format!("{end}^{{commit}}")]);
        let good = ends.iter().filter_map(|end| end.strip_prefix('^')).map(peeled);
        let good = good.collect::<Result<Vec<_>>>()?;
        let mut commits = good.clone();
        for bad in ends.iter().filter(|end| !end.starts_with('^') && !good.is_empty()) {
            let words = ["merge-base", "--all", bad].into_iter().chain(good.iter().map(|c| &**c));
            // It fails where the histories are unrelated, and there is then no base.
            let bases = self.text(&Vec::from_iter(words)).unwrap_or_default();
            commits.extend(bases.lines().map(String::from));
        }
        let mut seen = HashSet::new();
        commits.retain(|commit| seen.insert(commit.clone()));
        let premise = |commit: String| {
            let is_merge_base = !good.contains(&commit);
            Ok(Premise { described: self.describe(&commit)?, is_merge_base, commit })
        };
        commits.into_iter().map(premise).collect()
    }

    /// Every commit that the search may come to test.
    pub(super) fn testable(&self) -> Result<Vec<String>> {
        let mut words = vec!["rev-list"];
        words.extend(self.checks.then_some("--boundary"));
        words.extend(self.first_parent.then_some("--first-parent"));
        words.extend(self.range.split_whitespace().chain(["--"]));
        let listed = self.text(&words)?;
        let mut commits = Vec::from_iter(listed.lines().map(|line| line.replace('-', "")));
        if self.checks {
            commits.extend(self.premises()?.into_iter().map(|premise| premise.commit));
        }
        Ok(commits)
    }
}
