//! The pieces that queries cut from a poset while all answers are no, kept up as the queries change.
//!
//! A subtree with no query and no join *sleeps*: it counts as bulk of the node below it, and is never
//! visited. So a change takes time for the few nodes between the queries, and not for all.

use crate::effort::Effort;
use crate::hash::{Draws, mix};
use crate::region::Region;
use crate::tuning::{CLIMB, COVER_DRAWS, DESCENT, MOVES, Move};
use posetbench_poset::Node;

const ASLEEP: u32 = u32::MAX;

/// Some nodes, as sums.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bulk {
    pub size: u32,
    pub mass: u64,
    pub hash: u64,
}

impl Bulk {
    fn add(&mut self, other: Self) {
        (self.size, self.mass) = (self.size + other.size, self.mass + other.mass);
        self.hash ^= other.hash;
    }

    fn take(&mut self, other: Self) {
        (self.size, self.mass) = (self.size - other.size, self.mass - other.mass);
        self.hash ^= other.hash;
    }
}

#[derive(Default)]
pub(crate) struct Piece {
    pub query: Node,
    pub bulk: Bulk,
    /// The pieces that would take some of it if they came first, and through how many covers.
    pub later: Vec<(u32, u32)>,
    /// A node belongs to the piece of highest rank among the queries at or below it.
    rank: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Change {
    dropped: Option<u32>,
    /// A new query, and the least rank that it takes.
    added: Option<(Node, u32)>,
}

impl Change {
    pub const NONE: Self = Self { dropped: None, added: None };
}

pub(crate) struct Pieces<'a> {
    pub region: Region<'a>,
    /// Last to first.
    pub order: Vec<u32>,
    /// Piece 0 stands for none.
    pieces: Vec<Piece>,
    /// The pieces that are not in use. The last takes the next query.
    spare: Vec<u32>,
    /// By node: the piece whose query it is, and the piece that it belongs to.
    asked: Vec<u32>,
    owners: Vec<u32>,
    /// By node: itself with what sleeps above it, its upper covers that are awake, and whether it can sleep.
    bulks: Vec<Bulk>,
    awake: Vec<Vec<Node>>,
    can_sleep: Vec<bool>,
    has_joins: bool,
    /// The change on trial, and the owners from before it.
    trial: Change,
    journal: Vec<(Node, u32)>,
    pending: Vec<Node>,
}

impl std::ops::Index<u32> for Pieces<'_> {
    type Output = Piece;

    #[inline]
    fn index(&self, piece: u32) -> &Piece {
        &self.pieces[piece as usize]
    }
}

impl<'a> Pieces<'a> {
    /// `queries` are first to last. The minimal nodes follow them, so that each node is in a piece.
    pub fn new(region: Region<'a>, queries: &[Node], effort: &mut Effort) -> Self {
        let (poset, nodes) = (region.poset(), region.poset().len());
        effort.spend(1000 + 60 * nodes + 30 * poset.cover_count());
        let (mut asked, mut pieces) = (vec![0; nodes], vec![Piece::default()]);
        for query in queries.iter().copied().chain(poset.minimal_nodes()) {
            if asked[query as usize] == 0 {
                asked[query as usize] = pieces.len() as u32;
                pieces.push(Piece {
                    query,
                    rank: u32::MAX - pieces.len() as u32,
                    ..Piece::default()
                });
            }
        }
        let alone = |v| Bulk { size: 1, mass: region.weight(v), hash: mix(v.into()) };
        let mut bulks = Vec::from_iter(poset.nodes().map(alone));
        let (mut owners, mut awake) = (vec![0; nodes], vec![Vec::new(); nodes]);
        let mut can_sleep = vec![false; nodes];
        for v in (0..nodes).rev() {
            let (lower, upper) = (poset.lower_covers(v as Node), poset.upper_covers(v as Node));
            can_sleep[v] = lower.len() == 1 && upper.iter().all(|&w| can_sleep[w as usize]);
            if can_sleep[v] && asked[v] == 0 && awake[v].is_empty() {
                let bulk = bulks[v];
                bulks[lower[0] as usize].add(bulk);
                owners[v] = ASLEEP;
            } else {
                lower.iter().for_each(|&u| awake[u as usize].push(v as Node));
                pieces[0].bulk.add(bulks[v]);
            }
        }
        let (order, (spare, journal, pending)) =
            (Vec::from_iter((1..pieces.len() as u32).rev()), Default::default());
        let (trial, has_joins) = (Change::NONE, !poset.is_forest());
        let mut own = Self {
            region,
            order,
            pieces,
            spare,
            asked,
            owners,
            bulks,
            awake,
            can_sleep,
            has_joins,
            trial,
            journal,
            pending,
        };
        for v in 0..nodes as Node {
            if own.owners[v as usize] != ASLEEP {
                own.give(v, own.rightful_owner(v));
            }
        }
        own.keep(&Vec::from_iter(
            own.order.iter().copied().filter(|&piece| own[piece].bulk.size > 0),
        ));
        own
    }

