//! All printing. Users' text cannot steer the terminal, and a closed pipe is no error.

use crate::prose::printable;
use std::collections::BTreeSet;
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

/// Like [`tell`], for what may come up many times in one command.
pub fn tell_once(text: String) {
    static TOLD: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if TOLD.lock().is_ok_and(|mut told| told.insert(text.clone())) {
        tell(text);
    }
}
