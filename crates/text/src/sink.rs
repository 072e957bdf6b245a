//! Where an operation's warnings and progress go. The caller chooses, and by default they go nowhere.

use anyhow::{Result, ensure};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt::Display;
use std::sync::{Arc, Mutex};

/// What kind of message a [`Sink`] is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// How a file was read.
    Reading,
    /// What is going on, or what a plugin printed.
    Status,
    /// A choice that was made for the user.
    Note,
    /// A sign that the result is not what the user thinks.
    Warning,
    /// A failure that the operation goes on after.
    Error,
}

/// How far a long piece of work has come.
#[derive(Clone, Debug, PartialEq)]
pub struct Progress {
    /// What is counted, such as "cells".
    pub noun: &'static str,
    /// How many of those are done.
    pub done: usize,
    /// How many there are.
    pub total: usize,
    /// The best result so far, or nothing.
    pub remark: String,
}

/// Hears from the operations that run inside [`with_sink`]. It may be called from any thread.
pub trait Sink: Send + Sync {
    /// A note or a warning comes only once.
    fn message(&self, level: Level, text: &str);

    /// `None` means that this piece of work has ended.
    fn progress(&self, _progress: Option<&Progress>) {}

    /// Once this holds, the operation soon ends with an error.
    fn is_cancelled(&self) -> bool {
        false
    }
}

struct Scope {
    sink: Arc<dyn Sink>,
    told: Mutex<BTreeSet<String>>,
}

thread_local! {
    static SCOPE: RefCell<Option<Arc<Scope>>> = const { RefCell::new(None) };
}

fn within<T>(scope: Option<Arc<Scope>>, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Arc<Scope>>);
    impl Drop for Restore {
        fn drop(&mut self) {
            SCOPE.set(self.0.take());
        }
    }
    let _outer = Restore(SCOPE.replace(scope));
    work()
}

fn scope() -> Option<Arc<Scope>> {
    SCOPE.with_borrow(Clone::clone)
}

/// Sends to `sink` all that the operations in `work` have to say.
pub fn with_sink<T>(sink: Arc<dyn Sink>, work: impl FnOnce() -> T) -> T {
    within(Some(Arc::new(Scope { sink, told: Mutex::default() })), work)
}

/// `work` for another thread, with this thread's sink.
pub fn inherit_sink<T>(work: impl FnOnce() -> T) -> impl FnOnce() -> T {
    let scope = scope();
    move || within(scope, work)
}

pub fn notify(level: Level, text: impl Display) {
    let Some(scope) = scope() else { return };
    let (text, is_once) = (text.to_string(), matches!(level, Level::Note | Level::Warning));
    if !is_once || scope.told.lock().is_ok_and(|mut told| told.insert(text.clone())) {
        scope.sink.message(level, &text);
    }
}

pub fn inform(text: impl Display) {
    notify(Level::Status, text);
}

pub fn note(text: impl Display) {
    notify(Level::Note, text);
}

pub fn warn(text: impl Display) {
    notify(Level::Warning, text);
}

pub fn complain(text: impl Display) {
    notify(Level::Error, text);
}

pub fn check_cancelled() -> Result<()> {
    ensure!(scope().is_none_or(|scope| !scope.sink.is_cancelled()), "the work was cancelled");
    Ok(())
}

/// Reports the progress of one piece of work, and its end when it is dropped.
pub struct Counter(Mutex<Progress>);

impl Counter {
    pub fn new(total: usize, noun: &'static str) -> Self {
        let counter = Self(Mutex::new(Progress { noun, done: 0, total, remark: String::new() }));
        counter.update(|_| {});
        counter
    }

    pub fn update(&self, change: impl FnOnce(&mut Progress)) {
        let mut progress = self.0.lock().expect("no sink panics");
        change(&mut progress);
        scope().inspect(|scope| scope.sink.progress(Some(&progress)));
    }
}

impl Drop for Counter {
    fn drop(&mut self) {
        scope().inspect(|scope| scope.sink.progress(None));
    }
}
