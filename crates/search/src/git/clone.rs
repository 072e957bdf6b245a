//! A repository of the search's own, which borrows the objects of one of the user's.
//!
//! Its git directory is a copy of the user's, but for what gitrepository-layout(5) gives to objects,
//! hooks and work trees. So a file that some tool keeps there, such as a filter's key, needs no case
//! of its own. All but the objects is written anew for each commit, so that nothing which a test does
//! to it lasts, and no ref outlives its commits.

use super::run::{Git, as_input, as_path, quoted};
use super::scratch::{Scratch, remove};
use super::settings;
use anyhow::Result;
use posetbench_text::note;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// What was fetched, by git or by a test, and would be slow to fetch again.
const KEPT: [&str; 3] = ["objects", "lfs", "modules"];
/// What is not copied, by how its name starts: it is written here, runs code, or belongs to a work tree of the user's.
const LEFT_OUT: &str = "config refs packed-refs reftable hooks worktrees commondir gitdir locked index sharedindex. logs \
    rebase- sequencer gc. fsmonitor posetbench";
/// Past this, an entry is a store of data, and copying it for each commit would be slow.
const MAX_COPIED: u64 = 16 << 20;

pub struct BorrowingClone {
    pub git_dir: PathBuf,
    source: Git,
    files: Vec<(&'static str, Vec<u8>)>,
    /// Each file to copy, and its place in the git directory.
    copies: Vec<(PathBuf, PathBuf)>,
}

impl BorrowingClone {
    /// `home` is a new folder for it, and `tree` will be its work tree.
    pub fn new(source: &Git, scratch: &Scratch, home: &Path, tree: &Path) -> Result<Self> {
        let mut clone = Self {
            git_dir: home.join("git"),
            source: source.clone(),
            files: Vec::new(),
            copies: Vec::new(),
        };
        [&clone.git_dir, tree].into_iter().try_for_each(|folder| scratch.make(folder))?;
        let format = source.text(&["rev-parse", "--show-object-format"])?;
        let git = clone.git(tree).set("GIT_DEFAULT_REF_FORMAT", "files").without_configured_hooks();
        git.text(&["init", "--quiet", "--template=", &format!("--object-format={format}")])?;

        let config = std::fs::read(clone.git_dir.join("config"))?;
        let config =
            [config, settings::taken_over(source, &clone.git(tree), &clone.git_dir)?].concat();
        let mut lenders = vec![source.path(&["--git-path", "objects"])?];
        // LFS borrows from the folder `lfs` beside each lender of objects.
        if let Ok(storage) = source.run(&["config", "--type=path", "lfs.storage"], &[], &[]) {
            let storage = source.path(&["--git-common-dir"])?.join(as_path(&storage));
            scratch.make(&home.join("objects"))?;
            std::os::unix::fs::symlink(storage, home.join("lfs"))?;
            lenders.push(home.join("objects"));
        }
        let line = |path: &PathBuf| [quoted(path.as_os_str().as_bytes()), "\n".into()].concat();
        clone.files = vec![
            ("config", config),
            ("objects/info/alternates", lenders.iter().flat_map(line).collect()),
        ];
        let mut stores =
            vec![source.path(&["--git-common-dir"])?, source.path(&["--absolute-git-dir"])?];
        stores.dedup();
        clone.copies = stores.iter().flat_map(|store| copies(store)).collect();
        Ok(clone)
    }

    pub fn git(&self, tree: &Path) -> Git {
        Git::writing(tree).without_hooks().within(&self.git_dir, tree)
    }

