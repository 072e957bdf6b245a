//! Loading a plugin of any kind. Only workers ever do.

mod bundled;
mod command;
mod loader;
mod questions;
mod spawn;

pub use bundled::names as bundled_names;
pub use spawn::capture;

use crate::judge::Loaded;
use crate::source::{Description, LoadError, Source};

pub fn load(source: &Source) -> Result<(Box<dyn Loaded>, Description), LoadError> {
    match source {
        Source::Bundled(name) => loader::Table::linked(bundled::table(name)),
        Source::Library(path) => loader::Table::open(path),
        Source::Command { .. } => return command::Program::start(source),
    }
    .map_err(LoadError::Rejected)
}
