//! Plans that took long to make, kept in the user's cache so that each step of a search need not make them again.

use crate::digest::{digest, strategy_seed};
use crate::finished::{Finished, Key};
use crate::play::Played;
use crate::strategy::Strategy;
use crate::worker::Worker;
use anyhow::Result;
use posetbench_plugin::DecisionTree;
use posetbench_poset::Poset;
use posetbench_rules::Rules;
use posetbench_text::{note, paths};
use std::path::{Path, PathBuf};
use std::time::Duration;

const SLOW: Duration = Duration::from_millis(100);
const LIFE: Duration = Duration::from_secs(30 * 24 * 3600);
const END: &str = ".posetbench-plan";

fn folder() -> PathBuf {
    paths::cache_folder().join("plans")
}

/// The game that `run` scores with this master seed, with its tree. It is played in `worker` unless it was kept.
pub fn kept_plan(
    strategy: &Strategy,
    worker: &mut Option<Worker>,
    poset: &Poset,
    rules: &Rules,
    master: u64,
) -> Result<Played> {
    let digest = digest(poset);
    let seed = strategy_seed(master, &digest);
    let key = Key::new(&digest, &rules.digest(), seed, strategy.watch.fingerprint());
    let path = folder().join(format!("{:032x}{END}", key.0));
    if let Some((finished, tree)) = read(&path).filter(|kept| strategy.may_reuse(&kept.0)) {
        return Ok(Played { tree: Some(tree), ..(*finished.outcome).into() });
    }
    let (played, finished) = strategy.play_to_keep(worker, poset, rules, seed, true)?;
    if let Some(tree) =
        played.tree.as_ref().filter(|_| finished.took > SLOW && finished.sources.is_some())
        && let Err(why) = write(&path, &finished, tree)
    {
        note(format_args!(
            "cannot keep the plan in {} ({why}), so each command makes it again",
            folder().display()
        ));
    }
    Ok(played)
}

/// A file begins with a hash of the rest, so one that is damaged is only made again.
fn read(path: &Path) -> Option<(Finished, DecisionTree)> {
    let stored = std::fs::read(path).ok()?;
    let (sum, bytes) = stored.split_first_chunk::<32>()?;
    (blake3::hash(bytes) == *sum).then(|| postcard::from_bytes(bytes).ok())?
}

fn write(path: &Path, finished: &Finished, tree: &DecisionTree) -> Result<()> {
    std::fs::create_dir_all(folder())?;
    forget_the_old();
    let (bytes, file) =
        (postcard::to_stdvec(&(finished, tree))?, tempfile::NamedTempFile::new_in(folder())?);
    std::fs::write(&file, [blake3::hash(&bytes).as_bytes(), &bytes[..]].concat())?;
    Ok(file.persist(path).map(drop)?)
}

fn forget_the_old() {
    for entry in std::fs::read_dir(folder()).into_iter().flatten().flatten() {
        let age = entry.metadata().ok().and_then(|file| file.modified().ok()?.elapsed().ok());
        if entry.file_name().to_string_lossy().ends_with(END) && age > Some(LIFE) {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}
