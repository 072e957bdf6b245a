//! The submodules of a commit, and the user's copies of them.

use super::run::{Git, as_path};
use anyhow::Result;
use std::path::{Path, PathBuf};

#[derive(PartialEq, Eq, Hash, Clone)]
pub struct Submodule {
    /// From the top of the repository that holds it.
    pub path: PathBuf,
    /// Its name in `.gitmodules`, which stays when it moves.
    name: String,
}

/// One of the user's repositories.
pub struct SourceRepository {
    pub git: Git,
    /// Where its work tree is, or would be.
    pub top: PathBuf,
}

impl Submodule {
    /// The user's copy that has `commit`, or else any.
    pub fn source(
        &self,
        holder: &SourceRepository,
        commit: &str,
    ) -> Result<Option<SourceRepository>> {
        let (top, mut stores) = (holder.top.join(&self.path), Vec::new());
        if !format!("/{}/", self.name).contains("/../") && !self.name.starts_with('/') {
            for flag in ["--absolute-git-dir", "--git-common-dir"] {
                stores.push(holder.git.path(&[flag])?.join("modules").join(&self.name));
            }
        }
        stores.extend(Git::reading(&top).path(&["--resolve-git-dir", ".git"]));
        // The store's own work tree may be gone, and git would fail to enter it.
        let copies = stores.iter().filter(|store| store.join("HEAD").is_file());
        let copies = copies.map(|store| Git::reading(store).within(store, store));
        let found = copies.min_by_key(|git| git.text(&["cat-file", "-e", commit]).is_err());
        Ok(found.map(|git| SourceRepository { git, top }))
    }
}

impl SourceRepository {
    /// Whether `top` is a work tree of this very repository.
    pub fn is_checked_out(&self) -> bool {
        let store = |git: &Git| git.path(&["--absolute-git-dir"]).ok();
        self.top.join(".git").exists() && store(&Git::reading(&self.top)) == store(&self.git)
    }
}

/// Each with the commit that it is at.
pub fn of(git: &Git, commit: &str) -> Result<Vec<(Submodule, String)>> {
    let listing = git.entries(&["ls-tree", "-r", "-d", "-z", "--full-tree", commit])?;
    let links = Vec::from_iter(listing.iter().filter_map(|entry| {
        let entry = entry.strip_prefix(b"160000 commit ")?;
        let (commit, path) = entry.split_at(entry.iter().position(|&byte| byte == b'\t')?);
        Some((as_path(&path[1..]), String::from_utf8_lossy(commit).into_owned()))
    }));
    if links.is_empty() {
        return Ok(Vec::new());
    }
    // It fails where `.gitmodules` is missing or names none, and each then goes by its path.
    let (blob, pattern) = (format!("--blob={commit}:.gitmodules"), r"^submodule\..*\.path$");
    let names = git.text(&["config", "-z", &blob, "--get-regexp", pattern]).unwrap_or_default();
    let submodule = |(path, commit): (&Path, String)| {
        let mut entries = names.split('\0').filter_map(|entry| entry.split_once('\n'));
        let key = entries.find(|entry| Path::new(entry.1) == path).map(|entry| entry.0);
        let name = key.and_then(|key| key.strip_prefix("submodule.")?.strip_suffix(".path"));
        let name = name.map_or_else(|| path.to_string_lossy().into(), String::from);
        (Submodule { path: path.into(), name }, commit)
    };
    Ok(links.into_iter().map(submodule).collect())
}
