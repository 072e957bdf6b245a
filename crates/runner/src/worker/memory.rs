//! The memory of a worker and its descendants, from Linux's `/proc`.

/// In bytes, summed over the processes.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// The most that was resident at once.
    pub peak: u64,
    /// What is allocated now, touched or not.
    allocated: u64,
}

impl Usage {
    pub fn of(root: u32) -> Self {
        let mut usage = Self::default();
        let mut pending = vec![root.to_string()];
        while let Some(pid) = pending.pop() {
            let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap_or_default();
            let bytes = |field: &str| {
                let value =
                    status.lines().find_map(|line| line.strip_prefix(field)?.strip_suffix("kB"));
                value.and_then(|value| value.trim().parse::<u64>().ok()).unwrap_or(0) << 10
            };
            usage.peak += bytes("VmHWM:");
            usage.allocated += bytes("VmData:");
            for thread in
                std::fs::read_dir(format!("/proc/{pid}/task")).into_iter().flatten().flatten()
            {
                let children =
                    std::fs::read_to_string(thread.path().join("children")).unwrap_or_default();
                pending.extend(children.split_whitespace().map(String::from));
            }
        }
        usage
    }

    /// Stacks and runtimes reserve much that they never touch, so reserving gets a wide margin.
    pub fn exceeds(&self, limit: u64) -> bool {
        self.peak > limit || self.allocated > limit.saturating_mul(4).saturating_add(8 << 30)
    }
}
