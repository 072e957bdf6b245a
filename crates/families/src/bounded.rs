//! The paper's P(ℓ,n): every pointed poset of degree at most ℓ and height at most n.
//!
//! Taking away a maximal node keeps a poset in the class. So each member comes from a smaller one by a
//! new node, whose lower covers are an antichain of nodes that have room for another upper cover.

use crate::canonical::{MOST_NODES, Small, canonical, members};
use crate::family::Family;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

/// No larger size is made from one with more members than this.
const MAX_GROWN: usize = 200_000;
/// Beside chains and stars, the largest classes that can be listed, as (ℓ, n).
const LISTABLE: [(u32, u32); 2] = [(2, 4), (4, 3)];

/// The members of each size from 1 that have been listed, by ℓ and n. A hunt asks for one size after another.
type Sizes = BTreeMap<(u32, u32), Vec<Arc<[Small]>>>;
static SIZES: Mutex<Sizes> = Mutex::new(BTreeMap::new());

pub(crate) fn of_size(degree: u32, height: u32, nodes: usize) -> Result<Arc<[Small]>, String> {
    let mut known = SIZES.lock().expect("no listing panics");
    let sizes = known.entry((degree, height)).or_insert_with(|| vec![[Small([0].into())].into()]);
    while sizes.len() < nodes {
        let smaller = &sizes[sizes.len() - 1];
        if smaller.is_empty() {
            return Ok(smaller.clone());
        } else if smaller.len() > MAX_GROWN || sizes.len() == MOST_NODES {
            return Err(format!("no more than {} nodes can be listed", sizes.len()));
        }
        let larger = BTreeSet::from_iter(
            smaller.iter().flat_map(|small| extensions(&small.0, degree, height)),
        );
        sizes.push(larger.into_iter().collect());
    }
    Ok(sizes[nodes.max(1) - 1].clone())
}

/// The whole class, by size.
pub fn bounded_class(degree: u32, height: u32) -> Result<Vec<Family>, String> {
    const MOST_MEMBERS: u32 = 10_000;
    match (degree, height) {
        (1, ..=MOST_MEMBERS) | (_, 1) => {
            Ok((1..=height.into()).map(|nodes| Family::Chain { nodes }).collect())
        }
        (..=MOST_MEMBERS, 2) => Ok([Family::Chain { nodes: 1 }]
            .into_iter()
            .chain((1..=degree.into()).map(|degree| Family::Tree { degree, height: 2 }))
            .collect()),
        _ if LISTABLE.iter().any(|most| degree <= most.0 && height <= most.1) => {
            let sizes = (1..=MOST_NODES)
                .map(|nodes| of_size(degree, height, nodes))
                .collect::<Result<Vec<_>, _>>()?;
            Ok(sizes.concat().into_iter().map(Family::Listed).collect())
        }
        _ => Err(format!(
            "P({degree},{height}) has too many posets to list, and the limits are P(2,4) and P(4,3); take a smaller class, or some `nodes`"
        )),
    }
}

fn extensions(below: &[u32], degree: u32, height: u32) -> impl Iterator<Item = Small> + use<'_> {
    let (mut degrees, mut heights) = (vec![0; below.len()], vec![1; below.len()]);
    for (v, &lower) in below.iter().enumerate() {
        let implied = members(lower).fold(0, |set, u| set | below[u]);
        members(lower & !implied).for_each(|u| {
            degrees[u] += 1;
            heights[v] = heights[v].max(heights[u] + 1);
        });
    }
    // Each antichain, with its ideal. A later node is never below an earlier one.
    let mut antichains = vec![(0u32, 0u32)];
    for v in (0..below.len()).filter(|&v| degrees[v] < degree && heights[v] < height) {
        for at in 0..antichains.len() {
            let (chosen, ideal) = antichains[at];
            antichains.extend(
                (chosen & below[v] == 0).then_some((chosen | 1 << v, ideal | below[v] | 1 << v)),
            );
        }
    }
    // Every poset has a maximal node with the most below it, so only such a node need be added.
    let most = below.iter().map(|set| set.count_ones()).max().unwrap_or(0).max(1);
    antichains
        .into_iter()
        .filter(move |antichain| antichain.1.count_ones() >= most)
        .map(move |(_, ideal)| canonical(&[below, &[ideal]].concat(), false))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::census::Class;

    #[test]
    fn the_classes_have_the_known_sizes_and_are_the_pointed_posets_within_their_limits() {
        for (degree, height, count) in
            [(2, 3, 14), (3, 3, 142), (2, 4, 515), (4, 3, 5789), (1, 50, 50), (40, 2, 41)]
        {
            let (all, class) =
                (bounded_class(degree, height).unwrap(), Class::Bounded { degree, height });
            assert_eq!(all.len(), count);
            let posets = Vec::from_iter(all.iter().map(|family| family.generate(0).poset));
            assert!(posets.iter().all(|poset| class.has(poset)));
            let filtered = Class::Pointed
                .all(7)
                .into_iter()
                .filter(|small| class.has(&Family::Listed(small.clone()).generate(0).poset));
            assert_eq!(filtered.count(), posets.iter().filter(|poset| poset.len() == 7).count());
        }
        assert!(bounded_class(3, 4).is_err());
    }
}
