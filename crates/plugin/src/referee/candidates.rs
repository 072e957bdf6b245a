//! The candidates of every search in progress. They are disjoint, so they share three arrays.

use super::ledger::Ledger;
use crate::abi::PB_NONE;
use crate::search::{Head, Links, Search};
use posetbench_poset::{Node, Poset, after_positive};
use posetbench_rules::Rules;
use std::cell::OnceCell;

/// The candidates at the start of a round. Its searches are finished before any other goes on, so
/// those are the nodes of the search `id`, and of all that are newer than `newest`.
pub(crate) struct Fence {
    id: u32,
    newest: u32,
    last: Node,
    /// For each query of the round, those that say yes, ascending. Crossing queries make many searches that ask for the same.
    sides: Vec<OnceCell<Vec<Node>>>,
}

impl Fence {
    fn holds(&self, owner: u32) -> bool {
        owner == self.id || owner > self.newest
    }
}

pub(crate) struct Candidates<'a> {
    poset: &'a Poset,
    rules: &'a Rules,
    next: Vec<Node>,
    previous: Vec<Node>,
    owner: Vec<u32>,
    /// The last split that reached each node from outside its candidates; empty until one does.
    visited: Vec<u32>,
    /// A search in which each node is known to be negative, so that asking again is cheap.
    negative_in: Vec<u32>,
    last_id: u32,
    found: Vec<Node>,
    pub ledger: Ledger<'a>,
}

impl<'a> Candidates<'a> {
    /// All nodes, and the search that has them before its first query.
    pub fn new(poset: &'a Poset, rules: &'a Rules, ledger: Ledger<'a>) -> (Self, Head) {
        let mut all = Self {
            poset,
            rules,
            next: vec![PB_NONE; poset.len()],
            previous: vec![PB_NONE; poset.len()],
            owner: vec![0; poset.len()],
            visited: Vec::new(),
            negative_in: Vec::new(),
            last_id: 0,
            found: poset.nodes().collect(),
            ledger,
        };
        let head = Head { empty_possible: true, ..all.link_found(rules.k, 0) };
        (all, head)
    }

    pub fn view(&self, head: Head) -> Search<'_> {
        let links = Links { next: &self.next, previous: &self.previous, owner: &self.owner };
        Search { head, links, poset: self.poset, rules: self.rules, toolkit: &self.ledger }
    }

    pub fn fence(&self, head: Head, queries: usize) -> Fence {
        Fence {
            id: head.id,
            newest: self.last_id,
            last: head.last,
            sides: vec![OnceCell::new(); queries],
        }
    }

    /// Moves the candidates at or above `query` out of `head`, into the search that is returned.
    /// After the first query of a `round`, that has the place of this one.
    pub fn split(&mut self, head: &mut Head, query: Node, round: Option<(&Fence, usize)>) -> Head {
        self.last_id += 1;
        self.found.clear();
        let is_candidate = self.owner[query as usize] == head.id;
        if is_candidate {
            self.collect_inside(head.id, query);
        } else if let Some((fence, at)) = round {
            let side = fence.sides[at].get_or_init(|| self.side_within(fence, query));
            self.collect_among(head, side);
        } else {
            self.collect_outside(head, query);
        }
        if self.found.len() == head.count as usize {
            (head.first, head.last) = (PB_NONE, PB_NONE);
        } else {
            for &v in &self.found {
                let (before, after) = (self.previous[v as usize], self.next[v as usize]);
                *self.next.get_mut(before as usize).unwrap_or(&mut head.first) = after;
                *self.previous.get_mut(after as usize).unwrap_or(&mut head.last) = before;
            }
        }
        head.count -= self.found.len() as u32;
        head.queries += 1;
        self.found.sort_unstable();
        let positive = self.link_found(after_positive(head.positives_left), head.queries);
        self.ledger.split(head.id, positive, &self.found, is_candidate);
        positive
    }

    /// Candidates are convex, so those above one of them are reached through candidates alone.
    fn collect_inside(&mut self, id: u32, query: Node) {
        self.owner[query as usize] = self.last_id;
        self.found.push(query);
        let mut done = 0;
        while let Some(&v) = self.found.get(done) {
            done += 1;
            for &w in self.poset.upper_covers(v) {
                if self.owner[w as usize] == id {
                    self.owner[w as usize] = self.last_id;
                    self.found.push(w);
                }
            }
        }
    }

    /// By convexity again, a walk that starts inside the `fence` need not leave it.
    fn side_within(&mut self, fence: &Fence, query: Node) -> Vec<Node> {
        self.visited.resize(self.poset.len(), 0);
        let (is_inside, mut side, mut done) =
            (fence.holds(self.owner[query as usize]), vec![query], 0);
        while let Some(&v) = side.get(done) {
            done += 1;
            side.extend(self.poset.upper_covers(v).iter().filter(|&&w| {
                w <= fence.last
                    && (!is_inside || fence.holds(self.owner[w as usize]))
                    && std::mem::replace(&mut self.visited[w as usize], self.last_id)
                        != self.last_id
            }));
        }
        side.sort_unstable();
        side
    }

    /// It goes through the side or through the candidates, whichever is quicker.
    fn collect_among(&mut self, head: &Head, side: &[Node]) {
        if side.len() / 16 < head.count as usize {
            self.found.extend(side.iter().filter(|&&v| self.owner[v as usize] == head.id));
        } else {
            let candidates =
                std::iter::successors(Some(head.first), |&v| self.next.get(v as usize).copied())
                    .take(head.count as usize);
            self.found.extend(candidates.filter(|v| side.binary_search(v).is_ok()));
        }
        self.found.iter().for_each(|&v| self.owner[v as usize] = self.last_id);
    }

    fn collect_outside(&mut self, head: &Head, query: Node) {
        self.visited.resize(self.poset.len(), 0);
        self.negative_in.resize(self.poset.len(), PB_NONE);
        let mut stack = vec![query];
        while let Some(v) = stack.pop() {
            let at = v as usize;
            let useless = head.count == 0 || v > head.last || self.negative_in[at] == head.id;
            if useless || self.visited[at] == self.last_id {
                continue;
            }
            self.visited[at] = self.last_id;
            self.negative_in[at] = head.id;
            if self.owner[at] == head.id {
                self.owner[at] = self.last_id;
                self.found.push(v);
            }
            stack.extend(self.poset.upper_covers(v));
        }
    }

    fn link_found(&mut self, positives_left: u32, queries: u32) -> Head {
        let mut last = PB_NONE;
        for (i, &v) in self.found.iter().enumerate() {
            self.previous[v as usize] = last;
            self.next[v as usize] = self.found.get(i + 1).copied().unwrap_or(PB_NONE);
            last = v;
        }
        Head {
            id: self.last_id,
            first: self.found.first().copied().unwrap_or(PB_NONE),
            last,
            count: self.found.len() as u32,
            empty_possible: false,
            positives_left,
            queries,
        }
    }
}
