//! Helps a strategy keep a round within the positives that are left.

use crate::search::Search;
use posetbench_poset::Node;
use std::collections::{HashMap, HashSet};

/// How many candidates are looked at for each node of a top-down round. On a chain, none is of use.
const LOOKS: usize = 16;

impl Search<'_> {
    /// The candidates that answer yes to `v`, in time in proportion to their number if `v` is one.
    pub fn positive_side(&self, v: Node) -> Vec<Node> {
        let is_inside = self.is_candidate(v);
        let (mut reached, mut joins, mut done) = (vec![v], HashSet::new(), 0);
        while let Some(&u) = reached.get(done) {
            done += 1;
            let covers = self.poset.upper_covers(u).iter().copied();
            let onward = covers
                .filter(|&w| if is_inside { self.is_candidate(w) } else { w <= self.head.last });
            reached.extend(
                onward.filter(|&w| self.poset.lower_covers(w).len() == 1 || joins.insert(w)),
            );
        }
        reached.retain(|&w| self.is_candidate(w));
        reached
    }

    /// A round of maximal candidates. At most one says yes, and that ends the search, so it is safe
    /// on the last positive.
    pub fn top_down_round(&self) -> Vec<Node> {
        let highest = self.candidates().rev().take(LOOKS * self.batch() as usize);
        let maximal =
            highest.filter(|&v| self.poset.upper_covers(v).iter().all(|&w| !self.is_candidate(w)));
        maximal.take(self.batch() as usize).collect()
    }

    /// The first `batch` of `nodes`, without each one that could take the last positive. On the last
    /// positive it is [`Search::top_down_round`].
    pub fn trimmed(&self, nodes: impl IntoIterator<Item = Node>) -> Vec<Node> {
        let (batch, spare) = (self.batch() as usize, self.positives_left().saturating_sub(1));
        let mut yeses: HashMap<Node, u32> = HashMap::new();
        let fits = |&v: &Node| {
            let side = self.positive_side(v);
            let fits = side.iter().all(|w| yeses.get(w).is_none_or(|&count| count < spare));
            side.into_iter().filter(|_| fits).for_each(|w| *yeses.entry(w).or_default() += 1);
            fits
        };
        match spare as usize {
            0 => self.top_down_round(),
            spare if spare >= batch => nodes.into_iter().take(batch).collect(),
            _ => nodes.into_iter().filter(fits).take(batch).collect(),
        }
    }

    /// An ideal that would give more positives to a round than are left.
    pub(crate) fn past_the_limit(&self, round: &[Node]) -> Option<Node> {
        let left = Some(self.positives_left() as usize).filter(|&left| left < round.len())?;
        let mut yeses = Vec::from_iter(round.iter().flat_map(|&v| self.positive_side(v)));
        yeses.sort_unstable();
        yeses.chunk_by(|a, b| a == b).find(|same| same.len() > left).map(|same| same[0])
    }
}
