//! The `strategies` list.

use super::entry::{Entry, Place};
use anyhow::{Result, bail};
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
    pub place: Place,
}

impl StrategySpec {
    fn plain(wanted: Wanted, place: Place) -> Self {
        Self { wanted, label: None, options: Vec::new(), depends: Vec::new(), place }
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
            spec.options.push((name.into(), value.into(), Place::default()));
        }
        Ok(spec)
    }
}

pub(super) fn read(root: &Entry, folder: &Path) -> Result<Vec<StrategySpec>> {
    let list = root.require("strategies", "strategies = [\"strategy-3-1\", \"budgeted\"]")?;
    list.nonempty_items()?.iter().map(|entry| strategy(entry, folder)).collect()
}

fn strategy(entry: &Entry, folder: &Path) -> Result<StrategySpec> {
    if let Some(name) = entry.value().as_str() {
        return Ok(StrategySpec::plain(Wanted::Name(name.into()), entry.place()));
    }
    entry.allow_only(&["name", "path", "command", "label", "options", "depends"], |_| None)?;
    let wanted = match (entry.get("name"), entry.get("path"), entry.get("command")) {
        (Some(name), None, None) => Wanted::Name(name.text()?.into()),
        (None, Some(path), None) => Wanted::Library(path.path()?),
        (None, None, Some(command)) if command.value().is_array() => {
            let words = command.nonempty_items()?.iter().map(Entry::scalar).collect::<Result<_>>()?;
            Wanted::Command { words, folder: folder.to_owned() }
        }
        (None, None, Some(command)) => return Err(command.expected("a list of words, such as [\"python3\", \"mine.py\"]")),
        _ => return Err(entry.error("a strategy has exactly one of `name`, `path` and `command`; `label` names it in tables")),
    };
    let mut spec = StrategySpec::plain(wanted, entry.place());
    spec.label = entry.optional("label", |label| match label.text()? {
        text if text.trim().is_empty() => Err(label.expected("some text")),
        text => Ok(text.to_owned()),
    })?;
    for (place, option) in entry.optional("options", Entry::fields)?.unwrap_or_default() {
        spec.options.push((option.key.into(), option.scalar()?, place));
    }
    spec.depends = entry
        .get("depends")
        .iter()
        .flat_map(Entry::items)
        .map(|file| file.path())
        .collect::<Result<_>>()?;
    Ok(spec)
}
