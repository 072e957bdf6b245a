//! The files that a strategy's results depend on, and the fingerprint that stands for them.

use crate::late::{LateFile, LateFiles, hash, resolved};
use crate::source::{Description, Source};
use crate::spec::StrategySpec;

use crate::trace::{Found, Seen};
use anyhow::{Result, ensure};
use posetbench_rules::short_hex;
use posetbench_text::{note, warn};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

/// How a file looked: its length, and the time of its last change.
type Stamp = Option<(u64, i64, i64)>;

/// What a fingerprint covers, beside the strategy's own code and options.
#[derive(Clone, Copy)]
pub struct Scope {
    /// Those that have not changed during the run. The others were no inputs.
    pub mentioned: bool,
    pub interpreter: bool,
}

impl Scope {
    pub const ALL: Self = Self { mentioned: true, interpreter: true };
}

pub struct Watch {
    /// The name, the words of a command and the options, as JSON.
    settings: Vec<u8>,
    /// A change to one of these during a run stops it.
    code: Vec<PathBuf>,
    code_hash: String,
    /// The path and hash of the program that runs a command's other words, such as `python3`.
    pub interpreter: Option<String>,
    /// Like `code_hash`, without that program.
    portable_hash: String,
    /// Files named in an option or behind `=`, or read at the start. These may be outputs that the
    /// config does not list.
    mentioned: Vec<Mentioned>,
    /// Of the code and all mentioned files, as they were at the start.
    fingerprint: String,
    /// `None` unless it is a command.
    late: Option<LateFiles>,
    reports_sources: bool,

    has_late_change: AtomicBool,
}

struct Mentioned {
    path: PathBuf,
    hash: blake3::Hash,
    stamp: Stamp,
    changed: AtomicBool,
}

impl Watch {
    pub fn new(
        name: &str,
        source: &Source,
        description: &Description,
        spec: &StrategySpec,
        options: &[(String, String)],
    ) -> Result<Self> {
        // A library runs in the host's folder.
        let (words, folder) = match source {
            Source::Command { words, folder, .. } => (&words[..], &**folder),
            _ => (&[][..], Path::new("")),
        };
        let behind_equals = words.iter().filter_map(|word| Some(word.split_once('=')?.1));
        let values = options
            .iter()
            .map(|option| &*option.1)
            .filter(|_| !matches!(source, Source::Bundled(_)));
        let mentions = behind_equals.chain(values);
        let outputs: Vec<PathBuf> = match &spec.outputs {
            Some(outputs) => outputs.iter().map(|path| resolved(path)).collect(),
            // A log changes with each run, and would make every cell stale.
            None => (words.iter().map(|word| &**word).filter(|word| !word.starts_with('-') || !word.contains('=')).chain(mentions.clone()))
                .filter(|word| word.ends_with(".log"))
                .inspect(|log| note(format_args!("{log} is taken for an output of {name}, by its ending; set `outputs` to say what it writes")))
                .map(|log| resolved(&folder.join(log)))
                .collect(),
        };
        let is_input = |path: &PathBuf| path.is_file() && !outputs.contains(&resolved(path));
        let mut code = match source {
            Source::Bundled(_) | Source::Linked(_) => Vec::new(),
            Source::Library(path) => vec![path.clone()],
            Source::Command { .. } => {
                let named = words.iter().map(|word| folder.join(word));
                let reported = description.sources.iter().map(|path| folder.join(path));
                program_on_path(words)
                    .into_iter()
                    .chain(named)
                    .chain(reported)
                    .filter(is_input)
                    .collect()
            }
        };
        code.extend(spec.depends.iter().cloned());

        let mention = |path: PathBuf| {
            Ok(Mentioned {
                stamp: stamp(&path),
                hash: hash(&path)?,
                path,
                changed: AtomicBool::new(false),
            })
        };
        let known = Vec::from_iter(code.iter().map(|path| resolved(path)));
        let mut paths = Vec::from_iter(mentions.map(|word| folder.join(word)));
        // Files elsewhere, such as the system's, may differ between the nodes of a cluster.
        for (path, found) in description.seen.iter().flat_map(|seen| &seen.paths) {
            let is_new = !known.contains(&resolved(path)) && !paths.contains(path);
            if *found == Found::File && path.starts_with(folder) && is_new && hash(path).is_ok() {
                paths.push(path.clone());
            }
        }
        let paths = paths.into_iter().filter(is_input);
        let mentioned = paths.map(mention).collect::<Result<_>>()?;
        let mut settings = serde_json::to_vec(&(name, words, options))?;
        if let Source::Bundled(_) = source {
            settings.extend(env!("BUNDLED_CODE").as_bytes());
        }
        let program = program_on_path(words).filter(|_| words.len() > 1);
        let portable =
            Vec::from_iter(code.iter().filter(|&path| Some(path) != program.as_ref()).cloned());
        let code_hash = code_hash(&settings, &code)?;
        let portable_hash = if program.is_some() {
            self::code_hash(&settings, &portable)?
        } else {
            code_hash.clone()
        };
        let described = |path: PathBuf| {
            anyhow::Ok(format!("{} ({})", path.display(), &hash(&path)?.to_hex()[..8]))
        };
        let late = (!words.is_empty()).then(|| LateFiles::new(folder, outputs));
        let mut watch = Self {
            settings,
            code,
            code_hash,
            mentioned,
            fingerprint: String::new(),
            late,
            interpreter: program.map(described).transpose()?,
            portable_hash,
            reports_sources: description.reports_sources,

            has_late_change: false.into(),
        };
        watch.fingerprint = watch.fingerprint_of(Scope::ALL);
        Ok(watch)
    }

