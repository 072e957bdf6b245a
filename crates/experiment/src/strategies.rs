//! The `strategies` list.

use crate::entry::Entry;
use anyhow::Result;
use posetbench_runner::{StrategySpec, Wanted};
use std::path::Path;

pub(crate) fn read(root: &Entry, folder: &Path) -> Result<Vec<StrategySpec>> {
    let list = root.require("strategies", "strategies = [\"strategy-3-1\", \"budgeted\"]")?;
    list.nonempty_items()?.iter().map(|entry| strategy(entry, folder)).collect()
}

fn strategy(entry: &Entry, folder: &Path) -> Result<StrategySpec> {
    if let Some(name) = entry.value().as_str() {
        return Ok(StrategySpec::plain(Wanted::Name(name.into()), entry.place()));
    }
    entry.allow_only(
        &["name", "path", "command", "label", "options", "depends", "outputs"],
        |_| None,
    )?;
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
    let output = |file: &Entry| Ok(folder.join(file.text()?));
    spec.outputs = entry.optional("outputs", |list| list.items().iter().map(output).collect())?;
    Ok(spec)
}
