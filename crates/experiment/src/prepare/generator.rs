//! A family of the user's own, whose program prints each poset or whose function returns it.

use super::inputs::Inputs;
use crate::description::{Content, Generator, Maker};
use anyhow::{Result, ensure};
use posetbench_families::Stream;
use posetbench_results::Params;
use posetbench_runner::{Source, generator, in_parallel};
use posetbench_text::{Place, paths, warn};
use serde_json::Value;
use std::path::Path;

pub(super) struct Made {
    pub id: String,
    pub group: String,
    pub params: Params,
    pub content: Content,
}

fn value(text: &str) -> Value {
    let number = serde_json::from_str(text)
        .ok()
        .filter(|read: &Value| read.is_number() || read.is_boolean());
    number.unwrap_or_else(|| text.into())
}

pub(super) fn run(
    Generator { maker, members, options, .. }: &Generator,
    name: &str,
    place: &Place,
    inputs: &mut Inputs,
) -> Result<Vec<Made>> {
    let member = |index: usize, (): &mut ()| {
        let settings = &members[index];
        let described =
            Vec::from_iter(settings.iter().map(|(name, value)| format!("{name} = {value}")))
                .join(", ");
        // The text is part of the promise that a seed keeps its poset. 31 bits suit any generator.
        let seed = (Stream::new(inputs.experiment.seed, &format!("command {described}")).word()
            >> 33)
            .to_string();
        let values = Vec::from_iter(
            settings.iter().map(|(name, value)| (&**name, &**value)).chain([("seed", &*seed)]),
        );
        let content = match maker {
            Maker::Function(make) => make(&values)?,
            Maker::Command { words, folder, watched } => {
                let filled = |word: &String| {
                    values.iter().fold(word.clone(), |word, (name, value)| {
                        word.replace(&format!("{{{name}}}"), value)
                    })
                };
                let source = Source::Command {
                    words: words.iter().map(filled).collect(),
                    folder: folder.clone(),
                    distrust_bytecode: false,
                };
                let read = generator::printed(name, &source, watched, inputs.experiment.limits, &inputs.store).and_then(|text| {
                    ensure!(!text.trim().is_empty(), "it printed nothing; print the poset, such as a line `LOWER UPPER` for each edge");
                    Ok(posetbench_formats::parse(&text, Path::new("its output"), options)?)
                });
                let at = if described.is_empty() { described } else { format!(" at {described}") };
                let document = read.map_err(|error| {
                    place.error(format_args!(
                        "the family {name} fails{at}, with `{source}`: {error:#}"
                    ))
                })?;
                Content { summary: document.notes.reading.clone(), ..document.into() }
            }
        };
        let (sample, others): (Vec<_>, Vec<_>) =
            settings.iter().partition(|setting| setting.0 == "sample");
        let group = paths::safe_name(
            &others.iter().fold(name.to_owned(), |id, (name, value)| format!("{id}-{name}{value}")),
        );
        let id = sample.first().map_or(group.clone(), |sample| format!("{group}-s{}", sample.1));
        let params =
            Params(settings.iter().map(|(name, text)| (name.clone(), value(text))).collect());
        Ok(Made { id, group, params, content })
    };
    // A function may draw from a generator that the whole program shares.
    let jobs = if matches!(maker, Maker::Function(_)) { 1 } else { inputs.jobs };
    let made = in_parallel(members.len(), jobs, Some("posets"), member)?;
    for Made { content, .. } in &made {
        inputs.record(name, &content.summary);
        content.warnings.iter().for_each(|warning| warn(format_args!("{name}: {warning}")));
    }
    Ok(made)
}
