//! What a cell costs, as its worker measures it.

use super::processes::RECENT;
use super::reader::processes;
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

    fn family(&self) -> Vec<u32> {
        if self.has_children {
            processes().family(std::process::id(), RECENT)
        } else {
            vec![std::process::id()]
        }
    }

    fn cpu(&self) -> Duration {
        let own = Duration::try_from(clock_gettime(ClockId::ProcessCPUTime)).unwrap_or_default();
        let others = self.family().into_iter().skip(1).filter_map(|pid| processes().cpu(pid));
        own + others.sum()
    }

    pub fn measure<T>(&mut self, cell: impl FnOnce() -> T) -> (T, Cost) {
        if std::mem::take(&mut self.must_reset) {
            self.family().into_iter().for_each(|pid| processes().reset_peak(pid));
            self.peak = None;
        }
        let before = self.cpu();
        let result = cell();
        let cpu = self.cpu().saturating_sub(before);
        self.must_reset = cpu > BRIEF;
        let known = self.peak.filter(|_| !self.must_reset);
        let peak = known.unwrap_or_else(|| {
            self.family()
                .into_iter()
                .filter_map(|pid| processes().memory(pid))
                .map(|own| own.peak >> 10)
                .sum()
        });
        self.peak = Some(peak);
        (result, Cost { cpu_seconds: cpu.as_micros() as f32 / 1e6, peak_kilobytes: peak as u32 })
    }
}
