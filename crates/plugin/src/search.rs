//! What a strategy sees of a search, and what it may do.

use crate::abi::{PB_ANSWER, PB_NONE, PB_QUERY, PbMove};
use posetbench_poset::{Node, Poset};
use posetbench_rules::Rules;
use std::cmp::Reverse;

/// A strategy's move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Asks whether the node is in the hidden ideal.
    Query(Node),
    /// Names the ideal by its greatest node, or `None` for the empty ideal.
    Answer(Option<Node>),
}

/// Where one search stands. A candidate is a node that may still be the ideal's greatest node.
///
/// The *yes side* of a node is the candidates at or above it. The referee keeps its size and weight up
/// to date for as long as the strategy keeps asking, so each question takes about constant time.
pub struct Search<'a> {
    #[doc(hidden)]
    pub head: Head,
    #[doc(hidden)]
    pub links: Links<'a>,
    pub(crate) poset: &'a Poset,
    pub(crate) rules: &'a Rules,
    pub(crate) toolkit: &'a dyn Toolkit,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Question {
    PositiveSize(Node),
    PositiveWeight(Node),
    Weight,
    Nearest(u64),
    /// The first node of the heavy path.
    Largest,
}

pub(crate) trait Toolkit: Sync + std::panic::RefUnwindSafe {
    /// A figure, or a node that may be `PB_NONE`.
    fn ask(&self, search: &Search, question: Question) -> u64;
}

/// The scalar fields of `PbSearch`.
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

/// The arrays of `PbSearch`.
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

    /// The most queries in a round.
    pub fn batch(&self) -> u32 {
        self.rules.batch
    }

    /// What asking `v` costs, in the user's unit. [`Game::costs`](crate::Game::costs) has all costs exactly.
    pub fn cost(&self, v: Node) -> f64 {
        self.rules.cost(v)
    }

    /// The queries asked so far.
    pub fn queries(&self) -> u32 {
        self.head.queries
    }

    /// The right answer, once one ideal is left.
    pub fn answer(&self) -> Option<Move> {
        (self.ideals_left() == 1).then(|| Move::Answer(self.candidates().next()))
    }

    /// The last candidate. A yes to it leaves no other, so it is safe on the last positive.
    ///
    /// # Panics
    /// If there is no candidate.
    pub fn last_candidate(&self) -> Node {
        self.candidates().next_back().expect("there is no candidate")
    }

    /// The candidates directly above `v`, in ascending order.
    pub fn remaining_covers(&self, v: Node) -> impl Iterator<Item = Node> + '_ {
        self.poset.upper_covers(v).iter().copied().filter(|&w| self.is_candidate(w))
    }

    /// The number of candidates that answer yes to `v`. If `v` is no candidate, they are counted anew.
    pub fn positive_size(&self, v: Node) -> u32 {
        self.ask(Question::PositiveSize(v)) as u32
    }

    /// The weight of the candidates that answer yes to `v`.
    pub fn positive_weight(&self, v: Node) -> u64 {
        self.ask(Question::PositiveWeight(v))
    }

    /// The weight of all ideals that are still possible. Equal weights are 1 each.
    pub fn weight(&self) -> u64 {
        self.ask(Question::Weight)
    }

    /// Of the candidates that part the ideals, the one whose yes side weighs nearest to `weight`.
    /// Of two as near, it takes the more even split, and then the lighter side.
    ///
    /// # Panics
    /// If only one ideal is left.
    pub fn nearest(&self, weight: u64) -> Node {
        self.node(Question::Nearest(weight)).expect("no candidate parts the ideals")
    }

    /// Of the candidates that part the ideals, the one with the largest yes side; then the largest of
    /// its remaining covers, and so on up. Ties go to the smaller number.
    pub fn heavy_path(&self) -> impl Iterator<Item = Node> + '_ {
        let mut last = None;
        let step = move || {
            let largest =
                |v| self.remaining_covers(v).max_by_key(|&w| (self.positive_size(w), Reverse(w)));
            last = last.map_or_else(|| self.node(Question::Largest), largest);
            last
        };
        std::iter::from_fn(step).fuse()
    }

    pub(crate) fn ask(&self, question: Question) -> u64 {
        self.toolkit.ask(self, question)
    }

    fn node(&self, question: Question) -> Option<Node> {
        Some(self.ask(question) as Node).filter(|&v| v != PB_NONE)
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
