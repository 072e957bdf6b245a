//! The memory of a worker and its descendants, from Linux's `/proc`.

/// In bytes.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// The most that was resident at once.
    pub peak: u64,
    /// The most that one process has allocated now, touched or not.
    allocated: u64,
}

impl Usage {
    /// The peak is exact only where that decides whether it is above `limit`, and else too high.
    #[cfg(target_os = "linux")]
    pub fn of(root: u32, limit: u64) -> Self {
        use procfs::process::Process;
        let (mut usage, mut largest) = (Self::default(), 0);
        let mut family = Vec::new();
        for pid in crate::descendants::family(root) {
            let Ok(process) = Process::new(pid as i32) else { continue };
            let Ok(status) = process.status() else { continue };
            let bytes = |kilobytes: Option<u64>| kilobytes.unwrap_or(0) << 10;
            largest = largest.max(bytes(status.vmhwm));
            usage.peak += bytes(status.vmhwm);
            usage.allocated = usage.allocated.max(bytes(status.vmdata));
            family.push((process, bytes(status.vmrss)));
        }
        if usage.peak > limit && largest <= limit {
            // A page that several processes share counts for a part in each. Reading that is slow.
            let share = |(process, resident): &(Process, u64)| match process.smaps_rollup() {
                Ok(rollup) => rollup
                    .memory_map_rollup
                    .iter()
                    .filter_map(|map| map.extension.map.get("Pss"))
                    .sum(),
                Err(_)
                    if process.is_alive()
                        && process.status().is_ok_and(|now| now.vmrss.is_some()) =>
                {
                    *resident
                }
                Err(_) => 0,
            };
            // A fork or an exit between two processes' turns counts a page twice, but not in every pass.
            let mut passes = (0..3).map(|_| family.iter().map(share).sum::<u64>());
            usage.peak =
                passes.find(|&sum| sum <= limit).map_or(usage.peak, |sum| sum.max(largest));
        }
        usage
    }

    #[cfg(not(target_os = "linux"))]
    pub fn of(_root: u32, _limit: u64) -> Self {
        Self::default()
    }

    /// Stacks and runtimes reserve much that they never touch, so reserving gets a wide margin.
    pub fn exceeds(&self, limit: u64) -> bool {
        self.peak > limit || self.allocated > limit.saturating_mul(4).saturating_add(8 << 30)
    }
}
