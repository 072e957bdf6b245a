//! Finished cells, on disk as they finish.
//!
//! Each process appends JSON lines to a file of its own, so runs and cluster nodes can share a
//! folder without locks, and nothing is ever written after a torn line.

use crate::finished::{Finished, Key};
use crate::limits::Limits;
use anyhow::{Context, Result};
use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant, SystemTime};

pub struct Cache {
    folder: PathBuf,
    limits: Limits,
    known: HashMap<Key, Finished>,
    /// The file of this process once it has a record, and when it was last synced.
    journal: Mutex<Option<(File, Instant)>>,
}

impl Cache {
    /// With `fresh`, earlier records are not read.
    pub fn open(folder: &Path, limits: Limits, fresh: bool) -> Result<Self> {
        let mut cache = Self {
            folder: folder.to_owned(),
            limits,
            known: HashMap::new(),
            journal: Mutex::new(None),
        };
        let listing = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut paths: Vec<_> = listing
            .map(|entry| entry.path())
            .filter(|path| !fresh && path.extension().is_some_and(|end| end == "jsonl"))
            .collect();
        // Names start with the time, so a later record replaces an earlier one.
        paths.sort();
        for path in paths {
            cache.read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        }
        Ok(cache)
    }

    fn read(&mut self, path: &Path) -> Result<()> {
        for line in BufReader::new(File::open(path)?).split(b'\n') {
            // A line that is torn, or from another version, only means that its cell runs again.
            let read = serde_json::from_slice::<(Key, Finished)>(&line?).ok();
            self.known.extend(read.filter(|(_, finished)| finished.holds_under(self.limits)));
        }
        Ok(())
    }

    pub fn get(&self, key: Key) -> Option<&Finished> {
        self.known.get(&key)
    }

    pub fn put(&self, key: Key, finished: &Finished) -> Result<()> {
        if !finished.holds_under(self.limits) {
            return Ok(());
        }
        let line = serde_json::to_string(&(key, finished))? + "\n";
        let stuck = || {
            format!(
                "cannot write to {}; the same command goes on from here once it can",
                self.folder.display()
            )
        };
        self.append(line.as_bytes()).with_context(stuck)
    }

    fn append(&self, line: &[u8]) -> Result<()> {
        let mut journal = self.journal.lock().expect("no writer panics");
        let (file, synced) = match &mut *journal {
            Some(open) => open,
            closed => {
                std::fs::create_dir_all(&self.folder)?;
                let now = SystemTime::UNIX_EPOCH.elapsed()?.as_nanos();
                let path = self.folder.join(format!("{now:020}-{}.jsonl", std::process::id()));
                closed.insert((File::create_new(path)?, Instant::now()))
            }
        };
        file.write_all(line)?;
        // The write alone survives a kill. Syncing, against a power cut, is too slow for each tiny cell.
        if synced.elapsed() > Duration::from_secs(1) {
            file.sync_data()?;
            *synced = Instant::now();
        }
        Ok(())
    }
}
