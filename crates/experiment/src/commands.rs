//! `family = "command"`: a family of the user's own, whose program prints each poset.

use crate::entry::Entry;
use crate::reading::{Inputs, read_options};
use crate::strategies::watched;
use crate::values::{combinations, samples, swept};
use anyhow::{Result, anyhow};
use posetbench_families::Stream;
use posetbench_formats::Document;
use posetbench_results::Params;
use posetbench_runner::{Source, StrategySpec, Wanted, generator, in_parallel};
use posetbench_text::{paths, tell_once};
use serde_json::Value;
use std::path::Path;

pub(crate) const KEYS: &[&str] = &["command", "folder", "params", "samples", "depends", "outputs"];
/// They mean something else in a command, or in a row.
const RESERVED: [&str; 9] =
    ["seed", "sample", "index", "k", "path", "root_known", "weights", "costs", "batch"];
/// Each is a process.
const MAX_MEMBERS: usize = 100_000;

pub(crate) struct Printed {
    pub id: String,
    pub group: String,
    pub params: Params,
    pub document: Document,
}

fn value(text: &str) -> Value {
    let number =
        serde_json::from_str(text).ok().filter(|own: &Value| own.is_number() || own.is_boolean());
    number.unwrap_or_else(|| text.into())
}

/// The values of each parameter, and last of `sample` if the family is random.
fn axes<'a>(table: &Entry<'a>, words: &[String]) -> Result<Vec<Vec<(&'a str, String)>>> {
    let is_used = |name: &str| words.iter().any(|word| word.contains(&format!("{{{name}}}")));
    let mut axes = Vec::new();
    for (place, param) in table.optional("params", Entry::fields)?.unwrap_or_default() {
        let name = param.key;
        if RESERVED.contains(&name) || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            return Err(place.error(format_args!(
                "a parameter's name has only letters, digits and _, and is none of {}",
                RESERVED.join(", ")
            )));
        } else if !is_used(name) {
            return Err(place.error(format_args!(
                "no word of `command` has {{{name}}}; add it, or remove the parameter"
            )));
        }
        axes.push(swept(&param)?.into_iter().map(|value| (name, value)).collect());
    }
    let is_random = is_used("seed") || is_used("sample");
    let count = match table.get("samples") {
        Some(entry) if samples(&entry)? > 1 && !is_random => {
            return Err(entry.error("all samples would be the same; put {seed} in `command`"));
        }
        given => given.as_ref().map_or(Ok(1), samples)?,
    };
    axes.extend(
        is_random.then(|| (1..=count).map(|sample| ("sample", sample.to_string())).collect()),
    );
    Ok(axes)
}

pub(crate) fn run(
    table: &Entry,
    name: &str,
    master: u64,
    inputs: &mut Inputs,
) -> Result<Vec<Printed>> {
    let command = table.require("command", r#"command = ["python3", "mine.py", "{n}"]"#)?;
    if !command.value().is_array() {
        return Err(command.expected(r#"a list of words, such as ["python3", "mine.py", "{n}"]"#));
    }
    let words = command.nonempty_items()?.iter().map(Entry::scalar).collect::<Result<Vec<_>>>()?;
    let members = combinations(table, &axes(table, &words)?, "posets", MAX_MEMBERS)?;
    let folder =
        table.optional("folder", Entry::path)?.unwrap_or(table.folder().into()).canonicalize()?;
    let spec = watched(
        table,
        table.folder(),
        StrategySpec::plain(Wanted::Name(name.into()), command.place()),
    )?;
    let (options, place, Inputs { limits, store, jobs, .. }) =
        (read_options(table)?, command.place(), &*inputs);

    let member = |index: usize, (): &mut ()| {
        let settings = &members[index];
        let described =
            Vec::from_iter(settings.iter().map(|(name, value)| format!("{name} = {value}")))
                .join(", ");
        // The text is part of the promise that a seed keeps its poset. 31 bits suit any generator.
        let seed = (
            "seed",
            (Stream::new(master, &format!("command {described}")).word() >> 33).to_string(),
        );
        let filled = |word: &String| {
            settings.iter().chain([&seed]).fold(word.clone(), |word, (name, value)| {
                word.replace(&format!("{{{name}}}"), value)
            })
        };
        let words = Vec::from_iter(words.iter().map(filled));
        let source = Source::Command { words, folder: folder.clone(), distrust_bytecode: false };
        let read = generator::printed(name, &source, &spec, *limits, store).and_then(|text| match text.trim() {
            "" => Err(anyhow!("it printed nothing; print the poset, such as a line `LOWER UPPER` for each edge")),
            _ => Ok(posetbench_formats::parse(&text, Path::new("its output"), &options)?),
        });
        let at = if described.is_empty() { described } else { format!(" at {described}") };
        let document = read.map_err(|error| {
            place.error(format_args!("the family {name} fails{at}, with `{source}`: {error:#}"))
        })?;
        let (sample, own): (Vec<_>, Vec<_>) = settings.iter().partition(|own| own.0 == "sample");
        let group = paths::safe_name(
            &own.iter().fold(name.to_owned(), |id, (name, value)| format!("{id}-{name}{value}")),
        );
        let id = sample.first().map_or(group.clone(), |sample| format!("{group}-s{}", sample.1));
        let params =
            Params(settings.iter().map(|(name, text)| (name.to_string(), value(text))).collect());
        Ok(Printed { id, group, params, document })
    };
    let printed = in_parallel(members.len(), *jobs, "posets", member)?;
    for Printed { document, .. } in &printed {
        inputs.note(name, &document.notes.reading);
        document
            .notes
            .warnings
            .iter()
            .for_each(|warning| tell_once(format!("warning: {name}: {warning}")));
    }
    Ok(printed)
}
