//! What posetbench needs to know about running processes.

use std::time::Duration;

/// In bytes.
#[derive(Clone, Copy, Default)]
pub struct Memory {
    /// The most that was resident at once, or what is now if the system keeps no peak.
    pub peak: u64,
    /// What is allocated now, touched or not; or 0 if that is not known.
    pub allocated: u64,
}

pub trait Processes: Sync {
    /// `root` and its descendants, if they are running, parents first. The list may be `age` old.
    fn family(&self, root: u32, age: Duration) -> Vec<u32>;

    fn memory(&self, pid: u32) -> Option<Memory>;

    fn cpu(&self, pid: u32) -> Option<Duration>;

    /// What is resident, where a page that several processes share counts for a part in each.
    fn proportional_memory(&self, pid: u32) -> u64 {
        self.memory(pid).map_or(0, |memory| memory.peak)
    }

    fn reset_peak(&self, _pid: u32) {}
}

/// Watching a worker can make do with a list of this age, which spares reading all processes at each tick.
pub const RECENT: Duration = Duration::from_millis(100);
