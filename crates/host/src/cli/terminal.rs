//! All printing. Users' text cannot steer the terminal, and a closed pipe is no error.

use indicatif::{ProgressBar, ProgressStyle};
use posetbench_text::{Level, Progress, Sink, printable};
use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::sync::Mutex;

fn cleaned(text: impl Display) -> String {
    text.to_string().split('\n').map(|line| printable(&line.replace('\t', "    ")) + "\n").collect()
}

/// Results, on stdout.
pub fn say(text: impl Display) {
    if let Err(error) = std::io::stdout().write_all(cleaned(text).as_bytes())
        && error.kind() != ErrorKind::BrokenPipe
    {
        tell(format_args!("error: cannot write to stdout: {error}"));
        std::process::exit(2);
    }
}

/// Progress and errors, on stderr.
pub fn tell(text: impl Display) {
    let _ = std::io::stderr().write_all(cleaned(text).as_bytes());
}

/// The command's sink.
#[derive(Default)]
pub struct Terminal {
    /// Whether stdout is kept for JSON.
    is_stdout_reserved: bool,
    bar: Mutex<Option<ProgressBar>>,
}

impl Terminal {
    pub fn new(is_stdout_reserved: bool) -> std::sync::Arc<Self> {
        Self { is_stdout_reserved, ..Self::default() }.into()
    }
}

impl Sink for Terminal {
    fn message(&self, level: Level, text: &str) {
        let print = || match level {
            Level::Reading if !self.is_stdout_reserved => say(text),
            Level::Reading | Level::Status => tell(text),
            Level::Note => tell(format_args!("note: {text}")),
            Level::Warning => tell(format_args!("warning: {text}")),
            Level::Error => tell(format_args!("error: {text}")),
        };
        self.bar
            .lock()
            .expect("no printer panics")
            .as_ref()
            .map_or_else(print, |bar| bar.suspend(print));
    }

    fn progress(&self, progress: Option<&Progress>) {
        let mut shown = self.bar.lock().expect("no printer panics");
        let Some(Progress { noun, done, total, remark }) = progress else {
            return shown.take().iter().for_each(ProgressBar::finish_and_clear);
        };
        let bar = shown.get_or_insert_with(|| {
            let style = ProgressStyle::with_template(&format!(
                "{{bar:40}} {{pos}}/{{len}} {noun}  {{elapsed}}  {{msg}}"
            ));
            let bar =
                ProgressBar::new(*total as u64).with_style(style.expect("the template is valid"));
            bar.enable_steady_tick(std::time::Duration::from_millis(200));
            bar
        });
        bar.set_position(*done as u64);
        if !remark.is_empty() {
            bar.set_message(remark.clone());
        }
    }
}
