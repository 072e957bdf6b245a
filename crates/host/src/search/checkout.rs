//! The work tree in which commits are tested: a private one, or the user's own.

use super::git::{self, git};
use anyhow::{Context, Result, ensure};
use posetbench_text::tell;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

#[derive(Clone, Serialize, Deserialize)]
pub struct Checkout {
    /// As an `OsString`, since a path need not be UTF-8.
    folder: OsString,
    repo: OsString,
    /// The branch or commit to go back to, if the work tree is the user's.
    home: Option<String>,
    #[serde(skip)]
    told: HashSet<String>,
}

impl Checkout {
    /// Changes nothing yet.
    pub fn new(repo: &Path, private: &Path, in_place: bool) -> Result<Self> {
        let (folder, repo_path) =
            (private.join("checkout").into(), std::path::absolute(repo)?.into());
        let own = Self { folder, repo: repo_path, home: None, told: HashSet::new() };
        if !in_place {
            return Ok(own);
        }
        let top = git::path(repo, &["--show-toplevel"]).context("--in-place needs a work tree")?;
        ensure!(
            git::text(&top, &["status", "--porcelain", "--untracked-files=no"])?.is_empty(),
            "{} has uncommitted changes; commit or stash them, or leave out --in-place",
            top.display()
        );
        for state in ["MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD"] {
            ensure!(
                !git::path(&top, &["--git-path", state])?.exists(),
                "{} has a {state}; finish that first, or leave out --in-place",
                top.display()
            );
        }
        let branch = git::text(&top, &["symbolic-ref", "HEAD"])
            .map(|name| name.replacen("refs/heads/", "", 1));
        let home = branch.or_else(|_| git::text(&top, &["rev-parse", "HEAD"]))?;
        Ok(Self { folder: top.into(), home: Some(home), ..own })
    }

    pub fn folder(&self) -> &Path {
        Path::new(&self.folder)
    }

    pub fn is_private(&self) -> bool {
        self.home.is_none()
    }

    /// Untracked files stay, as under `git bisect`, so that builds can be incremental.
    pub fn switch_to(&mut self, commit: &str) -> Result<()> {
        if !self.is_private() {
            return self.switch_in_place(&["--detach", commit]);
        }
        // A linked work tree shares the remotes, the shallow ends and the LFS store, which a clone does not.
        if self.told.insert(String::new()) {
            self.restore()?;
            git(
                Path::new(&self.repo),
                &["worktree", "add", "--force", "--no-checkout", "--detach"],
                &[&self.folder, OsStr::new(commit)],
            )?;
        }
        git::text(
            self.folder(),
            &[
                "checkout",
                "--quiet",
                "--force",
                "--no-recurse-submodules",
                "--detach",
                commit,
                "--",
            ],
        )?;
        if !self.folder().join(".gitmodules").is_file() {
            return Ok(());
        }
        let stores = [["--absolute-git-dir"], ["--git-common-dir"]]
            .map(|flag| git::path(Path::new(&self.repo), &flag));
        self.fill_submodules(
            PathBuf::from(&self.folder),
            &stores.into_iter().collect::<Result<Vec<_>>>()?,
        )
    }

    fn switch_in_place(&self, target: &[&str]) -> Result<()> {
        let top = self.folder();
        let changes = git::text(top, &["stash", "create"])?;
        if !changes.is_empty() {
            tell(format_args!(
                "note: tracked files were changed, and are reset; `git stash apply {changes}` brings that back"
            ));
            git::text(top, &["reset", "--quiet", "--hard", "--no-recurse-submodules"])?;
        }
        // Without force, git stops rather than write over an untracked or ignored file.
        let flags = ["checkout", "--quiet", "--no-overwrite-ignore", "--no-recurse-submodules"];
        git::text(top, &[&flags, target, &["--"]].concat())?;
        if top.join(".gitmodules").exists() {
            git::text(top, &["submodule", "--quiet", "update", "--checkout", "--recursive"])?;
        }
        Ok(())
    }

    /// Clones each submodule from the user's own copy, which is under `modules` in one of `stores`.
    fn fill_submodules(&mut self, folder: PathBuf, stores: &[PathBuf]) -> Result<()> {
        if !folder.join(".gitmodules").is_file() {
            return Ok(());
        }
        let listing = git::text(
            &folder,
            &["config", "-z", "--file=.gitmodules", "--get-regexp", r"^submodule\..*\.path$"],
        );
        for (key, place) in
            listing.unwrap_or_default().split('\0').filter_map(|entry| entry.split_once('\n'))
        {
            let name = key
                .strip_prefix("submodule.")
                .and_then(|key| key.strip_suffix(".path"))
                .unwrap_or(key);
            if !git::text(&folder, &["ls-files", "--stage", "--", place])?.starts_with("160000") {
                continue;
            }
            let top = git::path(Path::new(&self.repo), &["--show-toplevel"]).unwrap_or_default();
            let beside = top.join(folder.strip_prefix(self.folder())?).join(place).join(".git");
            let mut copies =
                stores.iter().map(|store| store.join("modules").join(name)).chain([beside]);
            let Some(store) =
                copies.find(|store| store.is_dir() && !format!("/{name}/").contains("/../"))
            else {
                self.note(format!("the submodule {place} stays empty, as you have not cloned it; if the test needs it, run `git submodule update --init --recursive` and add --restart"));
                continue;
            };
            let settings = [
                format!("submodule.{name}.url={}", store.display()),
                format!("submodule.{name}.active=true"),
            ];
            let flags =
                ["-c", "protocol.file.allow=always", "-c", &settings[0], "-c", &settings[1]];
            git::text(
                &folder,
                &[
                    &flags[..],
                    &["submodule", "--quiet", "update", "--checkout", "--force", "--", place],
                ]
                .concat(),
            )
            .with_context(|| {
                format!("cannot check out the submodule {place}; fetch in your copy of it")
            })?;
            self.fill_submodules(folder.join(place), &[store])?;
        }
        Ok(())
    }

    fn note(&mut self, text: String) {
        if self.told.insert(text.clone()) {
            tell(format_args!("note: {text}"));
        }
    }

    /// Makes a relative path absolute if it names a file of the commit or, failing that, a script
    /// of the user's that no commit has. A tracked file that this commit lacks stays missing.
    pub fn anchor(&mut self, word: &mut OsString, is_program: bool) -> Result<()> {
        let path = Path::new(word);
        if path.is_absolute() || is_program && !word.as_bytes().contains(&b'/') {
            return Ok(());
        }
        let is_tracked = || {
            git(self.folder(), &["rev-list", "-1", "--all", "--"], &[word])
                .is_ok_and(|found| !found.is_empty())
        };
        if self.folder().join(path).exists() {
            if is_program {
                *word = self.folder().join(path).into();
            }
        } else if path.is_file() && (is_program || !is_tracked()) {
            self.note(format!("the checkout has no {}, so the oracle gets yours", path.display()));
            *word = std::path::absolute(path)?.into();
        }
        Ok(())
    }

    /// Goes back to the user's branch, or removes the private work tree.
    pub fn restore(&self) -> Result<()> {
        if let Some(home) = &self.home {
            return self
                .switch_in_place(&[home])
                .with_context(|| format!("cannot go back to {home}; check it out yourself"));
        }
        // Either may find nothing to remove. The first release left a clone there when it was killed.
        let _ = git(
            Path::new(&self.repo),
            &["worktree", "remove", "--force", "--force"],
            &[&self.folder],
        );
        let _ = std::fs::remove_dir_all(self.folder());
        Ok(())
    }
}
