//! What a command has read or looked for by the end of a cell, which it could not name at its start.

use crate::trace::{Found, Seen};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, SystemTime};

const NOTHING: &str = "nothing";
const FOLDER: &str = "folder";
const LISTING: &str = "names ";

/// As a cached cell has it. The path starts at the command's folder, so a copy of that folder is
/// held against its own files.
#[derive(Clone, Serialize, Deserialize)]
pub struct LateFile {
    path: String,
    /// Of a file's bytes; or else it starts with one of the three words above.
    hash: String,
}

pub struct LateFiles {
    folder: PathBuf,
    outputs: Vec<PathBuf>,
    /// By the path and the time of its last change.
    hashes: Mutex<HashMap<(PathBuf, SystemTime), Option<String>>>,
}

impl LateFiles {
    pub fn new(folder: &Path, outputs: Vec<PathBuf>) -> Self {
        Self { folder: folder.into(), outputs, hashes: Mutex::default() }
    }

    /// `None` if something else is there now, or if it has changed `since`, when nobody knows which
    /// text a cell saw.
    fn hash(&self, path: &Path, found: Found, since: Option<SystemTime>) -> Option<String> {
        let file = match (path.metadata(), found) {
            (Err(_), Found::Nothing) => return Some(NOTHING.into()),
            (Ok(file), Found::Folder) if file.is_dir() => return Some(FOLDER.into()),
            (Ok(file), Found::Listing) if file.is_dir() => file,
            (Ok(file), Found::File) if file.is_file() => file,
            _ => return None,
        };
        let changed =
            SystemTime::UNIX_EPOCH + Duration::new(file.ctime() as u64, file.ctime_nsec() as u32);
        let hash = || match found {
            Found::Listing => {
                let mut names =
                    Vec::from_iter(path.read_dir().ok()?.flatten().map(|own| own.file_name()));
                names.sort();
                let hash = blake3::hash(names.join("/".as_ref()).as_encoded_bytes());
                Some(format!("{LISTING}{}", &hash.to_hex()[..32]))
            }
            // The program may have looked at a file that it cannot read.
            _ => Some(
                self::hash(path).map_or("unreadable".into(), |hash| hash.to_hex()[..32].to_owned()),
            ),
        };
        let mut hashes = self.hashes.lock().expect("no runner panics");
        since
            .is_none_or(|since| changed < since)
            .then(|| hashes.entry((path.into(), changed)).or_insert_with(hash).clone())?
    }

    /// What to keep with a cell, or a path that has changed during the run.
    pub fn record<'a>(&self, seen: &'a Seen) -> Result<Vec<LateFile>, &'a Path> {
        let file = |(given, found): &'a (PathBuf, Found)| {
            let path = self.folder.join(given);
            let relative = relative(&self.folder, &path).into_os_string().into_string().ok();
            let known = relative.zip(self.hash(&path, *found, Some(seen.since)));
            known.map(|(path, hash)| LateFile { path, hash }).ok_or(&**given)
        };
        let is_input = |(path, _): &&(PathBuf, Found)| {
            self.outputs.is_empty() || !self.outputs.contains(&resolved(&self.folder.join(path)))
        };
        seen.paths.iter().filter(is_input).map(file).collect()
    }

    pub fn are_unchanged(&self, files: &[LateFile]) -> bool {
        files.iter().all(|LateFile { path, hash }| {
            let found = match &**hash {
                NOTHING => Found::Nothing,
                FOLDER => Found::Folder,
                _ if hash.starts_with(LISTING) => Found::Listing,
                _ => Found::File,
            };
            self.hash(&self.folder.join(path), found, None).as_ref() == Some(hash)
        })
    }
}

/// One name for a file, whether or not it exists yet.
pub fn resolved(path: &Path) -> PathBuf {
    let unborn = || {
        Some(posetbench_text::paths::folder_of(path).canonicalize().ok()?.join(path.file_name()?))
    };
    path.canonicalize().ok().or_else(unborn).unwrap_or_else(|| path.into())
}

fn relative(folder: &Path, path: &Path) -> PathBuf {
    let shared = folder.components().zip(path.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| std::path::Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
}

pub fn hash(path: &Path) -> Result<blake3::Hash> {
    let content = std::fs::File::open(path)
        .and_then(|file| Ok(blake3::Hasher::new().update_reader(file)?.finalize()));
    content.with_context(|| format!("cannot read the file {}", path.display()))
}
