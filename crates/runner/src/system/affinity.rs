//! Keeping a worker and its command on one core while they talk a lot.
//!
//! The two take turns, so one core is enough. Waking another core for each question took over ten
//! times as long on a virtual machine.

/// Of each run of this many questions, the first few are asked unpinned, so that the system can
/// move the pair to a core that is free.
const RUN: u32 = 4096;
const UNPINNED: u32 = 16;

pub struct Pair {
    command: u32,
    questions: u32,
    pin: Option<system::Pin>,
}

impl Pair {
    pub fn new(command: u32) -> Self {
        Self { command, questions: 0, pin: None }
    }

    pub fn count_question(&mut self) {
        self.questions = (self.questions + 1) % RUN;
        match self.questions {
            0 => self.pin = None,
            UNPINNED => self.pin = system::Pin::new(self.command),
            _ => {}
        }
    }

    pub fn release(&mut self) {
        (self.questions, self.pin) = (0, None);
    }
}

#[cfg(target_os = "linux")]
mod system {
    use rustix::process::Pid;
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

    /// The two threads, and the cores that each had before.
    pub struct Pin([(Option<Pid>, CpuSet); 2]);

    impl Pin {
        pub fn new(command: u32) -> Option<Self> {
            let (command, mut here) =
                (Some(Pid::from_raw(command.try_into().ok()?)?), CpuSet::new());
            here.set(Some(sched_getcpu()).filter(|&core| core < CpuSet::MAX_CPU)?);
            let before = [
                (None, sched_getaffinity(None).ok()?),
                (command, sched_getaffinity(command).ok()?),
            ];
            before.iter().for_each(|thread| _ = sched_setaffinity(thread.0, &here));
            Some(Self(before))
        }
    }

    impl Drop for Pin {
        fn drop(&mut self) {
            self.0.iter().for_each(|(thread, cores)| _ = sched_setaffinity(*thread, cores));
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub struct Pin;

    impl Pin {
        pub fn new(_: u32) -> Option<Self> {
            None
        }
    }
}
