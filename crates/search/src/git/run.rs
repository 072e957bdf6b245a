//! Running git. Each way to do so says what git may touch.

use anyhow::{Context, Result, bail};
use posetbench_formats::git_command;
use posetbench_runner::system::describe_exit;
use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::io::{Seek, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct Git {
    pub folder: PathBuf,
    flags: Vec<OsString>,
    variables: Vec<(&'static str, OsString)>,
}

impl Git {
    /// In the user's repository, with the user's hooks and filters.
    pub fn writing(folder: &Path) -> Self {
        Self { folder: folder.into(), flags: vec!["--literal-pathspecs".into()], variables: vec![] }
    }

    /// For commands that only read the user's repository, and that run no filter. By itself git
    /// would fetch what a partial clone lacks, and refresh the index.
    pub fn reading(folder: &Path) -> Self {
        let git = Self::writing(folder).flag("--no-optional-locks").without_hooks();
        git.set("GIT_NO_LAZY_FETCH", "1").set("GIT_ALLOW_PROTOCOL", "")
    }

    /// Names the repository and the work tree, so that git follows no `.git` that it finds.
    pub fn within(mut self, git_dir: &Path, tree: &Path) -> Self {
        self.folder = tree.into();
        self.flag("--git-dir").flag(git_dir).flag("--work-tree").flag(tree)
    }

    pub fn without_hooks(self) -> Self {
        self.flag("-c").flag("core.hooksPath=/dev/null").flag("-c").flag("core.fsmonitor=false")
    }

    /// The hooks that newer git takes from its config, each as `hook.NAME`.
    pub fn configured_hooks(&self) -> BTreeSet<String> {
        let keys = self
            .text(&["config", "-z", "--name-only", "--get-regexp", r"^hook\..*\.command$"])
            .unwrap_or_default();
        keys.split('\0').filter_map(|key| key.strip_suffix(".command")).map(String::from).collect()
    }

    /// For a command that could run those. A clone's own config turns them off.
    pub fn without_configured_hooks(self) -> Self {
        let hooks = self.configured_hooks().into_iter();
        // Unlike `-c`, this takes a name with `=` in it.
        hooks.fold(self.set("POSETBENCH_FALSE", "false"), |git, hook| {
            git.flag(format!("--config-env={hook}.enabled=POSETBENCH_FALSE"))
        })
    }

    /// Takes paths as a user types them, with any wildcards.
    pub fn with_patterns(mut self) -> Self {
        self.flags.retain(|flag| flag != "--literal-pathspecs");
        self
    }

    pub fn set(mut self, variable: &'static str, value: impl AsRef<OsStr>) -> Self {
        self.variables.push((variable, value.as_ref().into()));
        self
    }

    fn flag(mut self, flag: impl AsRef<OsStr>) -> Self {
        self.flags.push(flag.as_ref().into());
        self
    }

    /// What it printed, without the last line end. `more` follows `words`.
    pub fn run(&self, words: &[&str], more: &[&OsStr], input: &[u8]) -> Result<Vec<u8>> {
        let mut command = git_command(&self.folder);
        command.args(&self.flags).args(words).args(more).envs(self.variables.clone());
        if !input.is_empty() {
            // A pipe could fill up while git waits for its output to be read.
            let mut file = tempfile::tempfile().context("cannot make a temporary file")?;
            file.write_all(input).and_then(|()| file.rewind())?;
            command.stdin(file);
        }
        let mut output = command.output().context("cannot run git")?;
        if !output.status.success() {
            let printed = [&output.stderr, &output.stdout].map(|own| String::from_utf8_lossy(own));
            let reason = match printed.concat().trim() {
                "" => ", and printed nothing".into(),
                printed => format!(": {printed}"),
            };
            bail!("git {} {}{reason}", words.join(" "), describe_exit(output.status));
        }
        output.stdout.pop_if(|last| *last == b'\n');
        Ok(output.stdout)
    }

    pub fn text(&self, words: &[&str]) -> Result<String> {
        Ok(String::from_utf8_lossy(&self.run(words, &[], &[])?).into())
    }

    /// The entries that a command with `-z` prints.
    pub fn entries(&self, words: &[&str]) -> Result<Vec<Vec<u8>>> {
        Ok(entries(&self.run(words, &[], &[])?).map(Vec::from).collect())
    }

    /// A path that `git rev-parse` prints.
    pub fn path(&self, flags: &[&str]) -> Result<PathBuf> {
        let printed = self.run(&[&["rev-parse"], flags].concat(), &[], &[])?;
        let path = std::path::absolute(self.folder.join(as_path(&printed)))?;
        Ok(path.canonicalize().unwrap_or(path))
    }

    /// The top of the work tree, unless the repository is bare.
    pub fn top(&self) -> Option<PathBuf> {
        self.path(&["--show-toplevel"]).ok()
    }

    /// The tracked files and submodules that differ from HEAD. This runs the clean filters.
    pub fn edited_files(&self, ignored_in_submodules: &str) -> Result<Vec<String>> {
        let submodules = format!("--ignore-submodules={ignored_in_submodules}");
        let status = ["status", "--porcelain", "-z", "--no-renames", "-uno", &submodules];
        let entries = self.entries(&status)?;
        Ok(entries.iter().map(|entry| String::from_utf8_lossy(&entry[3..]).into()).collect())
    }

    /// The files that git does not look at, as they are marked assume-unchanged or skip-worktree.
    pub fn marked_files(&self) -> Result<Vec<PathBuf>> {
        let entries = self.entries(&["ls-files", "-v", "-z"])?.into_iter();
        let marked = entries.filter(|entry| entry[0] == b'S' || entry[0].is_ascii_lowercase());
        Ok(marked.map(|entry| as_path(&entry[2..]).into()).collect())
    }
}

pub fn entries(printed: &[u8]) -> impl Iterator<Item = &[u8]> {
    printed.split(|&byte| byte == 0).filter(|entry| !entry.is_empty())
}

pub fn as_path(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

/// Paths as `-z --stdin` takes them.
pub fn as_input(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Vec<u8> {
    let ended = paths.into_iter().map(|path| [path.as_ref().as_os_str().as_bytes(), &[0]].concat());
    ended.flatten().collect()
}

/// In double quotes, as git's config files and `fast-import` read them.
pub fn quoted(text: &[u8]) -> Vec<u8> {
    let escaped = text.iter().flat_map(|byte| match byte {
        b'"' => b"\\\"",
        b'\\' => b"\\\\",
        b'\n' => b"\\n",
        plain => std::slice::from_ref(plain),
    });
    b"\"".iter().chain(escaped).chain(b"\"").copied().collect()
}
