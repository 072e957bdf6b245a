//! A repository of the search's own, which borrows the objects of one of the user's.
//!
//! It is what `git clone --shared --no-checkout` makes, written out here because that command
//! borrows nothing from a shallow clone, leaves replace refs and filters behind, and sets the user's
//! repository up as a remote to push to. All but its objects is written anew for each commit, so
//! nothing that a test does to it lasts.

use super::run::{Git, as_input, as_path, quoted};
use super::scratch::{Scratch, remove};
use anyhow::Result;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// Settings that describe the user's own folders, and so are not taken over.
const LOCAL: &str = "core.repositoryformatversion core.bare core.worktree core.filemode core.symlinks \
    core.ignorecase core.precomposeunicode core.hookspath extensions. include. includeif. lfs.storage";
/// These come last, and so hold whatever the user has set.
const FIXED: &str = "[core]\nsparseCheckout = false\nsplitIndex = false\nfsmonitor = false\n\
    untrackedCache = false\nignoreStat = false\ntrustctime = true\ncheckStat = default\n\
    [index]\nsparse = false\n[gc]\nauto = 0\n[maintenance]\nauto = false\n[lfs]\nstorage = lfs\n";
const COPIED: [&str; 4] = ["shallow", "info/grafts", "info/attributes", "info/exclude"];
/// What was fetched, by git or by a test, and would be slow to fetch again.
const KEPT: [&str; 3] = ["objects", "lfs", "modules"];

pub struct BorrowingClone {
    pub git_dir: PathBuf,
    files: Vec<(&'static str, Vec<u8>)>,
}

impl BorrowingClone {
    /// `home` is a new folder for it, and `tree` will be its work tree.
    pub fn new(source: &Git, scratch: &Scratch, home: &Path, tree: &Path) -> Result<Self> {
        let mut clone = Self { git_dir: home.join("git"), files: Vec::new() };
        [&clone.git_dir, tree].into_iter().try_for_each(|folder| scratch.make(folder))?;
        let format = source.text(&["rev-parse", "--show-object-format"])?;
        let git = clone.git(tree).set("GIT_DEFAULT_REF_FORMAT", "files");
        git.text(&["init", "--quiet", "--template=", &format!("--object-format={format}")])?;

        let config = std::fs::read(clone.git_dir.join("config"))?;
        let config = [config, settings(source, &git)?, FIXED.into()].concat();
        let mut refs =
            source.run(&["for-each-ref", "--format=%(objectname) %(refname)"], &[], &[])?;
        refs.extend((!refs.is_empty()).then_some(b'\n'));
        let mut lenders = vec![source.path(&["--git-path", "objects"])?];
        // LFS borrows from the folder `lfs` beside each lender of objects.
        if let Ok(storage) = source.run(&["config", "--type=path", "lfs.storage"], &[], &[]) {
            let storage = source.path(&["--git-common-dir"])?.join(as_path(&storage));
            scratch.make(&home.join("objects"))?;
            std::os::unix::fs::symlink(storage, home.join("lfs"))?;
            lenders.push(home.join("objects"));
        }
        let line = |path: &PathBuf| [quoted(path.as_os_str().as_bytes()), "\n".into()].concat();
        let lenders = lenders.iter().flat_map(line).collect();
        clone.files =
            vec![("config", config), ("packed-refs", refs), ("objects/info/alternates", lenders)];
        for name in COPIED {
            let text = std::fs::read(source.path(&["--git-path", name])?);
            clone.files.extend(text.map(|text| (name, text)));
        }
        Ok(clone)
    }

    pub fn git(&self, tree: &Path) -> Git {
        Git::writing(tree).without_hooks().within(&self.git_dir, tree)
    }

    /// Makes it as it was when it was new, with `commit` as its HEAD.
    pub fn reset(&self, scratch: &Scratch, commit: &str) -> Result<()> {
        scratch.make(&self.git_dir)?;
        for entry in std::fs::read_dir(&self.git_dir)? {
            let entry = entry?;
            if !(entry.file_type()?.is_dir() && KEPT.iter().any(|own| entry.file_name() == *own)) {
                remove(&entry.path())?;
            }
        }
        for folder in ["refs/heads", "refs/tags", "hooks", "info"] {
            scratch.make(&self.git_dir.join(folder))?;
        }
        for (name, bytes) in &self.files {
            scratch.write(&self.git_dir.join(name), bytes)?;
        }
        scratch.write(&self.git_dir.join("HEAD"), format!("{commit}\n").as_bytes())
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

/// As the text of a config, the settings that hold in `source` and not yet in `clone`: its filters,
/// remotes and the like.
fn settings(source: &Git, clone: &Git) -> Result<Vec<u8>> {
    let list = ["config", "--list", "-z"];
    let (mut known, mut text) = (clone.entries(&list)?, Vec::new());
    for entry in source.entries(&list)? {
        if let Some(at) = known.iter().position(|own| *own == entry) {
            known.swap_remove(at);
            continue;
        }
        let mut parts = entry.splitn(2, |&byte| byte == b'\n');
        let mut key = String::from_utf8_lossy(parts.next().unwrap_or_default()).into_owned();
        let mut value = parts.next().unwrap_or(b"true").to_vec();
        if key == "extensions.partialclone" {
            (key, value) =
                (format!("remote.{}.promisor", as_path(&value).display()), "true".into());
        } else if key.starts_with("remote.") && key.ends_with(".url") {
            // A relative path starts at the user's repository.
            let real = source.folder.join(as_path(&value)).canonicalize();
            value = real.map_or(value, |path| path.as_os_str().as_bytes().into());
        }
        let is_local = LOCAL.split(' ').any(|start| key.starts_with(start));
        let Some((section, name)) = key.rsplit_once('.').filter(|_| !is_local) else { continue };
        let section = match section.split_once('.') {
            Some((first, rest)) => [first.into(), " ".into(), quoted(rest.as_bytes())].concat(),
            None => section.into(),
        };
        let name = format!("]\n{name} = ");
        text.extend(["[".into(), section, name.into(), quoted(&value), "\n".into()].concat());
    }
    Ok(text)
}
