//! From a TOML file to a checked experiment.

use crate::entry::{Entry, Source};
use crate::reading::Inputs;
use crate::values::{parse_memory, parse_time};
use crate::{posets, strategies, views};
use anyhow::Result;
use posetbench_formats::Document;
use posetbench_results::view::View;
use posetbench_runner::generator::Store;
use posetbench_runner::{Instance, Limits, StrategySpec};
use posetbench_text::{Spelling, paths};
use posetbench_views::Vocabulary;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub const DEFAULT_SEED: u64 = 1;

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

pub struct Config {
    pub path: PathBuf,
    pub text: String,
    pub name: String,
    pub seed: u64,
    pub limits: Limits,
    pub strategies: Vec<StrategySpec>,
    pub instances: Vec<Instance>,
    pub views: Vec<View>,
    /// How each file was read.
    pub readings: Vec<String>,
    amount_files: Vec<PathBuf>,
}

impl Config {
    /// Also reads every poset file, so that all bad input is found before any cell runs.
    pub fn load(path: &Path, caching: &Caching) -> Result<Self> {
        Self::read(posetbench_formats::read_text(path)?, path, None, caching)
    }

    /// Like [`Config::load`], for the text of a config that is to be at `path`.
    pub fn parse(text: String, path: &Path) -> Result<Self> {
        Self::read(text, path, None, &Caching::default())
    }

    /// For a config that stands for flags. Its one file has been read, since a pipe cannot be read twice.
    pub fn of_flags(
        text: String,
        path: &Path,
        document: Document,
        sites: Option<Vec<bool>>,
    ) -> Result<Self> {
        Self::read(text, path, Some((document, sites)), &Caching::default())
    }

    fn read(
        text: String,
        path: &Path,
        given: Option<(Document, Option<Vec<bool>>)>,
        caching: &Caching,
    ) -> Result<Self> {
        let (document, sites) = given.unzip();
        let spelling = if document.is_some() { Spelling::Flags } else { Spelling::Keys };
        let source = Source { path, text: &text, spelling };
        let parsed = self::document(&source)?;
        let root = Entry::root(&source, &parsed);
        root.allow_only(posets::TOP_KEYS, |_| None)?;

        let mut limits = Limits::default();
        if let Some(entry) = root.get("time_limit") {
            limits.time = parse_time(&entry.scalar()?).map_err(|message| entry.error(message))?;
        }
        if let Some(entry) = root.get("memory_limit") {
            limits.memory =
                parse_memory(&entry.scalar()?).map_err(|message| entry.error(message))?;
        }
        let name =
            root.optional("name", Entry::text)?.map_or_else(|| paths::stem(path), String::from);
        let seed = root.optional("seed", Entry::whole)?.unwrap_or(DEFAULT_SEED);
        let views = views::read(&root, None)?;
        let folder = caching
            .folder
            .clone()
            .unwrap_or_else(|| default_out(&name).join("cache"))
            .join("families");
        let mut inputs = Inputs {
            limits,
            store: Store { folder, is_read: !caching.is_fresh, is_written: caching.is_written },
            jobs: caching
                .jobs
                .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from)),
            amount_files: Vec::new(),
            readings: Vec::new(),
            document,
            sites: sites.flatten(),
        };
        let instances = posets::read(&root, seed, &mut inputs)?;
        let strategies = strategies::read(&root, paths::folder_of(path))?;
        Ok(Self {
            path: path.to_owned(),
            name,
            seed,
            limits,
            strategies,
            instances,
            views,
            readings: inputs.readings,
            amount_files: inputs.amount_files,
            text: text.clone(),
        })
    }

    /// The config and the files of posets, weights and costs that it names.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let given: BTreeSet<_> = self
            .instances
            .iter()
            .filter_map(|instance| instance.params.get("path")?.as_str())
            .collect();
        let spellings =
            given.into_iter().flat_map(|path| [path.to_owned(), path.replace('\\', "/")]);
        spellings
            .map(|path| paths::folder_of(&self.path).join(path))
            .chain([self.path.clone()])
            .chain(self.amount_files.clone())
            .collect()
    }

    /// Where output goes without `--out`.
    pub fn default_out(&self) -> PathBuf {
        default_out(&self.name)
    }

    /// Holds the names in its views against those that its rows will have.
    pub(crate) fn check_views(&self, vocabulary: &Vocabulary) -> Result<()> {
        let source = Source { path: &self.path, text: &self.text, spelling: Spelling::Keys };
        views::read(&Entry::root(&source, &document(&source)?), Some(vocabulary)).map(drop)
    }
}

fn default_out(name: &str) -> PathBuf {
    Path::new("reports").join(paths::safe_name(name))
}

fn document<'a>(source: &Source<'a>) -> Result<Spanned<DeValue<'a>>> {
    let table = DeTable::parse(source.text).map_err(|error| {
        let span = error.span().unwrap_or(0..0);
        source.place(span.clone()).error(format_args!(
            "{}{}",
            error.message(),
            syntax_hint(source.text, span.start)
        ))
    })?;
    Ok(Spanned::new(0..0, DeValue::Table(table.into_inner())))
}

fn syntax_hint(text: &str, offset: usize) -> &'static str {
    let start = text.get(..offset).and_then(|before| before.rfind('\n')).map_or(0, |at| at + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    if line.contains(['“', '”', '‘', '’', '„']) {
        "; use straight quotes (\") in place of curly ones"
    } else if line.contains('\u{a0}') {
        "; replace the no-break space by a plain one"
    } else if line.contains('\\') {
        "; write paths with / or in 'single quotes'"
    } else if line.contains("..") && !line.contains('"') {
        "; a range goes in quotes, as in \"2..=6\""
    } else {
        ""
    }
}
