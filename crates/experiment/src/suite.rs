//! The suites: configs that are built into the binary, with their records.

use crate::config::{Caching, Config};
use crate::description::Experiment;
use anyhow::{Context, Result, ensure};
use posetbench_results::Records;
use posetbench_runner::{Origin, digest};
use posetbench_text::paths;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy)]
pub struct Suite {
    pub name: &'static str,
    /// The posets and values of k of a version never change.
    pub version: u32,
    config: &'static str,
    records: &'static str,
    figures: &'static str,
}

macro_rules! suite {
    ($name:literal, $version:literal) => {{
        let suite = Suite {
            name: $name,
            version: $version,
            config: include_str!(concat!("../../../configs/suites/", $name, ".toml")),
            records: include_str!(concat!("../../../configs/suites/", $name, ".records.csv")),
            figures: include_str!(concat!("../../../configs/suites/", $name, ".figures.csv")),
        };
        ($name, suite)
    }};
}

pub const SUITES: &[(&str, Suite)] =
    &[suite!("standard", 1), suite!("real", 1), suite!("priced", 1)];

const RECIPE: &str =
    "run `just real-data`, or `python -m posetbench.real_data` after a pip install";

/// Where that recipe writes the files that a suite has under `data/`.
fn data_folder() -> PathBuf {
    paths::from_variable("POSETBENCH_SUITE_DATA").unwrap_or_else(paths::cache_folder)
}

impl Suite {
    pub fn records(&self) -> Result<Records> {
        Records::parse(self.records, self.figures)
    }

    /// With the paths of its files.
    pub(crate) fn experiment(&self) -> Result<Experiment> {
        let mut experiment = Experiment::parse(self.config.into(), Path::new(self.name))?;
        experiment.file = None;
        for path in experiment.paths_mut() {
            *path = std::path::absolute(data_folder().join(path.strip_prefix("data")?))?;
            ensure!(path.is_file(), "the suite `{}` needs {}; {RECIPE}", self.name, path.display());
        }
        Ok(experiment)
    }

    pub(crate) fn config(&self) -> Result<Config> {
        let config = self
            .experiment()?
            .prepare(&Caching::default())
            .and_then(|config| check(config, &self.records()?));
        config.with_context(|| {
            format!("the files in {} are not those of the suite; {RECIPE}", data_folder().display())
        })
    }
}

/// Holds the posets from files against their records. A test holds those that are generated.
fn check(config: Config, records: &Records) -> Result<Config> {
    for instance in
        config.instances.iter().filter(|instance| matches!(instance.origin, Origin::Read(_)))
    {
        let built = instance.build(config.experiment.seed);
        let found = (&*instance.id, digest(built.poset()));
        let weights = built.rules.weights_digest();
        ensure!(
            records.all.iter().any(|record| {
                (&*record.poset, record.digest.clone()) == found && record.weights_digest == weights
            }),
            "{} differs from the poset on record",
            instance.id
        );
    }
    Ok(config)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The hashes are of released suites. A change to one is a new version, beside the old.
    #[test]
    fn a_version_keeps_its_games_and_their_records_are_consistent() {
        let frozen = [
            ("standard", 180, "4410088f0a73234e"),
            ("real", 20, "0789eb62dc88c065"),
            ("priced", 36, "fd078e2ecc95a80a"),
        ];
        for ((name, suite), frozen) in SUITES.iter().zip(frozen) {
            let (records, mut hasher) = (suite.records().unwrap(), blake3::Hasher::new());
            for own in &records.all {
                let game =
                    format!("{:?}\n", (&own.poset, &own.k, &own.digest, &own.weights_digest));
                hasher
                    .update(game.as_bytes())
                    .update(own.costs_digest.as_deref().unwrap_or_default().as_bytes());
                assert!(own.bound <= own.worst && own.expected_bound <= own.expected, "{game}");
                assert!(records.figures(own, "top-down").is_some(), "{game}");
                for figures in records.strategies.iter().filter_map(|by| records.figures(own, by)) {
                    assert!(own.worst <= figures.0 && own.expected <= figures.1, "{game}");
                }
            }
            assert_eq!((*name, records.all.len(), &hasher.finalize().to_hex()[..16]), frozen);
        }
    }
}
