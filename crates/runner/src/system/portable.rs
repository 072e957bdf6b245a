//! Processes on any system, through the `sysinfo` crate.

use super::processes::{Memory, Processes};
use std::sync::{LazyLock, Mutex};
use std::time::{Duration, Instant};
use sysinfo::{
    Pid, Process, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System, UpdateKind,
};

/// The table of processes, and when all were last listed.
pub struct Portable(Mutex<(System, Option<Instant>)>);

pub static PORTABLE: LazyLock<Portable> = LazyLock::new(|| {
    // It would otherwise keep a file open for each process.
    sysinfo::set_open_files_limit(0);
    Portable(Mutex::new((System::new(), None)))
});

fn basics() -> ProcessRefreshKind {
    ProcessRefreshKind::nothing().without_tasks()
}

/// The processes whose environment has the variable `name` at `value`.
pub fn started_with(name: &str, value: &str) -> Vec<u32> {
    let (system, _) = &mut *PORTABLE.0.lock().expect("no reader panics");
    let wanted = basics().with_environ(UpdateKind::Always);
    system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted);
    let entry = format!("{name}={value}").into();
    let found = system.processes().values().filter(|process| process.environ().contains(&entry));
    found.map(|process| process.pid().as_u32()).collect()
}

impl Portable {
    fn read<T>(&self, pid: u32, get: impl FnOnce(&Process) -> T) -> Option<T> {
        let (system, pid) = (&mut self.0.lock().ok()?.0, Pid::from_u32(pid));
        let wanted = basics().with_memory().with_cpu();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), true, wanted);
        system.process(pid).map(get)
    }
}

impl Processes for Portable {
    fn family(&self, root: u32, age: Duration) -> Vec<u32> {
        let (system, listed) = &mut *self.0.lock().expect("no reader panics");
        let root = Pid::from_u32(root);
        if listed.is_none_or(|then| then.elapsed() >= age) || system.process(root).is_none() {
            system.refresh_processes_specifics(ProcessesToUpdate::All, true, basics());
            *listed = Some(Instant::now());
        }
        let (mut family, mut pending) = (Vec::new(), Vec::from_iter(system.process(root)));
        while let Some(process) = pending.pop() {
            let is_child = |other: &&Process| other.parent() == Some(process.pid());
            pending.extend(system.processes().values().filter(is_child));
            family.extend(
                (process.status() != ProcessStatus::Zombie).then(|| process.pid().as_u32()),
            );
        }
        family
    }

    fn memory(&self, pid: u32) -> Option<Memory> {
        // A Mac reserves hundreds of gigabytes for every process, so what is allocated says nothing.
        self.read(pid, |process| Memory { peak: process.memory(), allocated: 0 })
    }

    fn cpu(&self, pid: u32) -> Option<Duration> {
        self.read(pid, |process| Duration::from_millis(process.accumulated_cpu_time()))
    }
}
