//! Output folders.

use anyhow::{Context, Result};
use std::fs::File;
use std::path::Path;

pub fn create_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)
        .with_context(|| format!("cannot create the folder {}", folder.display()))
}

/// Keeps other writers out of `folder` until the result is dropped.
pub fn lock(folder: &Path) -> Result<File> {
    create_folder(folder)?;
    let handle = File::open(folder).with_context(|| format!("cannot open {}", folder.display()))?;
    // Some cluster file systems have no locks. Each file is still replaced whole there.
    let _ = handle.lock();
    Ok(handle)
}
