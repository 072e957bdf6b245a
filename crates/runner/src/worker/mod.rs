//! A worker loads one plugin and referees its games. It is a child process under enforced limits,
//! unless the plugin lives in this process or there is no program to start.

mod child;
mod messages;
mod process;
mod thread;

pub use child::serve;
pub use messages::Play;
pub(crate) use process::Process;

use crate::limits::Limits;
use crate::play::Played;
use crate::program::Program;
use crate::source::{Description, LoadError, Source};
use crate::trace::Seen;
use anyhow::Result;
use thread::Thread;

pub enum Worker {
    Process(Box<Process>),
    Thread(Thread),
}

impl Worker {
    /// The outer error is the host's own; the inner one is the plugin's.
    pub(crate) fn start(
        source: &Source,
        limits: Limits,
        show_output: bool,
    ) -> Result<Result<Self, LoadError>> {
        Ok(match (source, Program::installed()) {
            (Source::Linked(_), _) | (Source::Bundled(_), Err(_)) => {
                Ok(Self::Thread(Thread::start(source)?))
            }
            _ => Process::start(source, limits, show_output)?
                .map(|started| Self::Process(started.0.into())),
        })
    }

    pub(crate) fn describe(
        source: &Source,
        limits: Limits,
    ) -> Result<Result<Description, LoadError>> {
        Ok(match source {
            Source::Linked(_) | Source::Bundled(_) => {
                crate::load::load(source).map(|loaded| loaded.1)
            }
            _ => Process::start(source, limits, false)?.map(|started| started.1),
        })
    }

    pub(crate) fn play(&mut self, request: &Play) -> Played {
        match self {
            Self::Process(process) => process.play(request),
            Self::Thread(thread) => thread.play(request),
        }
    }

    /// What a command has looked at since it started.
    pub(crate) fn seen(&mut self) -> Result<Option<Seen>> {
        if let Self::Process(process) = self { process.seen() } else { Ok(None) }
    }

    pub(crate) fn source(&self) -> Option<&Source> {
        if let Self::Process(process) = self { Some(&process.source) } else { None }
    }

    /// Whether it is alive, and small enough to be worth keeping while it is idle.
    pub(crate) fn is_lean(&self) -> bool {
        if let Self::Process(process) = self { process.is_lean() } else { true }
    }
}
