//! The one way in which a command writes its files: all of them whole or none, and never over a
//! file that posetbench did not write under that name.

mod folder;
mod kind;
mod ledger;

pub use folder::create_folder;
pub use kind::{Kind, Owner};

use anyhow::{Context, Result, bail, ensure};
use folder::Staging;
use ledger::Ledger;
use std::fs::{File, Permissions};
use std::io::{BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// Past this many files, waiting for the disk after each would take minutes.
const MAX_SYNCED: usize = 1000;
const OUT: &str = "--out";

/// Files that are ready beside their places, until [`Outputs::commit`] moves them in.
pub struct Outputs {
    folder: PathBuf,
    /// The flag by which the user can choose another place.
    flag: &'static str,
    staged: Vec<(TempPath, PathBuf)>,
    stale: Vec<PathBuf>,
    inputs: Vec<PathBuf>,
    ledger: Option<Ledger>,
    /// Last, so that it is dropped after the files in it.
    staging: Staging,
}

/// Fails unless a file of this kind may be written under this name.
pub fn claim(folder: &Path, name: &str, kind: Kind) -> Result<()> {
    refuse_if_foreign(&folder.join(name), kind.owner(folder, name), OUT)
}

fn refuse_if_foreign(path: &Path, owner: Owner, flag: &str) -> Result<()> {
    let why = match owner {
        Owner::Changed => "has been edited or renamed since posetbench wrote it",
        Owner::User => "was not written by posetbench",
        _ => return Ok(()),
    };
    bail!("{} {why}, and would be replaced; move it away, or choose another {flag}", path.display())
}

impl Outputs {
    pub fn new(folder: &Path) -> Result<Self> {
        let (staged, stale, inputs, ledger) = Default::default();
        Ok(Self {
            staging: Staging::new(folder)?,
            folder: folder.into(),
            flag: OUT,
            staged,
            stale,
            inputs,
            ledger,
        })
    }

    pub fn chosen_by(self, flag: &'static str) -> Self {
        Self { flag, ..self }
    }

    /// Also keeps these files as they are, even if posetbench wrote them.
    pub fn sparing(mut self, inputs: &[PathBuf]) -> Self {
        self.inputs.extend(inputs.iter().filter_map(|path| path.canonicalize().ok()));
        self
    }

    pub fn add(&mut self, name: &str, kind: Kind, text: &str) -> Result<()> {
        self.add_with(name, kind, |file| Ok(file.write_all(text.as_bytes())?))
    }

    pub fn add_with(
        &mut self,
        name: &str,
        kind: Kind,
        write: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        self.stage(name, kind.owner(&self.folder, name), |file| {
            let mut hashed = BufWriter::with_capacity(1 << 16, Hashed(file, blake3::Hasher::new()));
            write(&mut hashed)?;
            let Hashed(file, hasher) = hashed.into_inner().map_err(|error| error.into_error())?;
            Ok(file.write_all(kind.seal(name, hasher).unwrap_or_default().as_bytes())?)
        })
    }

    /// `is_ours` judges a file in its place of which the ledger knows nothing.
    pub fn add_edge_list(
        &mut self,
        name: &str,
        text: &str,
        is_ours: impl FnOnce(&str) -> bool,
    ) -> Result<()> {
        let ledger = self.ledger.get_or_insert_with(|| Ledger::of(&self.folder));
        let owner = match kind::contents(&self.folder.join(name), u64::MAX)
            .map(|old| kind::as_written(&old))
        {
            Err(owner) => owner,
            Ok(old) if old == text => Owner::Posetbench,
            Ok(old) => ledger
                .owner(name, &old)
                .unwrap_or_else(|| if is_ours(&old) { Owner::Unsealed } else { Owner::User }),
        };
        ledger.add(name, text);
        self.stage(name, owner, |file| Ok(file.write_all(text.as_bytes())?))
    }

    pub fn has(&self, name: &str) -> bool {
        self.staged.iter().any(|own| own.1 == self.folder.join(name))
    }

    /// Has a file of ours deleted with the commit.
    pub fn remove(&mut self, name: &str) {
        self.stale.push(self.folder.join(name));
    }

    pub fn commit(mut self) -> Result<()> {
        if let Some(ledger) = self.ledger.take() {
            self.add(ledger::NAME, Kind::Ledger, &ledger.text())?;
        }
        // Last first, so that the ledger knows each file that is in place.
        for (temporary, path) in self.staged.drain(..).rev() {
            create_folder(posetbench_text::paths::folder_of(&path))?;
            temporary.persist(&path).with_context(|| format!("cannot write {}", path.display()))?;
        }
        let remove = |path: &PathBuf| {
            std::fs::remove_file(path).with_context(|| format!("cannot remove {}", path.display()))
        };
        self.stale.iter().try_for_each(remove)
    }

    fn stage(
        &mut self,
        name: &str,
        owner: Owner,
        write: impl FnOnce(&mut File) -> Result<()>,
    ) -> Result<()> {
        let path = self.folder.join(name);
        ensure!(
            !path.canonicalize().is_ok_and(|path| self.inputs.contains(&path)),
            "{} is the input, or one of the config's own files; choose another {}",
            path.display(),
            self.flag
        );
        refuse_if_foreign(&path, owner, self.flag)?;
        let attempt = || {
            std::fs::create_dir_all(&self.staging.path)?;
            let mut builder = tempfile::Builder::new();
            let mut temporary = builder
                .permissions(Permissions::from_mode(0o666))
                .tempfile_in(&self.staging.path)?;
            write(temporary.as_file_mut())?;
            if self.staged.len() < MAX_SYNCED {
                temporary.as_file().sync_data()?;
            }
            anyhow::Ok(temporary.into_temp_path())
        };
        let temporary = attempt().with_context(|| format!("cannot write {}", path.display()))?;
        self.staged.push((temporary, path));
        Ok(())
    }
}

struct Hashed<'a>(&'a mut File, blake3::Hasher);

impl Write for Hashed<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let written = self.0.write(bytes)?;
        kind::hash_text(&mut self.1, &bytes[..written]);
        Ok(written)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.0.flush()
    }
}
