//! What the process that started this one has asked of its signals.

use std::process::Command;
use std::sync::LazyLock;

/// Whether a hang-up is ignored, as under `nohup`. A child inherits that, and so shows it on any system.
pub fn ignores_hang_up() -> bool {
    static IS_IGNORED: LazyLock<bool> = LazyLock::new(|| {
        Command::new("/bin/sh")
            .args(["-c", "kill -HUP $$"])
            .status()
            .is_ok_and(|status| status.success())
    });
    *IS_IGNORED
}
