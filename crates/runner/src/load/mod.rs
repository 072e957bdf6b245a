//! Loading a plugin of any kind. Only a worker process loads a library or starts a command.

mod bundled;
mod command;
mod loader;
mod questions;
mod spawn;

pub use bundled::{linked, names as bundled_names};
pub use spawn::capture;

use crate::play::Loaded;
use crate::source::{Description, LoadError, Source};

pub fn load(source: &Source) -> Result<(Box<dyn Loaded>, Description), LoadError> {
    match source {
        Source::Bundled(name) => loader::Table::linked(bundled::table(name)),
        Source::Library(path) => loader::Table::open(path),
        Source::Linked(linked) => return linked.load(),
        Source::Command { .. } => return command::Program::start(source),
    }
    .map_err(LoadError::Rejected)
}
