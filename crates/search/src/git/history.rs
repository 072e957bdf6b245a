//! What a search reads about its range of commits.

use super::run::Git;
use crate::range::{Outside, Range, Role};
use anyhow::Result;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct History {
    pub repo: PathBuf,
    /// The hashes of the ends of the range, the good ones behind a `^`.
    pub ends: Vec<String>,
    pub first_parent: bool,
    /// If there are any, only the commits that touch one of them count.
    pub paths: Vec<PathBuf>,
    /// Whether commits outside the range may be tested.
    pub checks: bool,
}

/// Where a search keeps its log: inside the repository's `.git`.
pub(super) fn log_folder(repo: &Path) -> Result<PathBuf> {
    Ok(Git::reading(repo).path(&["--absolute-git-dir"])?.join("posetbench"))
}

pub fn default_log(repo: &Path) -> Result<PathBuf> {
    Ok(log_folder(repo)?.join("search.jsonl"))
}

impl History {
    /// The ends that a range such as `v1..main` has now, if git can read it.
    pub fn ends_of(repo: &Path, range: &str) -> Option<Vec<String>> {
        let words = Vec::from_iter(range.split_whitespace());
        let printed =
            Git::reading(repo).text(&[&["rev-parse"], &words[..], &["--"]].concat()).ok()?;
        let ends = Vec::from_iter(printed.lines().filter(|&line| line != "--").map(String::from));
        Some(ends)
            .filter(|ends| !ends.is_empty() && words.iter().all(|word| !word.starts_with('-')))
    }

    fn text(&self, words: &[&str]) -> Result<String> {
        Git::reading(&self.repo).text(words)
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

    /// A line for each commit of the range, with its parents.
    fn listing(&self) -> Result<String> {
        let mut words = vec!["rev-list", "--parents"];
        words.extend(
            self.first_parent
                .then_some("--first-parent")
                .into_iter()
                .chain(self.ends.iter().map(|end| &**end))
                .chain(["--"]),
        );
        let paths = Vec::from_iter(self.paths.iter().map(|path| path.as_os_str()));
        Ok(String::from_utf8_lossy(&Git::reading(&self.repo).with_patterns().run(
            &words,
            &paths,
            &[],
        )?)
        .into())
    }

    /// The good ends of the range, and the merge bases of any that is no ancestor of a bad end.
    fn premises(&self) -> Vec<(String, Role)> {
        let good =
            Vec::from_iter(self.ends.iter().filter_map(|end| self.commit(end.strip_prefix('^')?)));
        let mut premises =
            Vec::from_iter(good.iter().map(|commit| (commit.clone(), Role::GoodEnd)));
        for bad in self.ends.iter().filter(|end| !end.starts_with('^') && !good.is_empty()) {
            let words =
                ["merge-base", "--all", bad].into_iter().chain(good.iter().map(|commit| &**commit));
            // It fails where the histories are unrelated, and there is then no base.
            let bases = self.text(&Vec::from_iter(words)).unwrap_or_default();
            premises.extend(bases.lines().map(|base| (base.into(), Role::MergeBase)));
        }
        premises
    }

    /// The premises, and then the other parents that the range leaves out.
    fn outside(&self, listing: &str) -> Result<Vec<Outside>> {
        let lines = listing.lines().filter_map(|line| line.split_once(' '));
        let inside =
            HashSet::<_>::from_iter(listing.lines().filter_map(|line| line.split(' ').next()));
        let mut children = BTreeMap::<&str, Vec<String>>::new();
        for (commit, parents) in lines {
            let parents = parents.split(' ').take(if self.first_parent { 1 } else { usize::MAX });
            parents
                .filter(|parent| !inside.contains(parent))
                .for_each(|parent| children.entry(parent).or_default().push(commit.into()));
        }
        let (mut commits, mut seen) = (self.premises(), HashSet::new());
        commits.extend(children.keys().map(|&parent| (parent.into(), Role::Parent)));
        commits.retain(|(commit, _)| seen.insert(commit.clone()));
        if commits.is_empty() {
            return Ok(Vec::new());
        }
        let log = [
            "log",
            "--no-walk=unsorted",
            "--stdin",
            "-z",
            "--no-show-signature",
            "--no-use-mailmap",
            "--format=%H (%s)",
        ];
        let input = String::from_iter(commits.iter().map(|(commit, _)| format!("{commit}\n")));
        let described =
            String::from_utf8_lossy(&Git::reading(&self.repo).run(&log, &[], input.as_bytes())?)
                .into_owned();
        let outside = |((label, role), described): ((String, Role), &str)| Outside {
            children: children.remove(&*label).unwrap_or_default(),
            described: described.into(),
            label,
            role,
        };
        Ok(commits.into_iter().zip(described.split('\0')).map(outside).collect())
    }

    /// `typed` is how the user gave it.
    pub fn range(&self, typed: &str) -> Result<Range> {
        let shallow =
            std::fs::read_to_string(Git::reading(&self.repo).path(&["--git-path", "shallow"])?)
                .unwrap_or_default();
        let history = self.clone();
        Ok(Range {
            typed: typed.into(),
            ends: self.ends.clone(),
            outside: self.outside(&self.listing()?)?,
            shallow_ends: shallow.lines().map(String::from).collect(),
            alias: Box::new(move |name| history.commit(name)),
        })
    }

    /// Every commit that the search may come to test.
    pub(super) fn testable(&self) -> Result<Vec<String>> {
        let listing = self.listing()?;
        let outside = if self.checks { self.outside(&listing)? } else { Vec::new() };
        let inside = listing.lines().filter_map(|line| line.split(' ').next()).map(String::from);
        Ok(inside.chain(outside.into_iter().map(|commit| commit.label)).collect())
    }
}
