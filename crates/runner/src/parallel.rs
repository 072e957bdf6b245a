//! Dealing out numbered tasks to threads, behind a progress bar.

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

pub fn progress_bar(count: usize, noun: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!(
        "{{bar:40}} {{pos}}/{{len}} {noun}  {{elapsed}}  {{msg}}"
    ));
    let progress = ProgressBar::new(count as u64).with_style(style.expect("the template is valid"));
    progress.enable_steady_tick(Duration::from_millis(200));
    progress.with_finish(ProgressFinish::AndClear)
}

/// What `task` gives for each index below `count`, in order. Each thread keeps an `S` from one of
/// its tasks to the next. No task is begun after an error.
pub fn in_parallel<S: Default, T: Send + Sync>(
    count: usize,
    jobs: usize,
    noun: &str,
    task: impl Fn(usize, &mut S) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    in_parallel_with(&progress_bar(count, noun), count, jobs, task)
}

/// The same behind a bar of the caller's, which each task moves on by one.
pub fn in_parallel_with<S: Default, T: Send + Sync>(
    progress: &ProgressBar,
    count: usize,
    jobs: usize,
    task: impl Fn(usize, &mut S) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let done: Vec<OnceLock<T>> = (0..count).map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        let mut state = S::default();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(slot) = done.get(index) else { return Ok(()) };
            let value =
                task(index, &mut state).inspect_err(|_| next.store(count, Ordering::Relaxed))?;
            slot.get_or_init(|| value);
            progress.inc(1);
        }
    };
    let finished = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..jobs.min(count)).map(|_| scope.spawn(work)).collect();
        threads
            .into_iter()
            .try_for_each(|thread| -> Result<()> { thread.join().expect("no task panics") })
    });
    finished.map(|()| done.into_iter().filter_map(OnceLock::into_inner).collect())
}
