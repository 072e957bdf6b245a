//! An experiment whose files have been read and whose posets have been listed.

use crate::description::{Experiment, Posets, RuleSpec};
use crate::prepare::{self, Inputs};
use anyhow::Result;
use posetbench_families::Family;
use posetbench_runner::generator::Store;
use posetbench_runner::{Instance, Origin, Subjects, Variant, all_cores};
use posetbench_text::{Level, notify, paths};
use posetbench_views::{Measure, Vocabulary};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How the posets that programs print are cached. By default they are read from the config's own
/// output folder, and none is written.
#[derive(Default)]
pub struct Caching {
    /// In place of `cache` in that folder.
    pub folder: Option<PathBuf>,
    pub is_fresh: bool,
    pub is_written: bool,
    pub jobs: Option<usize>,
}

#[derive(Clone)]
pub struct Config {
    /// Its `posets` have become the `instances`.
    pub experiment: Experiment,
    /// As a config.
    pub text: String,
    pub instances: Vec<Instance>,
    /// Those of `instances`, if they are to serve many runs.
    pub(crate) subjects: Option<Arc<Subjects>>,
    /// How each file was read.
    pub readings: Vec<String>,
    /// The config and the files of posets, weights and costs that it names.
    pub inputs: Vec<PathBuf>,
}

impl Experiment {
    fn inputs(&self, caching: &Caching) -> Inputs<'_> {
        let folder = caching
            .folder
            .clone()
            .unwrap_or_else(|| self.default_out().join("cache"))
            .join("families");
        Inputs {
            experiment: self,
            store: Store { folder, is_read: !caching.is_fresh, is_written: caching.is_written },
            jobs: caching.jobs.unwrap_or_else(all_cores),
            files: Vec::from_iter(self.path().map(PathBuf::from)),
            readings: Vec::new(),
        }
    }

    /// Reads every file, so that all bad input is found before any cell runs.
    #[doc(hidden)]
    pub fn prepare(mut self, caching: &Caching) -> Result<Config> {
        let mut inputs = self.inputs(caching);
        let instances = prepare::instances(&mut inputs)?;
        let Inputs { files, readings, .. } = inputs;
        let text = self.file.as_ref().map_or_else(|| self.to_toml(), |file| file.text.clone());
        self.posets.clear();
        Ok(Config { experiment: self, text, instances, subjects: None, readings, inputs: files })
    }

    /// What these rules make of any poset. They must not name nodes, and must make one game.
    #[doc(hidden)]
    pub fn variant(&self, rules: &RuleSpec) -> Result<Variant> {
        let posets = Posets { rules: rules.clone(), ..Posets::file("", Default::default()) };
        let sample = Instance::new(
            "chain".into(),
            "chain".into(),
            Arc::default(),
            Origin::Generated(Family::Chain { nodes: 2 }),
        );
        match &prepare::varied(&posets, vec![sample], &mut self.inputs(&Caching::default()))?[..] {
            [only] => Ok(only.variant.clone()),
            _ => anyhow::bail!("give one value each for the weights, the costs and the batch"),
        }
    }

    /// That of the config that it was read from.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| &*file.path)
    }

    /// Where output goes where no folder is named.
    pub fn default_out(&self) -> PathBuf {
        Path::new("reports").join(paths::safe_name(&self.name))
    }

    /// Holds the names in its views against those that its rows will have.
    pub(crate) fn check_views(&self, vocabulary: &Vocabulary) -> Result<()> {
        for view in &self.views {
            view.check_shape().map_err(anyhow::Error::msg)?;
            for text in view.measures() {
                Measure::checked(text, vocabulary).map_err(|mistake| {
                    self.measures.of(text).within(text, mistake.at).error(mistake.why)
                })?;
            }
        }
        Ok(())
    }
}

impl Config {
    pub fn announce_readings(&self) {
        self.readings.iter().for_each(|line| notify(Level::Reading, line));
    }
}
