//! What a search asks of git, apart from checking commits out.

use anyhow::{Context, Result, ensure};
use posetbench_formats::git_command;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// What it printed, without the last line end.
pub fn git(repo: &Path, words: &[&str], more: &[&OsStr]) -> Result<Vec<u8>> {
    let mut output = git_command(repo).args(words).args(more).output().context("cannot run git")?;
    ensure!(
        output.status.success(),
        "git {} failed: {}",
        words.join(" "),
        String::from_utf8_lossy(&output.stderr).trim()
    );
    output.stdout.pop_if(|last| *last == b'\n');
    Ok(output.stdout)
}

pub fn text(repo: &Path, words: &[&str]) -> Result<String> {
    Ok(String::from_utf8_lossy(&git(repo, words, &[])?).into())
}

/// A path that `git rev-parse` prints.
pub fn path(repo: &Path, flags: &[&str]) -> Result<PathBuf> {
    let printed = git(repo, &[&["rev-parse"], flags].concat(), &[])?;
    Ok(std::path::absolute(repo.join(OsStr::from_bytes(&printed)))?)
}

/// Where a search keeps its log and its work tree: inside the repository's `.git`.
pub fn private_folder(repo: &Path) -> Result<PathBuf> {
    Ok(path(repo, &["--absolute-git-dir"])?.join("posetbench"))
}

/// A commit that the search takes to be good.
pub struct Premise {
    pub commit: String,
    pub described: String,
    /// Whether it is where the good end and the bad one parted, and not the good end itself.
    pub is_merge_base: bool,
}

/// The good ends of a range, and the merge bases of any that is no ancestor of a bad end.
pub fn premises(repo: &Path, range: &str) -> Result<Vec<Premise>> {
    let ends = text(
        repo,
        &[&["rev-parse", "--revs-only"][..], &Vec::from_iter(range.split_whitespace())].concat(),
    )?;
    let peeled = |end: &str| text(repo, &["rev-parse", &format!("{end}^{{commit}}")]);
    let good = ends
        .lines()
        .filter_map(|end| end.strip_prefix('^'))
        .map(peeled)
        .collect::<Result<Vec<_>>>()?;
    let mut commits = good.clone();
    for bad in ends.lines().filter(|end| !end.starts_with('^') && !good.is_empty()) {
        // It fails where the histories are unrelated, and there is then no base.
        let bases = text(
            repo,
            &[&["merge-base", "--all", bad][..], &Vec::from_iter(good.iter().map(|end| &**end))]
                .concat(),
        );
        commits.extend(bases.unwrap_or_default().lines().map(String::from));
    }
    let mut seen = std::collections::HashSet::new();
    commits.retain(|commit| seen.insert(commit.clone()));
    let premise = |commit: String| {
        let subject =
            text(repo, &["log", "-1", "--no-show-signature", "--format=%s", &commit, "--"])?;
        Ok(Premise {
            described: format!("{commit} ({subject})"),
            is_merge_base: !good.contains(&commit),
            commit,
        })
    };
    commits.into_iter().map(premise).collect()
}

/// The commits whose parents a shallow clone has not fetched.
pub fn shallow_ends(repo: &Path) -> Result<Vec<String>> {
    let listing = std::fs::read_to_string(path(repo, &["--git-path", "shallow"])?);
    Ok(listing.unwrap_or_default().lines().map(String::from).collect())
}
