//! A process and all that it has started, from Linux's `/proc`.

use rustix::process::{Pid, Signal, kill_process};
use std::time::{Duration, Instant};

/// How long processes get to end by themselves.
const GRACE: Duration = Duration::from_secs(3);

/// Those that are running, parents first.
#[cfg(target_os = "linux")]
pub(crate) fn family(root: u32) -> Vec<u32> {
    let (mut family, mut pending) = (Vec::new(), vec![root]);
    while let Some(pid) = pending.pop() {
        let Ok(process) = procfs::process::Process::new(pid as i32) else { continue };
        let threads = process.tasks().into_iter().flatten().flatten();
        pending.extend(threads.flat_map(|thread| thread.children().unwrap_or_default()));
        family.extend(process.is_alive().then_some(pid));
    }
    family
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn family(root: u32) -> Vec<u32> {
    let is_alive = |pid| rustix::process::test_kill_process(pid).is_ok();
    Vec::from_iter(Pid::from_raw(root as i32).is_some_and(is_alive).then_some(root))
}

/// Asks the family of `root` to end, and kills those that will not.
pub fn end_family(root: u32) {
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
