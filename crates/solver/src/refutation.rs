//! Why the search refuted each state, kept so that a proof can be written afterwards.

use posetbench_poset::UNLIMITED;
use std::fmt::{self, Arguments, Write};

/// The log takes no more cases past this many, which is under 500 MB.
const MAX_CASES: usize = 24_000_000;
/// The longest proof that the checker reads.
const MAX_BYTES: usize = 256 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reason {
    Counting,
    /// [`Space::refutes_quickly`](crate::search::Space::refutes_quickly).
    Quick,
    /// An adversary keeps too many of its ideals apart.
    Apart,
    /// It has the form of the state that the space keeps under this number.
    Alike(u32),
    /// Every move fails, as this entry of the log shows.
    Branched(u32),
    /// The log was full, or no proof was wanted.
    Unlogged,
}

pub(crate) struct Log<C> {
    /// The q and k of each entry, and where its cases end.
    entries: Vec<(u32, u32, u32)>,
    cases: Vec<(C, Reason)>,
    /// The cases of the branchings in progress.
    open: Vec<(C, Reason)>,
    pub wanted: bool,
}

impl<C> Log<C> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), cases: Vec::new(), open: Vec::new(), wanted: true }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Marks the start of a branching.
    pub fn begin(&self) -> usize {
        self.open.len()
    }

    /// Notes that one side of a move is refuted. The checker counts for itself.
    pub fn note(&mut self, case: C, reason: Reason) {
        if reason != Reason::Counting {
            self.open.push((case, reason));
        }
    }

    /// Keeps the cases since `mark` as the refutation of `q` and `k`.
    pub fn keep(&mut self, mark: usize, q: u32, k: u32) -> Reason {
        if !self.wanted || self.cases.len() + self.entries.len() > MAX_CASES {
            return Reason::Unlogged;
        }
        self.cases.extend(self.open.drain(mark..));
        self.entries.push((q, k, self.cases.len() as u32));
        Reason::Branched(self.entries.len() as u32 - 1)
    }

    pub fn end(&mut self, mark: usize) {
        self.open.truncate(mark);
    }

    /// What an entry shows, and its cases.
    pub fn entry(&self, index: u32) -> (Claim, &[(C, Reason)]) {
        let (q, k, end) = self.entries[index as usize];
        let start = index.checked_sub(1).map_or(0, |before| self.entries[before as usize].2);
        (Claim { k, queries: q + 1 }, &self.cases[start as usize..end as usize])
    }
}

/// Shown as the words `K Q` of a proof.
pub(crate) struct Claim {
    k: u32,
    queries: u32,
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.k {
            UNLIMITED => write!(f, "unlimited {}", self.queries),
            k => write!(f, "{k} {}", self.queries),
        }
    }
}

/// A proof in the format of `docs/certificates.md`, while it is written.
#[derive(Default)]
pub(crate) struct Text(pub String);

impl Text {
    /// `None` once the proof is too long.
    pub fn write(&mut self, words: Arguments) -> Option<()> {
        self.0.write_fmt(words).ok().filter(|()| self.0.len() <= MAX_BYTES)
    }
}

/// An ideal as proofs name it, where `nodes` stands for the empty one.
pub(crate) fn ideal_name(v: usize, nodes: usize) -> String {
    if v == nodes { "empty".into() } else { v.to_string() }
}
