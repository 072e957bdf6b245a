//! Running an operation without the GIL, while the calling thread shows its progress and minds Ctrl-C.

use posetbench::{Level, Progress, Sink, with_sink};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

pyo3::create_exception!(
    posetbench,
    PosetbenchError,
    PyValueError,
    "Bad input, with the command's message; or the traceback of a function that was played."
);

const TICK: Duration = Duration::from_millis(50);
const STACK_BYTES: usize = 16 << 20;

#[derive(Default)]
struct Mailbox {
    warnings: Mutex<Vec<String>>,
    progress: Mutex<Option<Progress>>,
    is_cancelled: AtomicBool,
}

impl Sink for Mailbox {
    fn message(&self, level: Level, text: &str) {
        if level >= Level::Note {
            self.warnings.lock().expect("nothing panics here").push(text.into());
        }
    }

    fn progress(&self, progress: Option<&Progress>) {
        *self.progress.lock().expect("nothing panics here") = progress.cloned();
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}

pub fn to_python(error: anyhow::Error) -> PyErr {
    error.downcast().unwrap_or_else(|error| PosetbenchError::new_err(format!("{error:#}")))
}

/// The function of this name in `posetbench._runtime`.
pub fn runtime<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("posetbench._runtime")?.getattr(name)
}

pub fn call<T: Send>(
    py: Python,
    operation: impl FnOnce() -> anyhow::Result<T> + Send,
) -> PyResult<T> {
    let (mailbox, (sender, ended)) = (Arc::<Mailbox>::default(), channel());
    let (ended, sink) = (Mutex::new(ended), mailbox.clone());
    let (mut display, mut interruption) = (None, None);
    let outcome = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, move || drop(sender.send(with_sink(sink, operation))))?;
        let outcome = loop {
            match py.detach(|| ended.lock().expect("only this thread waits").recv_timeout(TICK)) {
                Ok(outcome) => break outcome.map_err(to_python),
                Err(RecvTimeoutError::Disconnected) => {
                    break Err(PosetbenchError::new_err(
                        "posetbench has panicked; please report it",
                    ));
                }
                Err(RecvTimeoutError::Timeout) if interruption.is_none() => {
                    interruption =
                        py.check_signals().and_then(|()| show(py, &mailbox, &mut display)).err();
                    mailbox.is_cancelled.store(interruption.is_some(), Relaxed);
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        };
        py.detach(|| drop(thread.join()));
        outcome
    });
    display.map(|display| display.call_method0("close")).transpose()?;
    interruption.map_or(Ok(()), Err)?;
    for warning in std::mem::take(&mut *mailbox.warnings.lock().expect("nothing panics here")) {
        runtime(py, "warn")?.call1((warning,))?;
    }
    outcome
}

fn show<'py>(
    py: Python<'py>,
    mailbox: &Mailbox,
    display: &mut Option<Bound<'py, PyAny>>,
) -> PyResult<()> {
    let Some(Progress { noun, done, total, remark }) =
        mailbox.progress.lock().expect("nothing panics here").clone()
    else {
        return Ok(());
    };
    let display = match display {
        Some(display) => display,
        none => none.insert(runtime(py, "ProgressLine")?.call0()?),
    };
    display.call_method1("show", (format!("{done}/{total} {noun}  {remark}").trim_end(),)).map(drop)
}
