//! `ranks UNIT`: a bound on the worst cost at every k. It is `rank` for queries of unequal length, in the slots of `lengths.rs`.
//!
//! Keep each cover whose upper node has no other lower cover. That leaves trees, and only a query within a tree parts
//! two of its ideals. Call a slot *visible* from v if the search for v uses it for a query above v.
//!
//! The search for v asks each of its branches w, at some slots from s on. Until then it is the search for w. So what is
//! visible from w either lies above those slots, and is visible from v too, or comes after the yes to w, and is
//! *hidden* below s less what a yes adds. No two branches share a visible slot.
//!
//! One set of slots is *no worse* than another if its slots can all move up to different slots of the other. For each node
//! this keeps some sets, of which one is no worse than what is visible in any plan. It tries each number of slots to hide,
//! from the lowest. Slots that collide move up to the next free ones, which is no worse than any other way to part them.
//!
//! For example, let v have two leaves of lengths 2 and 3. They show the slots {0, 1} and {0, 1, 2}, which together take five.

use super::lengths::Lengths;
use posetbench_poset::Poset;

/// A bit for each slot.
type Slots = u128;

/// A set that would pass them is dropped.
pub const RANKED_SLOTS: usize = 127;
/// Past this many sets for a node, the lowest slots are forgotten, which makes no set worse.
const MAX_SETS: usize = 48;
const MAX_WORK: usize = 1 << 29;

/// A bound on the worst cost, and the steps that it took. Past `MAX_WORK` it leaves out the lower nodes.
pub fn by_ranks(poset: &Poset, lengths: &Lengths) -> (u64, usize) {
    let (mut visible, mut most, mut work) = (vec![vec![0]; poset.len() + 1], 0, 0);
    let needed =
        |sets: &[Slots]| sets.iter().map(|&set| top(set)).min().unwrap_or(RANKED_SLOTS + 1);
    for w in poset.nodes().rev() {
        let own = std::mem::take(&mut visible[w as usize]);
        most = most.max(needed(&own));
        if poset.lower_covers(w).len() < 2 && work < MAX_WORK {
            let v = poset.lower_covers(w).first().map_or(poset.len(), |&v| v as usize);
            let shown =
                own.iter().flat_map(|&set| shown(set, lengths.nodes[w as usize], lengths.yes));
            let shown = thinned(shown.collect(), &mut work);
            let sums =
                visible[v].iter().flat_map(|&a| shown.iter().filter_map(move |&b| parted(a, b)));
            visible[v] = thinned(sums.collect(), &mut work);
        }
    }
    let too_few = most.max(needed(&visible[poset.len()])).checked_sub(1);
    (too_few.map_or(0, |slots| lengths.budget_above(slots)), work)
}

fn top(set: Slots) -> usize {
    (Slots::BITS - set.leading_zeros()) as usize
}

/// What a branch shows through a query of this length, for each number of hidden slots.
fn shown(set: Slots, length: usize, yes: usize) -> impl Iterator<Item = Slots> {
    let ends = (0..=top(set)).filter(move |&end| end == 0 || set >> (end - 1) & 1 == 1);
    ends.filter_map(move |end| {
        let start = Some(end + yes).filter(|start| start + length <= RANKED_SLOTS)?;
        let lifted = length + ((set >> end).count_ones() - (set >> start).count_ones()) as usize;
        (start + lifted <= RANKED_SLOTS).then_some(())?;
        parted(set >> start << start, ((1 << lifted) - 1) << start)
    })
}

fn parted(mut taken: Slots, mut moving: Slots) -> Option<Slots> {
    while moving != 0 && top(moving) <= RANKED_SLOTS {
        (taken, moving) = (taken | moving, (taken & moving) << 1);
    }
    (moving == 0).then_some(taken)
}

fn is_no_worse(a: Slots, b: Slots) -> bool {
    let (mut own, mut other) = (a & !b, b & !a);
    while own != 0 && other > own {
        (own, other) = (own ^ 1 << own.ilog2(), other ^ 1 << other.ilog2());
    }
    own == 0
}

/// For each of the sets, it has one that is no worse.
fn thinned(mut sets: Vec<Slots>, work: &mut usize) -> Vec<Slots> {
    loop {
        sets.sort_unstable();
        sets.dedup();
        let mut kept = Vec::new();
        for &set in &sets {
            *work += 4 + kept.len();
            if !kept.iter().rev().any(|&own| is_no_worse(own, set)) {
                kept.push(set);
            }
        }
        if kept.len() <= MAX_SETS {
            return kept;
        }
        let lowest = kept.iter().fold(0, |all, set| all | set).trailing_zeros();
        sets = kept.iter().map(|set| set & !(1 << lowest)).collect();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By Hall's condition.
    fn fits(parts: &[Slots], room: Slots) -> bool {
        (0..16).all(|from| {
            parts.iter().map(|own| (own >> from).count_ones()).sum::<u32>()
                <= (room >> from).count_ones()
        })
    }

    #[test]
    fn parted_slots_fit_wherever_both_sets_do() {
        for (a, b) in (0..32).flat_map(|a| (0..32).map(move |b| (a, b))) {
            assert_eq!(is_no_worse(a, b), fits(&[a], b));
            let both = parted(a, b).unwrap();
            assert!((0..1024).all(|room| fits(&[a, b], room) == is_no_worse(both, room)));
        }
        assert_eq!(parted(1 << 126, 1 << 126), None);
    }

    #[test]
    fn thinning_loses_no_set() {
        let sets = Vec::from_iter(
            (0..1 << 16)
                .filter(|set: &Slots| (0..16).map(|at| at * (set >> at & 1)).sum::<u128>() == 50),
        );
        let kept = thinned(sets.clone(), &mut 0);
        assert!(
            kept.len() <= MAX_SETS
                && sets.iter().all(|&set| kept.iter().any(|&own| fits(&[own], set)))
        );
    }
}
