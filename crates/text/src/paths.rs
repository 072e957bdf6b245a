//! Names of files and folders.

use std::path::{Path, PathBuf};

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

/// `text` with only what is safe in a file name on any system.
pub fn safe_name(text: &str) -> String {
    let kept = |c: char| if c.is_ascii_alphanumeric() || "-_.".contains(c) { c } else { '_' };
    let name: String = text.chars().map(kept).take(80).collect();
    Some(name.trim_matches(['.', '-']))
        .filter(|name| !name.is_empty())
        .unwrap_or("unnamed")
        .to_owned()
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
