//! The host's side of a worker: it waits for replies, drains output and enforces the limits.

use super::messages::{Loading, Play, Reply, Task, body, frame};
use crate::limits::Limits;
use crate::outcome::Outcome;
use crate::play::Played;
use crate::program::helper;
use crate::source::{Description, LoadError, Source};
use crate::system::{Usage, describe_exit};
use crate::trace::{FOLDER_VARIABLE, Seen, Trace};
use anyhow::{Context, Result};
use bytesize::ByteSize;
use posetbench_results::Status;
use posetbench_text::{check_cancelled, inform};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::io::{Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, ChildStderr, ChildStdin, ChildStdout, Stdio};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(10);
/// Starting an interpreter may take longer than a short limit on cells allows.
const LEAST_LOADING_TIME: Duration = Duration::from_secs(3);
/// How much of a plugin's latest output goes into a message.
const TAIL_BYTES: usize = 1500;

pub struct Process {
    pub source: Source,
    child: Child,
    requests: ChildStdin,
    replies: ChildStdout,
    output: ChildStderr,
    /// `Some` once the process has been waited for, after which its number may be another's.
    ended: Option<String>,
    limits: Limits,
    show_output: bool,
    tail: Vec<u8>,
    printed: u64,
    usage: Usage,
    /// Only for a command.
    trace: Option<Trace>,
}

impl Process {
    fn spawn(source: &Source, limits: Limits, show_output: bool) -> Result<Self> {
        let mut command = helper("worker")?;
        command.process_group(0).env("RUST_BACKTRACE", "0");
        command.envs(show_output.then_some(("POSETBENCH_SHOW_OUTPUT", "1")));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.env_remove(FOLDER_VARIABLE);
        let trace = matches!(source, Source::Command { .. }).then(|| Trace::of(&mut command));
        let trace = trace.transpose()?;
        let mut child =
            command.spawn().context("cannot start a worker process; try fewer --jobs")?;
        let worker = Self {
            source: source.clone(),
            requests: child.stdin.take().expect("piped"),
            replies: child.stdout.take().expect("piped"),
            output: child.stderr.take().expect("piped"),
            child,
            ended: None,
            limits,
            show_output,
            tail: Vec::new(),
            printed: 0,
            usage: Usage::default(),
            trace,
        };
        rustix::io::ioctl_fionbio(&worker.requests, true)?;
        rustix::io::ioctl_fionbio(&worker.output, true)?;
        Ok(worker)
    }

    /// What a command prints, or why it failed, and what it looked at.
    pub(crate) fn capture(
        source: &Source,
        limits: Limits,
    ) -> Result<(Result<String, String>, Option<Seen>)> {
        let mut worker = Self::spawn(source, limits, false)?;
        let printed = worker
            .exchange(&Task::Capture(source.clone()), limits.time)
            .unwrap_or_else(|failure| Err(failure.1));
        check_cancelled()?;
        let seen = worker.seen()?;
        Ok((printed.map_err(|why| worker.with_output(why)), seen))
    }

    /// The outer error is the host's own; the inner one is the plugin's.
    pub fn start(
        source: &Source,
        limits: Limits,
        show_output: bool,
    ) -> Result<Result<(Self, Description), LoadError>> {
        let mut worker = Self::spawn(source, limits, show_output)?;
        Ok(
            match worker.exchange::<Loading>(
                &Task::Load(source.clone()),
                limits.time.max(LEAST_LOADING_TIME),
            ) {
                Ok(Ok(description)) => {
                    let seen = worker.seen()?;
                    Ok((worker, Description { seen, ..description }))
                }
                Ok(Err(LoadError::Failed(status, why))) | Err((status, why)) => {
                    Err(LoadError::Failed(status, worker.with_output(why)))
                }
                Ok(Err(rejected)) => Err(rejected),
            },
        )
    }

    pub fn play(&mut self, request: &Play) -> Played {
        (self.tail, self.printed) = (Vec::new(), 0);
        let (status, why) = match self.exchange::<Played>(request, self.limits.time) {
            Ok(Played { outcome: Outcome { status: Status::Crashed, message, .. }, .. }) => {
                (Status::Crashed, message.unwrap_or_default())
            }
            Ok(played) => return played,
            Err(failure) => failure,
        };
        Outcome::failed(status, self.with_output(why)).into()
    }

    /// What a command has looked at since it started.
    pub fn seen(&mut self) -> Result<Option<Seen>> {
        self.trace.as_mut().map(Trace::seen).transpose()
    }

    /// Whether the worker is alive, and small enough to be worth keeping while it is idle.
    pub fn is_lean(&self) -> bool {
        self.ended.is_none() && self.usage.peak < 200 << 20
    }

