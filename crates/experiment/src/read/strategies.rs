//! The `strategies` list.

use super::entry::Entry;
use super::migration::migrated;
use super::values::{combinations, swept};
use anyhow::Result;
use posetbench_runner::{StrategySpec, Wanted};
use std::path::Path;

const MAX_SWEPT: usize = 1000;

pub(crate) fn read(root: &Entry) -> Result<Vec<StrategySpec>> {
    let list = root.require("strategies", "strategies = [\"strategy-3-1\", \"budgeted\"]")?;
    let swept = list.nonempty_items()?.into_iter().map(|entry| sweep(&entry, strategy(&entry)?));
    Ok(swept.collect::<Result<Vec<_>>>()?.into_iter().flatten().map(migrated).collect())
}

/// One strategy for each combination of the options under `sweep`.
fn sweep(entry: &Entry, base: StrategySpec) -> Result<Vec<StrategySpec>> {
    let mut axes = Vec::new();
    for (place, option) in entry.optional("sweep", Entry::fields)?.unwrap_or_default() {
        if base.options.iter().any(|fixed| fixed.0 == option.key) {
            return Err(place.error(format_args!(
                "`{}` is under `options` too; remove one of them",
                option.key
            )));
        }
        axes.push(Vec::from_iter(
            swept(&option)?.into_iter().map(|value| (option.key.to_owned(), value, place.clone())),
        ));
    }
    let strategy = |options: Vec<(String, String, _)>| {
        let set = Vec::from_iter(options.iter().map(|(name, value, _)| format!("{name}={value}")))
            .join(",");
        let label = base
            .label
            .clone()
            .map(|label| if set.is_empty() { label } else { format!("{label}({set})") });
        StrategySpec { label, options: [base.options.clone(), options].concat(), ..base.clone() }
    };
    Ok(combinations(entry, &axes, "strategies", MAX_SWEPT)?.into_iter().map(strategy).collect())
}

fn strategy(entry: &Entry) -> Result<StrategySpec> {
    if let Some(name) = entry.as_str() {
        return Ok(StrategySpec { place: entry.place(), ..name.into() });
    }
    entry.allow_only(
        &["name", "path", "command", "folder", "label", "options", "sweep", "depends", "outputs"],
        |_| None,
    )?;
    let wanted = match (entry.get("name"), entry.get("path"), entry.get("command")) {
        (Some(name), None, None) => name.held().map_or_else(|| name.string().map(Wanted::Name), Ok)?,
        (None, Some(path), None) => Wanted::Library(path.path()?),
        (None, None, Some(command)) if command.is_list() => {
            let words = command.nonempty_items()?.iter().map(Entry::scalar).collect::<Result<_>>()?;
            Wanted::Command { words, folder: entry.optional("folder", Entry::path)?.unwrap_or(Path::new(".").join(entry.folder)) }
        }
        (None, None, Some(command)) => return Err(command.expected("a list of words, such as [\"python3\", \"mine.py\"]")),
        _ => return Err(entry.error("a strategy has exactly one of `name`, `path` and `command`; `label` names it in tables")),
    };
    if let Some(folder) = entry.get("folder").filter(|_| entry.get("command").is_none()) {
        return Err(folder.error("`folder` says where a `command` runs; remove it"));
    }
    let mut spec = StrategySpec { place: entry.place(), ..wanted.into() };
    spec.label = entry.optional("label", |label| match label.text()? {
        text if text.trim().is_empty() => Err(label.expected("some text")),
        text => Ok(text.to_owned()),
    })?;
    for (place, option) in entry.optional("options", Entry::fields)?.unwrap_or_default() {
        // A plugin gets a list as one text, with commas between.
        let values: Result<Vec<_>> = option.nonempty_items()?.iter().map(Entry::scalar).collect();
        spec.options.push((option.key.into(), values?.join(","), place));
    }
    watched(entry, spec)
}

/// Adds the keys that say which files make cached results stale.
pub(crate) fn watched(entry: &Entry, mut spec: StrategySpec) -> Result<StrategySpec> {
    spec.depends = entry
        .get("depends")
        .iter()
        .flat_map(Entry::items)
        .map(|file| file.path())
        .collect::<Result<_>>()?;
    let output = |file: &Entry| Ok(entry.folder.join(file.text()?));
    spec.outputs = entry.optional("outputs", |list| list.items().iter().map(output).collect())?;
    Ok(spec)
}
