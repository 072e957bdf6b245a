//! The folder for a command's files where the user names none.

use super::ledger::Ledger;
use anyhow::Result;
use posetbench_text::note;
use posetbench_text::paths::safe_name;
use std::path::{Path, PathBuf};

/// What a folder of results is about. Results about another topic go to another folder.
pub struct Topic {
    /// That of its folder under `reports`.
    pub name: String,
    /// Tells its folder from the first, where that is taken.
    pub epithet: Option<String>,
    /// All that makes it this topic.
    pub description: String,
}

impl Topic {
    pub fn digest(&self) -> String {
        blake3::hash(self.description.as_bytes()).to_hex()[..16].into()
    }

    /// The first folder that has this topic or none. `is_taken` judges one whose ledger names none.
    pub fn folder(&self, is_taken: impl Fn(&Path) -> bool) -> Result<PathBuf> {
        let under_reports = |name: &str| Path::new("reports").join(safe_name(name));
        let longer = self.epithet.as_ref().map(|epithet| format!("{}-{epithet}", self.name));
        let numbered =
            (2..).map(|copy| format!("{}-{copy}", longer.as_ref().unwrap_or(&self.name)));
        let mut folder = under_reports(&self.name);
        for next in longer.clone().into_iter().chain(numbered) {
            match Ledger::of(&folder)?.subject {
                Some(other) if other != self.digest() => {}
                None if is_taken(&folder) => {}
                _ => break,
            }
            folder = under_reports(&next);
        }
        if folder != under_reports(&self.name) {
            note(format_args!(
                "{} holds other results, so these go to {}; --out chooses the folder",
                under_reports(&self.name).display(),
                folder.display()
            ));
        }
        Ok(folder)
    }
}
