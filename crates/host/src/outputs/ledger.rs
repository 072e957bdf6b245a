//! The record of the files that posetbench wrote to one folder. It alone says whose a file is.
//!
//! It is a hidden file that is only added to, before the files that it names are moved in. So a file
//! is known however a write ends, and an earlier version that git brings back is known too.

use super::line::Line;
use super::{checksum, migration};
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

const NAME: &str = ".posetbench-files";
const HEADING: &str = "# The files that posetbench wrote here, and may replace.";

#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Nobody,
    Posetbench,
    /// It was ours, and has been edited.
    Edited,
    User,
}

#[derive(Default)]
struct Known {
    checksums: Vec<String>,
    of_report: bool,
}

#[derive(Default)]
pub struct Ledger {
    folder: PathBuf,
    files: HashMap<String, Known>,
    pub subject: Option<String>,
    /// How many bytes of the file have been read.
    length: u64,
    has_heading: bool,
    unsaved: Vec<Line>,
}

impl Ledger {
    pub fn of(folder: &Path) -> Result<Self> {
        let mut ledger = Self { folder: folder.into(), ..Self::default() };
        let text = ledger.refresh()?;
        let path = folder.join(NAME);
        ensure!(
            ledger.has_heading || text.is_empty() || text.starts_with(migration::HEADING),
            "{} was not written by posetbench, and would be replaced; move it away",
            path.display()
        );
        if !ledger.has_heading {
            migration::adopt(folder, &text).into_iter().for_each(|line| ledger.add(line));
        }
        Ok(ledger)
    }

    /// Takes in what other processes have added, and returns that text.
    pub fn refresh(&mut self) -> Result<String> {
        let (path, mut bytes) = (self.folder.join(NAME), Vec::new());
        let Ok(found) = path.symlink_metadata() else { return Ok(String::new()) };
        ensure!(found.is_file(), "{} was not written by posetbench; move it away", path.display());
        let mut read = || {
            let mut file = File::open(&path)?;
            file.seek(SeekFrom::Start(self.length)).and_then(|_| file.read_to_end(&mut bytes))
        };
        self.length += read().with_context(|| format!("cannot read {}", path.display()))? as u64;
        let text = String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').to_owned();
        for line in text.lines() {
            self.has_heading |= line == HEADING;
            // A line that a crash has torn names no file that was moved in.
            serde_json::from_str(line).iter().for_each(|line| _ = self.take(line));
        }
        Ok(text)
    }

    /// Returns whether the line says anything new.
    fn take(&mut self, line: &Line) -> bool {
        match line {
            Line::Subject { subject } => {
                self.subject.replace(subject.clone()).as_ref() != Some(subject)
            }
            Line::File { name, checksum, of_report } => {
                let known = self.files.entry(name.clone()).or_default();
                let is_new = !known.checksums.contains(checksum);
                known.checksums.extend(is_new.then(|| checksum.clone()));
                std::mem::replace(&mut known.of_report, *of_report) != *of_report || is_new
            }
        }
    }

    pub fn add(&mut self, line: Line) {
        if self.take(&line) {
            self.unsaved.push(line);
        }
    }

    pub fn save(&mut self) -> Result<()> {
        if self.unsaved.is_empty() {
            return Ok(());
        }
        // A blank line parts this from one that was torn.
        let mut text = String::from(if self.length > 0 { "\n" } else { "" });
        text.extend((!self.has_heading).then(|| format!("{HEADING}\n")));
        for line in self.unsaved.drain(..) {
            text += &(serde_json::to_string(&line)? + "\n");
        }
        let path = self.folder.join(NAME);
        let append = || {
            std::fs::create_dir_all(&self.folder)?;
            let mut file = File::options().append(true).create(true).open(&path)?;
            file.write_all(text.as_bytes()).and_then(|()| file.sync_data())
        };
        append().with_context(|| format!("cannot write {}", path.display()))?;
        self.refresh().map(drop)
    }

    pub fn owner(&self, name: &str) -> Owner {
        let path = self.folder.join(name);
        match (path.symlink_metadata(), self.files.get(name)) {
            (Err(_), _) => Owner::Nobody,
            (Ok(found), Some(known)) if found.is_file() => match checksum::of(&path, name) {
                Ok(checksum) if known.checksums.contains(&checksum) => Owner::Posetbench,
                _ => Owner::Edited,
            },
            _ => Owner::User,
        }
    }

    pub fn views_of_report(&self) -> impl Iterator<Item = &str> {
        self.files.iter().filter(|file| file.1.of_report).map(|file| &**file.0)
    }
}
