//! A strategy as a config asks for it: a plugin that was found, with checked options.

use crate::catalogue::{Catalogue, Entry};
use crate::fingerprint::code_files;
use crate::instance::{digest, short_hex, strategy_seed};
use crate::judge::{Game, Played};
use crate::limits::Limits;
use crate::outcome::Outcome;
use crate::source::{Description, LoadError, OptionSpec, Source};
use crate::spec::{StrategySpec, Wanted};
use crate::worker::Worker;
use anyhow::{Context, Result, bail, ensure};
use posetbench_formats::Labelled;
use posetbench_poset::Poset;
use posetbench_referee::DecisionTree;
use posetbench_results::{Status, StrategyInfo};
use posetbench_text::{suggest, tell};
use std::path::PathBuf;
use std::sync::Arc;

pub struct Strategy {
    pub label: Arc<str>,
    pub source: Source,
    /// Changes whenever the code or the options do.
    pub fingerprint: String,
    pub options: Vec<(String, String)>,
    /// Passes on what the plugin prints.
    pub show_output: bool,
    name: String,
    version: String,
    files: Vec<PathBuf>,
    limits: Limits,
    /// What each cell gets if the plugin died while it was being loaded.
    broken: Option<Outcome>,
}

impl Strategy {
    pub fn resolve(spec: &StrategySpec, catalogue: &Catalogue, limits: Limits) -> Result<Self> {
        let described;
        let entry = match &spec.wanted {
            Wanted::Name(name) => {
                let entries = catalogue.entries()?;
                entries.iter().find(|entry| entry.name() == *name).ok_or_else(|| {
                    let mut names: Vec<_> = entries
                        .iter()
                        .filter(|entry| entry.found.is_ok())
                        .map(Entry::name)
                        .collect();
                    names.sort();
                    names.dedup();
                    spec.place.error(suggest::unknown(
                        "strategy",
                        name,
                        names.iter().map(String::as_str),
                    ))
                })?
            }
            Wanted::Library(path) => {
                described = Entry::describe(Source::Library(path.canonicalize()?), limits)?;
                &described
            }
            Wanted::Command { words, folder } => {
                let is_script = |word: &&String| {
                    [".py", ".sh", ".js", ".rb", ".jl"].iter().any(|end| word.ends_with(end))
                };
                if let Some(script) =
                    words.get(1).filter(is_script).filter(|word| !folder.join(word).exists())
                {
                    return Err(spec.place.error(format_args!(
                        "{script} does not exist (a command runs in the config's folder)"
                    )));
                }
                described = Entry::describe(
                    Source::Command { words: words.clone(), folder: folder.canonicalize()? },
                    limits,
                )?;
                &described
            }
        };
        let (description, broken) = match &entry.found {
            Ok(description) => (description.clone(), None),
            Err(LoadError::Rejected(why)) => {
                return Err(spec.place.error(format_args!("{}: {why}", entry.source)));
            }
            Err(LoadError::Failed(status, why)) => {
                (Description::default(), Some(failed_to_load(*status, why)))
            }
        };
        let options = if broken.is_none() {
            checked_options(spec, &description.options)?
        } else {
            Vec::new()
        };
        let set: Vec<_> =
            spec.options.iter().map(|(name, value, _)| format!("{name}={value}")).collect();
        let label = match &spec.label {
            Some(label) => label.clone(),
            None if set.is_empty() => entry.name(),
            None => format!("{}({})", entry.name(), set.join(",")),
        };
        let mut strategy = Self {
            label: label.into(),
            files: [code_files(&entry.source, &description), spec.depends.clone()].concat(),
            source: entry.source.clone(),
            fingerprint: String::new(),
            options,
            show_output: false,
            name: entry.name(),
            version: description.version,
            limits,
            broken,
        };
        strategy.fingerprint = strategy
            .current_fingerprint()
            .map_err(|error| spec.place.error(format_args!("{error:#}")))?;
        Ok(strategy)
    }

    fn current_fingerprint(&self) -> Result<String> {
        let words = match &self.source {
            Source::Command { words, .. } => &words[..],
            _ => &[],
        };
        let mut hasher = blake3::Hasher::new();
        hasher.update(&serde_json::to_vec(&(&self.name, words, &self.options))?);
        for path in &self.files {
            let content = std::fs::File::open(path)
                .and_then(|file| Ok(blake3::Hasher::new().update_reader(file)?.finalize()));
            hasher.update(
                content
                    .with_context(|| format!("cannot read the file {}", path.display()))?
                    .as_bytes(),
            );
        }
        Ok(short_hex(&hasher))
    }

