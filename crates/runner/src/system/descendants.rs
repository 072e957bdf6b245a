//! Ending a process and all that it has started.

use super::reader::processes;
use rustix::process::{Pid, Signal, kill_process};
use std::time::{Duration, Instant};

/// How long processes get to end by themselves.
const GRACE: Duration = Duration::from_secs(3);

/// Asks the family of `root` to end, and kills those that will not.
pub fn end_family(root: u32) {
    let family = |root| processes().family(root, Duration::ZERO);
    let (mut running, started) = (family(root), Instant::now());
    let send = |pids: &[u32], signal| {
        pids.iter()
            .filter_map(|&pid| Pid::from_raw(pid as i32))
            .for_each(|pid| _ = kill_process(pid, signal));
    };
    send(&running, Signal::TERM);
    while !running.is_empty() && started.elapsed() < GRACE {
        std::thread::sleep(Duration::from_millis(10));
        running = running.into_iter().flat_map(family).collect();
        running.sort_unstable();
        running.dedup();
    }
    send(&running, Signal::KILL);
}
