//! Loading a plugin of any kind. Only workers ever do.

mod bundled;
mod command;
mod loader;
mod questions;

pub use bundled::names as bundled_names;

use crate::judge::Loaded;
use crate::source::{Description, LoadError, Source};

pub fn load(source: &Source) -> Result<(Box<dyn Loaded>, Description), LoadError> {
    match source {
        Source::Bundled(name) => loader::Table::linked(bundled::table(name)),
        Source::Library(path) => loader::Table::open(path),
        Source::Command { words, folder, distrust_bytecode } => {
            return command::Program::start(words, folder, *distrust_bytecode);
        }
    }
    .map_err(LoadError::Rejected)
}
