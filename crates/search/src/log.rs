//! The log of a search: JSON lines that are only ever added to.
//!
//! Entries are staged first, and reach the file together or not at all. So a step that is refused changes nothing.

use crate::record::{Entry, Logged};
use anyhow::{Context, Result, bail, ensure};
use posetbench_text::paths;
use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// Whoever has it open has its lock. By default it has no file.
#[derive(Default)]
pub struct Log {
    pub path: PathBuf,
    /// What the file and the staged entries say.
    pub(crate) record: Logged,
    file: Option<File>,
    /// The length of its whole lines.
    length: u64,
    staged: String,
}

/// What the whole lines of a log say, and their length. A last line without its end was torn by a crash.
fn parse(bytes: &[u8], path: &Path) -> Result<(Logged, u64)> {
    let first = br#"{"type":"start""#;
    ensure!(
        bytes.starts_with(first) || first.starts_with(bytes),
        "{} is not the log of a search; choose another --log",
        path.display()
    );
    let (mut record, mut length) = (Logged::default(), 0);
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| line.ends_with(b"\n"));
    for (number, line) in (1..).zip(lines) {
        length += line.len() as u64;
        match serde_json::from_slice(line) {
            Ok(entry) => record.take(entry),
            Err(_) if line.trim_ascii().is_empty() => {}
            Err(error) => bail!(
                "{}:{number}: this line is damaged ({error}); mend it, or choose another --log",
                path.display()
            ),
        }
    }
    Ok((record, length))
}

/// What a log says now, if it can be read. This takes no lock.
pub(crate) fn peek(path: &Path) -> Option<Logged> {
    Some(parse(&std::fs::read(path).ok()?, path).ok()?.0)
}

fn lock(file: &File, patience: Duration) -> bool {
    let started = Instant::now();
    while let Err(TryLockError::WouldBlock) = file.try_lock() {
        if started.elapsed() > patience {
            return false;
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    true
}

impl Log {
    /// Waits for that long if another process has the log.
    pub fn open(path: &Path, patience: Duration) -> Result<Self> {
        let file = std::fs::create_dir_all(paths::folder_of(path))
            .and_then(|()| File::options().read(true).append(true).create(true).open(path));
        let mut file = file.with_context(|| {
            format!("cannot open the log {}; choose another with --log", path.display())
        })?;
        ensure!(
            lock(&file, patience),
            "another search is using {}; wait for it, or choose another --log",
            path.display()
        );
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).with_context(|| format!("cannot read {}", path.display()))?;
        let (record, length) = parse(&bytes, path)?;
        Ok(Self { path: path.into(), record, file: Some(file), length, staged: String::new() })
    }

    /// Lets others use the log during `work`. If they add to it or keep it, no more is written from here.
    pub(crate) fn lend<T>(&mut self, work: impl FnOnce() -> T) -> T {
        self.file.iter().for_each(|file| _ = file.unlock());
        let result = work();
        let is_same = |file: &File| {
            lock(file, Duration::from_secs(1))
                && file.metadata().is_ok_and(|found| found.len() == self.length)
        };
        self.file = self.file.take().filter(is_same);
        result
    }

    pub(crate) fn stage(&mut self, entry: Entry) {
        if self.file.is_some() {
            self.staged += &(serde_json::to_string(&entry).expect("an entry is plain data") + "\n");
        }
        self.record.take(entry);
    }

    pub(crate) fn commit(&mut self) -> Result<()> {
        let staged = std::mem::take(&mut self.staged);
        let Some(file) = self.file.as_mut().filter(|_| !staged.is_empty()) else { return Ok(()) };
        let mut write = || {
            file.set_len(self.length)?;
            file.write_all(staged.as_bytes()).and_then(|()| file.sync_data())
        };
        write().with_context(|| format!("cannot write to {}", self.path.display()))?;
        self.length += staged.len() as u64;
        Ok(())
    }
}
