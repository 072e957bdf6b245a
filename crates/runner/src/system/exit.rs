//! How a process ended, in words.

use rustix::process::Signal;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

pub fn describe_exit(status: ExitStatus) -> String {
    let cause = match status.signal().and_then(Signal::from_named_raw) {
        Some(Signal::SEGV | Signal::BUS) => "a segmentation fault or a stack overflow",
        Some(Signal::ABORT) => "an abort",
        Some(Signal::KILL) => "a kill, perhaps for lack of memory",
        _ => "a signal",
    };
    status.code().map_or_else(
        || format!("died of {cause} ({status})"),
        |code| format!("exited with status {code}"),
    )
}
