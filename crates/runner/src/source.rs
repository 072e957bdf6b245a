//! Where a plugin is, and what it says when it is loaded.

use crate::trace::Seen;
use posetbench_results::Status;
use posetbench_rules::Feature;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::path::PathBuf;

/// Where a plugin's code is. Paths are absolute.
#[derive(Clone, Serialize, Deserialize)]
pub enum Source {
    Bundled(String),
    Library(PathBuf),
    Command { words: Vec<String>, folder: PathBuf, distrust_bytecode: bool },
}

/// What a plugin says about itself.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Description {
    pub name: String,
    pub version: String,
    pub description: String,
    pub options: Vec<OptionSpec>,
    /// The host fills this in.
    #[serde(rename = "known to the host")]
    pub knows: Vec<Feature>,
    /// The files that a command has loaded its code from.
    pub sources: Vec<PathBuf>,
    /// Whether it is to be asked for those again after each game.
    pub reports_sources: bool,
    /// What a command has looked at while it started. The host fills this in.
    #[serde(skip)]
    pub seen: Option<Seen>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct OptionSpec {
    pub name: String,
    pub default: String,
    #[serde(default)]
    pub values: String,
    #[serde(default)]
    pub description: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum LoadError {
    /// It is no plugin that this host can use: bad input.
    Rejected(String),
    /// It died or hung: its cells fail.
    Failed(Status, String),
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bundled(_) => f.write_str("built in"),
            Self::Library(path) => path.display().fmt(f),
            Self::Command { words, .. } => f.write_str(&words.join(" ")),
        }
    }
}
