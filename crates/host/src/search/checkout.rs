//! A private clone in which commits are tested, so that the user's work tree is never touched.

use anyhow::{Context, Result, ensure};
use posetbench_formats::git_command;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

pub struct Checkout {
    pub folder: PathBuf,
    _lock: std::fs::File,
}

fn git(repo: &Path, arguments: &[&OsStr]) -> Result<Vec<u8>> {
    let output = git_command(repo).args(arguments).output().context("cannot run git")?;
    ensure!(
        output.status.success(),
        "git {} failed: {}",
        arguments[0].display(),
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(output.stdout)
}

fn git_dir(repo: &Path) -> Result<PathBuf> {
    let printed = git(repo, &["rev-parse", "--absolute-git-dir"].map(OsStr::new))?;
    Ok(OsStr::from_bytes(printed.strip_suffix(b"\n").unwrap_or(&printed)).into())
}

/// Where a search keeps its log and its clone: inside the repository's `.git`.
pub fn private_folder(repo: &Path) -> Result<PathBuf> {
    Ok(git_dir(repo)?.join("posetbench"))
}

impl Checkout {
    pub fn new(repo: &Path, private: &Path) -> Result<Self> {
        let checkout =
            Self { _lock: crate::outputs::lock(private)?, folder: private.join("checkout") };
        // One is left behind when a search is killed.
        let _ = std::fs::remove_dir_all(&checkout.folder);
        let source = git_dir(repo)?;
        let flags = ["clone", "--quiet", "--shared", "--no-checkout", "--"].map(OsStr::new);
        git(repo, &[&flags[..], &[source.as_os_str(), checkout.folder.as_os_str()]].concat())?;
        Ok(checkout)
    }

    /// Untracked files stay, as under `git bisect`, so that builds can be incremental.
    pub fn switch_to(&self, commit: &str) -> Result<()> {
        git(&self.folder, &["checkout", "--quiet", "--force", "--detach", commit].map(OsStr::new))
            .map(drop)
    }

    /// Makes a relative path absolute if it names a file of the commit or, failing that, a script
    /// of the user's that no commit has. A tracked file that this commit lacks stays missing.
    pub fn anchor(&self, word: &mut OsString, is_program: bool) -> Result<()> {
        let path = Path::new(word);
        if path.is_absolute() || is_program && !word.as_bytes().contains(&b'/') {
            return Ok(());
        }
        let is_tracked = || {
            git(
                &self.folder,
                &[&["rev-list", "-1", "--all", "--"].map(OsStr::new)[..], &[word]].concat(),
            )
            .is_ok_and(|found| !found.is_empty())
        };
        if self.folder.join(path).exists() {
            if is_program {
                *word = self.folder.join(path).into();
            }
        } else if path.is_file() && (is_program || !is_tracked()) {
            *word = std::path::absolute(path)?.into();
        }
        Ok(())
    }
}

impl Drop for Checkout {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.folder);
    }
}
