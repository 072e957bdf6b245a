//! Keeping Python from running the bytecode of a module's earlier text.
//!
//! Python trusts a `.pyc` while the source has the same length and was modified in the same second.

use crate::source::Source;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::Command;

/// No bytecode is written, so none that is stale is ours. With `distrust`, none is read either,
/// which makes each start slower.
pub fn guard(command: &mut Command, distrust: bool) {
    command.env("PYTHONDONTWRITEBYTECODE", "1");
    if distrust {
        command.env("PYTHONPYCACHEPREFIX", "/dev/null");
    }
}

/// Whether Python would trust bytecode that was written before the source last changed.
fn may_be_stale(source: &Path) -> bool {
    let (Some(stem), Some(folder), Ok(own)) =
        (source.file_stem(), source.parent(), source.metadata())
    else {
        return false;
    };
    if source.extension().is_none_or(|extension| extension != "py") {
        return false;
    }
    // With a prefix, the cache mirrors the source's whole path below it.
    let cache = match std::env::var_os("PYTHONPYCACHEPREFIX").filter(|prefix| !prefix.is_empty()) {
        Some(prefix) => Path::new(&prefix).join(folder.strip_prefix("/").unwrap_or(folder)),
        None => folder.join("__pycache__"),
    };
    // After a magic number and flags, a header has the source's time and length.
    let trusted = [(own.mtime() as u32).to_le_bytes(), (own.len() as u32).to_le_bytes()].concat();
    let prefix = format!("{}.", stem.display());
    std::fs::read_dir(cache).into_iter().flatten().flatten().any(|entry| {
        let is_older = |compiled: std::fs::Metadata| {
            (compiled.mtime(), compiled.mtime_nsec()) <= (own.ctime(), own.ctime_nsec())
        };
        entry.file_name().to_string_lossy().starts_with(&prefix)
            && entry.metadata().is_ok_and(is_older)
            && std::fs::read(entry.path()).is_ok_and(|bytes| bytes.get(8..16) == Some(&trusted))
    })
}

/// The same command, reading no bytecode, if it may have read stale bytecode for one of `files`.
pub fn without_stale_bytecode(source: &Source, files: &[PathBuf]) -> Option<Source> {
    let Source::Command { words, folder, distrust_bytecode: false } = source else { return None };
    let wary = || Source::Command {
        words: words.clone(),
        folder: folder.clone(),
        distrust_bytecode: true,
    };
    files.iter().any(|path| may_be_stale(path)).then(wary)
}
