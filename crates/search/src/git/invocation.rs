//! What the words of the test's command mean in a checkout. They were typed in the user's tree,
//! where a tracked file is the one of the user's commit, and not of the commit under test.

use super::history::History;
use super::run::Git;
use super::script::script_position;
use anyhow::Result;
use posetbench_text::{note, paths, warn};
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};

pub enum Word {
    Text,
    /// A path from the top, and the user's own copy. The word may stay if it leads there from the
    /// folder in which the test runs.
    Tracked {
        path: PathBuf,
        yours: PathBuf,
        may_stay: bool,
    },
    /// The file that runs, where no commit has it. No other word may lead into the user's tree.
    YourScript(PathBuf),
    /// Any other file that no commit has. The word stays as it was typed, and `absolute` is what would lead there.
    Yours {
        name: PathBuf,
        absolute: OsString,
    },
}

pub struct Invocation {
    /// Where the test runs, from the top.
    pub folder: PathBuf,
    /// Whether that is where the command was typed.
    pub is_as_typed: bool,
    pub words: Vec<Word>,
}

impl Invocation {
    /// The test runs at the top, as under `git bisect run`. But a command that names a tracked file
    /// from a subfolder was written for that subfolder.
    pub fn new(history: &History, words: &[OsString]) -> Result<Self> {
        let (top, here) = (Git::reading(&history.repo).top(), std::env::current_dir()?);
        let start = top.as_ref().and_then(|top| here.strip_prefix(top).ok());
        let tips = Vec::from_iter(history.ends.iter().map(|end| end.replace('^', "")));
        let script = script_position(words);
        let is_untracked =
            |yours: &Path| top.as_ref().is_none_or(|top| !is_tracked(top, yours, &tips));
        let meaning = |(position, word): (usize, &OsString)| {
            let Some(yours) = named_path(word, position == 0) else {
                return users_file(word, is_untracked)
                    .filter(|_| position > 0)
                    .unwrap_or(Word::Text);
            };
            let top = top.as_ref().filter(|top| is_tracked(top, &yours, &tips));
            match top.and_then(|top| yours.strip_prefix(top).ok()) {
                Some(path) if Path::new(word).is_absolute() => {
                    warn(format_args!(
                        "{} is your own copy, and what it finds beside it is yours too. \
                         To use each commit's own, write {}",
                        word.display(),
                        Path::new(".").join(path).display()
                    ));
                    Word::Text
                }
                Some(path) => {
                    let may_stay =
                        start.and_then(|start| walk(start, word)).as_deref() == Some(path);
                    Word::Tracked { path: path.into(), yours, may_stay }
                }
                None if Path::new(word).is_absolute() => Word::Text,
                None if yours.is_file() && (position == 0 || Some(position) == script) => {
                    Word::YourScript(yours)
                }
                None => Word::Yours { name: word.into(), absolute: yours.into() },
            }
        };
        let words = Vec::from_iter(words.iter().enumerate().map(meaning));
        let names_tracked = words.iter().any(|word| matches!(word, Word::Tracked { .. }));
        let folder = start.filter(|_| names_tracked).unwrap_or(Path::new(""));
        if let Some(start) = start.filter(|start| *start != folder && !words.is_empty()) {
            note(format_args!(
                "the test runs at the top of the repository, not in {}",
                start.display()
            ));
        }
        Ok(Self { folder: folder.into(), is_as_typed: start == Some(folder), words })
    }
}

/// The real place of what a word names. A bare name of a folder is more often a target or a package.
fn named_path(word: &OsStr, is_program: bool) -> Option<PathBuf> {
    let path = Path::new(word);
    if !word.as_bytes().contains(&b'/') && (is_program || !path.is_file()) {
        return None;
    }
    match path.file_name().filter(|_| path.is_file()) {
        Some(name) => Some(paths::folder_of(path).canonicalize().ok()?.join(name)),
        None => path.canonicalize().ok(),
    }
}

/// An untracked folder that a word names, or a file behind its `=`.
fn users_file(word: &OsStr, is_untracked: impl Fn(&Path) -> bool) -> Option<Word> {
    let start = word.as_bytes().iter().position(|&byte| byte == b'=').map_or(0, |at| at + 1);
    let (flag, name) = word.as_bytes().split_at(start);
    let name = Path::new(OsStr::from_bytes(name));
    let real = name.canonicalize().ok().filter(|real| name.is_relative() && is_untracked(real))?;
    Some(Word::Yours {
        name: name.into(),
        absolute: [OsStr::from_bytes(flag), real.as_os_str()].join(OsStr::new("")),
    })
}

/// Where `word` leads from `start`, unless that is out of the tree.
fn walk(start: &Path, word: &OsStr) -> Option<PathBuf> {
    Path::new(word).components().try_fold(start.to_owned(), |mut way, step| match step {
        Component::ParentDir => way.pop().then_some(way),
        Component::CurDir => Some(way),
        name => Some(way.join(name)),
    })
}

/// Whether any commit has `path`, in the repository at `top` or in a submodule of it.
fn is_tracked(top: &Path, path: &Path, tips: &[String]) -> bool {
    let mut above = path.ancestors().skip(1).take_while(|folder| folder.starts_with(top));
    let Some(owner) = above.find(|folder| *folder == top || folder.join(".git").exists()) else {
        return path == top;
    };
    let lists = |words: &[&str]| {
        Git::reading(owner).run(words, &[path.as_ref()], &[]).is_ok_and(|found| !found.is_empty())
    };
    let tips_here = tips.iter().map(|tip| &**tip).filter(|_| owner == top);
    let log = ["rev-list", "-1", "--all"].into_iter().chain(tips_here).chain(["--"]);
    (lists(&["ls-files", "--"]) || lists(&Vec::from_iter(log))) && is_tracked(top, owner, tips)
}