    /// Changes whenever the code, the options or a file that they name does.
    pub fn fingerprint(&self) -> &str {
        &self.fingerprint
    }

    pub fn fingerprint_of(&self, scope: Scope) -> String {
        let code = if scope.interpreter { &self.code_hash } else { &self.portable_hash };
        let is_steady =
            |file: &&Mentioned| scope.mentioned && !file.changed.load(Ordering::Relaxed);
        self.mentioned.iter().filter(is_steady).fold(code.clone(), |so_far, file| {
            short_hex(blake3::Hasher::new().update(so_far.as_bytes()).update(file.hash.as_bytes()))
        })
    }

    pub fn check_code(&self, label: &str) -> Result<()> {
        ensure!(
            code_hash(&self.settings, &self.code)? == self.code_hash,
            "the code of {label}, or a file that its command names, changed during the run; run again, \
             and if it writes that file itself, list it under `outputs`"
        );
        Ok(())
    }

    /// Whether the mentioned files are still as the fingerprint has them. Warns once of each that is not.
    pub fn is_steady(&self, label: &str) -> bool {
        let changed = self.mentioned.iter().filter(|file| stamp(&file.path) != file.stamp);
        let warn = |file: &&Mentioned| warn_of_change(&file.changed, &file.path, label);
        changed.inspect(warn).count() == 0
    }

    /// What to keep with a cell, from what the command reported and what was `seen` of it.
    /// `None` if nothing could tell when the cell is stale.
    pub fn late_files(
        &self,
        label: &str,
        reported: Option<&[PathBuf]>,
        seen: Option<Seen>,
    ) -> Option<Vec<LateFile>> {
        let Some(late) = &self.late else { return Some(Vec::new()) };
        if self.reports_sources && reported.is_none() {
            warn(format_args!(
                "the cells of {label} are not cached, as posetbench cannot see which files it reads; \
                 run Python without -I, -E and -S, and let PYTHONPATH through"
            ));
        }
        let mut seen = seen?;
        let reported = reported.or((!self.reports_sources).then_some(&[]))?;
        seen.paths.extend(reported.iter().map(|path| (path.clone(), Found::File)));
        seen.paths.sort();
        seen.paths.dedup();
        late.record(&seen)
            .inspect_err(|path| warn_of_change(&self.has_late_change, path, label))
            .ok()
    }

    /// Whether all that a cached game looked at is as it was.
    pub fn are_unchanged(&self, files: &[LateFile]) -> bool {
        self.late.as_ref().is_none_or(|late| late.are_unchanged(files))
    }

    pub fn code_files(&self) -> &[PathBuf] {
        &self.code
    }
}

fn warn_of_change(is_told: &AtomicBool, path: &Path, label: &str) {
    if !is_told.swap(true, Ordering::Relaxed) {
        warn(format_args!(
            "{} changed during the run, so no more cells of {label} are cached. If {label} \
             writes it, list it under `outputs`; if it reads it, run again",
            path.display()
        ));
    }
}

fn program_on_path(words: &[String]) -> Option<PathBuf> {
    let (folders, program) = std::env::var_os("PATH").zip(words.first())?;
    std::env::split_paths(&folders).map(|folder| folder.join(program)).find(|path| path.is_file())
}

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|file| (file.len(), file.ctime(), file.ctime_nsec()))
}

fn code_hash(settings: &[u8], files: &[PathBuf]) -> Result<String> {
    let mut hasher = blake3::Hasher::new();
    hasher.update(settings);
    for path in files {
        hasher.update(hash(path)?.as_bytes());
    }
    Ok(short_hex(&hasher))
}
