//! The rules for the total. `first K SET` and `parts K SET` bound that of a set by those of smaller
//! sets, and `mean/` has the arguments for `fans`, `columns` and `leaves`.

use crate::line::Line;
use crate::mean::{Positions, Set, members};
use crate::proof::Proof;
use crate::refusal::Checked;
use posetbench_poset::after_positive;

fn read<'a>(proof: &'a mut Proof, line: &mut Line) -> Checked<(&'a mut Positions, Set, u32)> {
    let known = match &mut proof.mean.positions {
        Some(known) => known,
        none => none.insert(Positions::new(proof.poset, proof.mean.rules)?),
    };
    let k = line.k()?;
    let is_a_set = |&set: &Set| set & !known.all == 0 && set.count_ones() > 1 && k > 0;
    let what = "a set of two or more ideals, in hexadecimal and after a k of at least 1";
    let set = line.word(what, |word| Set::from_str_radix(word, 16).ok().filter(is_a_set))?;
    Ok((known, set, k))
}

/// Every ideal pays for the first query, and then for the side that it is on.
///
/// Twins are ideals that each answer yes alone to some query, and alike to all that more answer
/// yes to. Asking about the lighter first leaves the same position
/// with more weight in it. So only the heavier is tried, or the later of two equal ones. With one
/// positive left a strategy is an order, and the same swap works if more sides hold the heavier.
pub(super) fn first(proof: &mut Proof, line: &mut Line) -> Checked {
    let (known, set, k) = read(proof, line)?;
    let sides = known.sides(set);
    let (lone, wider): (Vec<Set>, Vec<Set>) = sides.iter().partition(|side| side.count_ones() == 1);
    let has_better_twin = |side: Set| {
        lone.iter().any(|&other| {
            (known.weight(other), other) > (known.weight(side), side)
                && wider.iter().all(|wide| match (wide & side != 0, wide & other != 0) {
                    (false, true) => k == 1,
                    (holds, holds_other) => holds == holds_other,
                })
        })
    };
    let tried = lone.iter().filter(|&&side| !has_better_twin(side)).chain(&wider);
    let after = |&side: &Set| known.total(side, after_positive(k)) + known.total(set & !side, k);
    let least = tried.map(after).min().unwrap_or(0);
    known.add(set, k, known.weight(set) + least)
}

/// Group the ideals so that each query's yes side lies in one part. An ideal in no side is the root.
///
/// Each part with the root has its own total, from its own queries. And of any two parts, one is
/// asked about first while the whole of the other is still possible, and pays for that.
pub(super) fn parts(proof: &mut Proof, line: &mut Line) -> Checked {
    let (known, set, k) = read(proof, line)?;
    let mut parts: Vec<Set> = Vec::new();
    for side in known.sides(set) {
        let joined =
            parts.iter().filter(|&part| part & side != 0).fold(side, |all, part| all | part);
        parts.retain(|part| part & side == 0);
        parts.push(joined);
    }
    let root = parts.iter().fold(set, |rest, part| rest & !part);
    debug_assert!(members(root).count() <= 1, "any two ideals are parted by some query");
    let mut total = 0;
    for (index, &part) in parts.iter().enumerate() {
        total += known.total(part | root, k);
        let lighter = |&other: &Set| known.weight(other).min(known.weight(part));
        total += parts[..index].iter().map(lighter).sum::<u64>();
    }
    known.add(set, k, total)
}

pub(super) fn fans(Proof { poset, mean, .. }: &mut Proof, _: &mut Line) -> Checked {
    mean.add_fans(poset);
    Ok(())
}

pub(super) fn columns(Proof { poset, mean, .. }: &mut Proof, line: &mut Line) -> Checked {
    mean.add_columns(poset, &line.list(|line| line.number("a price"))?)
}

pub(super) fn leaves(Proof { poset, mean, .. }: &mut Proof, line: &mut Line) -> Checked {
    let scale = line.number("a scale")?;
    mean.add_leaves(poset, scale, &line.list(|line| line.number("a shift"))?)
}
