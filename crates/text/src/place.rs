//! Where in a file an error is.

use anyhow::{Error, anyhow};
use std::fmt::Display;

/// A line of a config, kept for errors that are found later.
#[derive(Clone, Default)]
pub struct Place(Option<(String, String)>);

impl Place {
    pub fn new(position: String, excerpt: String) -> Self {
        Self(Some((position, excerpt)))
    }

    pub fn error(&self, message: impl Display) -> Error {
        match &self.0 {
            Some((position, excerpt)) => anyhow!("{position}: {message}\n{excerpt}"),
            None => anyhow!("{message}"),
        }
    }
}