    /// Makes it a copy of the user's repository as that is now, with `commit` as its HEAD.
    pub fn reset(&self, scratch: &Scratch, commit: &str) -> Result<()> {
        scratch.make(&self.git_dir)?;
        for entry in std::fs::read_dir(&self.git_dir)? {
            let entry = entry?;
            if !(entry.file_type()?.is_dir() && KEPT.iter().any(|name| entry.file_name() == *name))
            {
                remove(&entry.path())?;
            }
        }
        for folder in ["refs/heads", "refs/tags", "hooks", "info"] {
            scratch.make(&self.git_dir.join(folder))?;
        }
        for (file, place) in
            self.copies.iter().filter(|(file, _)| std::fs::File::open(file).is_ok())
        {
            scratch.copy(file, &self.git_dir.join(place))?;
        }
        for (name, bytes) in &self.files {
            scratch.write(&self.git_dir.join(name), bytes)?;
        }
        self.copy_refs(scratch)?;
        scratch.write(&self.git_dir.join("HEAD"), format!("{commit}\n").as_bytes())
    }

    fn copy_refs(&self, scratch: &Scratch) -> Result<()> {
        let listed = self.source.run(
            &["for-each-ref", "--format=%(objectname) %(refname) %(symref)"],
            &[],
            &[],
        )?;
        let mut packed = Vec::new();
        for line in listed.split(|&byte| byte == b'\n') {
            match Vec::from_iter(line.split(|&byte| byte == b' '))[..] {
                [object, name, []] => packed.extend([object, b" ", name, b"\n"].concat()),
                [_, name, target] => scratch.write(
                    &self.git_dir.join(as_path(name)),
                    &[b"ref: ", target, b"\n"].concat(),
                )?,
                _ => {}
            }
        }
        scratch.write(&self.git_dir.join("packed-refs"), &packed)
    }

    /// The user's uncommitted edits. `git status` runs filters, such as that of LFS, which write
    /// to the repository. So it runs in this one, on a copy of the user's index.
    pub fn edits_in(&self, source: &Git, top: &Path, scratch: &Scratch) -> Result<Vec<String>> {
        let store = source.path(&["--absolute-git-dir"])?;
        let head = source.text(&["rev-parse", "--verify", "HEAD"]);
        let Some(head) = head.ok().filter(|_| store.join("index").exists()) else {
            return Ok(Vec::new());
        };
        self.reset(scratch, &head)?;
        for entry in std::fs::read_dir(store)?.flatten() {
            let name = entry.file_name();
            if name == "index" || name.as_bytes().starts_with(b"sharedindex.") {
                scratch.copy(&entry.path(), &self.git_dir.join(name))?;
            }
        }
        let git = self.git(top);
        let marked = as_input(git.marked_files()?.iter().filter(|file| top.join(file).is_file()));
        for unmark in ["--no-assume-unchanged", "--no-skip-worktree"] {
            git.run(&["update-index", unmark, "-z", "--stdin"], &[], &marked)?;
        }
        git.edited_files("dirty")
    }
}

/// The files of a git directory that a clone is to have, each with its place.
fn copies(store: &Path) -> Vec<(PathBuf, PathBuf)> {
    // Names in capitals, such as MERGE_HEAD, are the state of a work tree.
    let is_gits = |name: &OsStr| {
        let name = name.to_string_lossy();
        let is_state = name.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_')
            || name.ends_with(".lock");
        is_state
            || KEPT.contains(&&*name)
            || LEFT_OUT.split(' ').any(|start| name.starts_with(start))
    };
    let mut copies = Vec::new();
    for entry in std::fs::read_dir(store)
        .into_iter()
        .flatten()
        .flatten()
        .filter(|entry| !is_gits(&entry.file_name()))
    {
        let (mut pending, mut size, start) =
            (vec![PathBuf::from(entry.file_name())], 0, copies.len());
        while let Some(place) = pending.pop().filter(|_| size <= MAX_COPIED) {
            // A link is copied as what it leads to, so that no write goes through it.
            let file = store.join(&place);
            let Ok(found) = file.metadata() else { continue };
            size += found.len().max(4096);
            pending.extend(
                std::fs::read_dir(&file)
                    .into_iter()
                    .flatten()
                    .flatten()
                    .map(|inner| place.join(inner.file_name())),
            );
            copies.extend(found.is_file().then_some((file, place)));
        }
        if size > MAX_COPIED {
            copies.truncate(start);
            note(format_args!(
                "the search's clone lacks {}, which is larger than 16 MiB",
                entry.path().display()
            ));
        }
    }
    copies
}
