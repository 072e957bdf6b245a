//! The files of an experiment, and what is learnt while they are read.

use crate::description::{AmountTable, Experiment};
use anyhow::{Result, anyhow};
use posetbench_formats::{Amounts, Labelled, read_amounts};
use posetbench_runner::generator::Store;
use posetbench_text::{Place, note, paths, suggest};
use std::path::{Path, PathBuf};

/// One file of weights may be read for each poset of a sweep.
const MAX_READINGS: usize = 1000;

pub(crate) struct Inputs<'a> {
    pub experiment: &'a Experiment,
    /// For the programs of families.
    pub store: Store,
    pub jobs: usize,
    pub files: Vec<PathBuf>,
    pub readings: Vec<String>,
}

impl Inputs<'_> {
    pub fn record(&mut self, name: &str, summary: &str) {
        let line = format!("{name}: {summary}");
        if !self.readings.contains(&line) && self.readings.len() < MAX_READINGS {
            self.readings.push(line);
        }
    }

    pub fn locate(&mut self, given: &Path, place: &Place) -> Result<PathBuf> {
        let path = locate(&self.experiment.folder, given, place)?;
        self.files.extend((!self.files.contains(&path)).then(|| path.clone()));
        Ok(path)
    }

    /// The inner error is about the table's content. `noun` is "weight" or "cost".
    pub fn amounts(
        &mut self,
        table: &AmountTable,
        whole: &Labelled,
        noun: &str,
        place: &Place,
    ) -> Result<(PathBuf, Result<Amounts>)> {
        Ok(match table {
            AmountTable::Given(given) => (
                format!("{noun}s").into(),
                Amounts::of_labels(given, whole, noun).map_err(|why| anyhow!("the {noun}s: {why}")),
            ),
            AmountTable::File(path, options) => {
                let path = self.locate(path, place)?;
                let amounts = read_amounts(&path, whole, options, noun);
                (path, amounts.map_err(Into::into))
            }
        })
    }

    pub fn record_table(&mut self, path: &Path, summary: &str, notes: &[String]) {
        notes.iter().for_each(|text| note(format_args!("{}: {text}", paths::name(path))));
        self.record(&paths::name(path), summary);
    }
}

impl AmountTable {
    /// The poset's id is often the start of the file's name, as in imagenet.weights.tsv.
    pub(super) fn stem(&self, noun: &str) -> String {
        let Self::File(path, _) = self else { return format!("{noun}s") };
        paths::stem(Path::new(&path.to_string_lossy().replace('\\', "/")))
            .rsplit('.')
            .next()
            .unwrap_or_default()
            .into()
    }
}

/// A path that exists, taken from `folder`.
pub(crate) fn locate(folder: &Path, given: &Path, place: &Place) -> Result<PathBuf> {
    let spellings = [folder.join(given), folder.join(given.to_string_lossy().replace('\\', "/"))];
    spellings.into_iter().find(|path| path.exists()).ok_or_else(|| {
        let path = folder.join(given);
        let beside =
            std::fs::read_dir(paths::folder_of(&path)).into_iter().flatten().flatten().take(1000);
        let names =
            Vec::from_iter(beside.map(|entry| entry.file_name().to_string_lossy().into_owned()));
        let name = paths::name(&path);
        let guess = suggest::nearest(&name, names.iter().map(String::as_str))
            .filter(|guess| strsim::levenshtein(guess, &name) < 4);
        let guess = guess.map_or(String::new(), |guess| format!("; did you mean `{guess}`?"));
        let hint = if place.is_in_a_file() { " (paths start at the config's folder)" } else { "" };
        place.error(format_args!("{} does not exist{hint}{guess}", path.display()))
    })
}
