//! The log of a search: JSON lines that are only ever added to.

use anyhow::{Context, Result, bail, ensure};
use posetbench_text::paths;
use serde::{Deserialize, Serialize};
use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

#[derive(Clone, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Entry {
    Start {
        format: u32,
        poset: String,
        k: Option<u32>,
        strategy: String,
    },
    Answer {
        node: String,
        positive: bool,
    },
    Skip {
        node: String,
    },
    /// The command that gives the answers from here on, and a hash of its script.
    Oracle {
        command: String,
        script: Option<String>,
    },
    /// A commit outside the range on which that command passed.
    Passed {
        commit: String,
    },
    /// A new plan was made from the answers so far.
    Plan,
    Undo,
    Found {
        node: Option<String>,
    },
    /// The end of a search that named no one node.
    Suspects {
        nodes: Vec<Option<String>>,
    },
}

impl Entry {
    /// Answers hold under any options, and earlier releases spelt those in another way.
    fn begins_like(&self, other: &Self) -> bool {
        let essence = |entry: &Self| match entry {
            Self::Start { format, poset, k, strategy } => {
                Some((*format, poset.clone(), *k, strategy.split('(').next().map(String::from)))
            }
            _ => None,
        };
        essence(self) == essence(other)
    }
}

/// What the log holds of its latest search.
#[derive(Default)]
pub struct Record {
    start: Option<Entry>,
    /// `None` for a skip.
    pub answers: Vec<(String, Option<bool>)>,
    /// How many answers there were when each plan but the first was made.
    pub plans: Vec<usize>,
    pub oracle: Option<(String, Option<String>)>,
    pub passed: Vec<String>,
    /// The entry that ended it.
    pub end: Option<Entry>,
}

impl Record {
    fn add(&mut self, node: String, answer: Option<bool>) {
        self.answers.push((node, answer));
        self.end = None;
    }

    fn take(&mut self, entry: Entry) {
        match entry {
            Entry::Start { .. } => *self = Self { start: Some(entry), ..Self::default() },
            Entry::Answer { node, positive } => self.add(node, Some(positive)),
            Entry::Skip { node } => self.add(node, None),
            Entry::Oracle { command, script } => {
                (self.oracle, self.passed) = (Some((command, script)), Vec::new())
            }
            Entry::Passed { commit } => self.passed.push(commit),
            Entry::Plan => self.plans.push(self.answers.len()),
            Entry::Undo => {
                (_, self.end) = (self.answers.pop(), None);
                self.plans.retain(|&after| after <= self.answers.len());
            }
            Entry::Found { .. } | Entry::Suspects { .. } => self.end = Some(entry),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Opening {
    /// Goes on with an unfinished search, or else begins one.
    Resume,
    Restart,
    /// Goes on with the latest search, finished or not.
    Reopen,
    /// The same, and takes back its last answer.
    Undo,
}

/// Whoever has it open has its lock, and its `record` is then what the file says.
pub struct Log {
    pub path: PathBuf,
    pub record: Record,
    file: File,
}

impl Log {
    /// Waits for that long if another process has the log.
    pub fn open(path: &Path, patience: Duration) -> Result<Self> {
        let file = std::fs::create_dir_all(paths::folder_of(path))
            .and_then(|()| File::options().read(true).append(true).create(true).open(path));
        let file = file.with_context(|| {
            format!("cannot open the log {}; choose another with --log", path.display())
        })?;
        let mut log = Self { path: path.to_owned(), record: Record::default(), file };
        ensure!(
            log.lock(patience),
            "another search is using {}; wait for it, or choose another --log",
            path.display()
        );
        log.read().map(|()| log)
    }

    fn lock(&self, patience: Duration) -> bool {
        let started = Instant::now();
        while let Err(TryLockError::WouldBlock) = self.file.try_lock() {
            if started.elapsed() > patience {
                return false;
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        true
    }

    /// Lets others use the log meanwhile. Returns the log only if it is free again, and they have added nothing.
    pub fn lend<T>(self, work: impl FnOnce() -> T) -> Result<(T, Option<Self>)> {
        let length = self.file.metadata()?.len();
        let _ = self.file.unlock();
        let result = work();
        let is_same = self.lock(Duration::from_secs(1)) && self.file.metadata()?.len() == length;
        Ok((result, is_same.then_some(self)))
    }

    fn read(&mut self) -> Result<()> {
        let mut bytes = Vec::new();
        self.file.read_to_end(&mut bytes)?;
        let first = br#"{"type":"start""#;
        ensure!(
            bytes.starts_with(first) || first.starts_with(&bytes),
            "{} is not the log of a search; choose another --log",
            self.path.display()
        );
        let mut whole = 0;
        for (number, line) in (1..)
            .zip(bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| line.ends_with(b"\n")))
        {
            whole += line.len();
            match serde_json::from_slice(line) {
                Ok(entry) => self.record.take(entry),
                Err(_) if line.trim_ascii().is_empty() => {}
                Err(error) => bail!(
                    "{}:{number}: this line is damaged ({error}); mend it, or choose another --log",
                    self.path.display()
                ),
            }
        }
        // A last line without its end was torn by a crash, and its query is asked again.
        if whole < bytes.len() {
            self.file.set_len(whole as u64)?;
        }
        Ok(())
    }

    /// Goes on with the latest search, which must have begun with `start`, or begins one. Returns the
    /// end of a finished search that it leaves behind.
    pub fn resume(&mut self, start: Entry, opening: Opening) -> Result<Option<Entry>> {
        let Record { start: latest, answers, end, oracle, .. } = &self.record;
        let is_alike = latest.as_ref().is_some_and(|latest| latest.begins_like(&start));
        let is_new = match opening {
            Opening::Restart => true,
            Opening::Resume => end.is_some() || answers.is_empty(),
            Opening::Reopen => answers.is_empty() && (!is_alike || oracle.is_some()),
            Opening::Undo => {
                ensure!(!answers.is_empty(), "{} holds no answer to undo", self.path.display());
                false
            }
        };
        if is_new {
            let end = end.clone().filter(|_| opening == Opening::Resume);
            return self.append([start]).map(|()| end);
        }
        ensure!(
            is_alike,
            "{} holds a search with another poset, k or strategy; add --restart to begin again, or choose another --log",
            self.path.display()
        );
        Ok(None)
    }

    pub fn append(&mut self, entries: impl IntoIterator<Item = Entry>) -> Result<()> {
        let mut lines = String::new();
        for entry in entries {
            lines += &(serde_json::to_string(&entry)? + "\n");
            self.record.take(entry);
        }
        if lines.is_empty() {
            return Ok(());
        }
        let written = self.file.write_all(lines.as_bytes()).and_then(|()| self.file.sync_data());
        written.with_context(|| format!("cannot write to {}", self.path.display()))
    }
}
