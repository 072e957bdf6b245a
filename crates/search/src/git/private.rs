//! A work tree of the search's own. Each commit in it equals a fresh checkout, apart from ignored
//! files. Those stay, and a file that is right is not written again, so builds can be incremental.

use super::clone::BorrowingClone;
use super::run::Git;
use super::scratch::Scratch;
use super::settings;
use super::submodules::{self, SourceRepository, Submodule};
use anyhow::{Context, Result};
use posetbench_text::{listed, note, paths, warn};
use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

pub struct Private {
    pub scratch: Scratch,
    pub folder: PathBuf,
    /// The system config of git for the test.
    pub test_config: PathBuf,
    repo: PathBuf,
    /// The folders of the user's repositories.
    users: Vec<PathBuf>,
    /// The test's command line.
    words: Vec<OsString>,
    /// How many clones have been made.
    clones: std::cell::Cell<usize>,
    top: Option<Tree>,
}

/// The work tree of one clone.
struct Tree {
    source: SourceRepository,
    clone: BorrowingClone,
    place: PathBuf,
    /// The index as the last checkout left it. A test sees only a copy.
    index: PathBuf,
    commit: Option<String>,
    submodules: HashMap<Submodule, Tree>,
}

impl Private {
    /// Checks nothing out yet. The file is the lock on its folder.
    pub fn new(repo: &Path, words: &[OsString]) -> Result<(Self, File)> {
        let git = Git::reading(repo);
        let repo = git.top().map_or_else(|| git.path(&["--absolute-git-dir"]), Ok)?;
        // The trees around it count too, as a superproject's does.
        let around = repo.ancestors().filter(|folder| folder.join(".git").exists());
        let mut users = Vec::from_iter(around.map(PathBuf::from));
        let store = git.path(&["--git-common-dir"])?;
        let main = store.parent().filter(|_| store.ends_with(".git")).unwrap_or(&store);
        users.extend([main.into(), repo.clone()]);
        let (scratch, lock) = Scratch::new(&users)?;
        // Some builds go by the name of their folder.
        let folder = scratch.root.join("tree").join(repo.file_name().unwrap_or("top".as_ref()));
        let (words, clones) = (words.into(), 0.into());
        let test_config = scratch.root.join("gitconfig");
        Ok((Self { scratch, folder, test_config, users, repo, words, clones, top: None }, lock))
    }

    pub fn switch_to(&mut self, commit: &str) -> Result<()> {
        let refusal = self.scratch.root.join("refusal");
        self.scratch.write(&refusal, settings::REFUSAL.as_bytes())?;
        self.scratch.write(
            &self.test_config,
            &settings::for_the_test(&Git::reading(&self.repo), &self.users, &refusal),
        )?;
        if let Some(mut top) = self.top.take() {
            match self.renew(&mut top, commit) {
                Ok(()) => {
                    self.top = Some(top);
                    return Ok(());
                }
                Err(error) => note(format_args!("{error:#}; trying a new clone")),
            }
        }
        let source = SourceRepository { git: Git::reading(&self.repo), top: self.repo.clone() };
        let mut top = self.plant(source, self.folder.clone())?;
        self.renew(&mut top, commit).map(|()| self.top = Some(top))
    }

    fn plant(&self, source: SourceRepository, place: PathBuf) -> Result<Tree> {
        let number = self.clones.replace(self.clones.get() + 1);
        let home = self.scratch.root.join(format!("clone-{number}"));
        self.scratch.clear(&place)?;
        let clone = BorrowingClone::new(&source.git, &self.scratch, &home, &place)?;
        if source.is_checked_out() {
            self.warn_of_edits(&clone, &source);
        }
        let (index, submodules) = (home.join("index"), HashMap::new());
        Ok(Tree { source, clone, place, index, commit: None, submodules })
    }

