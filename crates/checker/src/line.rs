//! The words of one line of a proof.

use crate::refusal::{Checked, Refusal, require};
use posetbench_poset::{Node, Poset, UNLIMITED};
use std::iter::Peekable;
use std::str::{FromStr, SplitAsciiWhitespace};

pub(crate) struct Line<'a> {
    words: Peekable<SplitAsciiWhitespace<'a>>,
    nodes: Node,
}

impl<'a> Line<'a> {
    pub fn new(text: &'a str, poset: &Poset) -> Self {
        let code = text.split_once('#').map_or(text, |parts| parts.0);
        Self { words: code.split_ascii_whitespace().peekable(), nodes: poset.len() as Node }
    }

    pub fn is_done(&mut self) -> bool {
        self.words.peek().is_none()
    }

    /// The next word, as `read` takes it.
    pub fn word<T>(&mut self, what: &str, read: impl FnOnce(&str) -> Option<T>) -> Checked<T> {
        let word = self.words.next();
        word.and_then(read).ok_or_else(|| {
            let found = word.map_or("the line ends".into(), |word| format!("found `{word:.40}`"));
            Refusal::Wrong(format!("expected {what}, but {found}"))
        })
    }

    pub fn number<T: FromStr>(&mut self, what: &str) -> Checked<T> {
        self.word(what, |word| word.parse().ok())
    }

    pub fn k(&mut self) -> Checked<u32> {
        self.word("k", |word| if word == "unlimited" { Some(UNLIMITED) } else { word.parse().ok() })
    }

    pub fn node(&mut self) -> Checked<Node> {
        let nodes = self.nodes;
        self.word("a node of the poset", |word| word.parse().ok().filter(|&v| v < nodes))
    }

    /// An ideal goes by its greatest node. The empty one gets the number N.
    pub fn ideal(&mut self) -> Checked<Node> {
        if self.words.next_if_eq(&"empty").is_some() { Ok(self.nodes) } else { self.node() }
    }

    /// One of the `count` names so far that start with `letter`.
    pub fn name(&mut self, letter: char, count: usize) -> Checked<usize> {
        let what = if letter == 's' { "an earlier set" } else { "an earlier tree" };
        self.word(what, |word| word.strip_prefix(letter)?.parse().ok().filter(|&at| at < count))
    }

    /// Names are given in order, so a line that is lost or repeated is noticed.
    pub fn new_name(&mut self, letter: char, count: usize) -> Checked {
        let name: usize =
            self.word("a new name", |word| word.strip_prefix(letter)?.parse().ok())?;
        require!(name == count, "the next new name is {letter}{count}, not {letter}{name}");
        Ok(())
    }

    /// All that is left of the line.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let mut items = Vec::new();
        while !self.is_done() {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
