//! What a cell costs, as its worker measures it.

use posetbench_results::Cost;
use rustix::time::{ClockId, clock_gettime};
use std::time::Duration;

/// A quicker cell keeps the last peak that was read, since reading one would take longer than the cell.
const BRIEF: Duration = Duration::from_millis(1);

pub struct Meter {
    /// Whether the plugin is a command, whose processes count too.
    has_children: bool,
    /// The last peak that was read, unless it has been reset since.
    peak: Option<u64>,
    must_reset: bool,
}

impl Meter {
    pub fn new(has_children: bool) -> Self {
        Self { has_children, peak: None, must_reset: false }
    }

    fn processes(&self) -> Vec<u32> {
        if self.has_children {
            crate::descendants::family(std::process::id())
        } else {
            vec![std::process::id()]
        }
    }

    fn cpu(&self) -> Duration {
        let own = Duration::try_from(clock_gettime(ClockId::ProcessCPUTime)).unwrap_or_default();
        let others = self.processes().into_iter().skip(1).filter_map(system::cpu);
        own + others.sum()
    }

    pub fn measure<T>(&mut self, cell: impl FnOnce() -> T) -> (T, Cost) {
        if std::mem::take(&mut self.must_reset) {
            self.processes().into_iter().for_each(system::reset_peak);
            self.peak = None;
        }
        let before = self.cpu();
        let result = cell();
        let cpu = self.cpu().saturating_sub(before);
        self.must_reset = cpu > BRIEF;
        let known = self.peak.filter(|_| !self.must_reset);
        let peak = known.unwrap_or_else(|| {
            self.processes().into_iter().filter_map(system::peak_kilobytes).sum()
        });
        self.peak = Some(peak);
        (result, Cost { cpu_seconds: cpu.as_micros() as f32 / 1e6, peak_kilobytes: peak as u32 })
    }
}

#[cfg(target_os = "linux")]
mod system {
    use procfs::process::{ClearRefs, Process};
    use std::time::Duration;

    /// With the children that it has waited for. Ticks are coarse, so a young process is read finely.
    pub fn cpu(pid: u32) -> Option<Duration> {
        let process = Process::new(pid as i32).ok()?;
        let stat = process.stat().ok()?;
        let time = |ticks: u64| Duration::from_secs(ticks) / procfs::ticks_per_second() as u32;
        let fine = process.schedstat().map_or(0, |times| times.sum_exec_runtime);
        Some(
            time(stat.utime + stat.stime).max(Duration::from_nanos(fine))
                + time((stat.cutime + stat.cstime) as u64),
        )
    }

    pub fn peak_kilobytes(pid: u32) -> Option<u64> {
        Process::new(pid as i32).ok()?.status().ok()?.vmhwm
    }

    pub fn reset_peak(pid: u32) {
        let _ = Process::new(pid as i32).and_then(|process| process.clear_refs(ClearRefs::PeakRSS));
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub fn cpu(_: u32) -> Option<std::time::Duration> {
        None
    }

    pub fn peak_kilobytes(_: u32) -> Option<u64> {
        None
    }

    pub fn reset_peak(_: u32) {}
}
