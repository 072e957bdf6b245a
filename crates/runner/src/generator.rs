//! A program that prints a poset. It runs under the limits of a cell, and what it prints is cached
//! if all of its inputs are known. It then goes stale just as a strategy's figures do.

use crate::bytecode::without_stale_bytecode;
use crate::late::LateFile;
use crate::limits::Limits;
use crate::source::{Description, Source};
use crate::spec::StrategySpec;
use crate::watch::Watch;
use crate::worker::Process;
use anyhow::{Context, Result, anyhow};
use posetbench_text::paths;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

/// Where printed posets are kept, each in a file of its own.
pub struct Store {
    pub folder: PathBuf,
    pub is_read: bool,
    pub is_written: bool,
}

#[derive(Serialize, Deserialize)]
struct Printout {
    sources: Vec<LateFile>,
    printed: String,
}

/// What the command prints. `spec` has its `depends` and `outputs`.
pub fn printed(
    name: &str,
    source: &Source,
    spec: &StrategySpec,
    limits: Limits,
    store: &Store,
) -> Result<String> {
    let watch = Watch::new(name, source, &Description::default(), spec, &[])?;
    let path = store.folder.join(format!("{}.json", watch.fingerprint()));
    let cached = store
        .is_read
        .then(|| serde_json::from_slice::<Printout>(&std::fs::read(&path).ok()?).ok())
        .flatten();
    if let Some(record) = cached.filter(|record| watch.are_unchanged(&record.sources)) {
        return Ok(record.printed);
    }
    let (mut printed, mut seen) = Process::capture(source, limits)?;
    let files = Vec::from_iter(seen.iter().flat_map(|seen| &seen.paths).map(|own| own.0.clone()));
    if let Some(wary) = without_stale_bytecode(source, &files) {
        (printed, seen) = Process::capture(&wary, limits)?;
    }
    let printed = printed.map_err(|why| anyhow!(why))?;
    watch.check_code(name)?;
    // A shell that starts Python is not traced itself.
    let is_traced = is_python(source) && seen.as_ref().is_some_and(|seen| seen.is_complete);
    let are_inputs_known = is_traced || !spec.depends.is_empty();
    let sources = watch
        .late_files(name, None, seen)
        .filter(|_| are_inputs_known && store.is_written && watch.is_steady(name));
    let Some(sources) = sources else { return Ok(printed) };
    let record = Printout { sources, printed };
    save(&record, &store.folder, &path)
        .with_context(|| format!("cannot write {}", path.display()))?;
    Ok(record.printed)
}

/// Whether the program is Python, or a script that names it in its first line.
fn is_python(source: &Source) -> bool {
    let Source::Command { words, folder, .. } = source else { return false };
    let first_line =
        || BufReader::new(File::open(folder.join(&words[0])).ok()?.take(200)).lines().next()?.ok();
    paths::name(Path::new(&words[0])).starts_with("python")
        || first_line().is_some_and(|line| line.starts_with("#!") && line.contains("python"))
}

fn save(record: &Printout, folder: &Path, path: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    let file = tempfile::NamedTempFile::new_in(folder)?;
    std::fs::write(&file, serde_json::to_vec(record)?)?;
    Ok(file.persist(path).map(drop)?)
}
