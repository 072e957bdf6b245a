//! Testing in the user's own work tree, where nothing may be lost.
//!
//! It starts only if git can restore every byte that it may replace. What is written during the
//! search goes under a ref before each checkout, and each checkout is verified. It moves no submodule.

use super::at_risk::{differences, unlike_head};
use super::history::{History, log_folder};
use super::run::{Git, as_path, quoted};
use anyhow::{Context, Result, anyhow, bail, ensure};
use posetbench_text::{listed, note, paths, warn};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{File, TryLockError};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// Beside the log, from before the first checkout until the user is back.
const HOME: &str = "home.json";
const UNFINISHED: &str = "MERGE_HEAD CHERRY_PICK_HEAD REVERT_HEAD rebase-merge rebase-apply";
const WAY_OUT: &str =
    "Leave out --in-place, and the search tests each commit in a clone of its own";

/// Where the user was. The file has a list, as an earlier release went on with each submodule.
#[derive(Serialize, Deserialize)]
struct Home {
    /// From the top; as an `OsString`, since a path need not be UTF-8.
    path: OsString,
    branch: Option<String>,
    commit: String,
}

impl Home {
    fn name(&self) -> &str {
        self.branch.as_ref().unwrap_or(&self.commit)
    }
}

pub struct InPlace {
    pub git: Git,
    own: PathBuf,
}

/// Says what a search that was cut off has left. Goes back from there, if this one is `in_place`.
pub fn offer_the_way_back(repo: &Path, in_place: bool) -> Result<()> {
    // Where this is no repository, reading the range says so best.
    let Ok((own, lock)) = log_folder(repo).and_then(|own| Ok((own.clone(), File::open(own)?)))
    else {
        return Ok(());
    };
    // A search that is still running holds the lock.
    if matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
        return Ok(());
    }
    let parked = std::fs::read_dir(own.join("parked")).into_iter().flatten().flatten();
    for left in parked.map(|entry| entry.path()) {
        warn(format_args!(
            "an earlier search left a submodule in {}; move it back",
            left.display()
        ));
    }
    if own.join("checkout").exists() {
        let left = own.join("checkout");
        note(format_args!(
            "an earlier search left {}; delete it, and run `git worktree prune`",
            left.display()
        ));
    }
    let Ok(tree) = InPlace::at(repo) else { return Ok(()) };
    let Some(homes) = tree.homes()? else { return Ok(()) };
    let now = tree.here()?;
    let advice = match (&now.branch, in_place) {
        (Some(_), false) => return Ok(()),
        (Some(branch), true) => format!("you are on {branch} now, and stay there"),
        (None, true) => "going back there first".into(),
        (None, false) => "a search with --in-place takes you back".into(),
    };
    let name = homes[0].name();
    note(format_args!("an earlier search was cut off before it went back to {name}; {advice}"));
    for home in &homes[1..] {
        note(format_args!("in {}, check out {} yourself", home.path.display(), home.name()));
    }
    match (now.branch, in_place) {
        (_, false) => Ok(()),
        (Some(_), true) => Ok(std::fs::remove_file(own.join(HOME))?),
        (None, true) => tree.go_home(),
    }
}

impl InPlace {
    pub fn at(repo: &Path) -> Result<Self> {
        let top = Git::reading(repo).top().context("--in-place needs a work tree")?;
        Ok(Self { git: Git::writing(&top), own: log_folder(repo)? })
    }

    /// Checks nothing out yet. The file is the lock that keeps other searches out of the tree.
    pub fn new(history: &History) -> Result<(Self, File)> {
        let tree = Self::at(&history.repo)?;
        std::fs::create_dir_all(&tree.own)?;
        let lock = File::open(&tree.own)?;
        // Some cluster file systems have no locks.
        let _ = lock.lock();
        tree.check(history)
            .map_err(|why| anyhow!("--in-place cannot start: {why:#}. {WAY_OUT}"))?;
        Ok((tree, lock))
    }

    fn check(&self, history: &History) -> Result<()> {
        let git = &self.git;
        let edited = git.edited_files("untracked")?;
        ensure!(edited.is_empty(), "there are uncommitted changes to {}", listed(edited, 5));
        for state in UNFINISHED.split(' ') {
            ensure!(
                !git.path(&["--git-path", state])?.exists(),
                "git is in the middle of something ({state})"
            );
        }
        let marked = git.marked_files()?;
        ensure!(
            marked.is_empty(),
            "{} is marked assume-unchanged or skip-worktree",
            shown(&marked)
        );
        let paths = differences(git, &[vec![self.here()?.commit], history.testable()?].concat())?;
        for path in &paths {
            ensure!(!path.ends_with(".gitattributes"), "the commits differ in {}", path.display());
            let place = git.folder.join(path);
            let folder =
                place.ancestors().skip(1).find(|ancestor| ancestor.is_dir()).unwrap_or(&git.folder);
            ensure!(
                posetbench_runner::system::is_writable(folder),
                "you may not write to {}",
                folder.display()
            );
        }
        let unsafe_files = unlike_head(git, &paths, &self.own)?;
        ensure!(
            unsafe_files.is_empty(),
            "a checkout would replace {}, which git could not restore to the byte",
            shown(&unsafe_files)
        );
        Ok(())
    }

    fn here(&self) -> Result<Home> {
        let branch =
            Some(self.git.text(&["branch", "--show-current"])?).filter(|own| !own.is_empty());
        Ok(Home { path: "".into(), branch, commit: self.git.text(&["rev-parse", "HEAD"])? })
    }

