//! A strategy as a config or a command line asks for it.

use anyhow::{Result, bail};
use posetbench_text::Place;
use std::path::{Path, PathBuf};

/// Which plugin is meant.
#[derive(Clone)]
pub enum Wanted {
    Name(String),
    Library(PathBuf),
    Command { words: Vec<String>, folder: PathBuf },
}

#[derive(Clone)]
pub struct StrategySpec {
    pub wanted: Wanted,
    pub label: Option<String>,
    pub options: Vec<(String, String, Place)>,
    /// Further files whose change makes cached results stale.
    pub depends: Vec<PathBuf>,
    /// Files that it names and writes, so that their change makes nothing stale.
    pub outputs: Option<Vec<PathBuf>>,
    pub place: Place,
}

impl StrategySpec {
    pub fn plain(wanted: Wanted, place: Place) -> Self {
        Self { wanted, label: None, options: Vec::new(), depends: Vec::new(), outputs: None, place }
    }

    /// Of two values for one option, the later counts.
    pub fn set(&mut self, option: (String, String, Place)) {
        self.options.retain(|earlier| earlier.0 != option.0);
        self.options.push(option);
    }

    /// From a command line: a name, a library, a Python script, or a command as one string.
    pub fn from_argument(text: &str, options: &[String]) -> Result<Self> {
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
        let mut spec = Self::plain(wanted, Place::default());
        for option in options {
            let Some((name, value)) = option.split_once('=') else {
                bail!("write the option `{option}` as NAME=VALUE")
            };
            spec.set((name.into(), value.into(), Place::default()));
        }
        Ok(spec)
    }
}
