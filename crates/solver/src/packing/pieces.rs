//! The pieces that queries in a given order cut from a poset, kept up to date as the queries change.

use crate::effort::Effort;
use posetbench_poset::{Node, Poset};

pub(super) const NONE: Node = Node::MAX;

/// A piece, from 1. Piece 0 has no query, and the nodes that none reaches.
pub(super) type Piece = usize;

pub(super) struct Pieces<'a> {
    poset: &'a Poset,
    pub queries: Vec<Node>,
    /// A node belongs to the piece of highest rank among the queries at or below it.
    pub ranks: Vec<u32>,
    pub sizes: Vec<u32>,
    /// By node: the piece whose query it is, or 0, and the piece that it belongs to.
    pub asked: Vec<u32>,
    pub owners: Vec<u32>,
    /// For each piece, those that would take some of it if they came first, and through how many covers.
    pub later: Vec<Vec<(u32, u32)>>,
    /// The owners that have changed since the last [`Pieces::keep`].
    journal: Vec<(Node, u32)>,
    pending: Vec<Node>,
}

impl<'a> Pieces<'a> {
    /// `queries` are last to first, and may be [`NONE`].
    pub fn new(poset: &'a Poset, queries: &[Node]) -> Self {
        let (count, nodes) = (queries.len() + 1, poset.len());
        let mut own = Self {
            poset,
            queries: [&[NONE], queries].concat(),
            ranks: (0..count as u32).map(|piece| 2 * piece).collect(),
            sizes: vec![0; count],
            asked: vec![0; nodes],
            owners: vec![0; nodes],
            later: vec![Vec::new(); count],
            journal: Vec::new(),
            pending: Vec::new(),
        };
        own.sizes[0] = nodes as u32;
        (1..)
            .zip(queries)
            .filter(|pair| *pair.1 != NONE)
            .for_each(|(piece, &v)| own.asked[v as usize] = piece);
        poset.nodes().for_each(|v| own.give(v, own.owner(v)));
        own
    }

    fn owner(&self, v: Node) -> u32 {
        let lower = self.poset.lower_covers(v).iter().map(|&u| self.owners[u as usize]);
        let higher =
            |a: u32, b: u32| if self.ranks[b as usize] > self.ranks[a as usize] { b } else { a };
        lower.fold(self.asked[v as usize], higher)
    }

    fn link(&mut self, upper: u32, lower: u32, is_new: bool) {
        if upper == lower {
            return;
        }
        let links = &mut self.later[upper as usize];
        match (links.iter().position(|link| link.0 == lower), is_new) {
            (None, _) => links.push((lower, 1)),
            (Some(at), true) => links[at].1 += 1,
            (Some(at), false) if links[at].1 > 1 => links[at].1 -= 1,
            (Some(at), false) => _ = links.swap_remove(at),
        }
    }

    fn give(&mut self, v: Node, to: u32) {
        let from = std::mem::replace(&mut self.owners[v as usize], to);
        self.sizes[from as usize] -= 1;
        self.sizes[to as usize] += 1;
        for (piece, is_new) in [(from, false), (to, true)] {
            for &u in self.poset.lower_covers(v) {
                self.link(piece, self.owners[u as usize], is_new);
            }
            for &w in self.poset.upper_covers(v) {
                self.link(self.owners[w as usize], piece, is_new);
            }
        }
    }

    /// Sets the query of a piece and its rank, and moves no node.
    fn set(&mut self, piece: Piece, query: Node, rank: u32) {
        let old = std::mem::replace(&mut self.queries[piece], query);
        for (v, asked) in
            [(old, 0), (query, piece as u32)].into_iter().filter(|pair| pair.0 != NONE)
        {
            self.asked[v as usize] = asked;
        }
        self.ranks[piece] = rank;
    }

    /// Empties a piece, or gives an empty one a query. Returns false if it moves too many nodes to be
    /// of use; it must then be undone.
    pub fn change(&mut self, piece: Piece, query: Node, rank: u32, effort: &mut Effort) -> bool {
        self.pending.clear();
        self.pending.extend([self.queries[piece], query].into_iter().filter(|&v| v != NONE));
        self.set(piece, query, rank);
        while self.journal.len() < 4 * self.queries.len()
            && let Some(v) = self.pending.pop()
        {
            let owner = self.owner(v);
            if owner != self.owners[v as usize] {
                self.journal.push((v, self.owners[v as usize]));
                self.give(v, owner);
                self.pending.extend(self.poset.upper_covers(v));
                effort.spend(90);
            }
            effort.spend(16);
        }
        self.pending.is_empty()
    }

    pub fn keep(&mut self) {
        self.journal.clear();
    }

    /// Takes back all changes, which were to this piece.
    pub fn undo(&mut self, piece: Piece, query: Node, rank: u32) {
        self.set(piece, query, rank);
        while let Some((v, owner)) = self.journal.pop() {
            self.give(v, owner);
        }
    }
}
