//! Dealing out numbered tasks to threads.

use anyhow::Result;
use posetbench_text::{Counter, check_cancelled, inherit_sink};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

pub fn all_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// What `task` gives for each index below `count`, in order. Each thread keeps an `S` from one of
/// its tasks to the next. No task is begun after an error. With a `noun`, progress is reported.
pub fn in_parallel<S: Default, T: Send + Sync>(
    count: usize,
    jobs: usize,
    noun: Option<&'static str>,
    task: impl Fn(usize, &mut S) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let done: Vec<OnceLock<T>> = (0..count).map(|_| OnceLock::new()).collect();
    let (next, counter) = (AtomicUsize::new(0), noun.map(|noun| Counter::new(count, noun)));
    let work = || {
        let mut state = S::default();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(slot) = done.get(index) else { return Ok(()) };
            let value = check_cancelled()
                .and_then(|()| task(index, &mut state))
                .inspect_err(|_| next.store(count, Ordering::Relaxed))?;
            slot.get_or_init(|| value);
            counter.iter().for_each(|counter| counter.update(|progress| progress.done += 1));
        }
    };
    let finished = std::thread::scope(|scope| {
        let threads: Vec<_> =
            (0..jobs.min(count)).map(|_| scope.spawn(inherit_sink(work))).collect();
        threads
            .into_iter()
            .try_for_each(|thread| -> Result<()> { thread.join().expect("no task panics") })
    });
    finished.map(|()| done.into_iter().filter_map(OnceLock::into_inner).collect())
}
