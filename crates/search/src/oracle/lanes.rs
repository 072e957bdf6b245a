//! The places in which nodes are tested: one for each query of a round, made when it is first needed.

use super::guard::Guard;
use crate::endings::Ending;
use crate::git::{Checkout, History};
use anyhow::{Context, Result};
use std::ffi::OsString;
use std::os::fd::AsFd;
use std::process::{Command, Stdio};
use std::time::Duration;

pub struct Lanes {
    /// The history whose commits are checked out, and whether that is in the user's own tree.
    checked_out: Option<(History, bool)>,
    pub(super) all: Vec<Lane>,
}

pub(super) struct Lane {
    pub checkout: Option<Checkout>,
    guard: Guard,
}

impl Lanes {
    pub fn new(history: Option<History>, in_place: bool) -> Self {
        Self { checked_out: history.map(|history| (history, in_place)), all: Vec::new() }
    }

    pub(super) fn is_in_place(&self) -> bool {
        matches!(self.checked_out, Some((_, true)))
    }

    /// `words` are the command that will run in them.
    pub fn open(&mut self, count: usize, words: &[OsString]) -> Result<()> {
        while self.all.len() < count {
            let made = self
                .checked_out
                .as_ref()
                .map(|(history, in_place)| Checkout::new(history, *in_place, words));
            let (checkout, lock) = made.transpose()?.unzip();
            let guard = Guard::start(checkout.as_ref().map(Checkout::cleanup), lock)?;
            self.all.push(Lane { checkout, guard });
        }
        Ok(())
    }

    /// For a person who tests in place. After a signal it never returns.
    pub fn check_out(&mut self, node: &str) -> Result<()> {
        self.all[0].check_out(node)
    }

    /// Cleans up now, and returns whether that worked.
    pub fn finish(&self) -> bool {
        self.all.iter().filter(|lane| !lane.guard.finish()).count() == 0
    }
}

impl Lane {
    fn check_out(&mut self, node: &str) -> Result<()> {
        let _held = self.guard.hold();
        self.checkout.as_mut().map_or(Ok(()), |checkout| checkout.switch_to(node))
    }

    pub fn run(
        &mut self,
        words: Vec<OsString>,
        node: &str,
        time_limit: Option<Duration>,
    ) -> Result<Ending> {
        self.check_out(node)?;
        let failure = format!("cannot run the oracle {}", words[0].display());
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
        self.guard.run(&mut command, time_limit).context(failure)
    }
}
