//! Writing files so that a reader sees the old one or the new one, never a part.

use anyhow::{Context, Result};
use std::fs::{File, Permissions};
use std::io::{BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

pub fn create_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)
        .with_context(|| format!("cannot create the folder {}", folder.display()))
}

/// The folder that holds `path`, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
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

/// `text` with only what is safe in a file name on any system.
pub fn safe_name(text: &str) -> String {
    let kept = |c: char| if c.is_ascii_alphanumeric() || "-_.".contains(c) { c } else { '_' };
    let name: String = text.chars().map(kept).take(80).collect();
    Some(name.trim_matches(['.', '-']))
        .filter(|name| !name.is_empty())
        .unwrap_or("unnamed")
        .to_owned()
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
