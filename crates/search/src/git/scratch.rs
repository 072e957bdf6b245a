//! The one folder that a search makes for itself. Nothing here follows a link.

use anyhow::{Context, Result, bail};
use posetbench_text::{note, paths};
use std::fs::{File, Permissions};
use std::io::ErrorKind;
use std::os::unix::fs::PermissionsExt;
use std::path::{Component, Path, PathBuf};

/// Marks a folder as ours. The search that uses the folder holds a lock on it.
const MARK: &str = "posetbench-search.lock";

pub struct Scratch {
    pub root: PathBuf,
}

impl Scratch {
    /// A new folder that is inside none of the user's, and the lock that shows it to be in use.
    pub fn new(users: &[PathBuf]) -> Result<(Self, File)> {
        let mut objections = Vec::new();
        for parent in [paths::cache_folder().join("searches"), std::env::temp_dir()] {
            match Self::inside(&parent, users) {
                Ok(made) => {
                    for why in objections {
                        note(format_args!("{why}, so the search uses {}", parent.display()));
                    }
                    return Ok(made);
                }
                Err(why) => objections.push(format!("{why:#}")),
            }
        }
        bail!(
            "{}; set XDG_CACHE_HOME to a folder for the search's clone",
            objections.join(", and ")
        )
    }

    fn inside(parent: &Path, users: &[PathBuf]) -> Result<(Self, File)> {
        let (shown, absolute) = (parent.display(), std::path::absolute(parent)?);
        let existing = absolute.ancestors().find_map(|folder| folder.canonicalize().ok());
        if existing.is_some_and(|real| users.iter().any(|user| real.starts_with(user))) {
            bail!("{shown} is inside your repository");
        }
        // Machines may share a folder without sharing its locks.
        let machine = posetbench_runner::system::machine_name();
        let prefix = format!("posetbench-{}.", paths::safe_name(&machine));
        let make = || {
            std::fs::create_dir_all(parent)?;
            sweep(parent, &prefix);
            let root = tempfile::Builder::new().prefix(&prefix).tempdir_in(parent)?;
            // The mark appears locked, or another search could take the folder for a leftover.
            let mark = tempfile::NamedTempFile::new_in(&root)?;
            let _ = mark.as_file().lock();
            let lock = mark.persist(root.path().join(MARK))?;
            anyhow::Ok((Self { root: root.keep().canonicalize()? }, lock))
        };
        make().with_context(|| format!("{shown} cannot be written"))
    }

    /// Makes `folder` a real folder, whatever a test has put there or on the way to it.
    pub fn make(&self, folder: &Path) -> Result<()> {
        let mut way = self.root.clone();
        let parts = folder.strip_prefix(&self.root)?.components().map(Some);
        for part in [None].into_iter().chain(parts) {
            match part {
                Some(Component::Normal(name)) => way.push(name),
                Some(_) => bail!("{} leads out of the search's clone", folder.display()),
                None => {}
            }
            if !way.symlink_metadata().is_ok_and(|found| found.is_dir()) {
                remove(&way)?;
                std::fs::create_dir(&way)
                    .with_context(|| format!("cannot create {}", way.display()))?;
            }
        }
        Ok(())
    }

    /// Leaves nothing at `path`, in a real folder.
    pub fn clear(&self, path: &Path) -> Result<()> {
        self.make(paths::folder_of(path)).and_then(|()| remove(path))
    }

    pub fn write(&self, file: &Path, bytes: &[u8]) -> Result<()> {
        self.clear(file)?;
        std::fs::write(file, bytes).with_context(|| format!("cannot write {}", file.display()))
    }

    /// Keeps the time of the file, from which git learns which entries of an index it may trust.
    pub fn copy(&self, from: &Path, to: &Path) -> Result<()> {
        self.clear(to)?;
        let copy = || {
            std::fs::copy(from, to)?;
            File::open(to)?.set_modified(from.metadata()?.modified()?)
        };
        copy().with_context(|| format!("cannot copy {} to {}", from.display(), to.display()))
    }
}

/// Removes the folders of searches that died with their guards, as in a power cut.
fn sweep(parent: &Path, prefix: &str) {
    for entry in std::fs::read_dir(parent).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(prefix)
            && entry.file_type().is_ok_and(|kind| kind.is_dir())
            && let Ok(mark) = File::options().write(true).open(entry.path().join(MARK))
            && mark.try_lock().is_ok()
        {
            let _ = remove(&entry.path());
        }
    }
}

/// Removes a file, a link or a folder. Some builds leave folders that are read-only.
pub fn remove(path: &Path) -> Result<()> {
    let removed = match path.symlink_metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        Ok(found) if found.is_dir() => std::fs::remove_dir_all(path).or_else(|_| {
            unlock_folders(path);
            std::fs::remove_dir_all(path)
        }),
        _ => std::fs::remove_file(path),
    };
    removed.with_context(|| format!("cannot remove {}", path.display()))
}

fn unlock_folders(top: &Path) {
    let mut pending = vec![top.to_owned()];
    while let Some(folder) = pending.pop() {
        let _ = std::fs::set_permissions(&folder, Permissions::from_mode(0o700));
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let inner = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
        pending.extend(inner.map(|entry| entry.path()));
    }
}
