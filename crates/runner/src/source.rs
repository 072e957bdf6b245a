//! Where a plugin is, and what it says when it is loaded.

use crate::play::Loaded;
use crate::trace::Seen;
use posetbench_results::Status;
use posetbench_rules::Feature;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::thread::ThreadId;

/// Where a plugin's code is. Paths are absolute.
#[derive(Clone, Serialize, Deserialize)]
pub enum Source {
    Bundled(String),
    Library(PathBuf),
    Command {
        words: Vec<String>,
        folder: PathBuf,
        distrust_bytecode: bool,
    },
    #[serde(skip)]
    Linked(Arc<dyn Linked>),
}

/// A strategy that lives in this process, and plays on threads of it. Nothing can tell when its
/// results are stale, so they are not cached.
pub trait Linked: Send + Sync {
    /// Is called on the thread that will play.
    fn load(&self) -> Result<(Box<dyn Loaded>, Description), LoadError>;

    /// Asks the game on that thread to end, since nobody waits for it any more.
    fn interrupt(&self, _thread: ThreadId) {}

    /// What went wrong in a game, if that is to end the whole run.
    fn take_error(&self) -> Option<anyhow::Error> {
        None
    }

    /// A lock to hold for each game, if games cannot run side by side.
    fn turn(&self) -> Option<&Mutex<()>> {
        None
    }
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
            Self::Linked(_) => f.write_str("in the calling program"),
            Self::Library(path) => path.display().fmt(f),
            Self::Command { words, .. } => f.write_str(&words.join(" ")),
        }
    }
}
