//! The choice of how processes are read.

use super::processes::Processes;

pub fn processes() -> &'static dyn Processes {
    #[cfg(target_os = "linux")]
    {
        static IS_PORTABLE: std::sync::LazyLock<bool> =
            std::sync::LazyLock::new(|| std::env::var_os("POSETBENCH_PORTABLE").is_some());
        if !*IS_PORTABLE {
            return &super::linux::Linux;
        }
    }
    &*super::portable::PORTABLE
}
