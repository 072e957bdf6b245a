//! Finished cells, on disk as they finish.
//!
//! Each process appends JSON lines to a file of its own, so runs and cluster nodes can share a
//! folder without locks, and nothing is ever written after a torn line.

use crate::judges::{CHECKER, FIRST_REFEREE, REFEREE};
use crate::late::LateFile;
use crate::limits::Limits;
use crate::outcome::Outcome;
use anyhow::{Context, Result};
use posetbench_results::{Cost, Status};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant, SystemTime};

const FORMAT: u32 = 1;

/// Stands for all that a cell's outcome depends on, but for its limits.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(u128);

impl Key {
    pub fn new(poset_digest: &str, rules_digest: &str, seed: u64, fingerprint: &str) -> Self {
        let hash =
            blake3::hash(format!("{poset_digest}{rules_digest} {seed} {fingerprint}").as_bytes());
        Self(u128::from_be_bytes(*hash.as_bytes().first_chunk().expect("a hash has 32 bytes")))
    }
}

#[derive(Serialize, Deserialize)]
struct Record<T> {
    format: u32,
    key: String,
    limits: Limits,
    /// How long the cell took.
    took: Duration,
    outcome: T,
    cost: Option<Cost>,
    referee: Option<String>,
    /// Only where the checker may have had a say.
    checker: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sources: Option<Vec<LateFile>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    traced: bool,
    /// The game's bound that needs no proof, and the checker that gave it.
    #[serde(default)]
    free_total: Option<(u128, String)>,
}

impl Record<Box<Outcome>> {
    /// Whether the cell would come out the same under this code and these limits.
    fn holds(&self, limits: Limits) -> bool {
        let same_judges = self.referee.as_deref().unwrap_or(FIRST_REFEREE) == *REFEREE
            && self.checker.as_ref().is_none_or(|checker| *checker == *CHECKER);
        same_judges
            && match self.outcome.status {
                // The first release took this status from stderr, and counted shared pages often.
                Status::OutOfMemory if self.referee.is_none() => false,
                Status::Timeout | Status::OutOfMemory => self.limits == limits,
                _ if self.outcome.is_cut_short() => self.limits == limits,
                _ => {
                    self.took.min(self.limits.time) <= limits.time
                        && self.limits.memory <= limits.memory
                }
            }
    }
}

/// What is kept of a cell.
#[derive(Clone)]
pub struct Finished {
    pub outcome: Box<Outcome>,
    pub cost: Option<Cost>,
    /// What a command has looked at.
    pub sources: Option<Vec<LateFile>>,
    /// Whether that was seen from its start. Earlier releases had only its own report.
    pub is_traced: bool,
    pub free_total: Option<u128>,
}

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
            // A line that is torn, or from a later format, only means that its cell runs again.
            let Ok(record) = serde_json::from_slice::<Record<Box<Outcome>>>(&line?) else {
                continue;
            };
            let (FORMAT, Ok(key)) = (record.format, u128::from_str_radix(&record.key, 16)) else {
                continue;
            };
            if record.holds(self.limits) {
                let Record { outcome, cost, sources, traced: is_traced, free_total, .. } = record;
                let free_total = free_total.filter(|own| own.1 == *CHECKER).map(|own| own.0);
                self.known
                    .insert(Key(key), Finished { outcome, cost, sources, is_traced, free_total });
            }
        }
        Ok(())
    }

    pub fn get(&self, key: Key) -> Option<&Finished> {
        self.known.get(&key)
    }

    pub fn put(&self, key: Key, finished: &Finished, took: Duration) -> Result<()> {
        let Finished { outcome, cost, sources, is_traced, free_total } = finished;
        // A crash may be the machine's doing, such as a kill or a missing module, so it is tried again.
        if outcome.status == Status::Crashed {
            return Ok(());
        }
        let involves_checker = match &outcome.figures {
            Some(figures) => figures.claimed_bound.or(figures.proven_bound).is_some(),
            None => outcome.status != Status::Unsupported && outcome.trace.is_none(),
        };
        let record = Record {
            format: FORMAT,
            key: format!("{:032x}", key.0),
            limits: self.limits,
            took,
            outcome,
            cost: *cost,
            sources: sources.clone(),
            traced: *is_traced,
            free_total: free_total.map(|total| (total, CHECKER.clone())),
            referee: Some(REFEREE.clone()),
            checker: involves_checker.then(|| CHECKER.clone()),
        };
        let line = serde_json::to_string(&record)? + "\n";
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
