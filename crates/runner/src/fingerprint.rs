//! The files that a strategy's results depend on.

use crate::source::{Description, Source};
use crate::worker::own_executable;
use std::path::PathBuf;

pub fn code_files(source: &Source, description: &Description) -> Vec<PathBuf> {
    match source {
        Source::Bundled(_) => vec![own_executable()],
        Source::Library(path) => vec![path.clone()],
        Source::Command { words, folder } => {
            let on_path =
                std::env::var_os("PATH").zip(words.first()).and_then(|(path, program)| {
                    std::env::split_paths(&path)
                        .map(|folder| folder.join(program))
                        .find(|path| path.is_file())
                });
            // A log is what the command writes, not what it is made of.
            let named =
                words.iter().filter(|word| !word.ends_with(".log")).map(|word| folder.join(word));
            let reported = description.sources.iter().map(|path| folder.join(path));
            on_path.into_iter().chain(named).chain(reported).filter(|path| path.is_file()).collect()
        }
    }
}
