//! Names of files and folders.

use crate::prose::is_steering;
use std::path::{Path, PathBuf};

const MAX_LETTERS: usize = 80;
/// A name is often joined to another, and file systems allow 255 bytes.
const MAX_BYTES: usize = 110;

/// The path in a variable of the environment, unless that is empty.
pub fn from_variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// Where posetbench keeps what can be made again.
pub fn cache_folder() -> PathBuf {
    let home = || std::env::home_dir().unwrap_or_default().join(".cache");
    from_variable("XDG_CACHE_HOME").unwrap_or_else(home).join("posetbench")
}

/// The folder that holds `path`, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `text` with only what is safe in a file name on any system. One that is too long ends in a hash of the whole.
pub fn safe_name(text: &str) -> String {
    let is_safe = |c: char| match c.is_ascii() {
        true => c.is_ascii_alphanumeric() || "-_.".contains(c),
        false => !c.is_whitespace() && !is_steering(c),
    };
    let mut name = text.replace(|c| !is_safe(c), "_");
    if name.len() > MAX_BYTES || name.chars().count() > MAX_LETTERS {
        let fits = |&(at, _): &(usize, char)| at + 13 <= MAX_BYTES;
        let start = name.char_indices().take(MAX_LETTERS - 9).take_while(fits).map(|own| own.1);
        name =
            format!("{}-{:.8}", String::from_iter(start), blake3::hash(text.as_bytes()).to_hex());
    }
    Some(name.trim_matches(['.', '-']))
        .filter(|name| !name.is_empty())
        .unwrap_or("unnamed")
        .to_owned()
}

/// One name for a file, which stays the same when the current folder is moved together with it.
pub fn from_here(path: &Path) -> PathBuf {
    let real = path.canonicalize().unwrap_or(path.into());
    let inside =
        std::env::current_dir().ok().and_then(|here| Some(real.strip_prefix(here).ok()?.into()));
    inside.unwrap_or(real)
}

/// The last part of `path`, or all of it if that is `.` or the like.
pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// The file's name without its extension, and without a `.gz` after that.
pub fn stem(path: &Path) -> String {
    let is_packed = path.extension().is_some_and(|extension| extension == "gz");
    let path = if is_packed { &path.with_extension("") } else { path };
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
