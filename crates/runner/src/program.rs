//! How to start posetbench again, as a worker or as the guard of a search.

use anyhow::{Context, Result};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

/// A program that takes posetbench's subcommands.
pub struct Program {
    /// What comes before the subcommand.
    pub words: Vec<OsString>,
    /// The file that a user would run.
    pub path: PathBuf,
}

static PROGRAM: OnceLock<Program> = OnceLock::new();

impl Program {
    /// The running one, even if its file has been replaced since it started, where the system can tell.
    pub fn current() -> Self {
        let (running, path) =
            (Path::new("/proc/self/exe"), std::env::current_exe().unwrap_or_default());
        Self { words: vec![if running.exists() { running } else { &path }.into()], path }
    }

    /// Only the first call in a process counts.
    pub fn install(self) {
        let _ = PROGRAM.set(self);
    }

    pub fn installed() -> Result<&'static Self> {
        PROGRAM.get().context(
            "this needs a worker process; call `posetbench::use_workers()` at the start of `main`",
        )
    }
}

pub fn helper(subcommand: &str) -> Result<Command> {
    let Program { words, .. } = Program::installed()?;
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).arg(subcommand);
    // An interpreter finds its library by its own name.
    if words.len() == 1 {
        std::os::unix::process::CommandExt::arg0(&mut command, "posetbench");
    }
    Ok(command)
}
