//! The work tree in which commits are tested: a private one, or the user's own.

use super::history::History;
use super::in_place::InPlace;
use super::invocation::{Invocation, Word};
use super::private::Private;
use super::scratch;
use anyhow::{Result, ensure};
use posetbench_formats::forget_repository;
use posetbench_text::{listed, note};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::Command;

pub struct Checkout {
    tree: Tree,
    invocation: Invocation,
}

enum Tree {
    Private(Box<Private>),
    InPlace(InPlace),
}

/// What is left to do when the search ends. Paths are `OsString`s, since they need not be UTF-8.
#[derive(Serialize, Deserialize)]
pub enum Cleanup {
    Remove(OsString),
    GoHome(OsString),
}

impl Cleanup {
    pub fn run(&self) -> Result<()> {
        match self {
            Self::Remove(root) => scratch::remove(root.as_ref()),
            Self::GoHome(top) => InPlace::at(top.as_ref())?.go_home(),
        }
    }
}

impl Checkout {
    /// Checks nothing out yet. `words` are the command that will run in it. The file is a lock, to
    /// be held until the cleanup is done.
    pub fn new(history: &History, in_place: bool, words: &[OsString]) -> Result<(Self, File)> {
        let invocation = Invocation::new(history, words)?;
        let (tree, lock) = match in_place {
            true => InPlace::new(history).map(|(own, lock)| (Tree::InPlace(own), lock))?,
            false => Private::new(&history.repo, words)
                .map(|(own, lock)| (Tree::Private(own.into()), lock))?,
        };
        Ok((Self { tree, invocation }, lock))
    }

    pub fn cleanup(&self) -> Cleanup {
        match &self.tree {
            Tree::Private(own) => Cleanup::Remove(own.scratch.root.clone().into()),
            Tree::InPlace(own) => Cleanup::GoHome(own.git.folder.clone().into()),
        }
    }

    fn top(&self) -> &Path {
        match &self.tree {
            Tree::Private(own) => &own.folder,
            Tree::InPlace(own) => &own.git.folder,
        }
    }

    pub fn switch_to(&mut self, commit: &str) -> Result<()> {
        match &mut self.tree {
            Tree::Private(own) => own.switch_to(commit),
            Tree::InPlace(own) => own.switch_to(commit),
        }
    }

    /// The command for the commit that is checked out. `words` may have more than were typed.
    pub fn command(&self, mut words: Vec<OsString>) -> Result<Command> {
        let folder = self.top().join(&self.invocation.folder).components().as_path().to_owned();
        let shown = self.invocation.folder.display();
        ensure!(folder.is_dir(), "this commit has no folder {shown}; start the search at the top");
        for (position, (word, meaning)) in words.iter_mut().zip(&self.invocation.words).enumerate()
        {
            match meaning {
                Word::Tracked { path, yours, may_stay } => {
                    let own = self.top().join(path);
                    // A copy in the checkout finds the commit's files beside it, and not the user's.
                    if let (true, Tree::Private(tree), false) =
                        (position == 0, &self.tree, own.exists())
                    {
                        let path = path.display();
                        note(format_args!(
                            "commits that lack {path} are tested with a copy of yours"
                        ));
                        tree.scratch.copy(yours, &own)?;
                    }
                    if !may_stay {
                        *word = own.into();
                    }
                }
                Word::YourScript(_)
                    if self.invocation.is_as_typed && folder.join(&word).exists() => {}
                Word::YourScript(yours) => {
                    note(format_args!(
                        "no commit has {}, so the oracle gets yours. It must find the files to test in its current folder",
                        word.display()
                    ));
                    *word = yours.into();
                }
                Word::Text | Word::Yours { .. } => {}
            }
        }
        let has_path = words[0].as_bytes().contains(&b'/');
        let mut command =
            Command::new(if has_path { folder.join(&words[0]).into() } else { words[0].clone() });
        forget_repository(command.args(&words[1..]).current_dir(&folder).env("PWD", &folder));
        if let Tree::Private(tree) = &self.tree {
            command.env("GIT_CONFIG_SYSTEM", &tree.test_config).env_remove("GIT_CONFIG_NOSYSTEM");
        }
        Ok(command)
    }

    /// The files that `words` name and that the test cannot find, as only the user's tree has them; and words that lead to them.
    pub fn with_users_files(&self, words: &[OsString]) -> Option<(String, Vec<OsString>)> {
        let (mut named, mut words) = (Vec::new(), words.to_vec());
        let are_found = matches!(self.tree, Tree::InPlace(_)) && self.invocation.is_as_typed;
        for (word, meaning) in words.iter_mut().zip(&self.invocation.words).filter(|_| !are_found) {
            if let Word::Yours { name, absolute } = meaning {
                named.push(name.display());
                word.clone_from(absolute);
            }
        }
        (!named.is_empty()).then(|| (listed(named, 5), words))
    }
}