    pub fn info(&self) -> StrategyInfo {
        StrategyInfo {
            label: self.label.to_string(),
            name: self.name.clone(),
            version: self.version.clone(),
            source: self.source.to_string(),
            options: self.options.iter().cloned().collect(),
            fingerprint: self.fingerprint.clone(),
        }
    }

    /// Plays one game in `worker`, which is started if need be and left empty if it is spoilt.
    /// A worker serves one strategy only, so no plugin can harm another.
    pub fn play(
        &self,
        worker: &mut Option<Worker>,
        poset: &Poset,
        k: u32,
        seed: u64,
        want_tree: bool,
    ) -> Result<Played> {
        if let Some(outcome) = &self.broken {
            return Ok((outcome.clone(), None));
        }
        let fresh = worker.is_none();
        let mut running = match worker.take() {
            Some(running) => running,
            None => {
                let started = Worker::start(&self.source, self.limits, self.show_output)?;
                ensure!(
                    self.current_fingerprint()? == self.fingerprint,
                    "the code of {}, or a file that its command names, changed during the run; run again",
                    self.label
                );
                match started {
                    Ok((running, _)) => running,
                    Err(LoadError::Rejected(why)) => {
                        return Ok((failed_to_load(Status::Crashed, &why), None));
                    }
                    Err(LoadError::Failed(status, why)) => {
                        return Ok((failed_to_load(status, &why), None));
                    }
                }
            }
        };
        let played = running.play(&Game { poset, k, seed, options: &self.options }, want_tree);
        match played.0.status {
            Status::Ok | Status::Unsupported | Status::Invalid if running.is_lean() => {
                *worker = Some(running)
            }
            // What earlier cells left in memory must not count against this one.
            Status::OutOfMemory if !fresh => {
                drop(running);
                return self.play(worker, poset, k, seed, want_tree);
            }
            _ => {}
        }
        Ok(played)
    }

    /// The tree that `run` would score with this master seed. If there is none, says why.
    pub fn decision_tree(
        &self,
        labelled: &Labelled,
        k: u32,
        seed: u64,
    ) -> Result<Option<DecisionTree>> {
        let seed = strategy_seed(seed, &digest(&labelled.poset));
        let (outcome, tree) = self.play(&mut None, &labelled.poset, k, seed, true)?;
        let message = outcome.explain(|v| labelled.labels.get(v).into());
        match (outcome.status, message) {
            (Status::Unsupported, why) => {
                bail!("{} declines: {}", self.label, why.unwrap_or_default())
            }
            (Status::Ok, Some(note)) => tell(format_args!("note: {note}")),
            (status, Some(why)) => tell(format_args!("error: {} ({status}): {why}", self.label)),
            (_, None) => {}
        }
        Ok(tree)
    }
}

fn failed_to_load(status: Status, why: &str) -> Outcome {
    Outcome::failed(status, format!("while being loaded: {why}"))
}

fn checked_options(spec: &StrategySpec, declared: &[OptionSpec]) -> Result<Vec<(String, String)>> {
    let mut values: Vec<_> =
        declared.iter().map(|option| (option.name.clone(), option.default.clone())).collect();
    for (name, value, place) in &spec.options {
        let index = (declared.iter().position(|option| option.name == *name)).ok_or_else(|| {
            place.error(suggest::unknown(
                "option",
                name,
                declared.iter().map(|option| &*option.name),
            ))
        })?;
        let complaint = match &*declared[index].values {
            _ if value.contains('\0') => Some(format!("`{name}` cannot hold a NUL character")),
            "" | "<text>" => None,
            "<integer>" => value
                .parse::<u64>()
                .is_err()
                .then(|| format!("`{name}` must be a whole number from 0")),
            choices if choices.split('|').any(|choice| choice == value) => None,
            choices => Some(suggest::unknown(&format!("{name} value"), value, choices.split('|'))),
        };
        if let Some(complaint) = complaint {
            return Err(place.error(complaint));
        }
        values[index].1 = value.clone();
    }
    Ok(values)
}
