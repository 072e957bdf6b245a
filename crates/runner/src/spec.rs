//! A strategy as a config, a command line or a program asks for it.

use crate::source::Linked;
use anyhow::{Result, bail};
use posetbench_text::Place;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Which plugin is meant.
#[derive(Clone)]
pub enum Wanted {
    Name(String),
    Library(PathBuf),
    Command { words: Vec<String>, folder: PathBuf },
    Linked(Arc<dyn Linked>),
}

impl std::fmt::Display for Wanted {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Library(path) => path.display().fmt(f),
            Self::Command { words, .. } if words.len() == 2 && words[0] == "python3" => {
                f.write_str(&words[1])
            }
            Self::Command { words, .. } => f.write_str(&words.join(" ")),
            Self::Linked(_) => f.write_str("another of this name"),
        }
    }
}

/// A strategy with its options. A name, as in `"exact".into()`, gives a bundled one or a plugin.
#[derive(Clone)]
pub struct StrategySpec {
    #[doc(hidden)]
    pub wanted: Wanted,
    /// What tables call it, in place of its name and options.
    pub label: Option<String>,
    #[doc(hidden)]
    pub options: Vec<(String, String, Place)>,
    /// Further files whose change makes cached results stale.
    pub depends: Vec<PathBuf>,
    /// Files that it names and writes, so that their change makes nothing stale.
    pub outputs: Option<Vec<PathBuf>>,
    #[doc(hidden)]
    pub place: Place,
}

impl From<Wanted> for StrategySpec {
    fn from(wanted: Wanted) -> Self {
        let (label, options, depends, outputs, place) = Default::default();
        Self { wanted, label, options, depends, outputs, place }
    }
}

impl From<&str> for StrategySpec {
    fn from(name: &str) -> Self {
        Wanted::Name(name.into()).into()
    }
}

impl StrategySpec {
    /// A strategy type of this program. It plays in this process, and its results are not cached.
    pub fn of<S: posetbench_plugin::Strategy>() -> Self {
        Wanted::Linked(crate::load::linked::<S>()).into()
    }

    /// As on a command line: a name, a library, a Python script, or a command as one string.
    pub fn from_argument(text: &str) -> Result<Self> {
        let path = Path::new(text);
        let command = |words| Wanted::Command { words, folder: ".".into() };
        let wanted = match path.extension().and_then(|extension| extension.to_str()) {
            Some("so" | "dylib") if path.is_file() => Wanted::Library(path.to_owned()),
            Some("py") if path.is_file() => command(vec!["python3".into(), text.into()]),
            _ if text.contains('/') && path.is_file() => command(vec![text.into()]),
            _ if text.trim().contains(' ') => command(shlex::split(text).unwrap_or_default()),
            Some("so" | "dylib" | "py") => bail!("{text} does not exist"),
            _ => Wanted::Name(text.into()),
        };
        Ok(wanted.into())
    }

    /// Sets an option. Of two values for one option, the later counts.
    pub fn option(mut self, name: &str, value: impl ToString) -> Self {
        self.options.retain(|earlier| earlier.0 != name);
        self.options.push((name.into(), value.to_string(), Place::default()));
        self
    }

    /// Reads `NAME=VALUE`.
    #[doc(hidden)]
    pub fn parse_option(text: &str) -> Result<(String, String)> {
        let Some((name, value)) = text.split_once('=') else {
            bail!("write the option `{text}` as NAME=VALUE")
        };
        Ok((name.into(), value.into()))
    }

    /// Sets several options.
    pub fn options(self, options: &[(String, String)]) -> Self {
        options.iter().fold(self, |spec, (name, value)| spec.option(name, value))
    }

    /// Sets the label.
    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }
}
