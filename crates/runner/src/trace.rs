//! What the Python processes of a command have read and looked for, from their very start.
//!
//! Python runs the `sitecustomize.py` that it finds on PYTHONPATH before any other code. Ours
//! appends a letter, a path and a NUL to a file beside it, the first time that it sees a path used.

use anyhow::{Context, Result};
use std::collections::{BTreeMap, HashSet};
use std::ffi::OsStr;
use std::io::{Read, Seek, SeekFrom};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

const TRACER: &str = "sitecustomize.py";
const NOTES: &str = "trace";
/// Tells a worker which folder to remove if its host dies.
pub const FOLDER_VARIABLE: &str = "POSETBENCH_TRACE";

/// What a program found at a path.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Found {
    File,
    Nothing,
    Folder,
    /// The names in a folder.
    Listing,
}

/// The inputs of a command so far.
#[derive(Clone)]
pub struct Seen {
    /// None was looked at before this.
    pub since: SystemTime,
    pub paths: Vec<(PathBuf, Found)>,
    /// Whether Python was traced, and started no other program.
    pub is_complete: bool,
}

pub struct Trace {
    folder: tempfile::TempDir,
    since: SystemTime,
    /// How many bytes of notes have been read.
    taken: u64,
    is_python: bool,
    has_started_another: bool,
    /// With whether the program tried to read it.
    looked_at: BTreeMap<(PathBuf, Found), bool>,
    /// Written from nothing before it was looked at, so nothing earlier can matter.
    made: HashSet<PathBuf>,
    /// Added to, as a log is.
    extended: HashSet<PathBuf>,
}

impl Trace {
    /// Traces all Python processes that `command` starts.
    pub fn of(command: &mut Command) -> Result<Self> {
        let make = || {
            let folder = tempfile::Builder::new().prefix("posetbench-trace").tempdir()?;
            std::fs::write(folder.path().join(TRACER), include_str!("sitecustomize.py"))?;
            std::fs::write(folder.path().join(NOTES), "").map(|()| folder)
        };
        let temporary = std::env::temp_dir();
        let folder = make()
            .with_context(|| format!("cannot write to {}; set TMPDIR", temporary.display()))?;
        let mut path = folder.path().as_os_str().to_owned();
        if let Some(own) = posetbench_text::paths::from_variable("PYTHONPATH") {
            path.extend([":".as_ref(), own.as_os_str()]);
        }
        command.env("PYTHONPATH", path).env(FOLDER_VARIABLE, folder.path());
        let (taken, is_python, has_started_another, looked_at, made, extended) = Default::default();
        Ok(Self {
            folder,
            since: SystemTime::now(),
            taken,
            is_python,
            has_started_another,
            looked_at,
            made,
            extended,
        })
    }

    pub fn seen(&mut self) -> Result<Seen> {
        let (file, mut notes) = (self.folder.path().join(NOTES), Vec::new());
        let mut read = || {
            let mut file = std::fs::File::open(&file)?;
            file.seek(SeekFrom::Start(self.taken)).and_then(|_| file.read_to_end(&mut notes))
        };
        read().with_context(|| format!("cannot read {}", file.display()))?;
        for note in notes.split_inclusive(|&byte| byte == 0) {
            let [letter, path @ .., 0] = note else { break };
            self.taken += note.len() as u64;
            self.take(*letter, Path::new(OsStr::from_bytes(path)));
        }
        let inputs = self
            .looked_at
            .iter()
            .filter(|((path, _), is_read)| **is_read || !self.extended.contains(path));
        let paths = inputs.map(|(input, _)| input.clone()).collect();
        Ok(Seen {
            since: self.since,
            paths,
            is_complete: self.is_python && !self.has_started_another,
        })
    }

    /// The letters: `p` Python has started, or `x` it started a program; `n` it wrote a new file; `w` it added to one; `r` it read
    /// one, or `m` tried to; it looked, and found `f` a file, `d` a folder or `a` nothing; `l` it listed.
    fn take(&mut self, letter: u8, path: &Path) {
        self.is_python = true;
        self.has_started_another |= letter == b'x';
        self.made.extend((letter == b'n').then(|| path.into()));
        self.extended.extend((letter == b'w').then(|| path.into()));
        let found = match letter {
            b'r' | b'f' => Found::File,
            b'm' | b'a' => Found::Nothing,
            b'l' => Found::Listing,
            b'd' => Found::Folder,
            _ => return,
        };
        if !self.made.contains(path) {
            *self.looked_at.entry((path.into(), found)).or_default() |= b"rm".contains(&letter);
        }
    }
}

/// For a worker whose host has gone.
pub fn remove_folder() {
    if let Some(folder) = posetbench_text::paths::from_variable(FOLDER_VARIABLE) {
        [TRACER, NOTES].iter().for_each(|name| _ = std::fs::remove_file(folder.join(name)));
        let _ = std::fs::remove_dir(folder);
    }
}
