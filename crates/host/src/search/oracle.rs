//! Asking a person or a command about one node.

use super::checkout::Checkout;
use anyhow::{Context, Result};
use posetbench_runner::describe_exit;
use posetbench_text::printable;
use posetbench_text::say;
use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::os::fd::AsFd;
use std::process::{Command, Stdio};

pub enum Reply {
    Answer(bool),
    Undo,
    Stop(String),
}

pub struct Oracle {
    /// The command; with none, the person is asked.
    pub words: Vec<OsString>,
    pub pass_node: bool,
    pub git: bool,
    pub checkout: Option<Checkout>,
}

impl Oracle {
    pub fn ask(&self, number: usize, node: &str, described: &str) -> Result<Reply> {
        let question = format!(
            "Query {number}: is {described} {}?",
            if self.git { "bad" } else { "positive" }
        );
        if self.words.is_empty() {
            return self.ask_person(&question);
        }
        let reply = self.ask_command(node)?;
        if let Reply::Answer(positive) = reply {
            say(format_args!("{question} {}", if positive { "yes" } else { "no" }));
        }
        Ok(reply)
    }

    fn ask_person(&self, question: &str) -> Result<Reply> {
        loop {
            let mut stdout = std::io::stdout();
            write!(stdout, "{} [yes/no/undo/quit] ", printable(question))?;
            stdout.flush()?;
            let mut line = String::new();
            let ended = std::io::stdin().read_line(&mut line)? == 0;
            if ended || !std::io::stdin().is_terminal() {
                say(line.trim());
            }
            return Ok(match (&*line.trim().to_lowercase(), self.git) {
                _ if ended => Reply::Stop("the input ended".into()),
                ("y" | "yes", _) | ("bad", true) => Reply::Answer(true),
                ("n" | "no", _) | ("good", true) => Reply::Answer(false),
                ("u" | "undo", _) => Reply::Undo,
                ("q" | "quit", _) => Reply::Stop("you quit".into()),
                _ => continue,
            });
        }
    }

    fn ask_command(&self, node: &str) -> Result<Reply> {
        let mut words = self.words.clone();
        if let Some(checkout) = &self.checkout {
            checkout.switch_to(node)?;
            for (position, word) in words.iter_mut().enumerate() {
                checkout.anchor(word, position == 0)?;
            }
        }
        if words.iter().any(|word| word == "{}") {
            words.iter_mut().filter(|word| *word == "{}").for_each(|word| *word = node.into());
        } else if self.pass_node {
            words.push(node.into());
        }
        let mut command = Command::new(&words[0]);
        // Its output goes to stderr, so that stdout holds the search alone.
        command
            .args(&words[1..])
            .env("POSETBENCH_NODE", node)
            .stdin(Stdio::null())
            .stdout(std::io::stderr().as_fd().try_clone_to_owned()?);
        if let Some(checkout) = &self.checkout {
            command.current_dir(&checkout.folder);
        }
        let status = command
            .status()
            .with_context(|| format!("cannot run the oracle {}", words[0].display()))?;
        Ok(match (status.code(), self.git) {
            (Some(0), false) | (Some(1..=124), true) => Reply::Answer(true),
            (Some(1), false) | (Some(0), true) => Reply::Answer(false),
            (Some(125), true) => Reply::Stop(format!(
                "the oracle exited with status 125 to skip {node}, which a search cannot; run without --oracle to answer that one yourself"
            )),
            _ => Reply::Stop(format!(
                "on {node} the oracle {}, which is no answer",
                describe_exit(status)
            )),
        })
    }
}
