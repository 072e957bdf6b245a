//! Workers that wait for another game, as many as the limit on open files has room for.

use crate::worker::Worker;
use posetbench_text::{counted, note};
use std::sync::Mutex;
use std::thread::ThreadId;

/// The pipes of a worker.
const FILES_OF_IDLE: usize = 3;
/// While a worker starts, the host has both ends of its pipes, and one more pipe for errors.
const FILES_OF_BUSY: usize = 8;
/// For the cache, the reports and the like.
const FILES_TO_SPARE: usize = 16;
/// Each is a process, whatever the limit on files.
const MAX_IDLE: usize = 512;

pub struct IdleWorkers {
    /// How many may be busy at once.
    pub jobs: usize,
    room: usize,
    /// For each strategy, its workers and the threads that used them last.
    waiting: Mutex<Vec<Vec<(ThreadId, Worker)>>>,
}

impl IdleWorkers {
    pub fn new(strategies: usize, wanted: usize) -> Self {
        let (open, limit) = crate::system::open_files();
        let free = limit.saturating_sub(open + FILES_TO_SPARE);
        // Without an idle worker for each job, every game would start a process.
        let jobs = wanted.min(free / (FILES_OF_BUSY + FILES_OF_IDLE)).max(1);
        if jobs < wanted {
            note(format_args!(
                "the limit of {limit} open files leaves room for {} at once; `ulimit -n` raises it",
                counted(jobs, "job")
            ));
        }
        let room =
            (free.saturating_sub(jobs * FILES_OF_BUSY) / FILES_OF_IDLE).min(MAX_IDLE.max(jobs));
        Self { jobs, room, waiting: Mutex::new((0..strategies).map(|_| Vec::new()).collect()) }
    }

    /// Gives `play` a worker of this strategy if one waits, and keeps the one that `play` leaves.
    pub fn lend<T>(&self, strategy: usize, play: impl FnOnce(&mut Option<Worker>) -> T) -> T {
        let (thread, waiting) =
            (std::thread::current().id(), || self.waiting.lock().expect("no runner panics"));
        // A thread and its worker share a core, which makes their exchanges far quicker.
        let take = |own: &mut Vec<(ThreadId, Worker)>| {
            let at = own.iter().position(|idle| idle.0 == thread).or(own.len().checked_sub(1))?;
            Some(own.swap_remove(at).1)
        };
        let mut worker = take(&mut waiting()[strategy]);
        let result = play(&mut worker);
        let mut all = waiting();
        all[strategy].extend(worker.map(|worker| (thread, worker)));
        // Strategies come round in turn, so ending the oldest worker would end the one needed next.
        let surplus = (all.iter().map(Vec::len).sum::<usize>() > self.room).then(|| {
            let most = (0..all.len()).max_by_key(|&at| (all[at].len(), at == strategy));
            all[most.unwrap_or(strategy)].pop()
        });
        drop(all);
        drop(surplus);
        result
    }
}
