//! The edge lists that were written to a folder. Other programs read those, so they bear no seal.

use super::kind::{LEDGER_HEADING, Owner, contents};
use std::collections::BTreeSet;
use std::path::Path;

pub const NAME: &str = ".posetbench-files";

/// A name and a checksum for each list. Old entries stay, in case new files never arrive.
pub struct Ledger(BTreeSet<(String, String)>);

fn entry(name: &str, text: &str) -> (String, String) {
    (name.into(), blake3::hash(text.as_bytes()).to_hex()[..16].into())
}

impl Ledger {
    pub fn of(folder: &Path) -> Self {
        let text = contents(&folder.join(NAME), u64::MAX).unwrap_or_default();
        let lines = text.lines().skip(1).filter_map(|line| line.split_once(' '));
        Self(lines.map(|(name, checksum)| (name.into(), checksum.into())).collect())
    }

    pub fn add(&mut self, name: &str, text: &str) {
        self.0.insert(entry(name, text));
    }

    /// Whose the file is that has this name and text, if the ledger knows the name.
    pub fn owner(&self, name: &str, text: &str) -> Option<Owner> {
        self.0.range((name.into(), String::new())..).next().filter(|known| known.0 == name)?;
        Some(if self.0.contains(&entry(name, text)) { Owner::Posetbench } else { Owner::Changed })
    }

    pub fn text(&self) -> String {
        let lines = self.0.iter().map(|(name, checksum)| format!("{name} {checksum}\n"));
        std::iter::once(LEDGER_HEADING.into()).chain(lines).collect()
    }
}
