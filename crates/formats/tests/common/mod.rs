//! Reading text, and saying in a line what came of it.
#![allow(dead_code, reason = "each test binary uses a part")]

pub mod samples;

use posetbench_formats::*;
use std::path::Path;

/// The covers as sorted `lower<upper`, then the nodes that have none.
pub fn summary(labelled: &Labelled) -> String {
    let Labelled { poset, labels, .. } = labelled;
    let lone = poset.minimal_nodes().filter(|&v| poset.upper_covers(v).is_empty());
    let mut parts: Vec<_> =
        poset.covers().map(|(u, v)| format!("{}<{}", labels.get(u), labels.get(v))).collect();
    parts.sort();
    parts.extend(lone.map(|v| labels.get(v).to_owned()));
    parts.join(" ")
}

pub fn parsed(name: &str, text: &str) -> Result<Document, Error> {
    parse(text, Path::new(name), &ReadOptions::default())
}

pub fn saved(name: &str, bytes: &[u8]) -> Result<Document, Error> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    read(&folder.path().join(name), &ReadOptions::default())
}

/// A reading that must succeed.
pub fn document(name: &str, text: &str, options: &ReadOptions) -> Document {
    parse(text, Path::new(name), options).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn with(name: &str, text: &str, options: &ReadOptions) -> String {
    summary(&document(name, text, options).posets[0])
}

pub fn plain(name: &str, text: &str) -> String {
    with(name, text, &ReadOptions::default())
}

pub fn assert_refused(found: Result<Document, Error>, why: &str) {
    let message = found.map(|own| own.summary()).expect_err(why).to_string();
    assert!(message.contains(why), "{why}: {message}");
}

/// The poset of each choice that an error offers, which must be the one that it promises.
pub fn follow_advice(name: &str, text: &str, error: &Error) -> Vec<Labelled> {
    let follow = |choice: &Choice| {
        let mut document = document(name, text, &choice.options);
        assert_eq!(document.summary(), choice.summary, "{text}");
        assert!(!choice.settings.is_empty(), "{text}");
        document.posets.remove(0)
    };
    error.choices.iter().map(follow).collect()
}
