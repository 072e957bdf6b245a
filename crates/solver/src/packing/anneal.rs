//! Annealing the queries on the poset itself, so that a join counts once.
//!
//! After each change the pieces are put in their best order: by the capacity that each needs, for its
//! own nodes or to come before another. The energy is the number of nodes beyond their capacity.

use super::partition::Cut;
use super::pieces::{NONE, Piece, Pieces};
use crate::effort::Effort;
use crate::hash::Draws;
use posetbench_poset::{Node, Poset};

/// At the start of a round, each further unit of energy passes with this chance, in thousandths.
const HOT: usize = 30;

pub(super) struct Annealing<'a> {
    poset: &'a Poset,
    pieces: Pieces<'a>,
    /// The piece at each capacity, from piece 0 at 0.
    order: Vec<Piece>,
    excess: u32,
    /// Scratch: an order on trial, and the capacity that each piece needs.
    tried: Vec<Piece>,
    needs: Vec<u32>,
    draws: Draws,
}

impl<'a> Annealing<'a> {
    /// `queries` are last to first, one for each capacity.
    pub fn new(poset: &'a Poset, queries: &[Node]) -> Self {
        let (order, needs) = (Vec::from_iter(0..=queries.len()), vec![0; queries.len() + 1]);
        let (pieces, tried) = (Pieces::new(poset, queries), order.clone());
        let mut own =
            Self { poset, pieces, order, excess: 0, tried, needs, draws: Draws::default() };
        let excess = own.reorder();
        own.keep(excess);
        own
    }

    /// The same with one query fewer: the smallest piece that another can take in.
    pub fn tightened(&self) -> Self {
        let Pieces { queries, sizes, .. } = &self.pieces;
        let is_minimal = |v: Node| v != NONE && self.poset.lower_covers(v).is_empty();
        let dropped =
            self.order[1..].iter().min_by_key(|&&piece| (is_minimal(queries[piece]), sizes[piece]));
        let kept = self.order[1..].iter().filter(|&piece| Some(piece) != dropped);
        Self::new(self.poset, &Vec::from_iter(kept.map(|&piece| queries[piece])))
    }

    pub fn cuts(&self) -> Vec<Cut> {
        let cuts = (0..)
            .zip(&self.order)
            .map(|(capacity, &piece)| Cut { capacity, node: self.pieces.queries[piece] });
        cuts.filter(|cut| cut.node != NONE).collect()
    }

    /// Puts `tried`, which is in the order of the ranks, into the best order. Returns its excess.
    fn reorder(&mut self) -> u32 {
        let Self { pieces, tried, needs, .. } = self;
        for at in 1..tried.len() {
            let (piece, mut to) = (tried[at], at);
            let before = pieces.later[piece].iter().map(|link| needs[link.0 as usize] + 1);
            needs[piece] = before.fold(pieces.sizes[piece], u32::max);
            while needs[tried[to - 1]] > needs[piece] {
                (tried[to], to) = (tried[to - 1], to - 1);
            }
            tried[to] = piece;
        }
        (0..)
            .zip(&*tried)
            .map(|(capacity, &piece)| pieces.sizes[piece].saturating_sub(capacity))
            .sum()
    }

    fn keep(&mut self, excess: u32) {
        self.order.clone_from(&self.tried);
        (0..)
            .zip(&self.order)
            .for_each(|(capacity, &piece)| self.pieces.ranks[piece] = 2 * capacity);
        self.pieces.keep();
        self.excess = excess;
    }

    /// Gives `piece` the query `v`, just before that which would cut `v` off, or `leap` places earlier.
    fn attempt(&mut self, piece: Piece, v: Node, leap: u32, allowed: u32, effort: &mut Effort) {
        let (old, old_rank) = (self.pieces.queries[piece], self.pieces.ranks[piece]);
        let is_emptied = self.pieces.change(piece, NONE, 0, effort);
        let rank = self.pieces.ranks[self.pieces.owners[v as usize] as usize] + 1 + 2 * leap;
        if is_emptied && self.pieces.change(piece, v, rank, effort) {
            self.tried.clone_from(&self.order);
            self.tried.remove(old_rank as usize / 2);
            let at = self.tried.partition_point(|&other| self.pieces.ranks[other] < rank);
            self.tried.insert(at, piece);
            effort.spend(10 * self.order.len());
            let excess = self.reorder();
            if excess <= self.excess + allowed {
                return self.keep(excess);
            }
        }
        self.pieces.undo(piece, old, old_rank);
    }

    /// A piece, and a new query for it or its own.
    fn propose(&mut self) -> Option<(Piece, Node)> {
        let Self { poset, pieces, order, draws, .. } = self;
        let (q, kind) = (order.len() - 1, draws.below(8));
        // A small piece is the easier to give up.
        let capacity = if kind > 5 { draws.below(q).min(draws.below(q)) } else { draws.below(q) };
        let piece = order[1 + capacity];
        let query = Some(pieces.queries[piece]).filter(|&v| v != NONE);
        let v = match kind {
            0 => draws.pick(poset.lower_covers(query?))?,
            1 => draws.pick(poset.upper_covers(query?))?,
            2 => {
                let parent = draws.pick(poset.lower_covers(query?))?;
                draws.pick(poset.upper_covers(parent))?
            }
            3 => query?,
            4 | 5 => {
                // Another way to part this piece and one that it borders on.
                let other = draws.pick(&pieces.later[piece])?.0;
                let mut v = Some(pieces.queries[other as usize]).filter(|&v| v != NONE)?;
                for _ in 0..=draws.below(5) {
                    let is_theirs =
                        |w: &Node| [other, piece as u32].contains(&pieces.owners[*w as usize]);
                    v = draws.pick(poset.upper_covers(v)).filter(is_theirs).unwrap_or(v);
                }
                v
            }
            _ => {
                let room =
                    |link: &(u32, u32)| (q as u32).saturating_sub(pieces.sizes[link.0 as usize]);
                if pieces.sizes[piece] > pieces.later[piece].iter().map(room).sum() {
                    return None;
                }
                let mut v = draws.below(poset.len()) as Node;
                for _ in 0..draws.below(6) {
                    let is_alike = |u: &Node| {
                        pieces.owners[*u as usize] == pieces.owners[v as usize]
                            && pieces.asked[*u as usize] == 0
                    };
                    v = draws.pick(poset.lower_covers(v)).filter(is_alike).unwrap_or(v);
                }
                v
            }
        };
        let has_joins = pieces.later[piece].len() > 1;
        (pieces.asked[v as usize] == 0 || kind == 3 && has_joins).then_some((piece, v))
    }

    /// Returns whether every piece fits, before the effort runs out.
    pub fn run(&mut self, effort: &mut Effort) -> bool {
        // Each round cools from hot to cold, and is longer than the last.
        let mut moves = 100 * self.order.len();
        loop {
            for done in 0..moves {
                if self.excess == 0 || effort.is_spent() {
                    return self.excess == 0;
                }
                let mut allowed = 0;
                while self.draws.below(1000) < HOT * (moves - done) / moves {
                    allowed += 1;
                }
                effort.spend(80);
                let leap = self.draws.below(2) * self.draws.below(self.order.len());
                if let Some((piece, v)) = self.propose() {
                    self.attempt(piece, v, leap as u32, allowed, effort);
                }
            }
            moves += moves / 2;
        }
    }
}
