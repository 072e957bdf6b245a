//! The ways in which a table can hold a hierarchy, and how much speaks for each.

use super::sample::Sample;
use crate::options::{Format, ReadOptions};
use std::num::NonZeroUsize;

#[derive(Clone, PartialEq)]
pub(super) enum Reading {
    /// The lower and the upper column.
    Edges([usize; 2], Direction),
    /// A column for each level, from the root up.
    Levels(Vec<usize>),
    /// A column, and the separator in it.
    Paths(usize, String),
    /// A column of codes that extend their parent's, and the digits of a level if zeros pad them.
    Codes(usize, Option<NonZeroUsize>),
    /// A column of depths, and that of the nodes.
    Depths([usize; 2]),
    /// Each row lists a node and the nodes above it.
    Adjacency,
}

/// What says which column of an edge is the lower.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    /// The keys, or the words `lower` and `upper`.
    Given,
    /// Other words, or a root that has no parent.
    Shown,
    /// Only the order of the columns, or an arrow. A poset that comes out upside down is in doubt.
    Assumed,
    /// The order of the columns, against the words. A poset that comes out upside down is turned.
    Leaning,
    Unknown,
}

/// What speaks for a reading that passed the structural tests.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// It only could be read so, and is offered when the reader stops.
    None,
    /// Chance gives such a structure often.
    Slight,
    /// Chance gives it now and then.
    Fair,
    Structure,
    /// The header names the columns too.
    Words,
    /// The header names the ends of edges that join up.
    NamedEdges,
}

impl Evidence {
    fn meaning(self) -> &'static str {
        match self {
            Self::None => "its cells allow it",
            Self::Slight => "chance gives its structure often",
            Self::Fair => "chance gives its structure now and then",
            Self::Structure => "its cells have the structure",
            Self::Words => "the header names its columns",
            Self::NamedEdges => "the header names the ends of edges that join up",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Preference {
    None,
    Named(Named),
    /// Levels say more than a named pair that shares no nodes, or a column of paths.
    Levels,
}

#[derive(Clone)]
pub(super) struct Candidate {
    pub reading: Reading,
    pub evidence: Evidence,
    /// Its place among the readings with the same evidence.
    pub preference: Preference,
    /// Whether it may be read without asking.
    pub suffices: bool,
}

impl Candidate {
    /// What speaks for it, as `inspect --why` says.
    pub fn reasons(&self) -> String {
        let signs =
            if let Preference::Named(named) = self.preference { named.signs } else { [false; 7] };
        let signs = SIGNS.into_iter().zip(signs).filter(|sign| sign.1).map(|sign| sign.0);
        let all = Vec::from_iter([self.evidence.meaning()].into_iter().chain(signs)).join("; ");
        all + if self.suffices { "." } else { ". That is too little to read it unasked." }
    }
}

impl Reading {
    pub fn on(self, evidence: Evidence, suffices: bool) -> Candidate {
        let suffices = suffices && evidence > Evidence::Slight;
        Candidate { reading: self, evidence, preference: Preference::None, suffices }
    }

    pub fn columns(&self) -> Vec<usize> {
        let mut columns = match self {
            Self::Edges(columns, _) | Self::Depths(columns) => columns.to_vec(),
            Self::Levels(columns) => columns.clone(),
            Self::Paths(at, _) | Self::Codes(at, _) => vec![*at],
            Self::Adjacency => Vec::new(),
        };
        columns.sort_unstable();
        columns
    }

    pub fn format(&self) -> Format {
        match self {
            Self::Edges(..) => Format::Edges,
            Self::Levels(_) => Format::Levels,
            Self::Paths(..) => Format::Paths,
            Self::Codes(..) => Format::Codes,
            Self::Depths(_) => Format::Outline,
            Self::Adjacency => Format::Adjacency,
        }
    }

    /// Whether it reads the same columns in the same format, whichever way round.
    pub fn is_like(&self, other: &Self) -> bool {
        self.columns() == other.columns() && self.format() == other.format()
    }

    /// Its first offer, as the user would write it.
    pub fn flags(&self, sample: &Sample) -> String {
        self.offers(sample)[0].settings(&ReadOptions::default()).join(" ")
    }

    /// The options that select it; one for each direction, if nothing has settled that.
    pub fn offers(&self, sample: &Sample) -> Vec<ReadOptions> {
        let (given, key) = (sample.options, |at: usize| Some(sample.header.key(at)));
        let edges = |a, b| ReadOptions { lower: key(a), upper: key(b), ..given.clone() };
        let lists =
            |reverse| ReadOptions { format: Some(Format::Adjacency), reverse, ..given.clone() };
        let mut own = given.clone();
        match *self {
            Self::Edges([a, b], Direction::Given | Direction::Shown) if !given.reverse => {
                own = edges(a, b)
            }
            Self::Edges([a, b], _) => return vec![edges(a, b), edges(b, a)],
            Self::Levels(ref levels) => {
                own.levels = levels.iter().flat_map(|&at| key(at)).collect()
            }
            Self::Paths(at, ref mark) => (own.paths, own.separator) = (key(at), Some(mark.clone())),
            Self::Codes(at, padding) => (own.codes, own.padding) = (key(at), padding),
            Self::Depths([at, names]) => (own.depths, own.upper) = (key(at), key(names)),
            Self::Adjacency => return vec![lists(given.reverse), lists(true)],
        }
        vec![own]
    }
}

/// What the header's words make of two columns, weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Link {
    /// `to`, beside a key.
    Target,
    /// `from` and `to`.
    Arrow,
    Child,
    Downstream,
    Parent,
    /// `lower` and `upper`.
    Literal,
}

/// What speaks for a pair that the header names. An earlier field counts for more than all later ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Named {
    pub are_both_named_and_first: bool,
    pub share_half: bool,
    pub link: Link,
    /// For each of [`SIGNS`], whether it holds.
    pub signs: [bool; 7],
}

const SIGNS: [&str; 7] = [
    "a plain word",
    "ids, not titles",
    "nine tenths shared",
    "no row numbers",
    "headings that match",
    "a row for each node",
    "no cycle",
];
