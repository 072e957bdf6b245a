//! A strategy as a config asks for it: a plugin that was found, with checked options.

use crate::bytecode::without_stale_bytecode;
use crate::catalogue::{Catalogue, Entry};
use crate::digest::{digest, strategy_seed};
use crate::finished::{Finished, SCORING_CODE};
use crate::limits::Limits;
use crate::outcome::Outcome;
use crate::play::Played;
use crate::source::{Description, LoadError, OptionSpec, Source};
use crate::spec::{StrategySpec, Wanted};
use crate::trace::Seen;
use crate::watch::{Scope, Watch};
use crate::worker::{Play, Worker};
use anyhow::{Result, bail};
use posetbench_formats::Labelled;
use posetbench_plugin::referee::DecisionTree;
use posetbench_poset::Poset;
use posetbench_results::{Status, StrategyInfo};
use posetbench_rules::{Feature, Rules};
use posetbench_text::{check_cancelled, note, suggest};
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

pub struct Strategy {
    pub label: Arc<str>,
    pub source: Source,
    pub watch: Watch,
    pub options: Vec<(String, String)>,
    /// Those that were asked for, and not left at their defaults.
    pub given: Arc<BTreeMap<String, String>>,
    /// Passes on what the plugin prints.
    pub show_output: bool,
    name: String,
    version: String,
    knows: Vec<Feature>,
    limits: Limits,
    /// What each cell gets if the plugin died while it was being loaded.
    broken: Option<Outcome>,
    /// Takes the place of `source` once a game has imported a module whose bytecode may be stale.
    wary: OnceLock<Source>,
}

impl Strategy {
    pub fn resolve(spec: &StrategySpec, catalogue: &Catalogue, limits: Limits) -> Result<Self> {
        let strategy = Self::of_entry(spec, &catalogue.find(spec, limits)?, limits)?;
        match without_stale_bytecode(&strategy.source, strategy.watch.code_files()) {
            Some(source) => Self::of_entry(spec, &Entry::describe(source, limits)?, limits),
            None => Ok(strategy),
        }
    }

    fn of_entry(spec: &StrategySpec, entry: &Entry, limits: Limits) -> Result<Self> {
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
        let watch = Watch::new(&entry.name(), &entry.source, &description, spec, &options);
        Ok(Self {
            label: label.into(),
            source: entry.source.clone(),
            watch: watch.map_err(|error| spec.place.error(format_args!("{error:#}")))?,
            options,
            given: Arc::new(
                spec.options.iter().map(|option| (option.0.clone(), option.1.clone())).collect(),
            ),
            show_output: false,
            name: entry.name(),
            version: description.version,
            knows: description.knows,
            limits,
            broken,
            wary: OnceLock::new(),
        })
    }

    /// What asks for this very strategy from any folder.
    pub fn spec(&self) -> StrategySpec {
        let wanted = match self.source.clone() {
            Source::Bundled(name) => Wanted::Name(name),
            Source::Library(path) => Wanted::Library(path),
            Source::Command { words, folder, .. } => Wanted::Command { words, folder },
            Source::Linked(linked) => Wanted::Linked(linked),
        };
        StrategySpec::from(wanted).labelled(&*self.label).options(&self.options)
    }

    pub fn info(&self) -> StrategyInfo {
        StrategyInfo {
            label: self.label.to_string(),
            name: self.name.clone(),
            version: self.version.clone(),
            source: self.source.to_string(),
            options: self.options.iter().cloned().collect(),
            fingerprint: self.watch.fingerprint_of(Scope::ALL),
        }
    }

    /// Plays one game in `worker`, which is started if need be and left empty if it is spoilt.
    /// A worker serves one strategy only, so no plugin can harm another.
    pub fn play(
        &self,
        worker: &mut Option<Worker>,
        poset: &Poset,
        rules: &Rules,
        seed: u64,
        want_evidence: bool,
    ) -> Result<Played> {
        Ok(self.play_traced(worker, poset, rules, seed, want_evidence)?.0)
    }

    /// Also gives what a cache is to keep of the game.
    pub(crate) fn play_to_keep(
        &self,
        worker: &mut Option<Worker>,
        poset: &Poset,
        rules: &Rules,
        seed: u64,
        want_evidence: bool,
    ) -> Result<(Played, Finished)> {
        let started = Instant::now();
        let (played, seen) = self.play_traced(worker, poset, rules, seed, want_evidence)?;
        // A command that was stopped has had no time to report, but its trace is there.
        let stopped = played.outcome.status.is_failure().then_some(&[][..]);
        let sources =
            self.watch.late_files(&self.label, played.sources.as_deref().or(stopped), seen);
        let finished = Finished {
            outcome: played.outcome.clone().into(),
            cost: played.cost,
            scoring_code: SCORING_CODE,
            limits: self.limits,
            took: started.elapsed(),
            sources: sources.filter(|_| {
                self.watch.is_steady(&self.label) && !matches!(self.source, Source::Linked(_))
            }),
            free_total: None,
        };
        Ok((played, finished))
    }

