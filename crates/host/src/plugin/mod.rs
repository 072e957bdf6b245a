//! Finding, describing and playing plugins. Only workers ever load one.

mod bundled;
mod catalogue;
mod command;
mod loader;
mod strategy;

pub use bundled::names as bundled_names;
pub use catalogue::{Catalogue, PluginDirs};
pub use strategy::Strategy;

use crate::results::{Outcome, Status};
use posetbench_poset::Poset;
use posetbench_referee::{DecisionTree, Fault, Player, walk};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::path::PathBuf;

/// Where a plugin's code is. Paths are absolute.
#[derive(Clone, Serialize, Deserialize)]
pub enum Source {
    Bundled(String),
    Library(PathBuf),
    Command { words: Vec<String>, folder: PathBuf },
}

/// What a plugin says about itself.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Description {
    pub name: String,
    pub version: String,
    pub description: String,
    pub options: Vec<OptionSpec>,
    /// The files that a command has loaded its code from.
    pub sources: Vec<PathBuf>,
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

/// One game to play.
pub struct Game<'a> {
    pub poset: &'a Poset,
    pub k: u32,
    pub seed: u64,
    /// A name and value for each declared option, in order.
    pub options: &'a [(String, String)],
}

pub type Played = (Outcome, Option<DecisionTree>);

/// A plugin inside a worker.
pub trait Loaded {
    fn play(&mut self, game: &Game) -> Played;
}

pub fn load(source: &Source) -> Result<(Box<dyn Loaded>, Description), LoadError> {
    match source {
        Source::Bundled(name) => loader::Table::linked(bundled::table(name)),
        Source::Library(path) => loader::Table::open(path),
        Source::Command { words, folder } => return command::Program::start(words, folder),
    }
    .map_err(LoadError::Rejected)
}

/// Referees a strategy that has started, with the bound and the caveat that it gave.
fn referee<P: Player>(
    game: &Game,
    player: &mut P,
    state: P::State,
    bound: u32,
    note: Option<String>,
) -> Played {
    match walk(game.poset, game.k, player, state) {
        Ok(tree) => (Outcome::scored(&tree.score(), bound, note), Some(tree)),
        Err(Fault::Invalid(violation)) => (Outcome::invalid(violation), None),
        Err(Fault::Crashed(message)) => (Outcome::failed(Status::Crashed, message), None),
    }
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