    fn renew(&self, tree: &mut Tree, commit: &str) -> Result<()> {
        let (scratch, place) = (&self.scratch, &tree.place);
        scratch.make(place)?;
        tree.clone.reset(scratch, commit)?;
        let link = [b"gitdir: ", tree.clone.git_dir.as_os_str().as_bytes(), b"\n"].concat();
        scratch.write(&place.join(".git"), &link)?;
        let git = tree.clone.git(place).set("GIT_INDEX_FILE", &tree.index);
        let wanted = submodules::of(&git, commit)?;
        let clean = || git.text(&["clean", "--quiet", "--force", "--force", "-d"]);
        if let Some(earlier) = tree.commit.replace(commit.into()) {
            // Git leaves a submodule in place, even where the next commit ignores its folder.
            for (old, _) in submodules::of(&git, &earlier)? {
                if !(tree.submodules.contains_key(&old) && wanted.iter().any(|own| own.0 == old)) {
                    tree.submodules.remove(&old);
                    scratch.clear(&place.join(old.path))?;
                }
            }
            // A `.gitattributes` that the test left would have a say in the checkout.
            clean()?;
            // New attributes may change how any file is written. An index without times trusts none.
            let changes =
                git.entries(&["diff-tree", "-r", "-z", "--name-only", &earlier, commit])?;
            if changes.iter().any(|path| path.ends_with(b".gitattributes")) {
                git.text(&["read-tree", "--no-recurse-submodules", &earlier])?;
            }
        }
        git.text(&["read-tree", "--reset", "-u", "--no-recurse-submodules", commit])?;
        clean()?;
        scratch.copy(&tree.index, &tree.clone.git_dir.join("index"))?;
        for (submodule, commit) in wanted {
            let shown = submodule.path.display().to_string();
            self.follow(tree, submodule, &commit).with_context(|| {
                format!("cannot check out the submodule {shown}; if it lacks a commit, run `git fetch` in it")
            })?;
        }
        Ok(())
    }

    fn follow(&self, holder: &mut Tree, submodule: Submodule, commit: &str) -> Result<()> {
        let (place, known) =
            (holder.place.join(&submodule.path), holder.submodules.remove(&submodule));
        let has_commit = |tree: &Tree| tree.source.git.text(&["cat-file", "-e", commit]).is_ok();
        let mut tree = match known.filter(has_commit) {
            Some(tree) => tree,
            None => match submodule.source(&holder.source, commit)? {
                Some(source) => self.plant(source, place)?,
                None => {
                    note(format_args!(
                        "the submodule {} stays empty, as you have not cloned it; if the test needs it, \
                         run `git submodule update --init --recursive` and add --restart",
                        submodule.path.display()
                    ));
                    return self.scratch.clear(&place).and_then(|()| self.scratch.make(&place));
                }
            },
        };
        self.renew(&mut tree, commit).map(|()| _ = holder.submodules.insert(submodule, tree))
    }

    /// The test may rest on any tracked file, so all are named, and those on its command line first.
    fn warn_of_edits(
        &self,
        clone: &BorrowingClone,
        SourceRepository { git, top }: &SourceRepository,
    ) {
        let inner = top.strip_prefix(&self.repo).unwrap_or(top);
        let mut edited = match clone.edits_in(git, top, &self.scratch) {
            Ok(edited) if edited.is_empty() => return,
            Ok(edited) => Vec::from_iter(edited.iter().map(|file| inner.join(file))),
            Err(why) => {
                let top = top.display();
                return note(format_args!(
                    "edits in {top} are not used, and cannot be listed: {why}"
                ));
            }
        };
        let is_named =
            |name: String| self.words.iter().any(|word| word.to_string_lossy().contains(&name));
        edited.sort_by_key(|file| !is_named(paths::name(file)));
        warn(format_args!(
            "the search does not use your uncommitted edits to {}, as each commit is tested with its own files. \
             To test with your edited script, give its absolute path",
            listed(edited.iter().map(|file| file.display()), 5)
        ));
    }
}
