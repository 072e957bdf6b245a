//! Running the command that answers, on one node or on a round of them side by side.

use crate::git::{Checkout, History};
use crate::guard::Guard;
use anyhow::{Context, Result};
use std::ffi::OsString;
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};

/// A larger program is told from another by its name alone.
const MAX_SCRIPT: u64 = 1 << 20;

pub struct Oracle<'a> {
    /// The command; with none, a person answers.
    pub words: &'a [OsString],
    pub pass_node: bool,
    /// The most runs on one node.
    pub repeat: u32,
    pub history: Option<History<'a>>,
    pub in_place: bool,
    pub lanes: Lanes,
}

/// One for each query of a round, made when it is first needed.
#[derive(Default)]
pub struct Lanes(Vec<Lane>);

struct Lane {
    checkout: Option<Checkout>,
    guard: Guard,
}

/// The command as text, and a hash of the script that it runs, if it names one first or second.
pub(crate) fn identify(words: &[OsString]) -> Option<(String, Option<String>)> {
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

impl Oracle<'_> {
    /// What a status means: `Some(None)` for a skip.
    pub(crate) fn answer(is_history: bool, status: ExitStatus) -> Option<Option<bool>> {
        match (status.code()?, is_history) {
            (0, false) | (1..=124, true) => Some(Some(true)),
            (1, false) | (0, true) => Some(Some(false)),
            (125, true) => Some(None),
            _ => None,
        }
    }

    pub(crate) fn open_lanes(&mut self, count: usize) -> Result<()> {
        while self.lanes.0.len() < count {
            let tested = self.history.filter(|_| self.in_place || !self.words.is_empty());
            let made = tested.map(|history| Checkout::new(&history, self.in_place, self.words));
            let (checkout, lock) = made.transpose()?.unzip();
            let guard = Guard::start(checkout.as_ref().map(Checkout::cleanup), lock)?;
            self.lanes.0.push(Lane { checkout, guard });
        }
        Ok(())
    }

    /// For a person who tests in place. After a signal it never returns.
    pub(crate) fn check_out(&mut self, node: &str) -> Result<()> {
        self.lanes.0[0].check_out(node)
    }

    pub(crate) fn test(&mut self, node: &str) -> Result<ExitStatus> {
        let mut result = None;
        self.test_all(&[node], |_, status| result = Some(status))?;
        result.expect("each node is heard of")
    }

    /// `hear` gets the place of each node and its status, as they come.
    pub(crate) fn test_all(
        &mut self,
        nodes: &[&str],
        mut hear: impl FnMut(usize, Result<ExitStatus>),
    ) -> Result<()> {
        self.open_lanes(nodes.len())?;
        let Self { words, pass_node, repeat, history, .. } = *self;
        let is_history = history.is_some();
        let (sender, statuses) = std::sync::mpsc::channel();
        std::thread::scope(|scope| {
            for (at, (lane, node)) in self.lanes.0.iter_mut().zip(nodes).enumerate() {
                let sender = sender.clone();
                scope.spawn(move || {
                    let is_no = |status: &Result<_>| {
                        status
                            .as_ref()
                            .is_ok_and(|&own| Self::answer(is_history, own) == Some(Some(false)))
                    };
                    let mut status = lane.run(words, pass_node, node);
                    for _ in 1..repeat {
                        status =
                            if is_no(&status) { lane.run(words, pass_node, node) } else { break };
                    }
                    sender.send((at, status))
                });
            }
            drop(sender);
            statuses.into_iter().for_each(|(at, status)| hear(at, status));
        });
        Ok(())
    }

    /// Cleans up now, and returns whether that worked.
    pub(crate) fn finish(&self) -> bool {
        self.lanes.0.iter().filter(|lane| !lane.guard.finish()).count() == 0
    }
}

impl Lane {
    fn check_out(&mut self, node: &str) -> Result<()> {
        let _held = self.guard.hold();
        self.checkout.as_mut().map_or(Ok(()), |checkout| checkout.switch_to(node))
    }

    fn run(&mut self, typed: &[OsString], pass_node: bool, node: &str) -> Result<ExitStatus> {
        self.check_out(node)?;
        let mut words = typed.to_vec();
        if words.iter().any(|word| word == "{}") {
            words.iter_mut().filter(|word| *word == "{}").for_each(|word| *word = node.into());
        } else if pass_node {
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
        let failure = || format!("cannot run the oracle {}", typed[0].display());
        self.guard.run(&mut command).with_context(failure)
    }
}