    fn homes(&self) -> Result<Option<Vec<Home>>> {
        let file = self.own.join(HOME);
        let Ok(text) = std::fs::read(&file) else { return Ok(None) };
        let homes = serde_json::from_slice::<Vec<Home>>(&text).ok().filter(|own| !own.is_empty());
        let damaged =
            || format!("{} is damaged; check out your branch, and delete it", file.display());
        homes.map(Some).with_context(damaged)
    }

    pub fn switch_to(&self, commit: &str) -> Result<()> {
        let remember = || {
            let mut file = tempfile::NamedTempFile::new_in(&self.own)?;
            serde_json::to_writer(&mut file, &[self.here()?])?;
            file.as_file().sync_all()?;
            file.persist(self.own.join(HOME))?;
            anyhow::Ok(File::open(&self.own)?.sync_all()?)
        };
        if self.homes()?.is_none() {
            remember().context("cannot write down where you are")?;
        }
        let switch = || {
            self.check_out(commit, ["--detach", commit])??;
            let edited = self.git.edited_files("untracked")?;
            ensure!(edited.is_empty(), "{} is not as the commit has it", listed(edited, 5));
            Ok(())
        };
        switch().map_err(|why| anyhow!("cannot check out {commit}: {why:#}. {WAY_OUT}"))
    }

    pub fn go_home(&self) -> Result<()> {
        let Some(homes) = self.homes()? else { return Ok(()) };
        let (name, go) = (homes[0].name(), || match &homes[0].branch {
            Some(branch) if self.here()?.branch.as_ref() == Some(branch) => Ok(Ok(())),
            Some(branch) => {
                let commit =
                    self.git.text(&["rev-parse", "--verify", &format!("refs/heads/{branch}")])?;
                self.check_out(&commit, ["--no-guess", branch])
            }
            None => self.check_out(&homes[0].commit, ["--detach", &homes[0].commit]),
        });
        let hooked =
            go().with_context(|| format!("cannot go back to {name}; check it out yourself"))?;
        hooked.unwrap_or_else(|why| warn(format_args!("{why:#}")));
        Ok(std::fs::remove_file(self.own.join(HOME))?)
    }

    /// The inner error is that of a hook, after a checkout that itself is right.
    fn check_out(&self, commit: &str, target: [&str; 2]) -> Result<Result<()>> {
        let (git, head) = (&self.git, self.here()?.commit);
        // A forced checkout writes each file whose times are not those in the index.
        let _ = git.text(&["update-index", "-q", "--unmerged", "--refresh"]);
        let changed =
            git.entries(&["diff-index", "--name-only", "-z", "--ignore-submodules", "HEAD", "--"])?;
        let mut paths = differences(git, &[head.clone(), commit.into()])?;
        paths.extend(changed.iter().map(|path| as_path(path).to_owned()));
        self.keep(&head, &paths, !changed.is_empty())?;

        let force = [
            "checkout",
            "--quiet",
            "--force",
            "--no-recurse-submodules",
            target[0],
            target[1],
            "--",
        ];
        let done = git.text(&force).map(drop);
        let wrong = unlike_head(git, &paths, &self.own)?;
        if self.here()?.commit != commit || !wrong.is_empty() {
            done?;
            bail!("git did not write {} as the commit has it", shown(&wrong));
        }
        Ok(done.context("the post-checkout hook failed"))
    }

    /// Puts under a ref the commits and the bytes that were made since the last checkout.
    fn keep(&self, head: &str, paths: &BTreeSet<PathBuf>, has_changes: bool) -> Result<()> {
        let git = &self.git;
        let files = unlike_head(git, paths, &self.own)?;
        let is_held = !git.text(&["for-each-ref", "--count=1", "--contains", head])?.is_empty();
        if is_held && files.is_empty() && !has_changes {
            return Ok(());
        }
        // A stash holds what is staged too. None can be made during a conflict.
        let stash = git.text(&["stash", "create"]).ok().filter(|stash| !stash.is_empty());
        let now = std::time::UNIX_EPOCH.elapsed()?;
        let name = format!("refs/posetbench/kept/{}", now.as_micros());
        let (time, parent) = (now.as_secs(), stash.as_deref().unwrap_or(head));
        let mut stream = format!(
            "commit {name}\ncommitter posetbench <> {time} +0000\ndata 5\nkept\nfrom {parent}\n"
        )
        .into_bytes();
        for file in &files {
            let place = git.folder.join(file);
            let (mode, bytes) = match place.symlink_metadata() {
                Ok(found) if found.is_symlink() => {
                    ("120000", place.read_link()?.as_os_str().as_bytes().into())
                }
                Ok(found) if found.is_file() => {
                    let mode = if found.permissions().mode() & 0o100 == 0 { "644" } else { "755" };
                    (
                        mode,
                        std::fs::read(&place)
                            .with_context(|| format!("cannot read {}", place.display()))?,
                    )
                }
                _ => continue,
            };
            let (path, length) =
                (quoted(file.as_os_str().as_bytes()), format!("\ndata {}\n", bytes.len()));
            stream
                .extend([format!("M {mode} inline ").into(), path, length.into(), bytes].concat());
        }
        git.run(&["fast-import", "--quiet"], &[], &stream)?;
        let what =
            if files.is_empty() { "what was staged or committed".into() } else { shown(&files) };
        note(format_args!(
            "in {}, {what} is kept as {name}; `git restore --source {name} FILE` brings a file back",
            paths::name(&git.folder)
        ));
        Ok(())
    }
}

fn shown(files: &[PathBuf]) -> String {
    listed(files.iter().map(|file| file.display()), 5)
}
