//! `leaves SCALE SHIFT...`: a bound on the total from the order in which a node's leaves are asked.
//!
//! A *leaf* of v is a maximal node whose only lower cover is v. Only its own query parts it from v, and a yes to
//! that ends the search. So the searches for the leaves of v end at different times, and none later than that for v.
//! The leaves are alike but for their weights, so some best plan asks the heavier first.
//!
//! Multiply all weights by SCALE. Each leaf, in the order of [`leaves`], then takes its SHIFT of weight from the
//! next leaf, or from v if it is the last. That plan's total falls by at least the shift in the first case, and does not
//! rise in the second. So the total is at least those shifts plus the bound of `fans` for the new weights.
//!
//! For example, let a node of weight 9 have two leaves of weight 0. By its weight alone it would be found at once.
//! Shifts of 4 and 6 give the leaves 4 and 2, and leave it 3. The bound is then 4 + 14 = 18, which is the optimum.

use super::fans;
use crate::refusal::{Checked, require};
use posetbench_poset::{Node, Poset};
use posetbench_rules::Rules;
use std::cmp::Reverse;

/// Each leaf with the ideal below it: by that ideal, and then the heaviest first.
pub fn leaves(poset: &Poset, rules: &Rules) -> Vec<(Node, Node)> {
    let is_leaf = |&v: &Node| poset.upper_covers(v).is_empty() && poset.lower_covers(v).len() < 2;
    let below = |v: Node| poset.lower_covers(v).first().copied().unwrap_or(poset.len() as Node);
    let mut leaves = Vec::from_iter(poset.nodes().filter(is_leaf).map(|v| (v, below(v))));
    leaves.sort_unstable_by_key(|&(v, below)| (below, Reverse(rules.weight(v)), v));
    leaves
}

pub(super) fn total(poset: &Poset, rules: &Rules, scale: u64, shifts: &[u64]) -> Checked<u128> {
    let (leaves, ideals) = (leaves(poset, rules), 0..=poset.len() as Node);
    let sum: u64 = ideals.clone().map(|ideal| rules.weight(ideal)).sum();
    require!(
        scale > 0 && sum.saturating_mul(scale) <= 1 << 60,
        "the scale must be from 1 to 2^60 over the sum of the weights"
    );
    require!(
        shifts.len() == leaves.len(),
        "there must be {} shifts, one for each leaf",
        leaves.len()
    );
    let (mut weights, mut gained) =
        (Vec::from_iter(ideals.map(|ideal| rules.weight(ideal) * scale)), 0);
    for (at, (&(leaf, below), &shift)) in leaves.iter().zip(shifts).enumerate().rev() {
        let next = leaves.get(at + 1).filter(|next| next.1 == below);
        let giver = &mut weights[next.map_or(below, |next| next.0) as usize];
        require!(shift <= *giver, "the shift of leaf {leaf} leaves a negative weight");
        *giver -= shift;
        weights[leaf as usize] += shift;
        gained += next.map_or(0, |_| u128::from(shift));
    }
    let shifted = Rules { weights: Some(weights.into()), ..rules.clone() };
    Ok((fans::total(poset, &shifted) + gained).div_ceil(scale.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_comes_to_18() {
        let pair = Poset::from_edges(2, Vec::new()).unwrap().poset;
        let rules = Rules { weights: Some([0, 0, 9].into()), ..Rules::plain(2) };
        assert_eq!(total(&pair, &rules, 1, &[4, 6]), Ok(18));
        assert!(total(&pair, &rules, 1, &[7, 6]).is_err());
    }
}
