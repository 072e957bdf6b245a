//! From keys to an [`Experiment`]. No file is read here but the config itself.

mod decode;
mod entry;
mod families;
mod keys;
mod migration;
mod posets;
mod rules;
mod strategies;
mod values;
mod views;

pub use keys::Keys;
pub use values::{parse_k, parse_memory, parse_time};

use crate::description::{Experiment, RuleSpec};
use anyhow::Result;
use entry::Entry;
use posetbench_runner::{Limits, StrategySpec};
use posetbench_text::{SourceFile, field_names, paths};
use std::path::Path;
use std::sync::Arc;

impl Experiment {
    /// Reads a config.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::parse(posetbench_formats::read_text(path.as_ref())?, path.as_ref())
    }

    pub(crate) fn parse(text: String, path: &Path) -> Result<Self> {
        let file = Arc::new(SourceFile { path: path.into(), text });
        let folder = path.parent().unwrap_or(Path::new(""));
        let experiment = Keys::parse(&file)?.experiment(&paths::stem(path), folder)?;
        Ok(Self { file: Some(file), ..experiment })
    }
}

impl Keys {
    /// From the keys of a whole config, whose paths start at `folder`.
    pub fn experiment(&self, default_name: &str, folder: &Path) -> Result<Experiment> {
        let root = Entry::root(folder, self);
        root.allow_only(posets::TOP_KEYS, |_| None)?;
        let mut experiment =
            Experiment::new(root.optional("name", Entry::text)?.unwrap_or(default_name));
        (experiment.limits, experiment.folder) = (self.limits(Limits::default())?, folder.into());
        experiment.seed = self.seed()?.unwrap_or(experiment.seed);
        experiment.renumber = root.optional("renumber", Entry::flag)?.unwrap_or(false);
        experiment.views = views::read(&root, &mut experiment.measures)?;
        experiment.posets = posets::read(&root)?;
        experiment.strategies = self.strategies_in(folder)?;
        Ok(experiment)
    }

    fn here(&self) -> Entry<'_> {
        Entry::root(Path::new(""), self)
    }

    /// Refuses any key but those of `T` and the `others`, and reads the first kind.
    pub fn decode<T: serde::de::DeserializeOwned>(&self, others: &[&str]) -> Result<T> {
        self.here().allow_only(&[field_names::<T>(), others].concat(), |_| None)?;
        self.here().decode()
    }

    /// From `time_limit` and `memory_limit`.
    pub fn limits(&self, default: Limits) -> Result<Limits> {
        let root = self.here();
        Ok(Limits {
            time: root
                .optional("time_limit", |entry| entry.parsed(parse_time))?
                .unwrap_or(default.time),
            memory: root
                .optional("memory_limit", |entry| entry.parsed(parse_memory))?
                .unwrap_or(default.memory),
        })
    }

    pub fn seed(&self) -> Result<Option<u64>> {
        self.here().optional("seed", Entry::whole)
    }

    /// As the values of an option under `sweep`.
    pub fn swept(&self) -> Result<Vec<String>> {
        values::swept(&self.here())
    }

    /// From `k`.
    pub fn ks(&self) -> Result<Vec<u32>> {
        values::ks(&self.here().require("k", "k = 2")?)
    }

    /// From [`Keys::OF_RULES`].
    pub fn rules(&self) -> Result<RuleSpec> {
        rules::read(&self.here())
    }

    pub const OF_RULES: [&str; 4] = rules::KEYS;

    /// From the keys that say how a table of nodes is read.
    pub fn table_options(&self) -> Result<posetbench_formats::WeightOptions> {
        self.here().allow_only(&rules::table_keys()[1..], |_| None)?;
        rules::table_options(&self.here())
    }

    /// From `strategies`.
    pub fn strategies_in(&self, folder: &Path) -> Result<Vec<StrategySpec>> {
        strategies::read(&Entry::root(folder, self))
    }
}
