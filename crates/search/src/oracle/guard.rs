//! A second process that ends the oracle and restores the work tree, however the search ends.
//!
//! It reads what there is to clean up from a pipe, and does so when that closes.

use crate::endings::Ending;
use crate::git::Cleanup;
use anyhow::{Context, Result};
use posetbench_runner::helper;
use posetbench_runner::system::{end_family, ignores_hang_up, started_with};
use serde::{Deserialize, Serialize};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;
use std::fs::File;
use std::io::Write;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, SystemTime};

/// The variable by which the guard finds an oracle whose process id it was not yet told.
const MARK: &str = "POSETBENCH_ORACLE_RUN";

#[derive(Serialize, Deserialize)]
enum Duty {
    Oracle(Stage),
    Cleanup(Cleanup),
}

#[derive(Serialize, Deserialize)]
enum Stage {
    Idle,
    Starting(String),
    Running(u32),
}

pub struct Guard {
    process: Arc<Mutex<Child>>,
    is_signalled: Arc<AtomicBool>,
}

fn dismiss(process: &mut Child) -> bool {
    // Waiting closes its pipe first.
    process.wait().is_ok_and(|status| status.success())
}

fn instruct(process: &mut Child, duty: &Duty) -> Result<()> {
    let pipe = process.stdin.as_mut().context("the guard has been dismissed")?;
    pipe.write_all((serde_json::to_string(duty)? + "\n").as_bytes())
        .context("the search's guard process has gone")
}

impl Guard {
    /// The guard holds `lock` until it has cleaned up.
    pub fn start(cleanup: Option<Cleanup>, lock: Option<File>) -> Result<Self> {
        let mut command = helper("guard")?;
        // In a group of its own, a signal to the search's group spares it.
        command
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(lock.map_or_else(Stdio::null, Stdio::from));
        let mut process = command.spawn().context("cannot start the search's guard process")?;
        if let Some(cleanup) = cleanup {
            instruct(&mut process, &Duty::Cleanup(cleanup))?;
        }
        let guard = Self { process: Arc::new(Mutex::new(process)), is_signalled: Arc::default() };
        let signals = Vec::from_iter(
            [SIGINT, SIGTERM, SIGQUIT].into_iter().chain((!ignores_hang_up()).then_some(SIGHUP)),
        );
        for &signal in &signals {
            signal_hook::flag::register(signal, guard.is_signalled.clone())?;
        }
        let (mut signals, process) = (Signals::new(signals)?, guard.process.clone());
        std::thread::spawn(move || {
            if let Some(signal) = signals.forever().next() {
                let mut process = process.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
                dismiss(&mut process);
                let _ = signal_hook::low_level::emulate_default_handler(signal);
                std::process::exit(1);
            }
        });
        Ok(guard)
    }

    /// Holds off the cleaning up. After a signal it never returns, so nothing more is done or logged.
    pub fn hold(&self) -> MutexGuard<'_, Child> {
        while self.is_signalled.load(Ordering::SeqCst) {
            std::thread::park();
        }
        self.process.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
    }

    pub fn run(&self, oracle: &mut Command, time_limit: Option<Duration>) -> Result<Ending> {
        let mut held = self.hold();
        let mark = format!("{}-{}", held.id(), SystemTime::UNIX_EPOCH.elapsed()?.as_nanos());
        oracle.env(MARK, &mark);
        instruct(&mut held, &Duty::Oracle(Stage::Starting(mark.clone())))?;
        let mut child = oracle.spawn()?;
        instruct(&mut held, &Duty::Oracle(Stage::Running(child.id())))?;
        drop(held);
        let (pid, (ended, end)) = (child.id(), mpsc::channel::<()>());
        let watch = move |limit| {
            let is_late = end.recv_timeout(limit) == Err(RecvTimeoutError::Timeout);
            if is_late {
                // The mark also finds the children that have left its family.
                end_family(pid);
                started_with(MARK, &mark).into_iter().for_each(end_family);
            }
            is_late
        };
        let watchdog = time_limit.map(|limit| std::thread::spawn(move || watch(limit)));
        let status = child.wait()?;
        drop(ended);
        let is_late = watchdog.is_some_and(|thread| thread.join().unwrap_or(false));
        instruct(&mut self.hold(), &Duty::Oracle(Stage::Idle))?;
        Ok(if is_late { Ending::Timeout } else { Ending::of(status) })
    }

    /// Cleans up now, and returns whether that worked.
    pub fn finish(&self) -> bool {
        dismiss(&mut self.hold())
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.finish();
    }
}

/// The guard's own side.
pub fn stand_guard() -> Result<u8> {
    let (mut oracle, mut cleanup) = (Stage::Idle, None);
    for line in std::io::stdin().lines().map_while(Result::ok) {
        match serde_json::from_str(&line) {
            Ok(Duty::Oracle(stage)) => oracle = stage,
            Ok(Duty::Cleanup(own)) => cleanup = Some(own),
            Err(_) => break,
        }
    }
    match oracle {
        Stage::Idle => {}
        Stage::Running(pid) => end_family(pid),
        Stage::Starting(mark) => {
            // The oracle lets go of the pipe just before its environment can be read.
            std::thread::sleep(Duration::from_millis(100));
            started_with(MARK, &mark).into_iter().for_each(end_family);
        }
    }
    cleanup.as_ref().map_or(Ok(()), Cleanup::run).map(|()| 0)
}
