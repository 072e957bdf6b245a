//! Processes on Linux, from `/proc`.

use super::processes::{Memory, Processes};
use procfs::process::{ClearRefs, Process};
use std::time::Duration;

pub struct Linux;

fn process(pid: u32) -> Option<Process> {
    Process::new(pid as i32).ok()
}

fn bytes(kilobytes: Option<u64>) -> u64 {
    kilobytes.unwrap_or(0) << 10
}

impl Processes for Linux {
    fn family(&self, root: u32, _: Duration) -> Vec<u32> {
        let (mut family, mut pending) = (Vec::new(), vec![root]);
        while let Some(pid) = pending.pop() {
            let Some(process) = process(pid) else { continue };
            let threads = process.tasks().into_iter().flatten().flatten();
            pending.extend(threads.flat_map(|thread| thread.children().unwrap_or_default()));
            family.extend(process.is_alive().then_some(pid));
        }
        family
    }

    fn memory(&self, pid: u32) -> Option<Memory> {
        let status = process(pid)?.status().ok()?;
        Some(Memory { peak: bytes(status.vmhwm), allocated: bytes(status.vmdata) })
    }

    /// With the children that it has waited for. Ticks are coarse, so a young process is read finely.
    fn cpu(&self, pid: u32) -> Option<Duration> {
        let process = process(pid)?;
        let stat = process.stat().ok()?;
        let time = |ticks: u64| Duration::from_secs(ticks) / procfs::ticks_per_second() as u32;
        let fine = process.schedstat().map_or(0, |times| times.sum_exec_runtime);
        let own = time(stat.utime + stat.stime).max(Duration::from_nanos(fine));
        Some(own + time((stat.cutime + stat.cstime) as u64))
    }

    fn proportional_memory(&self, pid: u32) -> u64 {
        let Some(process) = process(pid) else { return 0 };
        let Ok(rollup) = process.smaps_rollup() else {
            return process.status().map_or(0, |status| bytes(status.vmrss));
        };
        rollup.memory_map_rollup.iter().filter_map(|map| map.extension.map.get("Pss")).sum()
    }

    fn reset_peak(&self, pid: u32) {
        process(pid).map(|process| process.clear_refs(ClearRefs::PeakRSS));
    }
}
