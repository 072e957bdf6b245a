//! The ideals that agree with all answers so far. A verdict rests on these alone, and never on a plan.

use super::outside::Outside;
use posetbench_poset::{Node, Poset};
use rustc_hash::FxHashSet;
use std::sync::{Arc, OnceLock};

#[derive(Clone)]
pub struct Suspects {
    /// The greatest node of each, ascending. Whatever lies between two of them is one too.
    pub nodes: Vec<Node>,
    pub has_empty: bool,
    /// Filled in once none of them can be asked.
    pub(super) outside: OnceLock<Arc<Outside>>,
}

impl Suspects {
    pub fn new(nodes: Vec<Node>, has_empty: bool) -> Self {
        Self { nodes, has_empty, outside: OnceLock::new() }
    }

    pub fn len(&self) -> usize {
        self.nodes.len() + usize::from(self.has_empty)
    }

    /// With `None` for the empty ideal.
    pub fn ideals(&self) -> impl Iterator<Item = Option<Node>> {
        self.nodes.iter().copied().map(Some).chain(self.has_empty.then_some(None))
    }

    pub fn place(&self, v: Node) -> Option<usize> {
        self.nodes.binary_search(&v).ok()
    }

    /// Those that say yes to `query`, ascending.
    pub fn side(&self, poset: &Poset, query: Node) -> Vec<Node> {
        if let Some(side) = self.outside.get().and_then(|outside| outside.side(query)) {
            return side;
        }
        // From a node outside, either way can be far the shorter, so both get the same steps in turn.
        let mut most = if self.place(query).is_some() { usize::MAX } else { 64 };
        loop {
            if let Some(side) = self.side_by_climbing(poset, query, most) {
                return side;
            } else if let Some(below) = self.downset(poset, query, most) {
                let mut says_yes = FxHashSet::from_iter([query]);
                for v in below {
                    if poset.lower_covers(v).iter().any(|u| says_yes.contains(u)) {
                        says_yes.insert(v);
                    }
                }
                return self.nodes.iter().copied().filter(|v| says_yes.contains(v)).collect();
            }
            most *= 4;
        }
    }

    /// `None` if it would pass more than `most` nodes.
    fn side_by_climbing(&self, poset: &Poset, query: Node, most: usize) -> Option<Vec<Node>> {
        let (is_inside, last) = (self.place(query).is_some(), self.nodes.last().copied());
        let (mut reached, mut joins, mut done) = (vec![query], FxHashSet::default(), 0);
        while let Some(&v) = reached.get(done) {
            done += 1;
            let onward = poset.upper_covers(v).iter().copied().filter(|&w| {
                (if is_inside { self.place(w).is_some() } else { Some(w) <= last })
                    && (poset.lower_covers(w).len() == 1 || joins.insert(w))
            });
            reached.extend(onward);
            (reached.len() <= most).then_some(())?;
        }
        reached.retain(|&v| is_inside || self.place(v).is_some());
        reached.sort_unstable();
        Some(reached)
    }

    /// The nodes from `least` on that are at or below a suspect, ascending. `None` if they are more than `most`.
    fn downset(&self, poset: &Poset, least: Node, most: usize) -> Option<Vec<Node>> {
        (self.nodes.len() <= most).then_some(())?;
        let (mut reached, mut seen, mut done) = (self.nodes.clone(), FxHashSet::default(), 0);
        while let Some(&v) = reached.get(done) {
            done += 1;
            let lower = poset.lower_covers(v).iter().copied();
            reached
                .extend(lower.filter(|&u| u >= least && self.place(u).is_none() && seen.insert(u)));
            (reached.len() <= most).then_some(())?;
        }
        reached.sort_unstable();
        Some(reached)
    }

    /// The answer that they all give, if they agree.
    pub fn implied(&self, poset: &Poset, query: Node) -> Option<bool> {
        let yeses = self.side(poset, query).len();
        (yeses == 0 || yeses == self.len()).then_some(yeses > 0)
    }

    pub fn keep(&mut self, poset: &Poset, query: Node, is_positive: bool) {
        let side = self.side(poset, query);
        if is_positive {
            *self = Self::new(side, false);
        } else if let Some(first) = side.first().and_then(|&v| self.place(v)) {
            if let Some(outside) = self.outside.get_mut() {
                Arc::make_mut(outside).remove(&side);
            }
            let mut gone = side.iter().peekable();
            self.nodes.extract_if(first.., |v| gone.next_if_eq(&&*v).is_some()).for_each(drop);
        }
    }

    /// The one that is below all others, and so is known to be positive.
    pub fn least(&self, poset: &Poset) -> Option<Node> {
        let is_above_one =
            |&v: &Node| poset.lower_covers(v).iter().any(|&u| self.place(u).is_some());
        let (&first, rest) = self.nodes.split_first()?;
        (!self.has_empty && rest.iter().all(is_above_one)).then_some(first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::{Stream, arbitrary_poset};

    #[test]
    fn a_side_is_the_upset_among_the_suspects_whichever_way_finds_it() {
        let mut stream = Stream::new(1, "sides");
        for _ in 0..60 {
            let poset = arbitrary_poset(100 + stream.below(300), &mut stream);
            let mut suspects = Suspects::new(poset.nodes().collect(), true);
            let mut yeses = Vec::new();
            let hidden = stream.below(poset.len()) as Node;
            for _ in 0..60 {
                let query = stream.below(poset.len()).min(stream.below(poset.len())) as Node;
                let mut upset = poset.principal_upset(query);
                let is_positive = upset.contains(&hidden);
                upset.retain(|&v| suspects.place(v).is_some());
                if stream.chance(0.2) {
                    suspects.outside.get_or_init(|| {
                        Outside::new(&poset, &suspects.nodes, yeses.iter().copied(), |_| true)
                            .into()
                    });
                }
                assert_eq!(suspects.side(&poset, query), upset);
                if let Some(outside) = suspects.outside.get() {
                    let size = |&v: &Node| {
                        poset
                            .principal_upset(v)
                            .iter()
                            .filter(|&&w| suspects.place(w).is_some())
                            .count()
                    };
                    let best = outside.best(suspects.len() as u64, 2, |v| v == query);
                    assert_eq!(
                        best,
                        Some(query).filter(|v| (1..suspects.len()).contains(&size(v)))
                    );
                }
                yeses.extend(is_positive.then_some(query));
                suspects.keep(&poset, query, is_positive);
            }
        }
    }
}
