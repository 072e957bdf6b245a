//! The log of a search: JSON lines that are only ever added to.

use crate::outputs::create_folder;
use anyhow::{Context, Result, bail, ensure};
use posetbench_text::paths;
use serde::{Deserialize, Serialize};
use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Entry {
    Start { format: u32, poset: String, k: Option<u32>, strategy: String },
    Answer { node: String, positive: bool },
    Undo,
    Found { node: Option<String> },
}

pub struct Log {
    pub path: PathBuf,
    file: File,
}

impl Log {
    pub fn open(path: &Path) -> Result<Self> {
        create_folder(paths::folder_of(path))?;
        let file = File::options().read(true).append(true).create(true).open(path);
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

    /// The answers of an unfinished search that began with `start`; or else begins one.
    pub fn resume(&mut self, start: Entry, restart: bool) -> Result<Vec<(String, bool)>> {
        let mut bytes = Vec::new();
        self.file.read_to_end(&mut bytes)?;
        let opening = br#"{"type":"start""#;
        ensure!(
            bytes.starts_with(opening) || opening.starts_with(&bytes),
            "{} is not the log of a search; choose another --log",
            self.path.display()
        );
        let (mut latest, mut answers, mut whole) = (None, Vec::new(), 0);
        for (number, line) in (1..)
            .zip(bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| line.ends_with(b"\n")))
        {
            whole += line.len();
            match serde_json::from_slice(line) {
                Ok(Entry::Answer { node, positive }) => answers.push((node, positive)),
                Ok(Entry::Undo) => drop(answers.pop()),
                Ok(boundary) => (latest, answers) = (Some(boundary), Vec::new()),
                Err(_) if line.trim_ascii().is_empty() => {}
                Err(error) => bail!(
                    "{}:{number}: this line is damaged ({error}); mend it, or choose another --log",
                    self.path.display()
                ),
            }
        }
        // A last line without its end was torn by a crash, and its query is asked again.
        self.file.set_len(whole as u64)?;
        if restart || answers.is_empty() {
            return self.append(&start).map(|()| Vec::new());
        }
        ensure!(
            latest == Some(start),
            "{} holds an unfinished search with another poset, k or strategy; add --restart to begin again, or choose another --log",
            self.path.display()
        );
        Ok(answers)
    }

    pub fn append(&mut self, entry: &Entry) -> Result<()> {
        let line = serde_json::to_string(entry)? + "\n";
        let written = self.file.write_all(line.as_bytes()).and_then(|()| self.file.sync_data());
        written.with_context(|| format!("cannot write to {}", self.path.display()))
    }
}
