//! Which bytes in the user's work tree a checkout may replace, and whether git could bring them back.
//!
//! `git status` cannot say. It sees a file through its filters, and an ignored one not at all.

use super::run::{Git, as_input, as_path, entries};
use anyhow::{Result, bail, ensure};
use std::collections::{BTreeSet, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};

/// The paths at which any two of these commits differ.
pub fn differences(git: &Git, commits: &[String]) -> Result<BTreeSet<PathBuf>> {
    let pairs: String = commits.windows(2).map(|pair| pair.join(" ") + "\n").collect();
    let diff = ["diff-tree", "--stdin", "-r", "-z", "--no-commit-id", "--ignore-submodules=none"];
    let printed = git.run(&diff, &[], pairs.as_bytes())?;
    let (mut entries, mut paths) = (entries(&printed), BTreeSet::new());
    while let Some((modes, path)) = entries.next().zip(entries.next().map(as_path)) {
        let is_submodule = modes[1..].split(|&byte| byte == b' ').any(|word| word == b"160000");
        ensure!(!is_submodule, "the commits differ in the submodule {}", path.display());
        paths.insert(path.to_owned());
    }
    Ok(paths)
}

/// Of the files at, inside or on the way to `paths`, those that a checkout of HEAD would not write
/// as they are, with those that it would write and that are missing. `scratch` takes a copy of each.
pub fn unlike_head(git: &Git, paths: &BTreeSet<PathBuf>, scratch: &Path) -> Result<Vec<PathBuf>> {
    let (top, scratch) = (&git.folder, tempfile::tempdir_in(scratch)?);
    let head = git
        .clone()
        .without_hooks()
        .without_configured_hooks()
        .set("GIT_INDEX_FILE", scratch.path().join("index"));
    head.text(&["read-tree", "--no-recurse-submodules", "HEAD"])?;
    let tracked = head.entries(&["ls-files", "-z"])?;
    let tracked: HashSet<_> = tracked.iter().map(|path| as_path(path)).collect();

    let mut files =
        BTreeSet::from_iter(paths.iter().filter(|path| tracked.contains(&***path)).cloned());
    for path in paths {
        in_the_way(top, path, &mut files)?;
    }
    let (known, copies) =
        (files.iter().filter(|file| tracked.contains(&***file)), scratch.path().join("copies/"));
    head.run(
        &["checkout-index", "-z", "--stdin", "--prefix"],
        &[copies.as_ref()],
        &as_input(known),
    )?;
    Ok(files.into_iter().filter(|file| !are_alike(&top.join(file), &copies.join(file))).collect())
}

/// Adds what git would remove to write a file at `path`.
fn in_the_way(top: &Path, path: &Path, files: &mut BTreeSet<PathBuf>) -> Result<()> {
    let mut way = Vec::from_iter(path.ancestors().map(PathBuf::from));
    way.pop();
    while let Some(step) = way.pop() {
        let place = top.join(&step);
        let Ok(found) = place.symlink_metadata() else { return Ok(()) };
        if place.join(".git").exists() && found.is_dir() {
            bail!("{} is a repository of its own, and a commit has files there", step.display());
        } else if found.is_dir() && step.starts_with(path) {
            way.extend(std::fs::read_dir(place)?.flatten().map(|own| step.join(own.file_name())));
        } else if !found.is_dir() {
            let is_inside = step.starts_with(path);
            files.insert(step);
            if !is_inside {
                return Ok(());
            }
        }
    }
    Ok(())
}

fn are_alike(one: &Path, other: &Path) -> bool {
    let contents = |path: &Path| {
        let kind = path.symlink_metadata().ok()?.file_type();
        let mut hasher = blake3::Hasher::new();
        if kind.is_file() {
            hasher.update_reader(std::fs::File::open(path).ok()?.by_ref()).ok()?;
        }
        Some((kind, path.read_link().ok(), hasher.finalize()))
    };
    contents(one).is_some_and(|own| Some(own) == contents(other))
}
