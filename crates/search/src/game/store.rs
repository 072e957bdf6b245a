//! Plans that took long to make, kept in the user's cache so that each step of a search need not make them again.

use posetbench_plugin::DecisionTree;
use posetbench_text::{paths, tell_once};
use std::path::PathBuf;
use std::time::{Duration, Instant};

const SLOW: Duration = Duration::from_millis(100);
const LIFE: Duration = Duration::from_secs(30 * 24 * 3600);
const END: &str = ".posetbench-plan";

fn folder() -> PathBuf {
    paths::cache_folder().join("plans")
}

/// A file begins with a hash of its key and its tree, so one that is damaged is only made again.
fn checksum(key: &str, bytes: &[u8]) -> [u8; 32] {
    blake3::Hasher::new().update(key.as_bytes()).update(bytes).finalize().into()
}

/// `key` stands for all that the plan depends on.
pub fn kept<E>(
    key: &str,
    make: impl FnOnce() -> Result<Option<DecisionTree>, E>,
) -> Result<Option<DecisionTree>, E> {
    let key = format!("{} {key}", env!("CARGO_PKG_VERSION"));
    let path = folder().join(format!("{:.32}{END}", blake3::hash(key.as_bytes()).to_hex()));
    let stored = std::fs::read(&path).unwrap_or_default();
    if let Some((sum, bytes)) = stored.split_first_chunk()
        && *sum == checksum(&key, bytes)
        && let Ok(tree) = postcard::from_bytes(bytes)
    {
        return Ok(Some(tree));
    }
    let (started, tree) = (Instant::now(), make()?);
    let write = |tree: &DecisionTree| {
        std::fs::create_dir_all(folder())?;
        forget_the_old();
        let (bytes, file) =
            (postcard::to_stdvec(tree)?, tempfile::NamedTempFile::new_in(folder())?);
        std::fs::write(&file, [&checksum(&key, &bytes)[..], &bytes].concat())?;
        anyhow::Ok(file.persist(&path)?)
    };
    if let Some(Err(why)) = tree.as_ref().filter(|_| started.elapsed() > SLOW).map(write) {
        let folder = folder();
        tell_once(format!(
            "note: cannot keep the plan in {} ({why}), so each command makes it again",
            folder.display()
        ));
    }
    Ok(tree)
}

fn forget_the_old() {
    for entry in std::fs::read_dir(folder()).into_iter().flatten().flatten() {
        let age = entry.metadata().ok().and_then(|file| file.modified().ok()?.elapsed().ok());
        if entry.file_name().to_string_lossy().ends_with(END) && age > Some(LIFE) {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}
