//! Asking a person or a command about one node.

use super::git::Checkout;
use super::guard::Guard;
use anyhow::{Context, Result};
use posetbench_runner::system::describe_exit;
use posetbench_text::{printable, say};
use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};

/// A larger program is told from another by its name alone.
const MAX_SCRIPT: u64 = 1 << 20;

pub enum Reply {
    /// `None` if the node cannot be tested.
    Answer(Option<bool>),
    Undo,
    Stop(String),
}

pub struct Oracle {
    /// The command; with none, the person is asked.
    pub words: Vec<OsString>,
    pub pass_node: bool,
    pub git: bool,
    pub checkout: Option<Checkout>,
    pub guard: Guard,
}

/// The command as text, and a hash of the script that it runs, if it names one first or second.
pub fn identify(words: &[OsString]) -> Option<(String, Option<String>)> {
    let has_path = words.first()?.as_bytes().contains(&b'/');
    let script = words.get(usize::from(!has_path)).map(Path::new);
    let script = script.filter(|path| {
        path.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_SCRIPT)
    });
    let hash = script
        .and_then(|path| std::fs::read(path).ok())
        .map(|text| blake3::hash(&text).to_hex()[..16].into());
    let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
    Some((shlex::try_join(words.iter().map(|word| &**word)).unwrap_or_default(), hash))
}

impl Oracle {
    pub fn is_person(&self) -> bool {
        self.words.is_empty()
    }

    pub fn ask(&mut self, number: usize, node: &str, described: &str) -> Result<Reply> {
        let question = format!(
            "Query {number}: is {described} {}?",
            if self.git { "bad" } else { "positive" }
        );
        if self.is_person() {
            self.check_out(node)?;
            return self.ask_person(&question);
        }
        let status = self.test(node)?;
        let (answer, word) = match (status.code(), self.git) {
            (Some(0), false) | (Some(1..=124), true) => (Some(true), "yes"),
            (Some(1), false) | (Some(0), true) => (Some(false), "no"),
            (Some(125), true) => (None, "skipped"),
            _ => {
                return Ok(Reply::Stop(format!(
                    "on {node} the oracle {}, which is no answer",
                    describe_exit(status)
                )));
            }
        };
        say(format_args!("{question} {word}"));
        Ok(Reply::Answer(answer))
    }

    fn ask_person(&self, question: &str) -> Result<Reply> {
        loop {
            let mut stdout = std::io::stdout();
            write!(stdout, "{} [yes/no/skip/undo/quit] ", printable(question))?;
            stdout.flush()?;
            let mut line = String::new();
            let ended = std::io::stdin().read_line(&mut line)? == 0;
            if ended || !std::io::stdin().is_terminal() {
                say(line.trim());
            }
            return Ok(match (&*line.trim().to_lowercase(), self.git) {
                _ if ended => Reply::Stop("the input ended".into()),
                ("y" | "yes", _) | ("bad", true) => Reply::Answer(Some(true)),
                ("n" | "no", _) | ("good", true) => Reply::Answer(Some(false)),
                ("s" | "skip", _) => Reply::Answer(None),
                ("u" | "undo", _) => Reply::Undo,
                ("q" | "quit", _) => Reply::Stop("you quit".into()),
                _ => continue,
            });
        }
    }

    fn check_out(&mut self, node: &str) -> Result<()> {
        let _held = self.guard.hold();
        self.checkout.as_mut().map_or(Ok(()), |checkout| checkout.switch_to(node))
    }

    /// Runs the command on a node.
    pub fn test(&mut self, node: &str) -> Result<ExitStatus> {
        self.check_out(node)?;
        let mut words = self.words.clone();
        if words.iter().any(|word| word == "{}") {
            words.iter_mut().filter(|word| *word == "{}").for_each(|word| *word = node.into());
        } else if self.pass_node {
            words.push(node.into());
        }
        let mut command = match &self.checkout {
            Some(checkout) => checkout.command(words)?,
            None => {
                let mut command = Command::new(&words[0]);
                command.args(&words[1..]);
                command
            }
        };
        // Its output goes to stderr, so that stdout holds the search alone.
        let output = std::io::stderr().as_fd().try_clone_to_owned()?;
        command.env("POSETBENCH_NODE", node).stdin(Stdio::null()).stdout(output);
        let failure = || format!("cannot run the oracle {}", self.words[0].display());
        self.guard.run(&mut command).with_context(failure)
    }
}
