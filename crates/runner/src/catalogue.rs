//! The plugins that a config can name: libraries in the plugin folders, then the bundled ones.

use crate::limits::Limits;
use crate::load::bundled_names;
use crate::program::Program;
use crate::source::{Description, LoadError, Source};
use crate::spec::{StrategySpec, Wanted};
use crate::worker::Worker;
use anyhow::{Context, Result, ensure};
use posetbench_text::{paths, suggest};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::Duration;

#[derive(Clone)]
pub struct Entry {
    pub source: Source,
    pub found: Result<Description, LoadError>,
}

pub struct Catalogue {
    /// Those that exist, first to last in precedence.
    pub folders: Vec<PathBuf>,
    offers: OnceLock<Vec<Offer>>,
}

/// A plugin, which is started to describe itself only when that is needed.
struct Offer(Source, OnceLock<Entry>);

impl Offer {
    fn entry(&self) -> Result<&Entry> {
        if let Some(entry) = self.1.get() {
            return Ok(entry);
        }
        let limits = Limits { time: Duration::from_secs(5), ..Limits::default() };
        let entry = Entry::describe(self.0.clone(), limits)?;
        Ok(self.1.get_or_init(|| entry))
    }
}

impl Entry {
    /// A library that cannot say its name goes by that of its file.
    pub fn name(&self) -> String {
        match (&self.found, &self.source) {
            (Ok(description), _) if !description.name.trim().is_empty() => description.name.clone(),
            (_, Source::Bundled(name)) => name.clone(),
            (_, Source::Linked(_)) => "strategy".into(),
            (_, Source::Library(path)) => {
                let stem = paths::stem(path);
                stem.strip_prefix("lib")
                    .filter(|rest| !rest.is_empty())
                    .unwrap_or(&stem)
                    .replace('_', "-")
            }
            (_, Source::Command { words, folder, .. }) => {
                let script =
                    words.iter().rfind(|word| folder.join(word).is_file()).or(words.first());
                script.map_or(String::new(), |word| paths::stem(Path::new(word)))
            }
        }
    }

    pub fn describe(source: Source, limits: Limits) -> Result<Self> {
        Ok(Self { found: Worker::describe(&source, limits)?, source })
    }
}

impl Catalogue {
    /// `given` are the folders of `--plugin-dir`. `home` is the config's folder, or the current one.
    pub fn new(given: &[PathBuf], home: &Path) -> Result<Self> {
        for folder in given {
            ensure!(folder.is_dir(), "--plugin-dir {} is not a folder", folder.display());
        }
        let mut folders = given.to_vec();
        folders.extend(
            std::env::var_os("POSETBENCH_PLUGIN_PATH").iter().flat_map(std::env::split_paths),
        );
        folders.push(home.join("plugins"));
        folders.extend(
            Program::installed().map(|program| paths::folder_of(&program.path).join("plugins")),
        );
        let mut existing: Vec<PathBuf> = Vec::new();
        for folder in folders.iter().filter_map(|folder| folder.canonicalize().ok()) {
            if folder.is_dir() && !existing.contains(&folder) {
                existing.push(folder);
            }
        }
        Ok(Self { folders: existing, offers: OnceLock::new() })
    }

    /// The bundled strategies alone, whatever else goes by their names.
    pub fn bundled() -> Self {
        Self { folders: Vec::new(), offers: OnceLock::new() }
    }

    /// The plugin that `spec` asks for, once it has been started to describe itself.
    pub fn find(&self, spec: &StrategySpec, limits: Limits) -> Result<Entry> {
        match &spec.wanted {
            Wanted::Name(name) => {
                for offer in self.offers()? {
                    let is_other = matches!(&offer.0, Source::Bundled(own) if own != name);
                    if !is_other && offer.entry()?.name() == *name {
                        return offer.entry().cloned();
                    }
                }
                let loaded = self.entries()?.into_iter().filter(|entry| entry.found.is_ok());
                let names: BTreeSet<_> = loaded.map(Entry::name).collect();
                let names = names.iter().map(String::as_str);
                Err(spec.place.error(suggest::unknown("strategy", name, names)))
            }
            Wanted::Linked(linked) => Entry::describe(Source::Linked(linked.clone()), limits),
            Wanted::Library(path) => Entry::describe(Source::Library(path.canonicalize()?), limits),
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
                let (words, folder) = (words.clone(), folder.canonicalize()?);
                Entry::describe(Source::Command { words, folder, distrust_bytecode: false }, limits)
            }
        }
    }

    /// Of two entries with one name, the earlier is the one in use.
    pub fn entries(&self) -> Result<Vec<&Entry>> {
        self.offers()?.iter().map(Offer::entry).collect()
    }

    fn offers(&self) -> Result<&[Offer]> {
        if let Some(offers) = self.offers.get() {
            return Ok(offers);
        }
        let mut sources = Vec::new();
        for folder in &self.folders {
            let listing = std::fs::read_dir(folder)
                .with_context(|| format!("cannot list {}", folder.display()))?;
            let mut paths: Vec<_> = listing.flatten().map(|entry| entry.path()).collect();
            paths.retain(|path| {
                path.extension()
                    .is_some_and(|extension| extension == std::env::consts::DLL_EXTENSION)
            });
            paths.sort();
            sources.extend(paths.into_iter().map(Source::Library));
        }
        sources.extend(bundled_names().map(|name| Source::Bundled(name.into())));
        let offers = sources.into_iter().map(|source| Offer(source, OnceLock::new()));
        Ok(self.offers.get_or_init(|| offers.collect()))
    }
}
