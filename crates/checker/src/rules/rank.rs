//! `rank TREE`: the least edge ranking of a tree bounds its worst case at every k.
//!
//! Label each edge with the queries that are left after it is asked about. Then a larger label lies
//! between any two equal ones. A label is visible from a node if no larger one is on the way up to
//! it, and the visible labels, as bits, make a number. Seen through its edge, a branch shows a
//! larger number than its own, and no two branches of a node share a visible label. So a node's
//! number is at least the least sum of numbers with no common bit, one above that of each branch.
//! Its highest bit, plus one, is the bound.

use crate::facts::Fact;
use crate::line::Line;
use crate::proof::Proof;
use crate::refusal::Checked;
use posetbench_poset::UNLIMITED;
use std::collections::BinaryHeap;
use std::iter::repeat_n;

pub(super) fn check(Proof { trees, .. }: &mut Proof, line: &mut Line) -> Checked {
    let tree = trees.name(line)?;
    trees.visible.resize(trees.all.len(), None);
    // Each tree comes up twice: to ask for its branches, and once they are ready.
    let mut pending = vec![(tree, false)];
    while let Some((next, ready)) = pending.pop() {
        let branches = trees.all[next].branches.iter();
        if ready {
            let numbers =
                branches.flat_map(|&(at, n)| repeat_n(trees.visible[at].as_deref(), n as usize));
            let visible = least_sum(numbers.flatten().collect());
            trees.room.take(4 * visible.len())?;
            trees.visible[next] = Some(visible.into());
        } else if trees.visible[next].is_none() {
            pending.push((next, true));
            pending.extend(branches.map(|branch| (branch.0, false)));
        }
    }
    let queries = trees.visible[tree].as_deref().map_or(0, width);
    trees.all[tree].facts.add(Fact { k: UNLIMITED, queries });
    Ok(())
}

/// The numbers that are yet to be exceeded. Each lists its bits from the highest, so that slices
/// compare as the numbers do.
type Unmet<'a> = BinaryHeap<&'a [u32]>;

fn width(number: &[u32]) -> u32 {
    number.first().map_or(0, |bit| bit + 1)
}

fn widest(unmet: &Unmet) -> u32 {
    unmet.peek().map_or(0, |number| width(number))
}

/// The highest free bit is best given to the largest number: either that cannot do without it, or
/// the bit would exceed any one number, and the largest is the best one to be rid of.
fn give(unmet: &mut Unmet, bit: u32) {
    if let Some([highest, rest @ ..]) = unmet.pop()
        && *highest == bit
    {
        unmet.push(rest);
    }
}

/// Whether the bits below `limit` can exceed every number.
fn suffice(unmet: &Unmet, limit: u32) -> bool {
    let is_ample = |unmet: &Unmet, limit| widest(unmet) + unmet.len() as u32 <= limit;
    if is_ample(unmet, limit) {
        return true;
    }
    let mut unmet = unmet.clone();
    for bit in (0..limit).rev() {
        if widest(&unmet) > bit + 1 || unmet.len() as u32 > bit + 1 {
            break;
        }
        give(&mut unmet, bit);
        if is_ample(&unmet, bit) {
            return true;
        }
    }
    false
}

/// From the top, leaves out each bit that the lower ones can do without.
fn least_sum(mut unmet: Unmet) -> Vec<u32> {
    let mut sum = Vec::new();
    let mut needed = false;
    for bit in (0..widest(&unmet) + unmet.len() as u32).rev() {
        if needed || !suffice(&unmet, bit) {
            // If the next bit could have stood in for this one, it cannot be spare as well.
            needed = widest(&unmet) < bit;
            give(&mut unmet, bit);
            sum.push(bit);
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::Stream;

    /// The least sum of numbers below 512 that share no bit with each other or with `taken`.
    fn enumerated(numbers: &[u32], taken: u32) -> Option<u32> {
        let Some((first, rest)) = numbers.split_first() else { return Some(taken) };
        let free = (first + 1..512).filter(|above| above & taken == 0);
        free.filter_map(|above| enumerated(rest, taken | above)).min()
    }

    #[test]
    fn the_least_sum_is_that_of_enumeration() {
        let mut stream = Stream::new(1, "sums");
        let bits =
            |number: u32| (0..9).rev().filter(|bit| number >> bit & 1 == 1).collect::<Vec<_>>();
        for _ in 0..300 {
            let scale = 1 << stream.below(6);
            let numbers: Vec<_> =
                (0..stream.below(5)).map(|_| stream.below(scale) as u32).collect();
            let lists: Vec<_> = numbers.iter().map(|&number| bits(number)).collect();
            let sum = least_sum(lists.iter().map(|list| &list[..]).collect());
            assert_eq!(sum, bits(enumerated(&numbers, 0).unwrap()), "{numbers:?}");
        }
    }
}
