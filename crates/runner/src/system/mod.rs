//! All that differs between operating systems. The rest of posetbench uses only `std` and POSIX.
//!
//! `portable` reads processes on any system, and is what a Mac runs. `linux` reads them faster and
//! knows more. Setting `POSETBENCH_PORTABLE` makes Linux run the portable code too, which tests it.

mod affinity;
mod descendants;
mod exit;
#[cfg(target_os = "linux")]
mod linux;
mod memory;
mod meter;
mod portable;
mod processes;
mod reader;
mod signals;

pub(crate) use affinity::Pair;
pub use descendants::end_family;
pub use exit::describe_exit;
pub(crate) use memory::Usage;
pub(crate) use meter::Meter;
pub use portable::started_with;
pub use signals::ignores_hang_up;

use rustix::process::{Resource, getrlimit};
use std::path::Path;

pub fn machine_name() -> String {
    rustix::system::uname().nodename().to_string_lossy().into_owned()
}

pub fn is_writable(path: &Path) -> bool {
    rustix::fs::access(path, rustix::fs::Access::WRITE_OK).is_ok()
}

/// How many files this process has open, and how many it may have.
pub(crate) fn open_files() -> (usize, usize) {
    let limit = getrlimit(Resource::Nofile).current.map_or(usize::MAX, |most| most as usize);
    (std::fs::read_dir("/dev/fd").map_or(0, Iterator::count), limit)
}
