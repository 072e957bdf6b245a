//! The memory of a worker and its descendants.

use super::processes::RECENT;
use super::reader::processes;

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
    pub fn of(root: u32, limit: u64) -> Self {
        let (mut usage, mut largest, family) =
            (Self::default(), 0, processes().family(root, RECENT));
        for memory in family.iter().filter_map(|&pid| processes().memory(pid)) {
            largest = largest.max(memory.peak);
            usage.peak += memory.peak;
            usage.allocated = usage.allocated.max(memory.allocated);
        }
        if usage.peak > limit && largest <= limit {
            // This is slow. A fork or an exit between two processes' turns counts a page twice, but not in every pass.
            let share = |&pid: &u32| processes().proportional_memory(pid);
            let mut passes = (0..3).map(|_| family.iter().map(share).sum::<u64>());
            usage.peak =
                passes.find(|&sum| sum <= limit).map_or(usage.peak, |sum| sum.max(largest));
        }
        usage
    }

    /// Stacks and runtimes reserve much that they never touch, so reserving gets a wide margin.
    pub fn exceeds(&self, limit: u64) -> bool {
        self.peak > limit || self.allocated > limit.saturating_mul(4).saturating_add(8 << 30)
    }
}
