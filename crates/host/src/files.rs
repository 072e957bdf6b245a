//! Writing files so that a reader sees the old one or the new one, never a part.

use anyhow::{Context, Result};
use posetbench_text::paths::folder_of;
use std::fs::{File, Permissions};
use std::io::{BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

pub fn create_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)
        .with_context(|| format!("cannot create the folder {}", folder.display()))
}

pub fn replace_with(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    create_folder(folder_of(path))?;
    let attempt = || {
        let temporary = tempfile::Builder::new()
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(folder_of(path))?;
        let mut buffered = BufWriter::with_capacity(1 << 16, temporary);
        write(&mut buffered)?;
        let temporary = buffered.into_inner().map_err(|error| error.into_error())?;
        temporary.as_file().sync_data()?;
        anyhow::Ok(temporary.persist(path)?)
    };
    attempt().map(drop).with_context(|| format!("cannot write {}", path.display()))
}

pub fn replace(path: &Path, text: &str) -> Result<()> {
    replace_with(path, |file| Ok(file.write_all(text.as_bytes())?))
}

/// Keeps other writers out of `folder` until the result is dropped.
pub fn lock(folder: &Path) -> Result<File> {
    create_folder(folder)?;
    let handle = File::open(folder).with_context(|| format!("cannot open {}", folder.display()))?;
    // Some cluster file systems have no locks. Each file is still replaced whole there.
    let _ = handle.lock();
    Ok(handle)
}
