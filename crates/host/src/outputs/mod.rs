//! The one way in which a command writes its files. It claims them before it starts work, writes all
//! of them whole or none, and replaces only what the folder's ledger shows to be posetbench's.

mod checksum;
mod default_folder;
mod ledger;
mod line;
mod migration;
mod staging;

pub use default_folder::Topic;
pub use staging::create_folder;

use anyhow::{Context, Result, bail, ensure};
use ledger::{Ledger, Owner};
use line::Line;
use posetbench_text::paths;
use staging::Staging;
use std::collections::{BTreeMap, HashSet};
use std::fs::Permissions;
use std::io::{BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// Past this many files, waiting for the disk after each would take minutes.
const MAX_SYNCED: usize = 1000;

/// The files of one command. Those that are added wait beside their places until the next commit.
pub struct Outputs {
    pub folder: PathBuf,
    /// The flag by which the user can choose another place.
    flag: &'static str,
    inputs: Vec<PathBuf>,
    /// Those of the folder and of the folders in it.
    ledgers: BTreeMap<PathBuf, Ledger>,
    staged: Vec<(TempPath, PathBuf)>,
    stale: Vec<PathBuf>,
    /// After `staged`, so that it is dropped after the files in it.
    staging: Option<Staging>,
}

impl Outputs {
    pub fn new(folder: &Path) -> Self {
        let (inputs, ledgers, staged, stale, staging) = Default::default();
        Self { folder: folder.into(), flag: "--out", inputs, ledgers, staged, stale, staging }
    }

    pub fn chosen_by(self, flag: &'static str) -> Self {
        Self { flag, ..self }
    }

    /// Also keeps these files as they are, even if posetbench wrote them.
    pub fn sparing(mut self, inputs: &[PathBuf]) -> Self {
        self.inputs.extend(inputs.iter().filter_map(|path| path.canonicalize().ok()));
        self
    }

    /// Fails unless each of these files may be written.
    pub fn claim(&mut self, names: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<()> {
        let existing = self.folder.ancestors().find(|folder| folder.exists());
        ensure!(
            existing
                .is_none_or(|existing| existing.is_dir()
                    && posetbench_runner::system::is_writable(existing)),
            "cannot create the folder {}, or write to it; choose another {}",
            self.folder.display(),
            self.flag
        );
        names.into_iter().try_for_each(|name| self.refuse_if_foreign(&self.folder.join(name)))
    }

    /// Whether the folder `within` has a file with such a name that may not be replaced.
    pub fn has_foreign(&mut self, within: &str, matches: impl Fn(&str) -> bool) -> bool {
        let entries = std::fs::read_dir(self.folder.join(within)).into_iter().flatten().flatten();
        entries
            .filter(|entry| matches(&entry.file_name().to_string_lossy()))
            .any(|entry| self.refuse_if_foreign(&entry.path()).is_err())
    }

    /// Marks the folder at once, so that a command with another subject goes elsewhere.
    pub fn dedicate(&mut self, subject: &Topic) -> Result<()> {
        self.lock()?;
        self.ledger(&self.folder.clone())?.add(Line::Subject { subject: subject.digest() });
        self.commit()
    }

    pub fn add(&mut self, name: &str, text: &str) -> Result<()> {
        self.add_with(name, |file| Ok(file.write_all(text.as_bytes())?))
    }

    pub fn add_with(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        self.stage(name, false, write)
    }

    /// Has these files take the place of the views of the folder's earlier report, which has some `within` a folder.
    pub fn replace_views(
        &mut self,
        within: &str,
        files: impl IntoIterator<Item = (String, String)>,
    ) -> Result<()> {
        for (name, text) in files {
            self.stage(&name, true, |file| Ok(file.write_all(text.as_bytes())?))?;
        }
        for folder in [self.folder.clone(), self.folder.join(within)] {
            let earlier = Vec::from_iter(
                self.ledger(&folder)?.views_of_report().map(|name| folder.join(name)),
            );
            self.stale.extend(earlier);
        }
        Ok(())
    }

    /// Has the commit delete this file, if it is posetbench's and is not written again.
    pub fn discard(&mut self, name: &str) {
        self.stale.push(self.folder.join(name));
    }

    pub fn commit(&mut self) -> Result<()> {
        let written = HashSet::<_>::from_iter(self.staged.iter().map(|own| own.1.clone()));
        let stale = Vec::from_iter(self.stale.drain(..).filter(|path| !written.contains(path)));
        self.ledgers.values_mut().try_for_each(Ledger::save)?;
        self.move_in()?;
        for path in stale {
            if !self.is_input(&path) && self.owner(&path)? == Owner::Posetbench {
                std::fs::remove_file(&path)
                    .with_context(|| format!("cannot remove {}", path.display()))?;
            }
        }
        self.staging = None;
        Ok(())
    }

    /// Like [`Outputs::commit`], for files that are the user's from now on.
    pub fn hand_over(mut self) -> Result<()> {
        self.move_in()
    }

    fn move_in(&mut self) -> Result<()> {
        // Last first, so that the first file is there only once all are.
        self.staged.drain(..).rev().try_for_each(|(temporary, path)| {
            create_folder(paths::folder_of(&path))?;
            temporary.persist(&path).with_context(|| format!("cannot write {}", path.display()))
        })
    }

    fn ledger(&mut self, folder: &Path) -> Result<&mut Ledger> {
        if !self.ledgers.contains_key(folder) {
            self.ledgers.insert(folder.into(), Ledger::of(folder)?);
        }
        Ok(self.ledgers.get_mut(folder).expect("it was just added"))
    }

    fn owner(&mut self, path: &Path) -> Result<Owner> {
        Ok(self.ledger(paths::folder_of(path))?.owner(&paths::name(path)))
    }

    fn is_input(&self, path: &Path) -> bool {
        !self.inputs.is_empty() && path.canonicalize().is_ok_and(|path| self.inputs.contains(&path))
    }

    fn refuse_if_foreign(&mut self, path: &Path) -> Result<()> {
        let (shown, flag) = (path.display(), self.flag);
        ensure!(
            !self.is_input(path),
            "{shown} is the input, or one of the config's own files; choose another {flag}"
        );
        let why = match self.owner(path)? {
            Owner::Nobody | Owner::Posetbench => return Ok(()),
            Owner::Edited => "has been edited since posetbench wrote it",
            Owner::User => "was not written by posetbench, as far as its record shows",
        };
        bail!("{shown} {why}, and would be replaced; move it away, or choose another {flag}")
    }

    /// Keeps other writers out until the commit. Returns where files may wait.
    fn lock(&mut self) -> Result<PathBuf> {
        let staging = match self.staging.take() {
            Some(staging) => staging,
            None => {
                let staging = Staging::new(&self.folder)?;
                self.ledgers.values_mut().try_for_each(|ledger| ledger.refresh().map(drop))?;
                staging
            }
        };
        Ok(self.staging.insert(staging).path.clone())
    }

    fn stage(
        &mut self,
        name: &str,
        of_report: bool,
        write: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        let (staging, path) = (self.lock()?, self.folder.join(name));
        self.refuse_if_foreign(&path)?;
        let attempt = || {
            std::fs::create_dir_all(&staging)?;
            let temporary = tempfile::Builder::new()
                .permissions(Permissions::from_mode(0o666))
                .tempfile_in(&staging)?;
            let mut file = BufWriter::with_capacity(1 << 16, temporary.as_file());
            write(&mut file)?;
            let file = file.into_inner().map_err(|error| error.into_error())?;
            if self.staged.len() < MAX_SYNCED {
                file.sync_data()?;
            }
            anyhow::Ok((checksum::of(temporary.path(), name)?, temporary.into_temp_path()))
        };
        let (checksum, temporary) =
            attempt().with_context(|| format!("cannot write {}", path.display()))?;
        self.ledger(paths::folder_of(&path))?.add(Line::File {
            name: paths::name(&path),
            checksum,
            of_report,
        });
        self.staged.push((temporary, path));
        Ok(())
    }
}
