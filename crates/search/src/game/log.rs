//! The log of a search: JSON lines that are only ever added to.

use anyhow::{Context, Result, bail, ensure};
use posetbench_text::paths;
use serde::{Deserialize, Serialize};
use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

#[derive(Serialize, Deserialize)]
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
    /// `None` for a skip.
    pub answers: Vec<(String, Option<bool>)>,
    pub oracle: Option<(String, Option<String>)>,
    pub passed: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Opening {
    /// Goes on with an unfinished search, or else begins one.
    Resume,
    Restart,
    /// Goes on with the latest search, finished or not.
    Reopen,
}

pub struct Log {
    pub path: PathBuf,
    file: File,
}

impl Log {
    pub fn open(path: &Path) -> Result<Self> {
        let file = std::fs::create_dir_all(paths::folder_of(path))
            .and_then(|()| File::options().read(true).append(true).create(true).open(path));
        let file = file.with_context(|| {
            format!("cannot open the log {}; choose another with --log", path.display())
        })?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            bail!(
                "another search is using {}; wait for it, or choose another --log",
                path.display()
            );
        }
        Ok(Self { path: path.to_owned(), file })
    }

    /// The search to go on with, which must have begun with `start`.
    pub fn resume(&mut self, start: Entry, opening: Opening) -> Result<Record> {
        let mut bytes = Vec::new();
        self.file.read_to_end(&mut bytes)?;
        let first = br#"{"type":"start""#;
        ensure!(
            bytes.starts_with(first) || first.starts_with(&bytes),
            "{} is not the log of a search; choose another --log",
            self.path.display()
        );
        let (mut latest, mut record, mut is_over, mut whole) = (None, Record::default(), false, 0);
        for (number, line) in (1..)
            .zip(bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| line.ends_with(b"\n")))
        {
            whole += line.len();
            match serde_json::from_slice(line) {
                Ok(Entry::Answer { node, positive }) => record.answers.push((node, Some(positive))),
                Ok(Entry::Skip { node }) => record.answers.push((node, None)),
                Ok(Entry::Oracle { command, script }) => {
                    (record.oracle, record.passed) = (Some((command, script)), Vec::new())
                }
                Ok(Entry::Passed { commit }) => record.passed.push(commit),
                Ok(Entry::Undo) => (_, is_over) = (record.answers.pop(), false),
                Ok(Entry::Found { .. } | Entry::Suspects { .. }) => is_over = true,
                Ok(start) => (latest, record, is_over) = (Some(start), Record::default(), false),
                Err(_) if line.trim_ascii().is_empty() => {}
                Err(error) => bail!(
                    "{}:{number}: this line is damaged ({error}); mend it, or choose another --log",
                    self.path.display()
                ),
            }
        }
        // A last line without its end was torn by a crash, and its query is asked again.
        self.file.set_len(whole as u64)?;
        if opening == Opening::Reopen {
            ensure!(!record.answers.is_empty(), "{} holds no answer to undo", self.path.display());
        } else if opening == Opening::Restart || is_over || record.answers.is_empty() {
            return self.append(&start).map(|()| Record::default());
        }
        ensure!(
            latest.is_some_and(|latest| latest.begins_like(&start)),
            "{} holds a search with another poset, k or strategy; add --restart to begin again, or choose another --log",
            self.path.display()
        );
        Ok(record)
    }

    pub fn append(&mut self, entry: &Entry) -> Result<()> {
        let line = serde_json::to_string(entry)? + "\n";
        let written = self.file.write_all(line.as_bytes()).and_then(|()| self.file.sync_data());
        written.with_context(|| format!("cannot write to {}", self.path.display()))
    }
}