    fn exchange<T: DeserializeOwned>(
        &mut self,
        request: &impl Serialize,
        time: Duration,
    ) -> Result<T, (Status, String)> {
        let crashed = |why: &dyn std::fmt::Display| (Status::Crashed, why.to_string());
        let request = frame(request).map_err(|error| crashed(&error))?;
        let (mut unsent, mut reply) = (&request[..], Vec::new());
        let started = Instant::now();
        let mut checked = started;
        let mut output_open = true;
        let mut interim = None;
        let last = loop {
            if let Some(bytes) = body(&reply) {
                let (length, read) = (bytes.len(), postcard::from_bytes::<Reply<T>>(bytes));
                reply.drain(..4 + length);
                match read.map_err(|_| crashed(&"it wrote over the worker's reply"))? {
                    Reply { body, is_final: true } => break body,
                    Reply { body, .. } => interim = Some(body),
                }
                continue;
            }
            if !unsent.is_empty() {
                unsent = &unsent[self.requests.write(unsent).unwrap_or(0)..];
            }
            let (replied, printed) = self.wait(!unsent.is_empty(), output_open);
            if printed {
                output_open = self.drain() != Some(0);
            }
            let mut chunk = [0; 8192];
            match replied.then(|| self.replies.read(&mut chunk).unwrap_or(0)) {
                Some(0) => return Err(crashed(&self.end())),
                Some(length) => reply.extend(&chunk[..length]),
                None => {}
            }
            if checked.elapsed() >= TICK {
                checked = Instant::now();
                self.check_memory()?;
                // A process that the plugin forked may hold the pipe open after the worker has died.
                if !replied && self.has_died() && !self.wait(false, false).0 {
                    return Err(crashed(&self.end()));
                }
            }
            // A host that was suspended may find the reply already there.
            if !replied && (started.elapsed() > time || check_cancelled().is_err()) {
                let why = Outcome::timed_out(time).message.unwrap_or_default();
                return interim.inspect(|_| drop(self.end())).ok_or((Status::Timeout, why));
            }
        };
        if started.elapsed() >= TICK / 4 {
            self.check_memory()?;
        }
        if self.show_output {
            self.drain();
        }
        Ok(last)
    }

    /// Waits a tick at most. Returns whether there is a reply, and whether there is output, to read.
    fn wait(&self, sending: bool, output_open: bool) -> (bool, bool) {
        let mut pipes = vec![PollFd::new(&self.replies, PollFlags::IN)];
        pipes.extend(output_open.then(|| PollFd::new(&self.output, PollFlags::IN)));
        pipes.extend(sending.then(|| PollFd::new(&self.requests, PollFlags::OUT)));
        let _ = poll(&mut pipes, Timespec::try_from(TICK).ok().as_ref());
        (!pipes[0].revents().is_empty(), output_open && !pipes[1].revents().is_empty())
    }

    fn check_memory(&mut self) -> Result<(), (Status, String)> {
        self.usage = Usage::of(self.child.id(), self.limits.memory);
        if self.usage.exceeds(self.limits.memory) {
            return Err((
                Status::OutOfMemory,
                format!("stopped at the memory_limit of {}", ByteSize(self.limits.memory)),
            ));
        }
        Ok(())
    }

    fn has_died(&self) -> bool {
        let without_reaping = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        matches!(waitid(WaitId::Pid(Pid::from_child(&self.child)), without_reaping), Ok(Some(_)))
    }

    /// Reads once from the plugin's output, if there is any. Returns how many bytes that gave.
    fn drain(&mut self) -> Option<usize> {
        let mut chunk = vec![0; 1 << 16];
        let length = self.output.read(&mut chunk).ok()?;
        if self.show_output && length > 0 {
            inform(String::from_utf8_lossy(&chunk[..length]).trim_end_matches('\n'));
        }
        self.printed += length as u64;
        self.tail.extend(&chunk[..length]);
        self.tail.drain(..self.tail.len().saturating_sub(TAIL_BYTES));
        Some(length)
    }

    /// Ends the worker, and adds what the plugin last printed to the reason.
    fn with_output(&mut self, mut why: String) -> String {
        self.end();
        self.drain();
        let tail = String::from_utf8_lossy(&self.tail);
        // Rust's advice on backtraces, and its thread numbers, would only differ from run to run.
        let lines = tail
            .lines()
            .filter(|line| !line.trim().is_empty() && !line.starts_with("note: run with"));
        let lines: Vec<_> = lines
            .map(|line| {
                line.split_once(") ")
                    .filter(|_| line.starts_with("thread '"))
                    .map_or(line, |parts| parts.1)
            })
            .collect();
        if !lines.is_empty() {
            let flood = if self.printed > 1 << 20 { " flooded its output, and last" } else { "" };
            why += &format!(
                "; it{flood} printed:\n{}",
                lines[lines.len().saturating_sub(16)..].join("\n")
            );
        }
        why
    }

    /// Kills the worker's whole process group. Returns how the worker itself ended.
    fn end(&mut self) -> String {
        let child = &mut self.child;
        let end = || {
            let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
            let _ = child.kill();
            format!(
                "the worker {}",
                child.wait().map_or_else(|error| error.to_string(), describe_exit)
            )
        };
        self.ended.get_or_insert_with(end).clone()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}
