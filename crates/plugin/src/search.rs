//! What a strategy sees of a search, and what it may do.

use crate::Node;
use crate::abi::{PB_ANSWER, PB_NONE, PB_QUERY, PbMove, PbPoset, PbSearch};

/// A strategy's move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Asks whether the node is in the hidden ideal.
    Query(Node),
    /// Names the ideal by its greatest node, or `None` for the empty ideal.
    Answer(Option<Node>),
}

/// Where one search stands. A candidate is a node that may still be the ideal's greatest node.
pub struct Search<'a> {
    #[doc(hidden)]
    pub head: Head,
    #[doc(hidden)]
    pub links: Links<'a>,
}

/// The scalar fields of [`PbSearch`].
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Head {
    pub id: u32,
    pub first: Node,
    pub last: Node,
    pub count: u32,
    pub empty_possible: bool,
    pub positives_left: u32,
    pub queries: u32,
}

/// The arrays of [`PbSearch`].
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Links<'a> {
    pub next: &'a [Node],
    pub previous: &'a [Node],
    pub owner: &'a [u32],
}

impl Search<'_> {
    /// The candidates in ascending order, so the last one is maximal among them.
    pub fn candidates(&self) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator + '_ {
        Candidates { head: self.head, links: self.links }
    }

    /// Whether `v` is a candidate. Takes constant time.
    #[inline]
    pub fn is_candidate(&self, v: Node) -> bool {
        self.links.owner.get(v as usize) == Some(&self.head.id)
    }

    /// Whether the empty ideal is still possible, which it is until a positive.
    pub fn empty_possible(&self) -> bool {
        self.head.empty_possible
    }

    /// The number of ideals still possible, the empty one included.
    pub fn ideals_left(&self) -> u32 {
        self.head.count + u32::from(self.head.empty_possible)
    }

    /// The positives still allowed, or [`UNLIMITED`](crate::UNLIMITED).
    pub fn positives_left(&self) -> u32 {
        self.head.positives_left
    }

    /// The queries asked so far.
    pub fn queries(&self) -> u32 {
        self.head.queries
    }

    /// The right answer, once one ideal is left.
    pub fn answer(&self) -> Option<Move> {
        (self.ideals_left() == 1).then(|| Move::Answer(self.candidates().next()))
    }

    #[doc(hidden)]
    pub fn to_abi(&self, poset: *const PbPoset) -> PbSearch {
        PbSearch {
            size: size_of::<PbSearch>(),
            poset,
            positives_left: self.head.positives_left,
            queries: self.head.queries,
            empty_possible: self.head.empty_possible.into(),
            count: self.head.count,
            first: self.head.first,
            last: self.head.last,
            next: self.links.next.as_ptr(),
            previous: self.links.previous.as_ptr(),
            owner: self.links.owner.as_ptr(),
            id: self.head.id,
        }
    }
}

impl From<Move> for PbMove {
    fn from(chosen: Move) -> Self {
        match chosen {
            Move::Query(node) => Self { kind: PB_QUERY, node },
            Move::Answer(node) => Self { kind: PB_ANSWER, node: node.unwrap_or(PB_NONE) },
        }
    }
}

struct Candidates<'a> {
    head: Head,
    links: Links<'a>,
}

impl Iterator for Candidates<'_> {
    type Item = Node;

    #[inline]
    fn next(&mut self) -> Option<Node> {
        self.head.count = self.head.count.checked_sub(1)?;
        let v = self.head.first;
        self.head.first = self.links.next[v as usize];
        Some(v)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.head.count as usize, Some(self.head.count as usize))
    }
}

impl DoubleEndedIterator for Candidates<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Node> {
        self.head.count = self.head.count.checked_sub(1)?;
        let v = self.head.last;
        self.head.last = self.links.previous[v as usize];
        Some(v)
    }
}

impl ExactSizeIterator for Candidates<'_> {}