    pub(crate) fn may_reuse(&self, finished: &Finished) -> bool {
        !matches!(self.source, Source::Linked(_))
            && finished.holds_under(self.limits)
            && finished.sources.iter().all(|files| self.watch.are_unchanged(files))
    }

    /// The one place that holds a game's features against a strategy's. No feature so far makes a move
    /// of the plain game illegal, so a strategy that lacks one plays on, and is scored under it.
    fn admit(&self, rules: &Rules) {
        for feature in rules.needs().filter(|feature| !self.knows.contains(feature)) {
            let (label, name) = (&self.label, feature.name());
            note(format_args!(
                "{label} does not know of {name}, so it plays as if there were none"
            ));
        }
    }

    /// Also gives what a command has looked at.
    fn play_traced(
        &self,
        worker: &mut Option<Worker>,
        poset: &Poset,
        rules: &Rules,
        seed: u64,
        want_evidence: bool,
    ) -> Result<(Played, Option<Seen>)> {
        if let Some(outcome) = &self.broken {
            return Ok((outcome.clone().into(), None));
        }
        self.admit(rules);
        let (fresh, source) = (worker.is_none(), self.wary.get().unwrap_or(&self.source));
        let mut running = match worker.take() {
            Some(running) => running,
            None => {
                let started = Worker::start(source, self.limits, self.show_output)?;
                self.watch.check_code(&self.label)?;
                match started {
                    Ok(running) => running,
                    Err(LoadError::Rejected(why)) => {
                        return Ok((failed_to_load(Status::Crashed, &why).into(), None));
                    }
                    Err(LoadError::Failed(status, why)) => {
                        return Ok((failed_to_load(status, &why).into(), None));
                    }
                }
            }
        };
        let (starts, covers) = poset.upper_arrays();
        let played = running.play(&Play {
            starts: starts.into(),
            covers: covers.into(),
            rules: rules.clone(),
            seed,
            options: self.options[..].into(),
            time_limit: self.limits.time,
            want_evidence,
        });
        // A game that was cancelled is no timeout to keep.
        check_cancelled()?;
        if let Source::Linked(linked) = source {
            linked.take_error().map_or(Ok(()), Err)?;
        }
        let reported = played.sources.as_deref().unwrap_or_default();
        if let Some(wary) =
            running.source().and_then(|source| without_stale_bytecode(source, reported))
        {
            self.wary.get_or_init(|| wary);
            drop(running);
            return self.play_traced(worker, poset, rules, seed, want_evidence);
        }
        let seen = running.seen()?;
        match played.outcome.status {
            // The strategy may have left a thread running.
            _ if played.outcome.is_cut_short() => {}
            Status::Ok | Status::Unsupported | Status::Invalid if running.is_lean() => {
                *worker = Some(running)
            }
            // What earlier cells left in memory must not count against this one.
            Status::OutOfMemory if !fresh => {
                drop(running);
                return self.play_traced(worker, poset, rules, seed, want_evidence);
            }
            _ => {}
        }
        Ok((played, seen))
    }

    /// The tree that `run` would score with this master seed. If the strategy fails, the error is a [`NoPlan`].
    pub fn decision_tree(
        &self,
        labelled: &Labelled,
        rules: &Rules,
        seed: u64,
    ) -> Result<DecisionTree> {
        let seed = strategy_seed(seed, &digest(&labelled.poset));
        let Played { outcome, tree, .. } =
            self.play(&mut None, &labelled.poset, rules, seed, true)?;
        let (label, status, why) =
            (&self.label, outcome.status, outcome.explain(|v| labelled.labels.get(v).into()));
        match tree {
            Some(tree) => {
                why.into_iter().for_each(note);
                Ok(tree)
            }
            None if status == Status::Unsupported => {
                bail!("{label} declines: {}", why.unwrap_or_default())
            }
            None => bail!(NoPlan(format!("{label} ({status}): {}", why.unwrap_or_default()))),
        }
    }
}

/// A strategy has failed, where its plan was needed.
#[derive(Debug)]
pub struct NoPlan(pub String);

impl std::fmt::Display for NoPlan {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for NoPlan {}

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
            "<number>" => (!value.parse().is_ok_and(f64::is_finite))
                .then(|| format!("`{name}` must be a number")),
            choices => {
                let list = choices.strip_prefix("<list>");
                let choices = list.unwrap_or(choices).split('|');
                let mut given = value.split(|c| c == ',' && list.is_some());
                let unknown = given.find(|&own| !choices.clone().any(|choice| choice == own));
                unknown.map(|own| suggest::unknown(&format!("{name} value"), own, choices))
            }
        };
        if let Some(complaint) = complaint {
            return Err(place.error(complaint));
        }
        values[index].1 = value.clone();
    }
    Ok(values)
}