    /// That of a piece of these nodes.
    pub fn hash_of(nodes: &[Node]) -> u64 {
        nodes.iter().fold(0, |hash, &v| hash ^ mix(v.into()))
    }

    pub fn slots(&self) -> usize {
        self.pieces.len()
    }

    /// First to last.
    pub fn queries(&self) -> Vec<Node> {
        self.order.iter().rev().map(|&piece| self[piece].query).collect()
    }

    /// The pairs of places in `order` whose pieces must keep their order.
    pub fn precedences(&self, order: &[u32]) -> Vec<(u32, u32)> {
        let (mut places, mut edges) = (vec![0; self.slots()], Vec::new());
        (0..).zip(order).for_each(|(place, &piece)| places[piece as usize] = place);
        for (place, &piece) in (0..).zip(order) {
            edges.extend(self[piece].later.iter().map(|link| (places[link.0 as usize], place)));
        }
        edges.sort_unstable();
        edges
    }

    /// What is left after a yes to the query of a piece.
    pub fn above(&mut self, piece: u32, effort: &mut Effort) -> Option<Region<'static>> {
        let (poset, mut nodes, mut done) = (self.region.poset(), vec![self[piece].query], 0);
        let is_in = |v: Node| [piece, ASLEEP].contains(&self.owners[v as usize]);
        while let Some(&v) = nodes.get(done) {
            done += 1;
            let is_next = |&&w: &&Node| {
                is_in(w) && poset.lower_covers(w).iter().find(|&&u| is_in(u)) == Some(&v)
            };
            nodes.extend(poset.upper_covers(v).iter().filter(is_next));
        }
        nodes.sort_unstable();
        effort.spend(40 * nodes.len());
        self.region.piece(&nodes, effort)
    }

    /// In a forest, the queries that border on a piece from above.
    pub fn holes(&self, piece: u32, effort: &mut Effort) -> Vec<Node> {
        let (mut holes, mut pending) = (Vec::new(), vec![self[piece].query]);
        while let Some(v) = pending.pop() {
            effort.spend(20 + 10 * self.awake[v as usize].len());
            for &w in &self.awake[v as usize] {
                if self.owners[w as usize] == piece { pending.push(w) } else { holes.push(w) }
            }
        }
        holes
    }

    fn lower(&self, v: Node) -> &[Node] {
        self.region.poset().lower_covers(v)
    }

    fn rightful_owner(&self, v: Node) -> u32 {
        let higher = |a: u32, b: u32| if self[b].rank > self[a].rank { b } else { a };
        self.lower(v).iter().map(|&u| self.owners[u as usize]).fold(self.asked[v as usize], higher)
    }

    fn give(&mut self, v: Node, to: u32) {
        let Self { region, pieces, owners, awake, bulks, .. } = self;
        let from = std::mem::replace(&mut owners[v as usize], to);
        pieces[from as usize].bulk.take(bulks[v as usize]);
        pieces[to as usize].bulk.add(bulks[v as usize]);
        for (piece, is_new) in [(from, false), (to, true)] {
            let below = region.poset().lower_covers(v).iter().map(|&u| (piece, owners[u as usize]));
            let above = awake[v as usize].iter().map(|&w| (owners[w as usize], piece));
            // Nobody reads the links of piece 0, which would be the longest list.
            for (upper, lower) in below.chain(above).filter(|pair| ![0, pair.1].contains(&pair.0)) {
                let links = &mut pieces[upper as usize].later;
                match (links.iter().position(|link| link.0 == lower), is_new) {
                    (None, _) => links.push((lower, 1)),
                    (Some(at), true) => links[at].1 += 1,
                    (Some(at), false) if links[at].1 > 1 => links[at].1 -= 1,
                    (Some(at), false) => _ = links.swap_remove(at),
                }
            }
        }
    }

    fn wake(&mut self, mut v: Node) {
        while self.owners[v as usize] == ASLEEP {
            self.pending.push(v);
            v = self.lower(v)[0];
        }
        while let Some(w) = self.pending.pop() {
            let bulk = self.bulks[w as usize];
            self.bulks[v as usize].take(bulk);
            self.awake[v as usize].push(w);
            (self.owners[w as usize], v) = (self.owners[v as usize], w);
        }
    }

    fn lull(&mut self, mut v: Node) {
        while let at = v as usize
            && self.can_sleep[at]
            && self.asked[at] == 0
            && self.awake[at].is_empty()
            && self.owners[at] != ASLEEP
        {
            let (u, bulk) = (self.lower(v)[0], self.bulks[at]);
            self.bulks[u as usize].add(bulk);
            self.awake[u as usize].retain(|&w| w != v);
            (self.owners[at], v) = (ASLEEP, u);
        }
    }

    /// Gives the nodes from `v` up to their owners. False if a piece passes `largest` on the way.
    fn settle(&mut self, v: Node, largest: u32, effort: &mut Effort) -> bool {
        self.pending.push(v);
        while let Some(v) = self.pending.pop() {
            let owner = self.rightful_owner(v);
            if owner != self.owners[v as usize] {
                self.journal.push((v, self.owners[v as usize]));
                self.give(v, owner);
                self.pending.extend(&self.awake[v as usize]);
                effort.spend(
                    100 + (30 + self[owner].later.len())
                        * (self.awake[v as usize].len() + self.lower(v).len()),
                );
                if self[owner].bulk.size > largest {
                    self.pending.clear();
                    return false;
                }
            }
            effort.spend(25);
        }
        true
    }

    /// Tries a change, and fills in the pieces that it leaves, by rank. Returns false if it is of no
    /// use. Either [`Pieces::keep`] or [`Pieces::undo`] must follow.
    pub fn change(
        &mut self,
        change: Change,
        largest: u32,
        order: &mut Vec<u32>,
        effort: &mut Effort,
    ) -> bool {
        self.trial = change;
        change.added.inspect(|&(v, _)| self.wake(v));
        if let Some(query) = change.dropped.map(|piece| self[piece].query) {
            self.asked[query as usize] = 0;
            let room = if change.added.is_some() { largest.saturating_mul(2) } else { largest };
            if !self.settle(query, room, effort) {
                return false;
            }
        }
        let mut new = None;
        if let Some((v, least)) = change.added {
            if self.spare.is_empty() {
                self.spare.push(self.slots() as u32);
                self.pieces.push(Piece::default());
            }
            let (piece, rank) =
                (self.spare[self.spare.len() - 1], self[self.owners[v as usize]].rank);
            (self.pieces[piece as usize].query, self.pieces[piece as usize].rank) =
                (v, rank.max(least) + 1);
            (self.asked[v as usize], new) = (piece, Some(piece));
            if !self.settle(v, largest, effort) {
                return false;
            }
        }
        let is_too_large =
            |&(v, _): &(Node, u32)| self[self.owners[v as usize]].bulk.size > largest;
        if self.journal.iter().any(is_too_large) {
            return false;
        }
        order.clear();
        order.extend(self.order.iter().filter(|&&piece| self[piece].bulk.size > 0));
        if let Some(new) = new {
            order.insert(order.partition_point(|&piece| self[piece].rank < self[new].rank), new);
        }
        true
    }

    /// Keeps the change, with the pieces in this order.
    pub fn keep(&mut self, order: &[u32]) {
        if self.trial.added.is_some() {
            self.spare.pop();
        }
        for piece in std::mem::replace(&mut self.order, order.to_vec()) {
            if let Piece { query, bulk: Bulk { size: 0, .. }, .. } = self[piece] {
                if self.asked[query as usize] == piece {
                    self.asked[query as usize] = 0;
                }
                self.spare.push(piece);
                self.lull(query);
            }
        }
        (1..).zip(order).for_each(|(place, &piece)| self.pieces[piece as usize].rank = 2 * place);
        self.journal.clear();
        self.trial = Change::NONE;
    }

    pub fn undo(&mut self) {
        while let Some((v, owner)) = self.journal.pop() {
            self.give(v, owner);
        }
        let Change { dropped, added } = std::mem::replace(&mut self.trial, Change::NONE);
        added.inspect(|&(v, _)| self.asked[v as usize] = 0);
        if let Some(piece) = dropped {
            let query = self[piece].query;
            self.asked[query as usize] = piece;
        }
        added.inspect(|&(v, _)| self.lull(v));
    }

    /// A random change at one of the pieces `among`, unless the one that was drawn cannot be made.
    pub fn propose(&self, among: &[u32], draws: &mut Draws) -> Option<Change> {
        let (poset, count) = (self.region.poset(), self.order.len());
        let piece = draws.pick(among)?;
        let is_free = |v: &Node| self.asked[*v as usize] == 0;
        // Of a few free covers, the heaviest.
        let up = |v: Node, draws: &mut Draws| {
            let drawn =
                (0..=draws.below(COVER_DRAWS)).filter_map(|_| draws.pick(poset.upper_covers(v)));
            drawn.filter(is_free).max_by_key(|&w| self.region.mass(w))
        };
        let climb = |v: Node, draws: &mut Draws| {
            Some((0..draws.below(CLIMB)).fold(up(v, draws)?, |v, _| up(v, draws).unwrap_or(v)))
        };
        let anywhere = |draws: &mut Draws| {
            let v = draws.below(poset.len()) as Node;
            (0..draws.below(DESCENT))
                .fold(v, |v, _| draws.pick(self.lower(v)).filter(is_free).unwrap_or(v))
        };
        // A late piece is the easier to give up.
        let late = self.order[draws.below(count).min(draws.below(count))];
        let query = self[piece].query;
        let (dropped, added) = match MOVES[draws.below(MOVES.len())] {
            Move::Down => (Some(piece), Some(draws.pick(self.lower(query))?)),
            Move::Up => (Some(piece), Some(up(query, draws)?)),
            Move::Aside => (Some(piece), Some(up(draws.pick(self.lower(query))?, draws)?)),
            Move::Repart => {
                (Some(piece), Some(climb(self[draws.pick(&self[piece].later)?.0].query, draws)?))
            }
            Move::Reorder if self[piece].later.len() > 1 => (Some(piece), Some(query)),
            Move::Reorder => (Some(late), Some(climb(query, draws)?)),
            Move::Jump => (Some(late), Some(anywhere(draws))),
            Move::Drop => (Some(piece), None),
            Move::AddAbove => (None, Some(climb(query, draws)?)),
            Move::Add => (None, Some(anywhere(draws))),
        };
        // Only its own query parts a minimal node from the empty ideal.
        let old = dropped.map(|piece| self[piece].query);
        if old.is_some_and(|v| self.lower(v).is_empty())
            || added.is_some_and(|v| !is_free(&v) && added != old)
        {
            return None;
        }
        // On a DAG, the rank of a query decides which joins it takes.
        let rank = match draws.below(3) {
            0 if self.has_joins => 2 * draws.below(count + 1) as u32,
            1 if self.has_joins => self[piece].rank,
            _ => 0,
        };
        Some(Change { dropped, added: added.map(|v| (v, rank)) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::{Stream, arbitrary_poset};

    #[test]
    fn after_any_changes_each_piece_is_what_its_query_cuts_off() {
        let (mut stream, effort) = (Stream::new(1, "pieces"), &mut crate::tests::ample());
        let (mut draws, mut order) = (Draws::default(), Vec::new());
        for _ in 0..300 {
            let poset = arbitrary_poset(1 + stream.below(30), &mut stream);
            let mut pieces = Pieces::new(Region::new(&poset, None, effort).unwrap(), &[], effort);
            for _ in 0..200 {
                let Some(change) = pieces.propose(&pieces.order, &mut draws) else { continue };
                let is_made = pieces.change(change, 12, &mut order, effort);
                if is_made && stream.chance(0.6) {
                    pieces.keep(&order)
                } else {
                    pieces.undo()
                }
                let mut left = Vec::from_iter(poset.nodes());
                for piece in pieces.order.clone().into_iter().rev() {
                    let upset = poset.principal_upset(pieces[piece].query);
                    let cut = left.extract_if(.., |v| upset.contains(v)).count() as u32;
                    assert_eq!(pieces[piece].bulk.size, cut);
                    assert_eq!(pieces.above(piece, effort).unwrap().ideals(), cut);
                }
                assert!(left.is_empty());
            }
        }
    }
}
