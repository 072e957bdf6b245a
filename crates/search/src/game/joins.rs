//! Keeping positives in hand for the joins that cannot be asked, of which a plan for sites knows nothing.
//!
//! Call the highest sites at or below a suspect its *arms*. It may take a yes on each arm to single that
//! suspect out, and a yes lower down spends a positive besides. Where too few would be left, an arm above
//! the query is asked first. A yes there answers the query too, and a no rules the suspect out.

use super::suspects::Suspects;
use posetbench_poset::{Node, Poset};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most nodes that are visited for one round, so that a step stays quick.
const MAX_WORK: usize = 300_000;

struct Arms<'a, F> {
    poset: &'a Poset,
    can_ask: F,
    /// Of the nodes that cannot be asked, highest first.
    known: FxHashMap<Node, Vec<Node>>,
    work: usize,
}

/// What to ask in place of `round`, with `left` positives. `None` if that is too much work to tell.
pub fn sparing(
    poset: &Poset,
    suspects: &Suspects,
    can_ask: impl Fn(Node) -> bool,
    left: usize,
    round: &[Node],
) -> Option<Vec<Node>> {
    let mut arms = Arms { poset, can_ask, known: FxHashMap::default(), work: MAX_WORK };
    let (mut asked, mut wasted) = (Vec::new(), FxHashMap::<Node, usize>::default());
    let mut is_open = FxHashMap::default();
    let ends = [suspects.nodes.first(), suspects.nodes.last()];
    for &planned in round {
        let (mut v, mut pending, mut passed) = (planned, suspects.side(poset, planned), Vec::new());
        let is_known_to_the_plan =
            pending.iter().all(|&w| poset.lower_covers(w).len() < 2 || (arms.can_ask)(w));
        while let Some(suspect) = pending.pop() {
            let mut own = match (arms.can_ask)(suspect) {
                true => vec![suspect],
                false if poset.lower_covers(suspect).len() < 2 => continue,
                false => arms.of(suspect)?,
            };
            let spent = 1 + wasted.get(&suspect).unwrap_or(&0);
            if own.len() > 1 && own.len() + spent > left {
                own.retain(|&arm| {
                    *is_open.entry(arm).or_insert_with(|| {
                        if let Some(outside) = suspects.outside.get() {
                            return outside.parts(arm, suspects.len() as u64);
                        }
                        // This suspect says yes to its arm, so one no is enough to tell.
                        if suspects.has_empty
                            || ends
                                .iter()
                                .flatten()
                                .any(|&&end| arms.is_below(arm, end) == Some(false))
                        {
                            return true;
                        }
                        arms.work = arms.work.saturating_sub(suspects.len());
                        arms.work > 0 && suspects.implied(poset, arm).is_none()
                    })
                });
                arms.spend()?;
            }
            // With more arms than positives, nothing can save it.
            if own.contains(&v) || own.len() > left {
                continue;
            } else if own.len() + spent <= left || is_known_to_the_plan {
                passed.push(suspect);
                continue;
            }
            for arm in own {
                if arms.is_below(v, arm)? {
                    (v, pending, passed) = (arm, suspects.side(poset, arm), Vec::new());
                    break;
                }
            }
        }
        if !asked.contains(&v) {
            asked.push(v);
            passed.into_iter().for_each(|suspect| *wasted.entry(suspect).or_default() += 1);
        }
    }
    Some(asked)
}

impl<F: Fn(Node) -> bool> Arms<'_, F> {
    fn spend(&mut self) -> Option<()> {
        self.work.checked_sub(1).map(|left| self.work = left)
    }

    fn of(&mut self, join: Node) -> Option<Vec<Node>> {
        let mut pending = vec![join];
        while let Some(&v) = pending.last() {
            self.spend()?;
            let (lower, waiting) = (self.poset.lower_covers(v), pending.len());
            pending.extend(
                lower.iter().filter(|&u| !(self.can_ask)(*u) && !self.known.contains_key(u)),
            );
            if pending.len() > waiting {
                continue;
            }
            let nearest = |u: &Node| self.known.get(u).cloned().unwrap_or(vec![*u]);
            let mut all = Vec::from_iter(lower.iter().flat_map(nearest));
            all.sort_unstable();
            all.dedup();
            let mut highest = Vec::new();
            'sites: while let Some(site) = all.pop() {
                self.spend()?;
                for &arm in highest.iter().filter(|_| lower.len() > 1) {
                    if self.is_below(site, arm)? {
                        continue 'sites;
                    }
                }
                highest.push(site);
            }
            self.known.insert(v, highest);
            pending.pop();
        }
        Some(self.known[&join].clone())
    }

    fn is_below(&mut self, lower: Node, upper: Node) -> Option<bool> {
        let (mut pending, mut seen) = (vec![upper], FxHashSet::default());
        while let Some(v) = pending.pop() {
            self.spend()?;
            if v == lower {
                return Some(true);
            }
            let covers = self.poset.lower_covers(v).iter().copied();
            pending.extend(covers.filter(|&u| u >= lower && seen.insert(u)));
        }
        Some(false)
    }
}
