//! A fingerprint of a small state that is shared by most states isomorphic to it, and by no other.
//!
//! Candidates are put in order by colour refinement, and the renumbered queries are hashed. Ties
//! that refinement leaves can only keep isomorphic states apart.

use crate::effort::Effort;
use crate::hash::{Fingerprint, mix};

/// How many ties are broken with another refinement after each.
const INDIVIDUALISED: usize = 4;

pub(super) fn members(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

/// `sides` are the distinct positive sides of the queries that split `ideals`.
/// Also returns the ideals in the order of the form.
pub(super) fn canonical(
    ideals: u128,
    sides: &[u128],
    effort: &mut Effort,
) -> (Fingerprint, Vec<usize>) {
    let mut colours = [0u64; 128];
    let mut order: Vec<usize> = members(ideals).collect();
    let incidences: usize = sides.iter().map(|side| side.count_ones() as usize).sum();
    for pass in 0..=INDIVIDUALISED {
        for _ in 0..2 {
            let before = colours;
            for &side in sides {
                let sum = members(side).fold(0, |sum: u64, v| sum.wrapping_add(before[v] | 1));
                let colour = mix(sum);
                members(side).for_each(|v| colours[v] = colours[v].wrapping_add(colour));
            }
            order.iter().for_each(|&v| colours[v] = mix(colours[v]));
        }
        order.sort_by_key(|&v| colours[v]);
        effort.spend(200 + 12 * incidences + 25 * order.len());
        // Twins can be swapped with no other change, so their order does not matter.
        let tied = order.windows(2).find(|pair| {
            let both = 1 << pair[0] | 1 << pair[1];
            let parts = |&side: &u128| side & both != 0 && side & both != both && side & !both != 0;
            colours[pair[0]] == colours[pair[1]] && sides.iter().any(parts)
        });
        match tied {
            Some(pair) if pass < INDIVIDUALISED => colours[pair[0]] = mix(!colours[pair[0]]),
            _ => break,
        }
    }
    let mut rank = [0u8; 128];
    (0..).zip(&order).for_each(|(position, &v): (usize, _)| rank[v] = position as u8);
    let renumber = |&side: &u128| members(side).fold(0u128, |set, v| set | 1 << rank[v]);
    let mut renumbered: Vec<u128> = sides.iter().map(renumber).collect();
    renumbered.sort_unstable();
    let start = Fingerprint::default().with(order.len() as u64);
    let add = |hash: Fingerprint, &side: &u128| hash.with(side as u64).with((side >> 64) as u64);
    (renumbered.iter().fold(start, add), order)
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::Stream;
    use std::collections::{BTreeSet, HashMap};

    #[test]
    fn states_with_one_form_are_isomorphic() {
        let (mut stream, mut seen, mut met) = (Stream::new(8, "forms"), HashMap::new(), 0);
        for _ in 0..20_000 {
            let all = (4 << stream.below(6)) - 1;
            let sides: BTreeSet<_> =
                (0..=stream.below(6)).map(|_| 1 + stream.below(all - 1) as u128).collect();
            let (form, order) =
                canonical(all as u128, &Vec::from_iter(sides.clone()), &mut Effort::new(0));
            let renumbered: BTreeSet<Vec<_>> =
                sides.iter().map(|side| order.iter().map(|v| side >> v & 1).collect()).collect();
            let first = seen.entry(form).or_insert((sides.clone(), renumbered.clone()));
            assert_eq!(first.1, renumbered);
            met += usize::from(first.0 != sides);
        }
        assert!(met > 5000, "{met}");
    }
}
