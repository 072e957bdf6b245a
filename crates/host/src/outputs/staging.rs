//! The lock on an output folder, and the place where its new files wait.

use anyhow::{Context, Result};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub fn create_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)
        .with_context(|| format!("cannot create the folder {}", folder.display()))
}

/// Keeps other writers out of `folder` until the result is dropped.
fn lock(folder: &Path) -> Result<File> {
    create_folder(folder)?;
    let handle = File::open(folder).with_context(|| format!("cannot open {}", folder.display()))?;
    // Some cluster file systems have no locks. Each file is still replaced whole there.
    let _ = handle.lock();
    Ok(handle)
}

/// The folder inside an output folder where files wait until all are whole. It holds the lock.
pub struct Staging {
    pub path: PathBuf,
    _lock: File,
}

impl Staging {
    /// Clears away what a killed writer left.
    pub fn new(folder: &Path) -> Result<Self> {
        let (lock, path) = (lock(folder)?, folder.join(".posetbench-staging"));
        // Without locks, a file that is there may be a running writer's until it is old.
        let is_alone = lock.try_lock().is_ok();
        let listing = std::fs::read_dir(&path).ok().filter(|_| !path.is_symlink());
        for left in listing.into_iter().flatten().flatten() {
            let age = left
                .metadata()
                .and_then(|file| file.modified())
                .ok()
                .and_then(|time| time.elapsed().ok());
            if is_alone || age > Some(Duration::from_secs(86_400)) {
                let _ = std::fs::remove_file(left.path());
            }
        }
        Ok(Self { path, _lock: lock })
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir(&self.path);
    }
}
